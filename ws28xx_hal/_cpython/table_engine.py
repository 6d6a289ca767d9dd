"""CPython's usual engine: one ``translate`` for each level.

Each value goes through gamma, balance and brightness to a code in 256ths. That is multiplied by
the level, and by its stretch's factor if it has one, and rounded once.
"""

from __future__ import annotations

import struct
from collections.abc import Sequence
from functools import lru_cache
from math import ceil
from typing import TYPE_CHECKING

from .._bytes.bulk import total
from .._frame.levels import FULL, PER_LEVEL
from .._frame.tariff import Tariff, in_wire_order
from .planes import PlaneFrame, curve, peaks, planes_price

if TYPE_CHECKING:
    from .._contracts import Codes, Dimmed, Look

    Shape = tuple[float, float]  # a gamma and a gain

# 256ths times 65536ths leave the code in each word's top byte. This is half of one, in each.
_HALF_CODES = int.from_bytes(struct.pack("<I", 1 << 23) * 256, "little")


@lru_cache(maxsize=4096)
def _table(shape: Shape, multiplier: int) -> bytes:
    return (curve(*shape) * multiplier + _HALF_CODES).to_bytes(1024, "little")[3::4]


class _Tables:
    """The look-up for one shape, on rows that have ``width`` bytes for each pixel."""

    def __init__(self, shape: Shape, dimmed: Dimmed, width: int) -> None:
        self._shape = shape
        self._dimmed = [(slice(start * width, stop * width), k) for start, stop, k in dimmed]
        self._by_level: dict[int, tuple[bytes, list[tuple[slice, bytes]]]] = {}

    def apply(self, values: bytearray, level: int) -> bytearray:
        table, patches = self._by_level.get(level) or self._make(level)
        codes = values.translate(table)
        for stretch, dimmer in patches:
            codes[stretch] = values[stretch].translate(dimmer)
        return codes

    def _make(self, level: int) -> tuple[bytes, list[tuple[slice, bytes]]]:
        shape, multiplier = self._shape, PER_LEVEL * level
        patches = [(stretch, _table(shape, ceil(multiplier * k))) for stretch, k in self._dimmed]
        tables = self._by_level[level] = _table(shape, multiplier), patches
        return tables


class _Tuning:
    """The look-ups for one brightness and one set of dimmed stretches."""

    def __init__(self, channels: list[Shape], brightness: float, dimmed: Dimmed) -> None:
        self.brightness, self.dimmed = brightness, dimmed
        shapes = [(gamma, factor * brightness) for gamma, factor in channels]
        #: For whole pixels, if all the channels are alike.
        self.whole = None
        if len(set(shapes)) == 1:
            self.whole = _Tables(shapes[0], dimmed, len(shapes))
            self.planes = [_Tables(shapes[0], dimmed, 1)] * len(shapes)
        else:
            self.planes = [_Tables(shape, dimmed, 1) for shape in shapes]


class TableEngine:
    """Makes a new frame at each ``take``, so nothing that is leaving can be overwritten."""

    def __init__(self, look: Look) -> None:
        gammas = in_wire_order(look.gamma, look.order)
        self._channels = list(zip(gammas, in_wire_order(look.balance or 1, look.order)))
        self._tariff = Tariff(look.chip, look.order)
        self._tuning = _Tuning(self._channels, look.brightness, look.dimmed)

    def take(self, pixels: Codes, look: Look) -> TableFrame:
        tuning = self._tuning
        if tuning.brightness != look.brightness or tuning.dimmed is not look.dimmed:
            tuning = self._tuning = _Tuning(self._channels, look.brightness, look.dimmed)
        return TableFrame(bytearray(pixels), tuning, self._tariff)


class TableFrame(PlaneFrame):
    """Stays whole where it can, as splitting it into channels takes longer than a look-up."""

    _planes: Sequence[bytearray] = ()
    _peaks: bytearray | None = None

    def __init__(self, pixels: bytearray, tuning: _Tuning, tariff: Tariff) -> None:
        super().__init__(tariff)
        self._pixels = pixels
        self._tuning = tuning
        self._full_sums: dict[int, int] = {}

    def _render(self, level: int) -> bytearray:
        whole = self._tuning.whole
        return whole.apply(self._pixels, level) if whole else super()._render(level)

    def _price(self, level: int) -> float:
        tariff, tuning = self._tariff, self._tuning
        if tuning.whole and tariff.simple:
            if tariff.model == "sum":
                charged = self.render(level)
            else:  # one rising curve keeps each pixel's largest channel the largest
                self._peaks = self._peaks or peaks(self._split())
                charged = tuning.planes[0].apply(self._peaks, level)
            return self._sum(charged, level) * tariff.weights[0] / 255
        planes = self._coded_planes(level)
        if tariff.model == "sum":
            return tariff.milliamps([self._sum(row, level, at) for at, row in enumerate(planes)])
        return planes_price(planes, tariff)

    def _split(self) -> Sequence[bytearray]:
        if not self._planes:
            bpp = len(self._tariff.weights)
            self._planes = [self._pixels[channel::bpp] for channel in range(bpp)]
        return self._planes

    def _coded_planes(self, level: int) -> Sequence[bytearray]:
        pairs = zip(self._tuning.planes, self._split())
        return [tables.apply(plane, level) for tables, plane in pairs]

    def _sum(self, codes: bytearray, level: int, channel: int = 0) -> int:
        # Each code is within 1 of its full-level code scaled, which is what ``near`` needs.
        full = self._full_sums.get(channel)
        if full is not None:
            return total(codes, full * level // FULL)
        result = total(codes)
        if level == FULL:
            self._full_sums[channel] = result
        return result
