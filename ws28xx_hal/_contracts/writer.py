"""What ``backends.neopixel_write`` asks of both platforms' ``writer`` modules."""

from typing import Protocol


class Writers(Protocol):
    def open_error(self, pin: object, error: Exception) -> Exception:
        """What to raise for a pin that could not be set up."""
