"""The twins that take a network backend's frames to its controller."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from ..backends._link import Link
from ..backends._packets import Packets


class Sender(Protocol):
    """Sends one strip's frames, at their pace."""

    failures: int  #: How many frames have stopped short after ``send`` returned.

    def send(self, frame: bytes | bytearray) -> None:
        """Send a frame, or start to."""

    def follow(self, leaders: Sequence[Sender]) -> bool:
        """Keep the next frame behind those that ``leaders`` are sending; or return False."""

    def wait(self) -> None:
        """Return once the last frame has left, or raise the error that it met."""

    def close(self) -> None:
        """End the stream and release the socket. A second call finishes an interrupted one."""


class Senders(Protocol):
    """The module."""

    def open_sender(self, owner: object, link: Link, packets: Packets, keep_alive: bool) -> Sender:
        """Look the controller up, and make a sender that works for as long as ``owner`` lives."""
