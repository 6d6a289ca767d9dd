"""Telling 0s from 1s by the high times that a capture shows.

A width is seen as one of two neighbouring counts of samples, so a chip's own threshold can cut
through the 0s. It decides only where the line has just one kind of bit.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..chips import Chip
from ..host._windows import is_inside, threshold_ns
from .line import Flags, Integers
from .pulses import PAUSE_NS, Pulses

_FINEST_STEP_NS = 10  # finer differences are the sender's jitter
_APART = 1.15  # the least ratio between neighbouring widths of different kinds
_ONE_OVER_ZERO = 1.4  # the least ratio between the two kinds' mean widths
_SAME_PERIOD = 1.25
_MOST_GROUPS_TRIED = 8
_COARSEST_STEP = 1.26  # times the shortest T0H; this lets 4 MHz pass for every 800 kHz chip
_MANY_LOST = 0.02


class Legibility(Enum):
    CLEAR = "clear"
    #: One count of samples could be either bit, or a few pulses may have been missed.
    DOUBTFUL = "doubtful"
    #: Whole pulses fall between samples.
    LOST = "lost"


@dataclass(frozen=True)
class Bits:
    ones: Flags
    legibility: Legibility


class _Highs:
    """The highs as counts of steps, in groups of neighbouring counts, the most common first."""

    def __init__(self, pulses: Pulses, step_ns: float) -> None:
        self.step_ns = max(step_ns, _FINEST_STEP_NS)
        steps = np.rint(np.minimum(pulses.highs_ns, PAUSE_NS) / self.step_ns)
        self.steps = steps.astype(np.int16)
        self._running = ~pulses.before_pauses()
        self._periods = pulses.periods_ns()
        whole = self.steps[1:] if pulses.first_is_cut and len(steps) > 1 else self.steps
        self.tally = np.bincount(whole)
        seen = np.flatnonzero(self.tally)
        apart = (np.diff(seen) > 1) & (seen[1:] > _APART * seen[:-1])
        groups = np.split(seen, np.flatnonzero(apart) + 1)
        self.groups = sorted(groups, key=lambda group: -self.tally[group].sum())

    def mean_ns(self, group: Integers) -> float:
        return float(np.average(group, weights=self.tally[group])) * self.step_ns

    def period_ns(self, group: Integers) -> float:
        """The usual period of the group's bits, or 0 if none is followed by another."""
        members = (self.steps >= group[0]) & (self.steps <= group[-1]) & self._running
        return float(np.median(self._periods[members])) if members.any() else 0

    def period_steps(self) -> Integers:
        return np.rint(self._periods[self._running] / self.step_ns).astype(np.intp)

    def flips_per_burst(self) -> float:
        flips = (np.diff(self.steps) != 0) & self._running[:-1]
        return float(flips.sum() / (~self._running).sum())


def _other_kind(highs: _Highs) -> Integers | None:
    """The group of the rarer bit. A glitch or a stretched pulse has another period."""
    main = highs.groups[0]
    period = highs.period_ns(main)
    for group in highs.groups[1:_MOST_GROUPS_TRIED]:
        shorter, longer = sorted((highs.mean_ns(main), highs.mean_ns(group)))
        leeway = (_SAME_PERIOD - 1) * period + highs.step_ns
        if longer >= _ONE_OVER_ZERO * shorter and abs(highs.period_ns(group) - period) <= leeway:
            return group
    return None


def _split_run(highs: _Highs, run: Integers, threshold: float) -> tuple[float, Legibility]:
    """Where to part one unbroken run of widths that holds both kinds."""
    if len(run) == 3:
        middle = run[1]
        return middle + (0.5 if middle <= threshold else -0.5), Legibility.DOUBTFUL
    if len(run) == 4:
        return run[1] + 0.5, Legibility.CLEAR
    inner = run[len(run) // 4 : len(run) - len(run) // 4]
    valley = inner[np.argmin(highs.tally[inner])]
    return valley + (0.5 if valley <= threshold else -0.5), Legibility.DOUBTFUL


def _only_kind(highs: _Highs, chip: Chip) -> tuple[bool, Legibility]:
    """Whether the one kind of bit on the line is a 1. The low decides where the high cannot."""
    main, step = highs.groups[0], highs.step_ns
    high = highs.mean_ns(main)
    low = highs.period_ns(main) - high
    zero = is_inside(high, chip.t0h_ns, step) and is_inside(low, chip.t0l_ns, step)
    one = is_inside(high, chip.t1h_ns, step) and is_inside(low, chip.t1l_ns, step)
    if zero != one:
        return one, Legibility.CLEAR
    # The mean of two neighbouring counts lies near the true width. One count alone may not.
    unsure = zero and len(main) == 1
    return high > threshold_ns(chip), Legibility.DOUBTFUL if unsure else Legibility.CLEAR


def _boundary(highs: _Highs, chip: Chip) -> tuple[float, Legibility]:
    """The count of steps over which a high is a 1."""
    main, other = highs.groups[0], _other_kind(highs)
    if other is not None:
        zeros, ones = (main, other) if main[0] < other[0] else (other, main)
        return (zeros[-1] + ones[0]) / 2, Legibility.CLEAR
    step = highs.step_ns
    threshold = threshold_ns(chip) / step
    shortest, longest = main[0], main[-1]
    could_be_both = (shortest - 1) * step < chip.t0h_ns[1] and (longest + 1) * step > chip.t1h_ns[0]
    if len(main) > 2 and longest >= _ONE_OVER_ZERO * shortest and could_be_both:
        return _split_run(highs, main, threshold)
    if len(main) == 2 and could_be_both and longest * step >= chip.t1h_ns[0]:
        # Sampling that keeps step with the bits sees one kind always alike, so these are two.
        periods = highs.period_steps()
        if len(periods) and periods.min() == periods.max() and highs.flips_per_burst() > 1:
            return shortest + 0.5, Legibility.DOUBTFUL
    is_one, legibility = _only_kind(highs, chip)
    if len(main) == 2 and shortest * step < chip.t0h_ns[1] and longest * step > chip.t1h_ns[0]:
        legibility = Legibility.DOUBTFUL  # a legal 0 and a legal 1 could each give both counts
    return min(threshold, shortest - 0.5) if is_one else max(threshold, longest + 0.5), legibility


def _share_lost(pulses: Pulses, highs: _Highs, chip: Chip, step_ns: float) -> float:
    """The share of the pulses that seem to have fallen between samples."""
    if step_ns > _COARSEST_STEP * chip.t0h_ns[0]:
        return 1
    # Where a high or a low of one sample is seen, a shorter one may not be: that doubles a period.
    periods = highs.period_steps()
    briefest = min(pulses.highs_ns.min(), pulses.lows_ns[:-1].min(initial=np.inf))
    if not len(periods) or step_ns < chip.t0h_ns[0] / 2 or briefest > 1.5 * step_ns:
        return 0
    usual = np.percentile(periods, 10)  # a low one, as most of the periods may be doubled
    return float(np.mean(periods >= max(2 * usual - 1, usual + 2)))


def read_bits(pulses: Pulses, step_ns: float, chip: Chip) -> Bits:
    highs = _Highs(pulses, step_ns)
    boundary, legibility = _boundary(highs, chip)
    lost = _share_lost(pulses, highs, chip, step_ns)
    if lost:
        legibility = Legibility.LOST if lost > _MANY_LOST else Legibility.DOUBTFUL
    return Bits(highs.steps > boundary, legibility)
