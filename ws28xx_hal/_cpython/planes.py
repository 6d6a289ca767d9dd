"""What CPython's engines share: curves, and frames held as one row of codes for each channel."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

from .._bytes.bulk import every_byte, larger, total
from .._frame.levels import COARSE_STEP, FULL, fit

if TYPE_CHECKING:
    from .._contracts import Codes, Frame, Look
    from .._frame.tariff import Tariff

    Plane = bytes | bytearray


@lru_cache(maxsize=64)
def curve(gamma: float, gain: float) -> int:
    """Each value's code in 256ths, in the 32-bit words of one integer."""
    scale = gain * 256
    codes = [int((v if gamma == 1 else 255 * (v / 255) ** gamma) * scale) for v in range(256)]
    return int.from_bytes(struct.pack("<256I", *codes), "little")


def peaks(planes: Sequence[Plane]) -> bytearray:
    """Each pixel's largest code."""
    count = len(planes[0])
    peak = int.from_bytes(planes[0], "little")
    for plane in planes[1:]:
        peak = larger(peak, int.from_bytes(plane, "little"), count)
    return bytearray(peak.to_bytes(count, "little"))


def interleaved(planes: Sequence[Plane]) -> bytearray:
    """Pixels from one row of bytes for each channel."""
    out = bytearray(len(planes) * len(planes[0]))
    for channel, plane in enumerate(planes):
        out[channel :: len(planes)] = plane
    return out


def _capped_total(planes: Sequence[Plane]) -> int:
    count = len(planes[0])
    left = every_byte(255, count)
    for plane in planes:
        codes = int.from_bytes(plane, "little")
        left = larger(left, codes, count) - codes
    return 255 * count - total(left.to_bytes(count, "little"))


def planes_price(planes: Sequence[Plane], tariff: Tariff) -> float:
    """The price of one row of codes for each channel."""
    if tariff.model == "sum":
        return tariff.milliamps([total(plane) for plane in planes])
    if not tariff.even:
        return tariff.price(interleaved(planes))
    charged = total(peaks(planes)) if tariff.model == "max" else _capped_total(planes)
    return tariff.milliamps([charged])


class PlaneFrame:
    """A ``Frame`` that remembers its prices and its last codes. A subclass works them out."""

    step = COARSE_STEP
    _rendered: tuple[float, bytearray] = (-1, bytearray())

    def __init__(self, tariff: Tariff) -> None:
        self._tariff = tariff
        self._prices: dict[float, float] = {}

    def brightest(self, limit: float) -> float:
        return fit(self.price, limit, self.price(FULL), self.step)

    def price(self, level: float) -> float:
        price = self._prices.get(level)
        if price is None:
            price = self._prices[level] = self._price(int(level))
        return price

    def render(self, level: float) -> bytearray:
        rendered = self._rendered
        if rendered[0] != level:
            rendered = self._rendered = level, self._render(int(level))
        return rendered[1]

    def cost(self, codes: Codes) -> float:
        tariff, codes = self._tariff, bytearray(codes)
        if tariff.even and tariff.model == "sum":
            return tariff.milliamps([total(codes)])
        bpp = len(tariff.weights)
        return planes_price([codes[channel::bpp] for channel in range(bpp)], tariff)

    def spare(self, look: Look) -> Frame:
        return self  # pricing it never changes the codes that it has given out

    def _price(self, level: int) -> float:
        return planes_price(self._coded_planes(level), self._tariff)

    def _render(self, level: int) -> bytearray:
        return interleaved(self._coded_planes(level))

    def _coded_planes(self, level: int) -> Sequence[Plane]:
        raise NotImplementedError
