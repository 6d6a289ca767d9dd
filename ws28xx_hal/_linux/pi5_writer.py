"""Adafruit's ``neopixel_write`` for a Pi 5, held back until each frame has latched.

It allows 1 ms after a frame, which was enough while the kernel returned with only the FIFO left
to send. Newer kernels return as the frame begins. A write that comes too soon joins two frames,
or moves the one state machine to another pin; and the end of the process stops it at once.
"""

from __future__ import annotations

import atexit
import math
import time
import weakref
from collections.abc import Callable

from .._chip import Chip
from .._waveform.fixed import timing_on
from .._waveform.solver import reset_us
from . import claims, nodes
from .writer_limits import problem

_WORD_SECONDS = 32 * 1.25e-6  # frames are padded to whole words
_FIFO_SECONDS = 17 * _WORD_SECONDS  # and the word that is being shifted out
# Only a frame that is much longer than the FIFO shows which kind of kernel this is, and one slow
# call may just have been preempted.
_TELLING_SECONDS = 4 * _FIFO_SECONDS
_PROOFS = 8


class _Machine:
    """The one state machine that all the pins share. Their strips take turns at it."""

    def __init__(self) -> None:
        self.exiting = False
        self._latched_at = 0.0
        self._most_seconds = 0.0  # from the last write to its latch
        self._slow_calls = 0
        self._returns_early = False

    def send(self, write: Callable[[], None], wire_seconds: float, reset_seconds: float) -> None:
        self.wait()
        self._most_seconds = wire_seconds + reset_seconds
        self._latched_at = math.inf  # until we know, in case we are interrupted
        called = time.monotonic()
        write()
        returned = time.monotonic()
        self._latched_at = returned + self._left(wire_seconds, returned - called) + reset_seconds
        if self.exiting:  # an exit handler that runs after ours has shown a frame
            self.wait()

    def _left(self, wire_seconds: float, call_seconds: float) -> float:
        """How much of a frame may still have to leave, after a call that took so long."""
        if wire_seconds > _TELLING_SECONDS:
            if call_seconds < wire_seconds - 2 * _FIFO_SECONDS:
                self._returns_early = True
            else:
                self._slow_calls += 1
        blocks = self._slow_calls >= _PROOFS and not self._returns_early
        return min(wire_seconds, _FIFO_SECONDS) if blocks else wire_seconds

    def wait(self) -> None:
        remaining = min(self._latched_at - time.monotonic(), self._most_seconds)
        if remaining > 0:
            time.sleep(remaining)


_machine = _Machine()


@atexit.register
def _finish() -> None:
    _machine.exiting = True
    _machine.wait()


class Pi5Writer:
    """Claims a pin, and sends on it by ``write``."""

    #: Strips with the same one take turns.
    driver: object = "Pi 5 neopixel_write"

    def __init__(
        self, write: Callable[[object, bytes | bytearray], None], gpio: int, chip: Chip, size: int
    ) -> None:
        refusal = problem(nodes.ROOT, True, gpio, size, len(chip.order))
        if refusal:
            raise ValueError(refusal)
        self.timing = timing_on("Pi 5")
        self.line = f"GPIO{gpio}"
        self._write = write
        self._wire_seconds = math.ceil(size / 4) * _WORD_SECONDS
        self._reset_seconds = reset_us(chip) / 1e6
        claims.claim(self.line, self, "neopixel_write")

    def start(self, io: object) -> None:
        """Keep ``io``, the pin's ``DigitalInOut``, until the last frame has left."""
        self._io = io
        weakref.finalize(self, _machine.wait).atexit = False

    def write(self, io: object, frame: bytes | bytearray) -> None:
        """Send ``frame``, once the last one on any pin has latched."""
        _machine.send(lambda: self._write(io, frame), self._wire_seconds, self._reset_seconds)

    def wait(self) -> None:
        """Return once the LEDs have latched the last frame."""
        _machine.wait()

    def release(self) -> None:
        """Let the last frame leave, and another strip have the pin. It can be called again."""
        _machine.wait()
        claims.release(self)
