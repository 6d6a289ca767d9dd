"""Where the stages meet. Only type checkers and readers load this folder.

A *level* dims a frame, from 0 to ``FULL``. A *price* is milliamps of light, without idle current.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Protocol, SupportsIndex, Union

from .._chip import Chip

#: Bytes in wire order.
Codes = Union[bytes, bytearray, memoryview]
#: Pixels, as ``(start, stop)``.
Spans = tuple[tuple[int, int], ...]
#: Stretches of pixels that do not overlap, in order, as ``(start, stop, factor)``.
Dimmed = tuple[tuple[int, int, float], ...]
#: 0xRRGGBB, (r, g, b) or (r, g, b, w).
Color = Union[int, Sequence[float]]
Index = Union[SupportsIndex, slice]
#: Users' own objects, of whichever library.
Pin = Any
Bus = Any
Picture = Any


class AnyBackend(Protocol):
    """Where frames go. ``rgb_order``, ``wait`` and ``meter`` are optional."""

    def open(self, chip: Chip, size: int) -> None:
        """Get ready for frames of ``size`` bytes, in ``chip.order``."""

    def write(self, frame: bytes | bytearray) -> None:
        """Send one frame."""

    def deinit(self) -> None:
        """Release what ``open`` claimed."""


#: What a Strip's ``output`` may be.
Output = Union[str, AnyBackend, Bus, Pin]


class Look(Protocol):
    """One strip's colour settings, which an engine is made from and takes frames by."""

    chip: Chip
    order: str
    stored: bytearray  #: The strip's pixels, in wire order.
    gamma: float | tuple[float, ...]
    balance: tuple[float, ...] | None
    dither: str | None
    white: str | None
    tint: tuple[float, ...]  #: The red, green and blue that the white die stands for.
    dimmable: bool  #: Whether ``dimmed`` may be other than empty.
    # Those above are fixed for an engine's life. These are read for each frame.
    brightness: float
    dimmed: Dimmed
    offset: int  #: What temporal dithering adds to every threshold.


class Frame(Protocol):
    """One picture, through the colour stages. A higher level never lowers a code."""

    step: int  #: How far apart the levels are that a search tries.

    def render(self, level: float) -> bytearray:
        """The codes at ``level``."""

    def price(self, level: float) -> float:
        """The price of those very codes."""

    def cost(self, codes: Codes) -> float:
        """The price of any whole pixels' codes."""

    def brightest(self, limit: float) -> float:
        """The level to send, whose price is within ``limit``."""

    def spare(self, look: Look) -> Frame:
        """A like frame, which can be priced while this one's codes are in use."""


class Engine(Protocol):
    """Makes frames for one gamma, balance, dither and white."""

    def take(self, pixels: Codes, look: Look) -> Frame:
        """A frame of a copy of ``pixels``."""
