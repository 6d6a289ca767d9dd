"""Frames sent in the background by an RP2040's or RP2350's PIO."""

import microcontroller
import rp2pio

from .._bytes.repeats import ALL
from .._waveform.pio_program import assemble
from .pins import find_pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Sequence
    from typing import Any

    from .._chip import Chip

_PSRAM_START, _PSRAM_END = 0x11000000, 0x12000000
_BACKLOG_BYTES = 9  # still to go when DMA ends: 8 in the FIFO and one in the shift register

# The firmware knows a program by its address. So equal programs are one object, which lets state
# machines share it, and none is freed, or another could take its address and get its timing.
_programs: "list[array[int]]" = []

_open_engines: "list[PIOEngine]" = []
_may_leave_in_background = True


def _before_exit() -> None:
    """The end of code.py resets the PIO, which would cut a frame short."""
    global _may_leave_in_background
    _may_leave_in_background = False  # an exit handler that runs later may show a frame too
    for engine in _open_engines:
        engine.wait()


try:
    import atexit
except ImportError:
    _may_leave_in_background = False
else:
    # One handler for all: the firmware's table of them never shrinks, even on unregister.
    atexit.register(_before_exit)


class PIOEngine:
    def __init__(self, pins: "Sequence[Any]", chip: "Chip", size: int, invert: bool) -> None:
        pins = tuple(map(find_pin, pins))
        lanes = self._lanes = len(pins)
        self.line: object = pins if lanes > 1 else pins[0]
        if lanes > 1:
            from .lanes import transposer

            self._transpose = transposer(pins, chip, size)
        system_hz = microcontroller.cpu.frequency
        program = assemble(chip, size, system_hz, invert, lanes)
        timing = self.timing = program.timing
        if program.code not in _programs:
            _programs.append(program.code)

        # Lanes take a byte for each bit time.
        buffer_size = size // lanes * 8 if lanes > 1 else size
        self._idle = bytearray(buffer_size)
        # PSRAM faults while the flash is written. Only a blocking write, which copies the frame to
        # SRAM, is safe from that.
        self._in_psram = _PSRAM_START <= id(self._idle) < _PSRAM_END
        self._busy = self._idle if self._in_psram else bytearray(buffer_size)
        self._sending = False  # `writing` is true before the first write, so cannot be asked

        # The backlog may hold the ends of several very short frames, each with its reset.
        bits, resets = 8 * _BACKLOG_BYTES + 1, _BACKLOG_BYTES // buffer_size + 1
        self._latch_us = int(bits * timing.period_ns / 1000 + resets * timing.reset_us) + 1
        try:
            self._machine = rp2pio.StateMachine(
                _programs[_programs.index(program.code)],
                # Rounded up: the firmware takes the next divider for a request even 1 Hz too low.
                frequency=-(-system_hz // program.divider),
                init=program.init,
                first_out_pin=pins[0],
                out_pin_count=lanes,
                initial_out_pin_state=0xFF if invert else 0,
                auto_pull=True,
                pull_threshold=8,
                out_shift_right=False,
                in_shift_right=False,
                user_interruptible=False,  # part of a frame would put the bit count out
            )
        except (RuntimeError, ValueError) as error:
            raise type(error)(
                f"cannot start PIO on {self.line} ({error}): deinit what holds the pin or the "
                + "state machines, or use the output 'spi'"
            ) from error
        _open_engines.append(self)

    def write(self, frame: "bytes | bytearray") -> None:
        buffer, machine = self._idle, self._machine
        if self._lanes > 1:
            self._transpose(frame, buffer, self._lanes)
        else:
            buffer[ALL] = frame
        while self._sending and machine.writing:
            pass
        if self._in_psram or not _may_leave_in_background:
            machine.write(buffer)  # returns after the reset
            return
        self._idle, self._busy = self._busy, buffer
        # One statement, so that Ctrl-C cannot leave a frame on its way that nobody waits for.
        _, self._sending = machine.background_write(buffer), True

    def wait(self) -> None:
        if self._sending:
            while self._machine.writing:
                pass
            microcontroller.delay_us(self._latch_us)
            self._sending = False

    def close(self) -> None:
        self.wait()
        self._machine.deinit()
        if self in _open_engines:
            _open_engines.remove(self)
