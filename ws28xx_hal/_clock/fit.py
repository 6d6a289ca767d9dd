"""The pulse widths that follow from a measured rate, and whether they fit a chip."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

from .._waveform.solver import Symbol, shortest_period_ns
from .._waveform.spi_symbols import Choice, reset_bytes
from ..chips import Chip
from ..host._windows import Window, is_inside, windows
from .estimate import Rate


class Fit(IntEnum):
    """From best to worst."""

    INSIDE = 0
    #: The measurement's uncertainty reaches across a window's edge.
    ON_THE_EDGE = 1
    OUTSIDE = 2


class Widths(NamedTuple):
    """The shortest and the longest of each kind of pulse, in ns, and how each fits."""

    ranges_ns: dict[str, tuple[float, float]]
    fits: dict[str, Fit]

    @property
    def fit(self) -> Fit:
        return max(self.fits.values())


def pulse_ranges_ns(
    symbol: Symbol, hz: float, clock_hz: float | None
) -> dict[str, tuple[float, float]]:
    tick = 1e9 / max(hz, clock_hz or 0)
    pause = 8e9 / hz - 8 * tick
    spans = {
        "T0H": (0, symbol.zero),
        "T0L": (symbol.zero, symbol.length),
        "T1H": (0, symbol.one),
        "T1L": (symbol.one, symbol.length),
        "period": (0, symbol.length),
    }
    ranges = {}
    for kind, (start, stop) in spans.items():
        # The line holds a byte's last bit through the pause. Eight symbols meet every alignment.
        offsets = range(0, 8 * symbol.length, symbol.length)
        pauses = [(offset + stop) // 8 - (offset + start) // 8 for offset in offsets]
        plain = (stop - start) * tick
        ranges[kind] = plain + min(pauses) * pause, plain + max(pauses) * pause
    return ranges


def judged_windows(chip: Chip) -> dict[str, Window]:
    return windows(chip) | {"reset": (chip.reset_us * 1000, None)}


def is_hurried(chip: Chip, choice: Choice, rate: Rate) -> bool:
    """Whether a bit is shorter than the library ever sends, whatever the chip's sheet allows."""
    return choice.symbol.length * 1e9 / rate.least < shortest_period_ns(chip)


def widths(chip: Chip, choice: Choice, rate: Rate, clock_hz: float | None = None) -> Widths:
    """With ``clock_hz``, bits leave at that clock, and a pause after each byte makes the rate."""

    def ranges_at(hz: float) -> dict[str, tuple[float, float]]:
        reset_ns = reset_bytes(chip, choice.rate) * 8e9 / hz
        return pulse_ranges_ns(choice.symbol, hz, clock_hz) | {"reset": (reset_ns, reset_ns)}

    ranges, quickest, slowest = ranges_at(rate.hz), ranges_at(rate.most), ranges_at(rate.least)
    fits = {}
    for kind, window in judged_windows(chip).items():
        if all(is_inside(width, window) for width in quickest[kind] + slowest[kind]):
            fits[kind] = Fit.INSIDE
            continue
        too_short = not is_inside(slowest[kind][0], (window[0], None))
        too_long = not is_inside(quickest[kind][1], (0, window[1]))
        fits[kind] = Fit.OUTSIDE if too_short or too_long else Fit.ON_THE_EDGE
    return Widths(ranges, fits)
