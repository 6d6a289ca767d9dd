"""``ws28xx check``: finding a strip's colour order and length by asking what lights up."""

from __future__ import annotations

import argparse
import json

from .._strip import Strip
from ..chips import Chip, get
from .check_survey import Stretch, Unfinished, find_length, find_order, find_stretches
from .options import add_chip, add_output, add_pixels

SUMMARY = "find a strip's length and colour order, and where that order changes"
EXAMPLE = "--output spi"

_LIGHT_MILLIAMPS = 100  # on top of idle
# Lengths that just fit a stock SPI transfer, by bytes a pixel.
_DEFAULT_MOST = {3: 330, 4: 247}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_chip(parser)
    add_output(parser)
    add_pixels(parser, "the most there may be (default: 330, or 247 RGBW)")


def run(args: argparse.Namespace) -> int:
    print("A few LEDs will light dimly. The first LED is the one nearest the data wire.")
    try:
        lines = _check(args.output, get(args.chip), args.pixels)
    except EOFError:
        raise RuntimeError("the answers ended early: run check in a terminal") from None
    print("\n" + "\n".join(lines))
    return 0


def _opened(output: str, chip: Chip, pixels: int, bpp: int) -> Strip:
    """A strip whose bytes leave in the order in which they are loaded."""
    cap = pixels * chip.idle_milliamps + _LIGHT_MILLIAMPS
    return Strip(output, pixels, chip=chip, order="RGBW"[:bpp], max_milliamps=cap)


def _other_orders(strip: Strip, length: int, order: str) -> tuple[list[Stretch], list[str]]:
    """The stretches whose order is not the first LED's, and what to say if some may be missing."""
    if length > 1:
        print(
            "\nMany LEDs will now light faintly, as a repaired or added part may have another "
            "order.\nLook along the whole strip. If you see more than one colour, answer 'mixed'."
        )
    found: list[Stretch] = []
    notes = []
    try:
        for stretch in find_stretches(strip, length, order):
            if found and found[-1].order == stretch.order:  # a 'mixed' was mistaken
                stretch = stretch._replace(start=found.pop().start)
            found.append(stretch)
    except Unfinished as why:
        checked = found[-1].stop if found else 1
        notes.append(f"The colour order from pixel {checked} on is not checked: {why}.")
    return [stretch for stretch in found if stretch.order != order], notes


def _check(output: str, chip: Chip, most: int | None) -> list[str]:
    """Question the user, and return the lines to print."""
    with _opened(output, chip, max(2, most or _DEFAULT_MOST[3]), bpp=3) as strip:
        order = find_order(strip)
        controller_reorders = getattr(strip.backend, "rgb_order", False)
    most = most or _DEFAULT_MOST[len(order)]
    with _opened(output, chip, most, len(order)) as strip:
        length = find_length(strip)
        others, notes = _other_orders(strip, length, order)

    if length == most:
        notes.append(
            f"Only {most} pixels were tried. If there may be more, give a higher --pixels."
        )
    if controller_reorders and order != "RGBW"[: len(order)]:
        notes.append(f"This output sends RGB, shown as {order}: set the order in the controller.")
        if others:
            notes.append("Then run check again, as the orders below are as it shows them now.")
    quoted = json.dumps(output, ensure_ascii=False)  # also a Python string literal
    call = f'Strip({quoted}, {length}, chip="{chip.name}", order="{order}")'
    if not others:
        return notes + [call]
    notes.append("The colour order changes along the strip. Segment is in ws28xx_hal.layout.")
    segments = [f'Segment(strip, {start}, {stop}, order="{own}")' for start, stop, own in others]
    return notes + [f"strip = {call}"] + segments
