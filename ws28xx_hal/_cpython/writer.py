"""What stands behind ``neopixel_write`` on a computer, chosen by the board that Blinka finds."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from .._chip import Chip
from .._linux.gpio import gpio_number
from .._linux.pi5_writer import Pi5Writer
from .._linux.ws281x_writer import Ws281xWriter
from .._waveform.solver import Timing
from .pins import find_pin

if TYPE_CHECKING:
    from .._contracts.writer import Writer

_BlinkasWrite = Callable[[object, bytearray], None]

# A driver that failed to start stays half-built for the life of the process.
_failures: dict[_BlinkasWrite, Exception] = {}


def open_writer(pin: object, chip: Chip, size: int, invert: bool) -> tuple[object, Writer]:
    """The pin that ``pin`` names, and a writer for frames of ``size`` bytes on it."""
    write = _blinkas_write(pin)
    pin = find_pin(pin)
    driver = getattr(sys.modules.get(write.__module__), "_neopixel", None)
    name = getattr(driver, "__name__", "")
    if "bcm283x" in name:
        # Blinka would sleep through each frame, and restart the driver at each change of strip.
        return pin, Ws281xWriter(gpio_number(pin), chip, size, pi_4=_is_pi_4(), invert=invert)
    if invert:
        raise ValueError("neopixel_write inverts only on a Pi 1 to 4: use SPI or bitbang")
    if "pi5" in name:
        fix = "get access to /dev/pio0, or wire the LEDs to MOSI and use SPI"
        blinka = _BlinkaWriter(write, pin, size, fix)
        return pin, Pi5Writer(blinka.write, gpio_number(pin), chip, size)
    # These two drivers index whole RGB pixels. Padding falls off the end of the chain.
    padding = -size % 3 if "u2if" in name or "agnostic" in name else 0
    return pin, _BlinkaWriter(write, pin, size + padding, "check the device, and run it again")


def open_error(pin: object, error: Exception) -> Exception:
    """What to raise for a pin that could not be set up."""
    return RuntimeError(
        f"cannot claim pin {pin} ({error}): pass a free pin such as board.D18, or use SPI"
    )


def _blinkas_write(pin: object) -> _BlinkasWrite:
    try:
        from neopixel_write import neopixel_write
    except Exception as error:  # Blinka raises NotImplementedError or RuntimeError
        also = ""
        try:
            find_pin(pin)
        except (RuntimeError, ValueError) as pin_error:
            also = f"; also, {pin_error}"
        raise RuntimeError(
            f"neopixel_write is not available here ({error}): "
            + "use SPI, as 'spi' or 'spidev:/dev/spidev0.0'"
            + also
        ) from error
    return neopixel_write


def _is_pi_4() -> bool:
    from adafruit_blinka.agnostic import board_id

    return any(mark in str(board_id) for mark in ("_4", "CM4"))


class _BlinkaWriter:
    """Blinka's own call. By itself it suits a U2IF bridge, which replies when a frame has left."""

    timing: Timing | None = None
    driver: object = None

    def __init__(self, write: _BlinkasWrite, pin: object, size: int, fix: str) -> None:
        self.line = pin
        self._write = write
        self._fix = fix
        self._buffer = bytearray(size)
        self._started = False

    def start(self, io: object) -> None:
        """Blinka starts its driver at the first write."""

    def write(self, io: object, frame: bytes | bytearray) -> None:
        failure = _failures.get(self._write)
        if failure is None:
            self._buffer[: len(frame)] = frame
            try:
                self._write(io, self._buffer)
            except Exception as error:
                if self._started:
                    raise
                failure = _failures[self._write] = error
            else:
                self._started = True
                return
        raise RuntimeError(
            f"neopixel_write could not start ({failure}), and cannot be retried until Python "
            + f"restarts: {self._fix}"
        ) from failure

    def wait(self) -> None:
        """Nothing is on its way."""

    def release(self) -> None:
        """Nothing was claimed."""
