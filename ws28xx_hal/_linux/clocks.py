"""Choosing an SPI clock on Linux, which cannot report the real one."""

from __future__ import annotations

import math

from .._chip import Chip
from .._waveform.solver import no_fit
from .._waveform.spi_symbols import Choice, ranked, slowness

# Each controller divides its source by an even number, and never exceeds the request.
PI_SOURCES_HZ = (200_000_000, 250_000_000, 400_000_000, 500_000_000)
ALLWINNER_SOURCE_HZ = 24_000_000

_USUAL_REQUESTS_HZ = (3_200_000, 6_400_000)  # 4 and 8 bits at 800 kHz
_SLOWEST_HZ, _FASTEST_HZ = 2_000_000, 12_000_000


def real_rate(source: int, request: int) -> float:
    """The clock that a controller makes of ``request``."""
    return source / (2 * math.ceil(source / (2 * request)))


def _choices(chip: Chip, sources: tuple[int, ...]) -> list[Choice]:
    """What fits both at the requested clock and at the real one of every source."""
    requests = set(_USUAL_REQUESTS_HZ)
    for source in sources:
        least = 2 * max(1, source // (2 * _FASTEST_HZ))
        most = source * slowness(chip) // _SLOWEST_HZ
        requests.update(math.ceil(source / divider) for divider in range(least, most + 1, 2))
    clocks = [(hz, hz, min(real_rate(each, hz) for each in sources)) for hz in sorted(requests)]
    return ranked(chip, clocks)


def portable_choices(chip: Chip, allwinner: bool = False) -> list[Choice]:
    """What fits on every Raspberry Pi, best first.

    Allwinner's clock is met too if that costs no longer symbols, or if ``allwinner`` says
    that this is one.
    """
    everywhere = _choices(chip, PI_SOURCES_HZ + (ALLWINNER_SOURCE_HZ,))
    if allwinner:
        return _shortest_first(everywhere or _choices(chip, (ALLWINNER_SOURCE_HZ,)))
    return _shortest_first(everywhere, _choices(chip, PI_SOURCES_HZ))


def _shortest_first(*rankings: list[Choice]) -> list[Choice]:
    # Four-bit symbols carry 300 pixels in a stock transfer, which outweighs margin.
    choices = [choice for ranking in rankings for choice in ranking]
    return sorted(choices, key=lambda each: (each.symbol.risky, each.symbol.length != 4))


def choose(chip: Chip, frequency: int | None, allwinner: bool) -> Choice:
    """The clock and symbols for a Linux controller. ``frequency`` is its real clock, if known."""
    if frequency is None:
        choices = portable_choices(chip, allwinner)
        if not choices:
            raise no_fit(chip, "at all likely SPI clocks", "state the real clock with frequency=")
        return choices[0]
    # 3,333,333 stands for 200 MHz / 60, but asked for as it is it would get the next divider.
    rates = [real_rate(source, frequency + 1) for source in PI_SOURCES_HZ]
    rounded_down = any(frequency < rate < frequency + 1 for rate in rates)
    request = frequency + 1 if rounded_down else frequency
    choices = ranked(chip, [(request, frequency, frequency)])
    if not choices:
        raise no_fit(chip, f"at {frequency} Hz", "leave frequency= out, or choose another clock")
    return choices[0]
