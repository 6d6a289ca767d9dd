"""``ws28xx clock``: an SPI node's real bit rate, and the pulses that follow from it."""

from __future__ import annotations

import argparse
import contextlib
import os
import sys

from .. import chips
from .._clock import report
from .._clock.fit import Fit
from .._clock.search import find_frequency
from .._clock.stopwatch import Stopwatch
from .._clock.survey import Cause, take_survey
from .._input.checks import number
from .._linux import clocks, nodes
from .._linux.spi_node import SpiNode
from .._linux.system import System
from .columns import labelled
from .options import add_chip

SUMMARY = "measure an SPI node's real clock, with no wire and no LED lit"
EXAMPLE = "--output spidev:/dev/spidev1.0"

_LABEL_WIDTH = 20
_ROUNDS_A_DOT = 4


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_chip(parser)
    add = parser.add_argument
    add("--output", help="the LEDs' node, as spidev:/dev/spidev0.0 (default: $WS28XX_OUTPUT)")
    add("--frequency", metavar="HZ", help="what you give the backend as frequency=, if anything")
    add("--invert", action="store_true", help="the line has an inverting level shifter")


def _named_node(output: str) -> str:
    """No node is ever guessed, as another may be the flash chip that the machine boots from."""
    kind, _, node = output.partition(":")
    if kind.strip().lower() == "spidev" and node.strip():
        return nodes.node_path(node.strip())
    if nodes.node_path(output).startswith("/dev/spidev"):
        return nodes.node_path(output)
    given = f", not {output!r}" if output else ""
    raise ValueError(
        f"name the LEDs' SPI node, as in --output spidev:/dev/spidev0.0{given}; "
        + nodes.device_list()
    )


class _Progress:
    """A line on stderr for each step, which grows by dots."""

    def __init__(self) -> None:
        self._rounds = 0
        self._line_open = False

    def begin(self, step: str) -> None:
        self.close()
        print(step, end=" ", file=sys.stderr, flush=True)
        self._line_open = True

    def on_round(self) -> None:
        self._rounds += 1
        if self._rounds % _ROUNDS_A_DOT == 0:
            print(".", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._line_open:
            print(file=sys.stderr)
        self._line_open = False


def run(args: argparse.Namespace) -> int:
    chip = chips.get(args.chip)
    path = _named_node(args.output or os.environ.get("WS28XX_OUTPUT", ""))
    frequency = None
    if args.frequency is not None:
        frequency = round(number("frequency", args.frequency.replace("_", ""), 1, 1e9, "Hz"))
    choice = clocks.choose(chip, frequency, nodes.is_allwinner())
    system = System(nodes.ROOT)

    remedy = None
    with contextlib.closing(SpiNode(path)) as node, contextlib.closing(_Progress()) as progress:
        node.configure(choice.request)  # so that a wrong file is refused at once
        stopwatch = Stopwatch(node, args.invert, progress.on_round)
        survey = take_survey(stopwatch, system, chip, choice, progress.begin)
        fits = survey.fit() in (Fit.INSIDE, Fit.ON_THE_EDGE)
        if not fits and survey.cause not in (Cause.UNKNOWN, Cause.MOVING):
            progress.begin("Trying other clocks")
            remedy = find_frequency(stopwatch, system, survey)

    sections = (
        report.rates(survey, path),
        report.width_table(survey),
        report.verdict(survey, system, remedy, path, args.invert),
    )
    print("\n\n".join(filter(None, (labelled(rows, _LABEL_WIDTH) for rows in sections))))
    return 0 if fits else 1
