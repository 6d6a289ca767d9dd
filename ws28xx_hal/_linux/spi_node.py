"""An open spidev node."""

from __future__ import annotations

import os
import stat
import struct
import weakref
from functools import lru_cache

from .nodes import device_list, flash_problem, open_error

# From linux/spi/spidev.h.
_IOCTL_TYPE = ord("k")
_MODE, _BITS_PER_WORD, _MAX_SPEED_HZ = 1, 3, 4


@lru_cache(maxsize=16)
def _settings(speed_hz: int) -> list[tuple[int, bytes]]:
    """The write ioctls for mode 0, 8 bits a word and this speed, with their arguments."""
    three_direction_bits = os.uname().machine.startswith(("mips", "ppc", "powerpc", "sparc"))
    write = 0x80000000 if three_direction_bits else 0x40000000
    values = {_MODE: b"\x00", _BITS_PER_WORD: b"\x08", _MAX_SPEED_HZ: struct.pack("=I", speed_hz)}
    return [
        (write | len(value) << 16 | _IOCTL_TYPE << 8 | number, value)
        for number, value in values.items()
    ]


class SpiNode:
    """Holds its descriptor until it is closed or dropped."""

    def __init__(self, path: str) -> None:
        refusal = flash_problem(path)
        if refusal:
            raise ValueError(refusal)
        self._path = path
        try:
            # O_NONBLOCK keeps a FIFO or a serial port, named by mistake, from hanging us.
            self._descriptor = os.open(path, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
        except OSError as error:
            raise open_error(error, path) from error
        self._close_once = weakref.finalize(self, os.close, self._descriptor)
        self._close_once.atexit = False  # the program's own exit handlers may still blank the LEDs
        os.set_blocking(self._descriptor, True)

    def configure(self, speed_hz: int) -> None:
        """Every opener of a node shares these settings, so another program may change them."""
        import fcntl  # here, so that the module imports on Windows

        try:
            for request, value in _settings(speed_hz):
                fcntl.ioctl(self._descriptor, request, value)
        except OSError as error:
            regular = stat.S_ISREG(os.fstat(self._descriptor).st_mode)
            what = "is a plain file" if regular else f"refuses SPI settings ({error.strerror})"
            raise OSError(error.errno, f"{self._path} {what}; {device_list()}") from error

    def write(self, data: bytes | bytearray) -> None:
        """One transfer, which has left when this returns."""
        sent = os.write(self._descriptor, data)
        if sent != len(data):
            raise OSError(f"{self._path} took only {sent} of the transfer's {len(data)} bytes")

    def close(self) -> None:
        self._close_once()
