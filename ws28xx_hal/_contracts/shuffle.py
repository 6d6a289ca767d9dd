"""What ``_cpython/shuffle.py`` and ``_board/shuffle.py`` offer."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Protocol

from . import Spans

Picker = Callable[[memoryview], memoryview]
Scatterer = Callable[[memoryview], None]
Swapper = Callable[[bytearray], bytearray]
#: Bytes from the first number up to the second, a pixel apart, come from the third on.
Swap = tuple[int, int, int]


class Shuffle(Protocol):
    def picker(self, order: Sequence[int], count: int, bpp: int) -> Picker:
        """From the bytes of ``count`` pixels to those of the pixels that ``order`` lists."""

    def scatterer(self, stored: bytearray, order: str, spans: Spans) -> Scatterer | None:
        """Spreads RGB(W) bytes over ``spans`` of a store. None if a load for each is as quick."""

    def swapper(self, size: int, bpp: int, swaps: list[Swap]) -> Swapper:
        """From a frame of ``size`` bytes to a copy in which some channels have changed places."""
