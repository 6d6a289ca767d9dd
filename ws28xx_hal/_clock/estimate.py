"""A bit rate from the times of transfers of several lengths.

A transfer takes a fixed time, eight clocks for each byte, and a delay that is never negative. So
the quickest times lie on a line, whose slope is the rate.
"""

from __future__ import annotations

import math
from statistics import fmean
from typing import NamedTuple

#: The seconds that transfers took, by their length in bytes.
Timings = dict[int, list[float]]

FEWEST_ROUNDS = 8
#: A rate that is less certain than this is not reported.
WORST_UNCERTAINTY = 0.02
#: The time that the system spends on each byte cannot be told from the wire's.
BEST_UNCERTAINTY = 0.002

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


def estimate(timings: Timings, quantile: float = 0) -> Rate | None:
    """The rate of the quickest transfers, or of those at ``quantile``. None if it is unsure."""
    times, spacings = {}, []
    rounds = min(len(taken) for taken in timings.values())
    if rounds < FEWEST_ROUNDS:
        return None
    at = int(quantile * rounds)
    first = min(max(0, at - _NEIGHBOURS // 2), rounds - 1 - _NEIGHBOURS)
    for length, taken in timings.items():
        ranked = sorted(taken)
        times[length] = ranked[at]
        spacings.append((ranked[first + _NEIGHBOURS] - ranked[first]) / _NEIGHBOURS)
    # The least of many times is off by about one spacing, and a quantile by more.
    scatter = fmean(spacings) * math.sqrt(1 + rounds * quantile * (1 - quantile))

    mean_length, mean_time = fmean(times), fmean(times.values())
    squares = sum((length - mean_length) ** 2 for length in times)
    slope = sum((length - mean_length) * time for length, time in times.items()) / squares
    if slope <= 0:
        return None
    # Times that fall on a timer's ticks agree with themselves, and show only by leaving the line.
    off_line = max(
        abs(time - mean_time - slope * (length - mean_length)) for length, time in times.items()
    )
    deviation = max(scatter, off_line) / math.sqrt(squares)
    uncertainty = max(_DEVIATIONS * deviation / slope, BEST_UNCERTAINTY)
    return Rate(8 / slope, uncertainty) if uncertainty <= WORST_UNCERTAINTY else None
