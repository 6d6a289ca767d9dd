"""A bit rate from the times of transfers of several lengths.

A transfer takes a fixed time, eight clocks for each byte, and a delay that is never negative. So
the quickest times lie on a line, whose slope is the rate.
"""

from __future__ import annotations

import math
from statistics import fmean, pstdev
from typing import NamedTuple

#: The seconds that transfers took, by their length in bytes.
Timings = dict[int, list[float]]

#: A rate that is less certain than this is not reported.
WORST_UNCERTAINTY = 0.02
#: The time that the system spends on each byte cannot be told from the wire's.
_BEST_UNCERTAINTY = 0.002

_FEWEST_ROUNDS = 8
_NEIGHBOURS = 4  # the times beside the chosen one, which show how far it could be off
_DEVIATIONS = 3


class Rate(NamedTuple):
    hz: float
    #: As a share of ``hz``, either way.
    uncertainty: float

    @property
    def least(self) -> float:
        return self.hz * (1 - self.uncertainty)

    @property
    def most(self) -> float:
        return self.hz * (1 + self.uncertainty)

    def could_be(self, hz: float) -> bool:
        return self.least <= hz <= self.most

    def agrees_with(self, other: Rate) -> bool:
        return self.least <= other.most and other.least <= self.most

    def __str__(self) -> str:
        return f"{self.hz / 1e6:.3f} MHz +/- {math.ceil(self.uncertainty * 1000 - 1e-9) / 10}%"


class _Line(NamedTuple):
    """The line that best fits one time for each length."""

    seconds_a_byte: float
    #: The greatest distance of a time from it, in seconds.
    misfit: float


def _line(times: dict[int, float]) -> _Line:
    mean_length, mean_time = fmean(times), fmean(times.values())
    centred = {length - mean_length: time - mean_time for length, time in times.items()}
    slope = sum(x * y for x, y in centred.items()) / sum(x * x for x in centred)
    return _Line(slope, max(abs(y - slope * x) for x, y in centred.items()))


def estimate(timings: Timings, quantile: float = 0) -> Rate | None:
    """The rate of the quickest transfers, or of those at ``quantile``. None if it is unsure."""
    rounds = min(len(taken) for taken in timings.values())
    if rounds < _FEWEST_ROUNDS:
        return None
    ranked = {length: sorted(taken) for length, taken in timings.items()}
    at = int(quantile * rounds)
    first = min(max(0, at - _NEIGHBOURS // 2), rounds - 1 - _NEIGHBOURS)
    last = first + _NEIGHBOURS
    line = _line({length: taken[at] for length, taken in ranked.items()})
    if line.seconds_a_byte <= 0:
        return None

    # The least of many times is off by about the spacing of its neighbours, a quantile by more.
    spacing = fmean(taken[last] - taken[first] for taken in ranked.values()) / _NEIGHBOURS
    scatter = spacing * math.sqrt(1 + rounds * quantile * (1 - quantile))
    # Times that fall on a timer's ticks agree with each other, and show only by leaving the line.
    deviation = max(scatter, line.misfit) / (pstdev(ranked) * math.sqrt(len(ranked)))
    next_line = _line({length: taken[last] for length, taken in ranked.items()})
    disagreement = abs(next_line.seconds_a_byte - line.seconds_a_byte)
    doubt = max(_DEVIATIONS * deviation, 2 * disagreement) / line.seconds_a_byte
    if doubt > WORST_UNCERTAINTY:
        return None
    return Rate(8 / line.seconds_a_byte, max(doubt, _BEST_UNCERTAINTY))
