"""CPython's engine for dithering and the white die, which work on each code before rounding.

Each channel is one long integer, with a 32-bit word for each pixel's code in 256ths.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import ceil
from typing import TYPE_CHECKING

from .._frame.dither import thresholds
from .._frame.levels import COARSE_STEP, FINE_STEP, FULL, PER_LEVEL, UNITY, fit
from .._frame.tariff import Tariff, in_wire_order
from .planes import PlaneFrame, curve

if TYPE_CHECKING:
    from .._contracts import Codes, Dimmed, Look

_TOP = 255 * 256  # code 255
_HALF_CODE = 1 << 23  # once a word has been multiplied by 65536ths
_TINT_BITS = 15  # a tint's fraction: a word times the tint, or over it, still fits 32 bits
# 2**32 leaves 1 when divided by this, so an integer leaves the sum of its words.
_WORD_SUM = (2**32 - 1) // 5


def _words(count: int, *rows: bytes | bytearray) -> int:
    """An integer whose words have their bytes, lowest first, from ``rows``."""
    words = bytearray(4 * count)
    for place, row in enumerate(rows):
        words[place::4] = row
    return int.from_bytes(words, "little")


@lru_cache(maxsize=16)
def _each(value: int, count: int) -> int:
    return int.from_bytes(value.to_bytes(4, "little") * count, "little")


@lru_cache(maxsize=16)
def _dithered_rounding(count: int, offset: int) -> int:
    moved = bytes((value + offset) % 256 for value in range(256))
    return _words(count, thresholds(count).translate(moved)) << 16


@lru_cache(maxsize=256)
def _curve_bytes(gamma: float, gain: float, factor: float) -> tuple[bytes, bytes]:
    """The low and the high byte of each value's code."""
    codes = (curve(gamma, gain) * ceil(factor * UNITY)).to_bytes(1024, "little")
    return codes[2::4], codes[3::4]


def _look_up(plane: bytearray, gamma: float, gain: float, dimmed: Dimmed) -> int:
    """One channel's values as words."""
    if plane.count(0) == len(plane):
        return 0
    low, high = map(plane.translate, _curve_bytes(gamma, gain, 1))
    for start, stop, factor in dimmed:
        tables = _curve_bytes(gamma, gain, factor)
        low[start:stop], high[start:stop] = map(plane[start:stop].translate, tables)
    return _words(len(plane), low, high)


@lru_cache(maxsize=8)
def _full_white(gamma: float, brightness: float, dimmed: Dimmed, count: int) -> int:
    """The most that each pixel's white die can give."""
    return _look_up(bytearray(b"\xff" * count), gamma, brightness, dimmed)


def _smaller(a: int, b: int, count: int) -> int:
    """The word-wise minimum of two integers whose words are below 65536."""
    carries = _each(1 << 16, count)
    excess = (a | carries) - b
    a_is_larger = excess & carries
    return a - (excess & (a_is_larger - (a_is_larger >> 16)))


def _times(words: int, factor: float, count: int) -> int:
    """Each word times ``factor``, rounded down. The results must be below 65536."""
    if factor == 1:
        return words
    return (words * int(factor * 2**_TINT_BITS)) >> _TINT_BITS & _each(0xFFFF, count)


def _white_in(words: int, tint: float, count: int) -> int:
    """How much of the die a colour could stand for, where the die gives ``tint`` of that colour."""
    if tint == 1:
        return words
    if not tint:
        return _each(_TOP, count)
    return _times(_smaller(words, _each(ceil(_TOP * tint), count), count), 1 / tint, count)


class WordEngine:
    """Makes a new frame at each ``take``."""

    def __init__(self, look: Look) -> None:
        self._dither, self._white, self._tint = look.dither, look.white, look.tint
        self._order = look.order
        self._tariff = Tariff(look.chip, look.order)
        self._gammas = in_wire_order(look.gamma, look.order)
        # The colours are balanced before white is taken from them, and the white die after.
        self._before = in_wire_order(look.balance or 1, look.order)
        self._after: list[float] = [1] * len(look.order)
        if self._white:
            die = look.order.index("W")
            self._before[die], self._after[die] = 1, self._before[die]

    def take(self, pixels: Codes, look: Look) -> WordFrame:
        brightness, dimmed = look.brightness, look.dimmed
        bpp, values = len(self._order), bytearray(pixels)
        count = len(values) // bpp
        channels = [
            _look_up(values[at::bpp], gamma, factor * brightness, dimmed)
            for at, (gamma, factor) in enumerate(zip(self._gammas, self._before))
        ]
        if self._white:
            self._move_white(channels, count, brightness, dimmed)
        if self._dither:
            rounding, step = _dithered_rounding(count, look.offset), FINE_STEP
        else:
            rounding, step = _each(_HALF_CODE, count), COARSE_STEP
        return WordFrame(list(zip(channels, self._after)), rounding, count, self._tariff, step)

    def _move_white(self, x: list[int], count: int, brightness: float, dimmed: Dimmed) -> None:
        *colors, die = map(self._order.index, "RGBW")
        red, green, blue = (_white_in(x[at], k, count) for at, k in zip(colors, self._tint))
        shared = _smaller(_smaller(red, green, count), blue, count)
        if x[die] or min(self._tint) < 1:  # only then could it pass what the die can give
            room = _full_white(self._gammas[die], brightness, dimmed, count) - x[die]
            shared = _smaller(shared, room, count)
        x[die] += shared
        if self._white == "accurate":
            for at, tint in zip(colors, self._tint):
                x[at] -= _times(shared, tint, count)


class WordFrame(PlaneFrame):
    """A frame whose channels, each some words and a factor, take one multiplication each."""

    def __init__(
        self,
        channels: list[tuple[int, float]],
        rounding: int,
        count: int,
        tariff: Tariff,
        step: int,
    ) -> None:
        super().__init__(tariff)
        self.step = step
        self._channels, self._rounding, self._count = channels, rounding, count
        self._coded: tuple[int, Sequence[bytes]] = (-1, ())

    def brightest(self, limit: float) -> float:
        demand = self._demand()
        if self.step == FINE_STEP and demand / 16 < limit < 0.97 * demand:
            # Unless it is very dim or may fit as it is, within two fine steps is near enough.
            # That spares the proof that no level is brighter.
            level = int(FULL * limit / demand - 0.5)
            if 0 <= limit - self.price(level) < 2 * demand / FULL:
                return level
        return fit(self.price, limit, demand, self.step)

    def _demand(self) -> float:
        """Roughly the price at FULL."""
        if self._tariff.model != "sum" or self._count * _TOP >= _WORD_SUM:
            return self.price(FULL)
        return self._tariff.milliamps([int(x % _WORD_SUM * k) // 256 for x, k in self._channels])

    def _coded_planes(self, level: int) -> Sequence[bytes]:
        coded = self._coded
        if coded[0] != level:
            size, multiplier = 4 * self._count, PER_LEVEL * level
            planes = [
                (x * int(multiplier * factor) + self._rounding).to_bytes(size, "little")[3::4]
                for x, factor in self._channels
            ]
            coded = self._coded = level, planes
        return coded[1]
