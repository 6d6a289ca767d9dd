"""Looking for a ``frequency`` whose pulses fit. Only one that has been measured is offered."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from .._linux import clocks
from .._linux.system import System
from .._waveform.spi_symbols import Choice, slowness
from .estimate import Rate
from .fit import Fit, is_hurried
from .stopwatch import Stopwatch
from .survey import Cause, Survey, expected_clock, just_over, steady_outcomes

# Each is a little over clocks that suit symbols of 8, 10, 6, 5 or 3 bits.
_EXPLORED_HZ = (6_600_000, 8_300_000, 5_100_000, 4_200_000, 2_500_000, 10_400_000)
# Over 12 MHz, an Allwinner's driver would raise its source clock and leave it so.
_SCANNED_HZ = range(2_000_000, 12_000_001, 50_000)
_SCAN_UNCERTAINTY = 0.005


class Remedy(NamedTuple):
    frequency: int
    choice: Choice
    rate: Rate
    fit: Fit

    def flaws(self) -> tuple[bool, bool]:
        """The worse first: a T0H that newer dies misread, and a pulse on its window's edge."""
        return self.choice.symbol.risky, self.fit is not Fit.INSIDE


class _Search:
    def __init__(self, stopwatch: Stopwatch, system: System, survey: Survey) -> None:
        self._stopwatch, self._system, self._survey = stopwatch, system, survey
        self._chip = survey.chip

    def _remedy(self, frequency: int, rate: Rate) -> Remedy | None:
        """What a Strip would do with ``frequency``, if that works where the bus makes ``rate``."""
        try:
            choice = clocks.choose(self._chip, frequency, False)
        except ValueError:
            return None
        clock_hz = expected_clock(self._system, choice.request)
        outcomes = steady_outcomes(self._chip, choice, rate, self._survey.cause, clock_hz)
        fit = max(outcome.fit for outcome in outcomes.values())
        # Some dividers allow nothing better than a window's very edge, at an exact clock.
        works = fit is Fit.INSIDE or (fit is Fit.ON_THE_EDGE and rate.could_be(frequency))
        if not works or is_hurried(self._chip, choice, rate):
            return None
        return Remedy(frequency, choice, rate, fit)

    def _rates_made(self) -> Iterator[Rate]:
        yield self._survey.best()
        for request in _EXPLORED_HZ:
            rate = self._stopwatch.probe(request // slowness(self._chip))
            if rate:
                yield rate

    def _from_dividers(self) -> Iterator[Remedy]:
        """Clocks that the controller has shown that it makes, as round numbers where they are."""
        for rate in self._rates_made():
            nearest_round = int(round(rate.hz, -5))
            frequencies = [nearest_round] if rate.could_be(nearest_round) else []
            for frequency in frequencies + [just_over(rate)]:
                if remedy := self._remedy(frequency, rate):
                    yield remedy

    def _in_proportion(self) -> list[Remedy]:
        """Requests that would work if the rate stayed the same share of the request."""
        share = self._survey.best().hz / self._survey.choice.request
        hopes = []
        for scanned in reversed(_SCANNED_HZ):  # the faster first, as a divider lowers the rate
            frequency = scanned // slowness(self._chip)
            if remedy := self._remedy(frequency, Rate(share * frequency, _SCAN_UNCERTAINTY)):
                hopes.append(remedy)
        return sorted(hopes, key=lambda hope: (hope.flaws(), hope.choice.symbol.length))

    def run(self) -> Remedy | None:
        divides = self._survey.cause in (Cause.AS_ASKED, Cause.DIVIDER)
        proven: list[Remedy] = []
        for hope in self._from_dividers() if divides else self._in_proportion():
            if any(remedy.flaws() <= hope.flaws() for remedy in proven):
                continue
            rate = self._stopwatch.probe(hope.choice.request)
            if rate and (remedy := self._remedy(hope.frequency, rate)):
                proven.append(remedy)
                if not any(remedy.flaws()):
                    break
        return min(proven, key=Remedy.flaws, default=None)


def find_frequency(stopwatch: Stopwatch, system: System, survey: Survey) -> Remedy | None:
    """A frequency for a steady clock that does not fit, if one is found in the time left."""
    return _Search(stopwatch, system, survey).run()
