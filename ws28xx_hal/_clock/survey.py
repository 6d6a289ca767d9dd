"""Measuring the clock that a Strip would ask for, and finding out why it is not the one asked."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from .._linux import clocks
from .._linux.system import System
from .._waveform.spi_symbols import Choice
from ..chips import Chip
from .estimate import Rate, Timings, estimate
from .fit import Fit, Widths, widths
from .load import busy_cpu
from .stopwatch import Stopwatch

IDLE, BUSY = "CPU idle", "CPU busy"

# Starting Python has just raised the clocks, and a governor takes some tenths of a second.
_CALMING_SECONDS, _ROUSING_SECONDS = 1.0, 0.4
_SLOW_QUANTILE = 0.75
_LEAST_MOVE = 0.02  # the smallest step of a scaling clock is several times this
_CLOCKS_A_BYTE_WITHOUT_DMA = 9  # on a Pi 1 to 4
_IMPOSSIBLY_FAST = 4  # times the request


class Cause(Enum):
    """Why the rate is what it is."""

    UNKNOWN = auto()  # it could not be measured
    AS_ASKED = auto()
    DIVIDER = auto()
    FAST_SOURCE = auto()
    MOVING = auto()
    PAUSES = auto()
    PAUSES_OR_SLOW_SOURCE = auto()


@dataclass
class Survey:
    chip: Chip
    choice: Choice
    #: By the conditions under which each was measured. None where there was too much noise.
    rates: dict[str, Rate | None]
    cause: Cause = Cause.UNKNOWN
    #: The clock between the pauses, if there may be pauses.
    clock_hz: float | None = None

    def measured(self) -> list[Rate]:
        return [rate for rate in self.rates.values() if rate]

    def best(self) -> Rate:
        return min(self.measured(), key=lambda rate: rate.uncertainty)

    def outcomes(self) -> dict[str, Widths]:
        """The widths in each case that occurs, or that may be the true one."""
        if self.cause is Cause.UNKNOWN:
            return {}
        if self.cause is Cause.MOVING:
            rates = sorted(self.measured())
            return {
                "slowest": widths(self.chip, self.choice, rates[0]),
                "fastest": widths(self.chip, self.choice, rates[-1]),
            }
        return steady_outcomes(self.chip, self.choice, self.best(), self.cause, self.clock_hz)

    def fit(self) -> Fit | None:
        """None if it cannot be told."""
        fits = {outcome.fit for outcome in self.outcomes().values()}
        either = self.cause is Cause.PAUSES_OR_SLOW_SOURCE
        if not fits or (either and Fit.OUTSIDE in fits and len(fits) > 1):
            return None
        return max(fits)


def steady_outcomes(
    chip: Chip, choice: Choice, rate: Rate, cause: Cause, clock_hz: float | None
) -> dict[str, Widths]:
    even = widths(chip, choice, rate)
    paused = widths(chip, choice, rate, clock_hz)
    if cause is Cause.PAUSES_OR_SLOW_SOURCE:
        return {"if it pauses": paused, "if it is slow": even}
    return {"widths": paused if cause is Cause.PAUSES else even}


def expected_clock(system: System, request: int) -> float:
    """What a Raspberry Pi's driver means to make of ``request``. Elsewhere, the most it may."""
    if system.pi:
        return clocks.real_rate(system.core_mhz()[0] * 1_000_000, request)
    return request


def just_over(rate: Rate) -> int:
    """A request that gets the divider which made ``rate``: a driver never exceeds the request."""
    return math.ceil(rate.most * 1.001 / 1000) * 1000


def _moves(one: Rate, other: Rate) -> bool:
    return not one.agrees_with(other) and abs(one.hz / other.hz - 1) > _LEAST_MOVE


def _rates(condition: str, timings: Timings, request: int) -> dict[str, Rate | None]:
    quickest, slower = estimate(timings), estimate(timings, _SLOW_QUANTILE)
    if quickest and quickest.hz > _IMPOSSIBLY_FAST * request:
        return {condition: None}  # the driver returns before the bytes have left
    if quickest and slower and _moves(quickest, slower):
        return {condition: quickest, condition + ", at times": slower}
    return {condition: quickest}


def _explain(survey: Survey, stopwatch: Stopwatch, system: System) -> Cause:
    """Why a steady rate is what it is."""
    rate, request = survey.best(), survey.choice.request
    if rate.could_be(request):
        return Cause.AS_ASKED
    if rate.hz > request:
        return Cause.FAST_SOURCE
    expected = expected_clock(system, request)
    if rate.could_be(expected) or just_over(rate) >= request:
        return Cause.DIVIDER
    # A divider makes the same rate when asked for just that. A pause or a slow source falls short.
    again = stopwatch.probe(just_over(rate))
    if again and again.agrees_with(rate):
        return Cause.DIVIDER
    survey.clock_hz = expected
    without_dma = rate.could_be(expected * 8 / _CLOCKS_A_BYTE_WITHOUT_DMA)
    if system.pi == 5 or (system.pi and without_dma):  # a Pi 5's source cannot change
        return Cause.PAUSES
    return Cause.PAUSES_OR_SLOW_SOURCE


def take_survey(
    stopwatch: Stopwatch, system: System, chip: Chip, choice: Choice, begin: Callable[[str], None]
) -> Survey:
    """``begin`` is told of each step."""
    request = choice.request
    begin("Timing with the CPU idle")
    time.sleep(_CALMING_SECONDS)
    rates = _rates(IDLE, stopwatch.watch(request), request)
    begin("Timing with the CPU busy")
    with busy_cpu():
        time.sleep(_ROUSING_SECONDS)
        rates |= _rates(BUSY, stopwatch.watch(request), request)

    survey = Survey(chip, choice, rates)
    measured = sorted(survey.measured())
    if measured and _moves(measured[0], measured[-1]):
        survey.cause = Cause.MOVING
    elif rates[IDLE] and rates[BUSY]:
        survey.cause = _explain(survey, stopwatch, system)
    return survey
