"""``ws28xx demo``: a rainbow that swells towards white, until the budget has to hold it."""

from __future__ import annotations

import argparse
import colorsys
import itertools
import math
import sys
import time

from .._strip import Strip
from ..backends._named import parse_output
from ..chips import Chip, get
from ..host.plan import plan
from .options import add_chip, add_output, add_pixels, count

SUMMARY = "play an animation with the budget at work"
EXAMPLE = "--max-milliamps 0.5A"

_FPS = 30
_DEFAULT_FRAMES = 180
_SWELL_FRAMES = 90
_TURN_FRAMES = 60  # for the rainbow to move on by its own length
_RAINBOW_PIXELS = 60
_MOST_DEFAULT_LIGHT_MILLIAMPS = 400


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_chip(parser)
    add_output(parser, "terminal", "terminal")
    add_pixels(parser, "the strip's length (default: 30)", default=30)
    add = parser.add_argument
    add(
        "--max-milliamps",
        metavar="N",
        help="the budget (default: idle plus up to 400 mA; more on the web output)",
    )
    add(
        "--frames",
        type=count(10**9),
        metavar="N",
        help=f"{_FPS} a second (default: {_DEFAULT_FRAMES}; on the web output, until Ctrl-C)",
    )


def _default_cap(chip: Chip, pixels: int, output: str) -> float:
    """A cap that binds for part of each swell, and is gentle on any supply."""
    figures = plan(chip, pixels)
    full_light = figures.full_milliamps - figures.idle_milliamps
    if output == "web":  # there is no supply to spare, and the page shows how dim the LEDs are
        light = full_light / 2
    else:
        light = min(full_light / 3, _MOST_DEFAULT_LIGHT_MILLIAMPS)
    return math.ceil(figures.idle_milliamps + light)


def _frame(number: int, pixels: int, bpp: int) -> bytes:
    swell = (1 - math.cos(2 * math.pi * (number + _SWELL_FRAMES / 8) / _SWELL_FRAMES)) / 2
    span = min(pixels, _RAINBOW_PIXELS)
    rainbow = bytearray()
    for pixel in range(span):
        hue = (pixel / span + number / _TURN_FRAMES) % 1
        color = colorsys.hsv_to_rgb(hue, 1 - 0.6 * swell, 0.25 + 0.75 * swell)
        rainbow += bytes(round(255 * channel) for channel in color) + bytes(bpp - 3)
    return bytes(rainbow * math.ceil(pixels / span))[: pixels * bpp]


def run(args: argparse.Namespace) -> int:
    """Play the animation and print a summary, also after Ctrl-C."""
    chip, pixels = get(args.chip), args.pixels
    output, _ = parse_output(args.output)
    cap = _default_cap(chip, pixels, output) if args.max_milliamps is None else args.max_milliamps
    shown = limited = 0
    demand = sent = 0.0
    strip = Strip(args.output, pixels, chip=chip, max_milliamps=cap)
    unwatched = output == "mock" or (output == "terminal" and not sys.stdout.isatty())
    endless = output == "web" and args.frames is None  # it takes a while to open a browser
    try:
        with strip:
            if endless:
                print("Open that address in a browser. Ctrl-C ends the demo.", file=sys.stderr)
            start = time.monotonic()
            for number in itertools.count() if endless else range(args.frames or _DEFAULT_FRAMES):
                strip.load(_frame(number, pixels, strip.bpp))
                strip.show()
                power = strip.power
                shown += 1
                if power.limited:
                    limited += 1
                demand, sent = max(demand, power.demand_milliamps), max(sent, power.milliamps)
                if not unwatched:
                    time.sleep(max(0.0, start + shown / _FPS - time.monotonic()))
    finally:
        if shown:
            print(
                f"{shown} frames on {pixels} x {chip.name}, with a budget of "
                f"{strip.max_milliamps:g} mA.\nThey asked for up to {demand:.0f} mA and were sent "
                f"at most {math.floor(sent)} mA; {limited} were dimmed."
            )
    return 0
