"""``ws28xx plan``: a plan as text, or as JSON."""

from __future__ import annotations

import argparse
import dataclasses
import json
import math

from .._linux.transfer import STOCK_BUFSIZ
from .._waveform.lanes import MOST_LANES
from ..host import plan as planning
from ..host.plan import OHMS_PER_PIXEL, Plan
from .columns import labelled
from .options import add_chip, add_pixels

SUMMARY = "work out current, supply, frame rate and voltage drop"
EXAMPLE = "--chip ws2815f --pixels 300 --supply 60W"

_MOST_FEEDS_LISTED = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_chip(parser)
    add_pixels(parser, "the strip's length", required=True)
    add = parser.add_argument
    add("--supply", help="a supply that you have, such as 2A, 2000mA, 60W or 'DC 12V 5A'")
    add("--color", "--colour", help="such as orange, '#ff8000' or 255,128,0 (default: full white)")
    add("--fps", metavar="N", help="a frame rate that you want, to learn how many lanes it needs")
    add(
        "--ohms-per-pixel",
        default=OHMS_PER_PIXEL,
        metavar="R",
        help=f"resistance of both power rails over one pixel (default: {OHMS_PER_PIXEL})",
    )
    add("--json", action="store_true", help="print JSON, for scripts")


def run(args: argparse.Namespace) -> int:
    plan = planning.plan(
        args.chip,
        args.pixels,
        supply=args.supply,
        color=args.color,
        ohms_per_pixel=args.ohms_per_pixel,
        fps=args.fps,
    )
    print(json.dumps(dataclasses.asdict(plan), indent=2) if args.json else _text(plan))
    return 0


def _current(milliamps: float) -> str:
    return f"{milliamps / 1000:.2f} A" if milliamps >= 1000 else f"{milliamps:.3g} mA"


def _spi(plan: Plan) -> str:
    if plan.spi_bufsiz is None:
        advice = "too long for one transfer; divide the pixels among several outputs"
    elif plan.spi_bufsiz == STOCK_BUFSIZ:
        advice = f"fits the stock bufsiz of {STOCK_BUFSIZ}"
    else:
        size = plan.spi_bufsiz
        advice = f"needs spidev.bufsiz={size}, and with Blinka SPI_BUFSIZE={size}"
    return f"{plan.spi_bytes} bytes a frame: {advice}"


def _lanes(plan: Plan, lanes: int) -> str:
    wanted = f"{plan.wanted_fps:g} a second needs"
    if lanes == 1:
        return f"{wanted} only one data line"
    each = math.ceil(plan.pixels / lanes)
    if lanes > MOST_LANES:
        how = f"one bitbang output has at most {MOST_LANES}, so use several outputs"
    else:
        how = f"give bitbang {lanes} consecutive pins and a length of {lanes * each}"
    return f"{wanted} {lanes} lanes of {each} pixels: {how}"


def _feeding(plan: Plan) -> str:
    feeds = plan.feed_pixels
    if len(feeds) == 1:
        return "at pixel 0 is enough"
    if len(feeds) <= _MOST_FEEDS_LISTED:
        return "inject at pixels " + ", ".join(map(str, feeds))
    return f"inject at {len(feeds)} points: both ends, and every {feeds[1]} pixels between"


def _text(plan: Plan) -> str:
    full = min(plan.color) == 255
    rows = [
        ("Idle", f"{_current(plan.idle_milliamps)}, {plan.idle_watts:.1f} W"),
        ("Full white", f"{_current(plan.full_milliamps)}, {plan.full_watts:.1f} W"),
    ]
    if not full:
        draw = f"{_current(plan.color_milliamps)}, {plan.color_watts:.1f} W"
        rows.append(("Your colour", f"{draw} at {plan.color}"))
    what = "full white" if full else "your colour"
    amps = math.ceil(plan.recommended_milliamps / 100) / 10
    size = f"{plan.volts:g} V, {amps:g} A ({math.ceil(plan.recommended_watts)} W)"
    rows.append(("Supply to buy", f"{size} for {what}, with 25% headroom"))
    if plan.supply_milliamps is not None:
        allows = f"allows brightness {plan.max_brightness:g} at {what}"
        rows.append(("Your supply", f"{_current(plan.supply_milliamps)} {allows}"))
    logic = "is enough" if plan.logic_ok_at_3v3 else "is too low; add a level shifter (74AHCT125)"
    fps = int(plan.max_fps) if plan.max_fps >= 10 else f"{plan.max_fps:.2g}"
    end = f"{plan.end_volts:.1f} V left" if plan.end_volts else "nothing left"
    rows.append(("Frame rate", f"up to {fps} a second on one data line"))
    if plan.lanes:
        rows.append(("Lanes", _lanes(plan, plan.lanes)))
    rows += [
        ("Linux SPI", _spi(plan)),
        ("Logic level", f"needs {plan.logic_high_volts:.3g} V: a 3.3 V pin {logic}"),
        (
            "Voltage drop",
            f"{min(plan.drop_volts, plan.volts):.1f} V at {what} if fed from one end: {end}, and "
            f"the chip needs {plan.min_volts:g} V (at {plan.ohms_per_pixel:g} ohm a pixel)",
        ),
        ("Power feed", _feeding(plan)),
    ]
    segments = "".join(
        f"Segment(strip, {start}, {stop}, max_milliamps={milliamps})\n"
        for start, stop, milliamps in plan.feed_zones
    )
    return (
        f"{plan.pixels} x {plan.chip} at {plan.volts:g} V\n\n{labelled(rows, 15)}\n\n"
        f"To hold each feed to what {what} draws, with ws28xx_hal.layout.Segment:\n\n{segments}\n"
        "These figures come from a model. Fuse each feed for its wire, and keep its cap under that."
    )
