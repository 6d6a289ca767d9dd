"""SPI through an FTDI USB bridge, such as an FT232H, by way of Blinka and pyftdi."""

from __future__ import annotations

import time
from typing import Any

from .._chip import Chip
from .._waveform.solver import no_fit
from .._waveform.spi_symbols import Choice, ranked, slowness, transfer_bytes

_SOURCE_HZ = 30_000_000
_FASTEST_DIVIDER, _SLOWEST_DIVIDER = 3, 15  # 10 to 2 MHz
_LARGEST_BUFFER_BYTES = 4096  # an FT2232H's


def _choose(chip: Chip, frequency: int | None) -> Choice:
    """The bridge takes the nearest divider, and reports the clock that was asked for."""
    if frequency:
        dividers = [max(1, round(_SOURCE_HZ / frequency))]
    else:
        dividers = list(range(_FASTEST_DIVIDER, _SLOWEST_DIVIDER * slowness(chip) + 1))
    rates = [_SOURCE_HZ / divider for divider in dividers]
    choices = ranked(chip, [(round(rate), rate, rate) for rate in rates])
    if not choices:
        raise no_fit(chip, "at the FTDI's 30 MHz / n", "try another frequency=, or none")
    return choices[0]


def _buffer_bytes(bus: Any) -> int:
    try:
        return max(bus._spi._spi.ftdi.fifo_sizes)
    except (AttributeError, OSError):
        return _LARGEST_BUFFER_BYTES


class FtdiLink:
    """pyftdi's write returns when the last byte is in the bridge's buffer, not on the wire."""

    resets = 2

    def __init__(self, bus: Any, chip: Chip, size: int, frequency: int | None) -> None:
        self.choice = _choose(chip, frequency)
        byte_seconds = 8 / self.choice.rate
        self._transfer_seconds = transfer_bytes(chip, self.choice, size, self.resets) * byte_seconds
        self._buffer_seconds = _buffer_bytes(bus) * byte_seconds
        self._empty_at = time.perf_counter()

    def await_latch(self) -> None:
        now = time.perf_counter()
        ahead = max(0.0, self._empty_at - now)  # a frame whose wait was interrupted
        left = min(ahead + self._transfer_seconds, self._buffer_seconds)
        self._empty_at = now + left
        time.sleep(left)

    def explain(self, error: OSError) -> None:
        """pyftdi's errors stand as they are."""
