"""The calls of the rp1-pio driver, which gives Linux the PIO block of a Pi 5's RP1."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from io import FileIO
from pathlib import Path

from .._waveform.pio_program import Program
from .._waveform.pio_words import Words

NODE = "/dev/pio0"
CLOCK_HZ = 200_000_000
STATE_MACHINES = 4
LAST_GPIO = 27
FIFO_WORDS = 16  # with the receive FIFO joined to it

_ANYWHERE, _TO_MACHINE, _PIO_FUNCTION = 0xFFFF, 0, 7
_IOCTL_WRITE, _IOCTL_TYPE = 1 << 30, 102
_EMPTY_AT = 6  # the byte of _FIFO_STATE's answer that says so

# Each call's number and argument, as in rp1_pio_if.h. A pointer, P, has this Python's size: the
# kernel takes both.
_CONFIG_XFER, _XFER_DATA = (0, "4H"), (1, "3H2xP")
_CAN_ADD_PROGRAM, _ADD_PROGRAM = (10, "HH64s"), (11, "HH64s")
_CLAIM, _IS_CLAIMED = (20, "H"), (22, "H")
_INIT, _EXEC, _CLEAR_FIFOS = (30, "HH4I"), (32, "HH2x"), (33, "H")
_SET_PINS, _SET_PINDIRS, _SET_ENABLED = (35, "H2xII"), (36, "H2xII"), (37, "HBx")
_FIFO_STATE, _SET_FUNCTION = (44, "HB5x"), (51, "HH")


def _registers(program: Program, offset: int, word_bits: int, gpios: Sequence[int]) -> list[int]:
    """A state machine's CLKDIV, EXECCTRL, SHIFTCTRL and PINCTRL, as in the RP2040's datasheet."""
    wrap_top, wrap_bottom = (offset + len(program.code) - 1) << 12, offset << 7
    join_tx, pull_threshold, autopull = 1 << 30, (word_bits % 32) << 25, 1 << 17
    out_count, out_base = len(gpios) << 20, gpios[0]
    return [
        program.divider << 16,
        wrap_top | wrap_bottom,
        join_tx | pull_threshold | autopull,
        out_count | out_base,
    ]


class Device:
    """One client of the driver. Closing it stops and frees all that it claimed, at once."""

    def __init__(self, root: Path) -> None:
        self._file = FileIO(root / NODE[1:], "r+")
        # The driver copies back as many bytes as a call returns, even past the end of its
        # argument. Python gives that number only for a mutable buffer.
        self._argument = bytearray(128)
        self._machine = 0

    def _call(self, call: tuple[int, str], *values: int | bytes) -> int:
        import fcntl  # here, so that the module imports on Windows

        number, layout = call
        packed = struct.pack(layout, *values)
        self._argument[: len(packed)] = packed
        request = _IOCTL_WRITE | len(packed) << 16 | _IOCTL_TYPE << 8 | number
        return fcntl.ioctl(self._file.fileno(), request, self._argument)

    def all_claimed(self) -> bool:
        return all(self._call(_IS_CLAIMED, 1 << machine) for machine in range(STATE_MACHINES))

    def has_room(self, program: Program) -> bool:
        return self._call(_CAN_ADD_PROGRAM, len(program.code), _ANYWHERE, bytes(program.code)) > 0

    def start(self, program: Program, words: Words, gpios: Sequence[int], rest_high: bool) -> None:
        """Run ``program`` on a free state machine that shifts left and drives ``gpios``."""
        machine = self._machine = self._call(_CLAIM, 0)
        offset = self._call(_ADD_PROGRAM, len(program.code), _ANYWHERE, bytes(program.code))
        self._call(_CLEAR_FIFOS, machine)
        # Levels come before the pins are handed over, or the LEDs might see a pulse.
        pins = sum(1 << gpio for gpio in gpios)
        self._call(_SET_PINS, machine, pins if rest_high else 0, pins)
        self._call(_SET_PINDIRS, machine, pins, pins)
        for gpio in gpios:
            self._call(_SET_FUNCTION, gpio, _PIO_FUNCTION)
        self._call(_INIT, machine, offset, *_registers(program, offset, words.bits, gpios))
        for instruction in program.init:
            self._call(_EXEC, machine, instruction)
        self._call(_SET_ENABLED, 1 << machine, 1)
        # One buffer for the whole frame: the pause between two would latch the LEDs.
        self._call(_CONFIG_XFER, machine, _TO_MACHINE, words.size, 1)

    def send(self, words: Words) -> None:
        """Older drivers return when the FIFO has the last word; newer, once they have a copy."""
        address, _ = words.buffer.buffer_info()
        while True:
            try:
                self._call(_XFER_DATA, self._machine, _TO_MACHINE, words.size, address)
                return
            except InterruptedError:
                pass  # a signal came while it waited for the buffer, so nothing was sent

    def drained(self) -> bool:
        """Whether the FIFO is known to be empty. The earliest firmware cannot tell."""
        try:
            self._call(_FIFO_STATE, self._machine, 1)
        except OSError:
            return False
        return bool(self._argument[_EMPTY_AT])

    def is_open(self) -> bool:
        return not self._file.closed

    def close(self) -> None:
        self._file.close()
