"""A capture's pulse widths beside a chip's windows, allowing for the sampling."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..chips import ALL, Chip
from ..host._windows import Window, limits, windows
from ..host.virtual import Violation
from .line import Flags, Floats
from .pulses import SHORTEST_RESET_NS, Pulses

MOST_VIOLATIONS_LISTED = 10_000


class Spread(NamedTuple):
    """All the widths of one kind."""

    pulses: int
    min_ns: float
    mean_ns: float
    max_ns: float
    window_ns: Window
    violations: int


class Widths:
    """The pulses by kind, as read by a chip that latches after ``reset_ns``."""

    def __init__(self, pulses: Pulses, ones: Flags, reset_ns: float, error_ns: float) -> None:
        self._pulses, self._ones, self._error_ns = pulses, ones, error_ns
        #: Which pulses a reset follows.
        self.latches = pulses.lows_ns >= limits((reset_ns, None), error_ns)[0]
        self._whole_highs = np.ones(len(ones), bool)
        self._whole_highs[0] = not pulses.first_is_cut
        self._whole_lows = ~self.latches
        self._whole_lows[-1] = False

    def _members(self, kind: str) -> Flags:
        if kind == "period":
            return self._whole_highs & self._whole_lows
        bit = self._ones if kind in ("T1H", "T1L") else ~self._ones
        return bit & (self._whole_highs if kind in ("T0H", "T1H") else self._whole_lows)

    def _all(self, kind: str) -> Floats:
        if kind == "period":
            return self._pulses.periods_ns()
        return self._pulses.highs_ns if kind in ("T0H", "T1H") else self._pulses.lows_ns

    def of(self, kind: str) -> Floats:
        return self._all(kind)[self._members(kind)]

    def _outside(self, widths: Floats, window: Window) -> Flags:
        least, greatest = limits(window, self._error_ns)
        return (widths < least) | (widths > greatest)

    def spreads(self, chip: Chip) -> dict[str, Spread]:
        """Each kind that occurs."""
        spreads = {}
        for kind, window in windows(chip).items():
            widths = self.of(kind)
            if len(widths):
                spreads[kind] = Spread(
                    pulses=len(widths),
                    min_ns=round(float(widths.min()), 3),
                    mean_ns=round(float(widths.mean()), 3),
                    max_ns=round(float(widths.max()), 3),
                    window_ns=window,
                    violations=int(self._outside(widths, window).sum()),
                )
        return spreads

    def violations(self, chip: Chip) -> list[Violation]:
        """The first pulses that one sample cannot bring inside their windows."""
        found = []
        for kind, window in windows(chip).items():
            widths = self._all(kind)
            wrong = np.flatnonzero(self._outside(widths, window) & self._members(kind))
            for index in wrong[:MOST_VIOLATIONS_LISTED]:
                start = self._pulses.rises_ns[index]
                if kind in ("T0L", "T1L"):
                    start += self._pulses.highs_ns[index]
                width = round(float(widths[index]), 3)
                found.append(Violation(round(float(start), 3), kind, width, window))
        return sorted(found, key=lambda each: each.time_ns)[:MOST_VIOLATIONS_LISTED]

    def fit(self, chip: Chip, spreads: dict[str, Spread]) -> bool:
        """Whether ``chip`` would take these ``spreads``, and latch at every reset."""
        resets = self._pulses.lows_ns[:-1][self.latches[:-1]]
        if self._outside(resets, (chip.reset_us * 1000, None)).any():
            return False
        return not any(
            self._outside(np.array([spread.min_ns, spread.max_ns]), windows(chip)[kind]).any()
            for kind, spread in spreads.items()
        )


def fitting_chips(pulses: Pulses, ones: Flags, error_ns: float) -> list[str]:
    """The chips on which the line would show no violation."""
    widths = Widths(pulses, ones, SHORTEST_RESET_NS, error_ns)
    spreads = widths.spreads(ALL[0])
    return [chip.name for chip in ALL if widths.fit(chip, spreads)]


def rate_needed_hz(chip: Chip) -> float:
    """The sample rate at which two samples span the chip's narrowest window."""
    spans = [longest - shortest for shortest, longest in windows(chip).values() if longest]
    return 2e9 / min(spans)
