"""What ``_cpython/images.py`` and ``_board/images.py`` offer."""

from __future__ import annotations

from typing import Protocol

from . import Codes, Picture


class Images(Protocol):
    def image_bytes(self, image: Picture, width: int, height: int, bpp: int) -> Codes:
        """A picture of exactly this size, with 3 or with ``bpp`` bytes for each pixel."""

    def as_rgbw(self, rgb: Codes, greys_to_white: bool) -> bytearray:
        """RGB pixels with a fourth channel."""

    def gather(self, data: Codes, bpp: int, runs: list[range]) -> memoryview:
        """The pixels of ``data`` that each of ``runs`` numbers, one run after another."""
