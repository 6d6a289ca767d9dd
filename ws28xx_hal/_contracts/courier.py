"""The twins that take a BackgroundBackend's frames to its output."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol


class Courier(Protocol):
    """Delivers one frame at a time."""

    threaded: bool  #: Whether ``send`` may return before the frame is delivered.

    def send(self, deliver: Callable[[bytes | bytearray], None], frame: bytes | bytearray) -> None:
        """Have ``deliver`` called with the frame, once the one before has been delivered."""

    def settle(self) -> None:
        """Return once no frame is on its way."""

    def report(self) -> None:
        """Raise the failure that has not been raised yet, if any."""

    def stop(self) -> None:
        """End its thread, if it has one."""


class Couriers(Protocol):
    """The module."""

    def new_courier(self) -> Courier:
        """A courier for one output."""
