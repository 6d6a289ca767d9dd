"""Blinka's ``neopixel_write``, kept clear of its traps."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

from .._linux import claims, nodes
from .._linux.gpio import gpio_number
from .._linux.writer_limits import PWM_TWINS, SPI_PIN, problem
from ..chips import Chip
from .pins import find_pin

#: Signal handlers and other threads run during its write.
NATIVE = False

# A driver that failed to start stays half-built for the life of the process.
_failures: dict[Callable[[Any, bytearray], None], Exception] = {}


def open_writer(pin: Any, chip: Chip, size: int) -> Writer:
    """A writer for frames of ``size`` bytes on a pin, its name or its ``DigitalInOut``."""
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
    return Writer(neopixel_write, find_pin(pin), size, len(chip.order))


def open_error(pin: object, error: Exception) -> Exception:
    """What to raise for a pin that could not be set up."""
    return RuntimeError(
        f"cannot claim pin {pin} ({error}): pass a free pin such as board.D18, or use SPI"
    )


def _platform(driver: str) -> str:
    if "pi5" in driver:
        return "Pi 5"
    if "bcm283x" not in driver:
        return ""
    from adafruit_blinka.agnostic import board_id

    return "Pi 4" if any(mark in str(board_id) for mark in ("_4", "CM4")) else "Pi 1-3"


class Writer:
    """Calls Blinka with one bytearray, as a new one would restart a Pi's driver."""

    def __init__(
        self, write: Callable[[Any, bytearray], None], pin: Any, size: int, bpp: int
    ) -> None:
        self._write = write
        self._driver: Any = getattr(sys.modules.get(write.__module__), "_neopixel", None)
        name = getattr(self._driver, "__name__", "")
        self.pin = pin
        #: "Pi 1-3", "Pi 4" or "Pi 5"; empty on anything else.
        self.platform = _platform(name)
        #: What all the pins share, on a Pi.
        self.driver = write if self.platform else None
        # These two drivers index whole RGB pixels. Padding falls off the end of the chain.
        padding = -size % 3 if "u2if" in name or "agnostic" in name else 0
        self._buffer = bytearray(size + padding)
        self._started = False
        if self.platform:
            self._claim(gpio_number(pin), size, bpp)

    def _claim(self, gpio: int, size: int, bpp: int) -> None:
        pi_5 = self.platform == "Pi 5"
        refusal = problem(nodes.ROOT, pi_5, gpio, size, bpp)
        if refusal:
            raise ValueError(refusal)
        if not pi_5 and gpio in PWM_TWINS and claims.is_claimed(f"GPIO{PWM_TWINS[gpio]}", self):
            other = "D13" if gpio in (12, 18) else "D18"
            raise ValueError(
                f"GPIO{gpio} shares a PWM channel with the strip on GPIO{PWM_TWINS[gpio]}, so each "
                + f"would show the other's frames: move one to {other}, D21 or SPI"
            )
        route = "SPI" if gpio == SPI_PIN and not pi_5 else "neopixel_write"
        claims.claim(f"GPIO{gpio}", self, route)

    def write(self, pin: Any, frame: bytes | bytearray) -> None:
        """Send ``frame`` on ``pin``, a ``DigitalInOut``."""
        failure = _failures.get(self._write)
        if failure is None:
            self._buffer[: len(frame)] = frame
            starting = getattr(self._driver, "_buf", self._buffer) is not self._buffer
            try:
                self._write(pin, self._buffer)
            except Exception as error:
                if self._started:
                    raise
                failure = _failures[self._write] = error
            except BaseException:
                if starting:  # rpi_ws281x is half-built, and would crash if it were used again
                    self._driver._led_strip = self._driver._buf = None
                raise
            else:
                self._started = True
                return
        need = "access to /dev/pio0" if self.platform == "Pi 5" else "root on a Pi 1 to 4"
        raise RuntimeError(
            f"neopixel_write could not start ({failure}). It needs {need}, and cannot be retried "
            "until Python restarts. SPI needs no root: wire the LEDs to MOSI, and use 'spi'"
        ) from failure

    def release(self) -> None:
        """Let another strip have the pin. A second call does nothing."""
        claims.release(self)
