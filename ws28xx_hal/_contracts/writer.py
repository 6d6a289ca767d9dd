"""What ``backends.neopixel_write`` asks of the platforms' ``writer`` modules."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Protocol

from .._waveform.solver import Timing


class Writers(Protocol):
    """Either platform's module."""

    def open_error(self, pin: object, error: Exception) -> Exception:
        """What to raise for a pin that could not be set up."""


class Writer(Protocol):
    """One strip's way to a native driver, on a computer. A board calls its firmware directly."""

    @property
    def timing(self) -> Timing | None:
        """The pulse widths, if they are known."""

    @property
    def line(self) -> Hashable:
        """The wire that it drives."""

    @property
    def driver(self) -> object:
        """Unless None, strips with the same one take turns."""

    def start(self, io: object) -> None:
        """Take over the pin from ``io``, its ``DigitalInOut``."""

    def write(self, io: object, frame: bytes | bytearray) -> None:
        """Begin to send a frame."""

    def wait(self) -> None:
        """Return once the LEDs have latched the last frame."""

    def release(self) -> None:
        """Let the last frame leave, and another strip have the pin. It can be called again."""
