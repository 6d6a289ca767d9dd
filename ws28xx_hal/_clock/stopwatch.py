"""Timing transfers that keep the data line at rest, so that no LED sees a bit."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import NamedTuple

from .._linux.nodes import kernel_bufsiz
from .._linux.spi_node import SpiNode
from .._linux.transfer import STOCK_BUFSIZ
from .estimate import Rate, Timings, estimate

_SECONDS_ALLOWED = 8  # which leaves a Pi Zero time to start Python
_SHORTEST_BYTES = 256  # enough for every controller to use DMA, as it does for a frame
_LEAST_LONGEST_BYTES = 512
_LONGEST_SECONDS = 0.03
_SHARES = (0, 0.23, 0.47, 0.79, 1)  # uneven, so that no timer's tick fits all the lengths
_BREATH_SECONDS = 0.001  # so that the timing is itself no load, even where the driver polls


class _Effort(NamedTuple):
    least_seconds: float
    most_seconds: float
    #: The uncertainty that ends it before ``most_seconds``.
    aim: float


_WATCH = _Effort(1.5, 2.7, 0.015)
_PROBE = _Effort(0, 0.7, 0.003)


class Stopwatch:
    """``on_round`` is called after each round of transfers, to show progress."""

    def __init__(self, node: SpiNode, invert: bool, on_round: Callable[[], None]) -> None:
        self._node, self._on_round = node, on_round
        self._rest = b"\xff" if invert else b"\x00"
        self._most_bytes = min(kernel_bufsiz() or STOCK_BUFSIZ, STOCK_BUFSIZ)
        if self._most_bytes < _LEAST_LONGEST_BYTES:
            raise RuntimeError(
                f"spidev.bufsiz is {self._most_bytes}, too small to time: make it {STOCK_BUFSIZ}"
            )
        self._deadline = time.perf_counter() + _SECONDS_ALLOWED

    def _transfer(self, request: int, length: int) -> float:
        data = self._rest * length
        self._node.configure(request)  # every opener of a node shares its settings
        start = time.perf_counter()
        self._node.write(data)
        taken = time.perf_counter() - start
        time.sleep(_BREATH_SECONDS)
        return taken

    def _lengths(self, request: int) -> list[int]:
        """As long as spidev takes, unless the bus is so slow that few such would be timed."""
        trial = min(self._transfer(request, _SHORTEST_BYTES) for _ in range(3))
        affordable = _SHORTEST_BYTES * _LONGEST_SECONDS / max(trial, 1e-9)
        span = min(self._most_bytes, max(_LEAST_LONGEST_BYTES, affordable)) - _SHORTEST_BYTES
        return [_SHORTEST_BYTES + int(span * share) // 4 * 4 for share in _SHARES]

    def _time(self, request: int, effort: _Effort) -> Timings:
        start = time.perf_counter()
        timings: Timings = {length: [] for length in self._lengths(request)}
        while time.perf_counter() < min(start + effort.most_seconds, self._deadline):
            for length, taken in timings.items():
                taken.append(self._transfer(request, length))
            self._on_round()
            if time.perf_counter() >= start + effort.least_seconds:
                rate = estimate(timings)
                if rate and rate.uncertainty <= effort.aim:
                    break
        return timings

    def watch(self, request: int) -> Timings:
        """Time transfers for long enough to see a clock that comes and goes."""
        return self._time(request, _WATCH)

    def probe(self, request: int) -> Rate | None:
        """The rate of a steady clock, as soon as it is sure. None if time or quiet is lacking."""
        if self._deadline - time.perf_counter() < _PROBE.most_seconds / 2:
            return None
        return estimate(self._time(request, _PROBE))
