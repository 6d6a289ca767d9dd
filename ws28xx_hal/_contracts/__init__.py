"""Where the stages meet. Only type checkers and readers load this.

A *level* dims a frame, from 0 to ``FULL``. A *price* is milliamps of light, without idle current.
"""

from __future__ import annotations

from typing import Any, Protocol

from .._chip import Chip


class Frame(Protocol):
    """One picture, through the colour stages. A higher level never lowers a code."""

    step: int  #: The levels that it can tell apart are multiples of this.

    def render(self, level: int) -> bytearray:
        """The codes at ``level``, in wire order."""

    def price(self, level: int) -> float:
        """The price of those very codes."""

    def cost(self, codes: Any) -> float:
        """The price of any whole pixels' codes."""

    def brightest(self, limit: float) -> int:
        """The level to send, whose price is within ``limit``."""


class Engine(Protocol):
    """Makes frames for one gamma, balance, dither and white."""

    def take(self, pixels: Any, brightness: float) -> Frame:
        """A frame of a copy of ``pixels``."""


class Settings(Protocol):
    """What an engine is chosen and made from."""

    order: str
    out: bytearray  #: A board's engines render into this, and keep a ``buffer`` of the pixels.
    gamma: Any
    balance: Any
    dither: Any
    white: Any

    @property
    def chip(self) -> Chip | None:
        """None stands for a WS2812B."""


class Load(Protocol):
    """A strip, as a Supply, a Gate and a fuse zone know it."""

    chip: Chip
    order: str
    backend: Any
    buffer: bytearray  #: The stored pixels.
    brightness: float
    idle: float
    closed: int
    account: Any  #: Its entry in a Supply's ledger, or None.
    zones: Any
    frame: Frame  #: The last one taken.
    ceiling: int  #: The level that its own cap and zones allow that frame.

    def take(self) -> None:
        """Make the stored pixels its frame."""

    def limit(self, frame: Frame) -> int:
        """The level that its own cap allows ``frame`` now."""

    def within_zones(self, level: int) -> int:
        """The highest level up to ``level`` that its zones allow its frame now."""

    def send(self, level: int) -> None:
        """Write its frame to the backend."""

    def power(self, zone: Any = None) -> Any:
        """The ``Power`` of the last frame sent, or of one zone of it."""
