"""``ws28xx run``: an existing LED program, unedited, with a budget and any output."""

from __future__ import annotations

import argparse
from collections.abc import Callable

from .options import add_output

SUMMARY = "run a neopixel, rpi_ws281x or pi5neo program, with a budget or a picture"
EXAMPLE = "--max-milliamps 2A --output web app.py --its-own-flags"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [options] (PROGRAM | -m MODULE) [its arguments]"
    add_output(parser, "the pins that the program names")
    add = parser.add_argument
    add("--chip", help="see 'ws28xx chips' (default: as the program's own arguments imply)")
    add("--gamma", metavar="N", help="the exponent of a colour curve, such as 2.2 (default: none)")
    add("--max-milliamps", metavar="N", help="the budget of all its strips together")
    add("--supply", metavar="LABEL", help="the same, from a supply's label, such as '5V 10A'")


def parse(parser: argparse.ArgumentParser, words: list[str]) -> argparse.Namespace:
    """Our options end where the program is named. argparse would judge the program's too."""
    at = 1
    while at < len(words) and words[at].startswith("-"):
        word = words[at]
        if word == "--" or word.startswith("-m"):
            break
        takes_the_next = word.startswith("--") and "=" not in word and not "--help".startswith(word)
        at += 2 if takes_the_next else 1
    args = parser.parse_args(words[:at])
    args.program = words[at:]
    return args


def run(args: argparse.Namespace) -> Callable[[], int]:
    from .._run.launch import prepare
    from .._run.program import Program
    from .._run.settings import read_settings

    settings = read_settings(args.output, args.chip, args.gamma, args.max_milliamps, args.supply)
    program = Program(args.program)
    program.enter()
    prepare(settings)
    return program.run
