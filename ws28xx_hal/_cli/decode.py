"""``ws28xx decode``: what LEDs would have made of a logic analyser's capture."""

from __future__ import annotations

import argparse
import importlib.util
import json
from pathlib import Path

from .. import chips
from .._capture.rates import parse_rate
from .._input.checks import color_order
from .columns import labelled
from .options import add_chip

SUMMARY = "read a logic analyser's capture: frames, current and pulse widths"
EXAMPLE = "capture.sr --chip ws2815f --plot widths.png"

_LABEL_WIDTH = 13


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("capture", type=Path, metavar="CAPTURE", help="a sigrok .sr, VCD or CSV file")
    add_chip(parser)
    add("--channel", help="the line's name or number (default: the only active one)")
    add("--order", help="the LEDs' colour order, such as RGB or GRBW (default: the chip's)")
    add("--invert", action="store_true", help="the probe is before an inverting level shifter")
    add("--sample-rate", metavar="RATE", help="such as 24MHz, where the file does not say")
    add("--plot", type=Path, metavar="FILE", help="draw the widths in a .png, .svg or .pdf file")
    add("--all", action="store_true", help="print every pixel of every frame")
    add("--json", action="store_true", help="print JSON, for scripts")


def _require(package: str, user: str) -> None:
    if importlib.util.find_spec(package) is None:
        raise RuntimeError(f"{user} needs {package}: pip install 'ws28xx-hal[decode]'")


def run(args: argparse.Namespace) -> int:
    chip = chips.get(args.chip)
    order = chip.order if args.order is None else color_order(args.order)
    rate = None if args.sample_rate is None else parse_rate(args.sample_rate)
    _require("numpy", "decode")
    from .._capture import report
    from .._capture.decoding import decode
    from .._capture.files import read_line

    if args.plot:
        _require("matplotlib", "--plot")
        from .._capture import plot

        plot.check_destination(args.plot)

    decoding = decode(read_line(args.capture, args.channel, rate), chip, order, args.invert)
    if args.plot:
        plot.plot(decoding, args.capture.name, args.plot)
    if args.json:
        print(json.dumps(report.as_json(decoding)))
    else:
        sections = (
            report.summary(decoding),
            report.frame_list(decoding, args.all),
            report.width_table(decoding),
            report.verdicts(decoding),
        )
        print("\n\n".join(filter(None, (labelled(rows, _LABEL_WIDTH) for rows in sections))))
    return 1 if decoding.found_problems else 0
