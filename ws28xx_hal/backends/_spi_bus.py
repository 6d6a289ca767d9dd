"""A ``busio.SPI`` as the LEDs use it: its lock, its settings and the clocks that it has."""

import time

from .._twins import platform_spi
from .._waveform.solver import no_fit
from .._waveform.spi_symbols import ranked, slowness, transfer_bytes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .._chip import Chip
    from .._waveform.spi_symbols import Choice

_port = platform_spi()

_LOCK_TRIES = 1000  # a millisecond apart

# The clocks asked for are steps up and down from a usual one, finer than any port's dividers.
_USUAL_HZ = 3_200_000
_STEPS_AN_OCTAVE = 24
_STEPS = range(-16, 49)  # 2 to 12.8 MHz
_STEPS_FOR_SLOW_CHIPS = range(-40, 49)  # from 1 MHz


class SharedBus:
    """Others may lock and configure the bus between our frames. Ctrl-C never leaves it locked."""

    def __init__(self, bus: "Any") -> None:
        self._bus = bus
        self._locked = False

    def lock(self) -> None:
        tries = 0
        while not self._locked:  # it is still ours if a second interruption cut the clean-up short
            if tries == _LOCK_TRIES:
                raise RuntimeError("the SPI bus stays locked: unlock() it before the LEDs use it")
            if tries:
                time.sleep(0.001)
            tries += 1
            try:
                self._locked = self._bus.try_lock()
            except (KeyboardInterrupt, SystemExit):
                # The lock may have been taken. Make sure of it, so that it can be given back.
                self._bus.try_lock()
                self._locked = True
                raise

    def unlock(self) -> None:
        if self._locked:
            # One statement: an interruption between two would have the bus unlocked twice.
            _, self._locked = self._bus.unlock(), False

    def configure(self, request: int) -> None:
        self._bus.configure(baudrate=request, polarity=0, phase=_port.PHASE, bits=8)

    def choose(self, chip: "Chip", size: int, frequency: "int | None") -> "Choice":
        """The best clock and symbols with which a frame and two resets leave in one piece."""
        try:
            self.lock()
            choices = [] if frequency else _port.choices_if_echoing(chip, self._reported_rate)
            choices = choices or self._probe(chip, frequency)
        finally:
            self.unlock()
        most = _port.PIECE_BYTES
        for choice in choices:
            if most is None or transfer_bytes(chip, choice, size, 2) <= most:
                return choice
        needed = min(transfer_bytes(chip, choice, size, 2) for choice in choices)
        raise ValueError(
            f"{size // len(chip.order)} pixels need {needed} bytes in one SPI transfer, but this "
            + f"board pauses after {most}: use neopixel_write, or fewer pixels"
        )

    def _probe(self, chip: "Chip", frequency: "int | None") -> "list[Choice]":
        steps = _STEPS if slowness(chip) == 1 else _STEPS_FOR_SLOW_CHIPS
        ladder = [round(_USUAL_HZ * 2 ** (step / _STEPS_AN_OCTAVE)) for step in steps]
        request_for = {}
        for request in [frequency] if frequency else ladder:
            try:
                rate = self._reported_rate(request)
            except ValueError:  # the port has no such rate
                continue
            if rate:
                request_for[rate] = request
        clocks = [(request, rate, rate) for rate, request in request_for.items()]
        choices = ranked(chip, clocks, _port.IDEAL_SYMBOL_BITS)
        if choices:
            return choices
        rates = sorted(request_for) or [0]
        span = f"{rates[0]}" if len(rates) == 1 else f"{rates[0]} to {rates[-1]}"
        fix = "leave frequency= out" if frequency else "use another bus, or neopixel_write"
        raise no_fit(chip, f"at this bus's {span} Hz", fix)

    def _reported_rate(self, request: int) -> float:
        self.configure(request)
        try:
            return self._bus.frequency
        except (AttributeError, NotImplementedError):
            return request
