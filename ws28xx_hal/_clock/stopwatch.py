"""Timing transfers that keep the data line at rest, so that no LED sees a bit."""

from __future__ import annotations

import time
from collections.abc import Callable

from .._linux.nodes import kernel_bufsiz
from .._linux.spi_node import SpiNode
from .._linux.transfer import STOCK_BUFSIZ
from .estimate import FEWEST_ROUNDS, Timings, estimate

#: What all the timing may take, which leaves a Pi Zero time to start Python.
SECONDS_ALLOWED = 8

_SHORTEST_BYTES = 256  # enough for every controller to use DMA, as it does for a frame
_LEAST_LONGEST_BYTES = 512
_LONGEST_SECONDS = 0.03
_SHARES = (0, 0.23, 0.47, 0.79, 1)  # uneven, so that no timer's tick fits all the lengths
_GOOD_ENOUGH = 0.003
_BREATH_SECONDS = 0.001  # so that the timing is itself no load, even where the driver polls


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
        self._deadline = time.perf_counter() + SECONDS_ALLOWED

    def seconds_left(self) -> float:
        return self._deadline - time.perf_counter()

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

    def time(self, request: int, seconds: float, *, until_sure: bool = False) -> Timings:
        """Time rounds of transfers for ``seconds``, or perhaps only until the rate is sure."""
        stop = min(time.perf_counter() + seconds, self._deadline)
        timings: Timings = {length: [] for length in self._lengths(request)}
        rounds = 0
        while time.perf_counter() < stop:
            for length, taken in timings.items():
                taken.append(self._transfer(request, length))
            rounds += 1
            self._on_round()
            rate = estimate(timings) if until_sure and rounds >= FEWEST_ROUNDS else None
            if rate and rate.uncertainty <= _GOOD_ENOUGH:
                break
        return timings
