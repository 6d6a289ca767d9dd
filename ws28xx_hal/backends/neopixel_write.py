"""The platform's own NeoPixel writer: the firmware's on a board, a native driver on a Pi."""

import time

from .._platform import CPYTHON
from ._base import Backend

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .._chip import Chip
    from .._contracts.writer import Writer
    from .._waveform.solver import Timing

__all__ = ["NeoPixelWriteBackend"]

# Longer than any chip's reset, even where a sleep is cut to whole ticks.
_LATCH_SECONDS = 0.002


class NeoPixelWriteBackend(Backend):
    """Sends through ``neopixel_write``, whose pulse widths are fixed by the platform.

    :param pin: A pin such as ``board.D18``, its name, or a ``DigitalInOut`` that stays yours.
    :param invert: Complement the signal, for a one-transistor level shifter. Pi 1 to 4 only.
    """

    #: The data pin's ``DigitalInOut``, once open.
    pin: "Any" = None
    if CPYTHON:
        _writer: "Writer | None" = None  # a board calls its firmware directly

    def __init__(self, pin: "Any", *, invert: bool = False) -> None:
        if CPYTHON:
            self.__invert = invert
        elif invert:
            raise ValueError("neopixel_write cannot invert: use SPI or bitbang")
        self.__given = pin
        self._claimed: "list[Any]" = []

    @property
    def timing(self) -> "Timing | None":
        """The platform's pulse widths as a :class:`Timing`, or None if unknown."""
        if CPYTHON:
            return self._writer.timing if self._writer else None
        else:
            from .._waveform.fixed import timing_on

            return timing_on()

    def write(self, frame: "bytes | bytearray") -> None:
        """Send one frame."""
        if len(frame) == self._size and frame:
            self._send(self.pin, frame)
        else:
            super().write(frame)  # says what is wrong

    # Firmware returns when the data has left, and holds any pin's next frame off for the reset.
    if CPYTHON:

        def wait(self) -> None:
            """Return once the LEDs have latched the last frame. A board has no need of it."""
            if self._writer:
                self._writer.wait()

    def _open(self, chip: "Chip", size: int) -> None:
        pin = self.__given
        if CPYTHON:
            from .._cpython.writer import open_writer

            pin, writer = open_writer(pin, chip, size, self.__invert)
            self._writer, self._send = writer, writer.write
            self._line, self._driver = writer.line, writer.driver
        else:
            if isinstance(pin, str):
                from .._board.pins import find_pin

                pin = find_pin(pin)
            self._line = pin
        try:
            if not CPYTHON:
                from neopixel_write import neopixel_write

                self._send = neopixel_write
            if hasattr(pin, "switch_to_output"):
                pin.switch_to_output()
                self.pin = pin
            else:
                self.__power_own_pixel(pin)
                self.pin = self._claim(pin, False)
        except Exception as error:
            from .._twins import platform_writer

            raise platform_writer().open_error(pin, error) from error
        if CPYTHON:
            writer.start(self.pin)

    def _close(self) -> None:
        if CPYTHON:
            if self._writer:
                self._writer.release()
        else:
            time.sleep(_LATCH_SECONDS)  # a pin that is let go may not stay low
        while self._claimed:
            self._claimed[-1].deinit()
            self._claimed.pop()

    def __power_own_pixel(self, pin: "Any") -> None:
        """Some boards feed their own pixel from a GPIO."""
        try:
            import board

            if pin is board.NEOPIXEL:
                inverted = getattr(board, "NEOPIXEL_POWER_INVERTED", None)
                self._claim(inverted or board.NEOPIXEL_POWER, not inverted)
        except Exception:  # this one does not, or the program holds that pin
            pass

    def _claim(self, pin: "Any", value: bool) -> "Any":
        from digitalio import DigitalInOut

        claimed = DigitalInOut(pin)
        self._claimed.append(claimed)
        claimed.switch_to_output(value=value)
        return claimed
