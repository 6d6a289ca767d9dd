"""Frames sent by a Pi 5's PIO."""

from __future__ import annotations

import atexit
import math
import time
import weakref
from collections.abc import Sequence
from typing import Any

from .._chip import Chip
from .._waveform.pio_program import Program, assemble
from .._waveform.pio_words import Words
from . import claims, nodes
from .gpio import gpio_number
from .pio_device import CLOCK_HZ, FIFO_WORDS, NODE, Device
from .pio_limits import check

_open_senders: set[_Sender] = set()
_exiting = False


@atexit.register
def _before_exit() -> None:
    """The end of the process closes the device, which would cut a frame short."""
    global _exiting
    _exiting = True  # an exit handler that runs later may show a frame too
    for sender in list(_open_senders):
        sender.wait()


class _Sender:
    """One state machine, and what is known of when its last frame will have latched."""

    def __init__(self, program: Program, words: Words, gpios: list[int], invert: bool) -> None:
        self._program, self._words, self._gpios, self._invert = program, words, gpios, invert
        self._device: Device | None = None

        # In seconds. The FIFO may hold several very short frames, each with its reset.
        reset = program.timing.reset_us / 1e6
        word = words.bit_times * program.timing.period_ns / 1e9
        self._wire = words.count * word
        self._latch = word + 2 * reset  # from an empty FIFO
        self._backlog = (FIFO_WORDS + 1) * word + (FIFO_WORDS // words.count + 3) * reset
        self._ends_after = self._latched_by = -math.inf

    def connect(self) -> Device:
        if self._device and self._device.is_open():
            return self._device
        device = None
        try:
            device = Device(nodes.ROOT)
            device.start(self._program, self._words, self._gpios, self._invert)
            _open_senders.add(self)
            self._device = device
            return device
        except OSError as error:
            message = f"cannot start PIO through {NODE} ({error.strerror}): 'dmesg' may say why"
            raise OSError(error.errno, message) from error
        finally:
            if device and device is not self._device:
                device.close()

    def disconnect(self) -> None:
        self.wait()
        if self._device:
            self._device.close()  # the pins stay driven, at rest
        _open_senders.discard(self)

    def send(self, frame: bytes | bytearray) -> None:
        device = self.connect()
        self._words.fill(frame)
        previous_ends_after = self._ends_after
        self._latched_by = math.inf
        self._ends_after = time.monotonic() + self._wire
        try:
            device.send(self._words)
        except OSError as error:
            self.disconnect()  # after part of a frame the bit count is wrong, so start anew
            message = f"{NODE} did not take the frame: {error.strerror}"
            raise OSError(error.errno, message) from error
        self._ends_after = max(self._ends_after, previous_ends_after + self._wire)
        self._latched_by = time.monotonic() + self._wire + self._backlog
        if _exiting:
            self.wait()

    def wait(self) -> None:
        # The driver has no call that waits, so watch the FIFO from when the frame could have
        # ended. It is briefly empty as a frame starts, too: hence the second look.
        now = time.monotonic()
        latest = min(self._latched_by, now + self._wire + self._backlog)
        if self._device and now < latest:
            time.sleep(max(0, min(self._ends_after, latest) - now))
            was_drained = False
            while time.monotonic() < latest:
                drained = self._device.drained()
                if drained and was_drained:
                    break
                was_drained = drained
                time.sleep(self._latch)
        self._latched_by = -math.inf


class RP1Engine:
    """Owns the pins. Its sender outlives it, so that a dropped strip's last frame still leaves."""

    def __init__(self, pins: Sequence[Any], chip: Chip, size: int, invert: bool) -> None:
        gpios = [gpio_number(pin) for pin in pins]
        lanes = len(gpios)
        check(nodes.ROOT, gpios, chip, size, invert)
        program = assemble(chip, size, CLOCK_HZ, invert, lanes)
        self.timing = program.timing
        signals = tuple(f"GPIO{gpio}" for gpio in gpios)
        self.line: object = signals if lanes > 1 else signals[0]
        self._sender = _Sender(program, Words(size, len(chip.order), lanes), gpios, invert)
        self._when_dropped = weakref.finalize(self, self._sender.disconnect)
        self._when_dropped.atexit = False  # the program's exit handlers may still blank the LEDs
        try:
            for signal in signals:
                claims.claim(signal, self)
            self._sender.connect()
        except BaseException:
            self.close()
            raise

    def write(self, frame: bytes | bytearray) -> None:
        self._sender.send(frame)

    def wait(self) -> None:
        self._sender.wait()

    def close(self) -> None:
        self._sender.disconnect()
        self._when_dropped.detach()
        claims.release(self)
