"""Whole-frame operations on bytes, each a few C calls however long the frame."""

from __future__ import annotations

from functools import lru_cache
from struct import Struct
from zlib import adler32

_FULL_IF_ZERO = b"\xff" + bytes(255)

_ADLER_MODULUS = 65521  # the low half of Adler-32 is the sum of the bytes, modulo this
_PIECE_BYTES = 256  # so many cannot reach it
_REACH = 32000  # under half of it: the remainder tells which sum so near to an estimate is right


@lru_cache(maxsize=16)
def _pieces(size: int) -> Struct:
    return Struct(f"{_PIECE_BYTES}s" * (size // _PIECE_BYTES) + f"{size % _PIECE_BYTES}s")


def total(data: bytearray | bytes, near: int | None = None) -> int:
    """``sum(data)``. It is quicker given ``near``, an estimate that is within ``len(data)``."""
    if near is not None and len(data) < _REACH:
        least = near - _REACH
        return least + ((adler32(data, 0) & 0xFFFF) - least) % _ADLER_MODULUS
    return sum([adler32(piece, 0) & 0xFFFF for piece in _pieces(len(data)).unpack(data)])


@lru_cache(maxsize=8)
def every_byte(value: int, count: int) -> int:
    """An integer of ``count`` bytes, each ``value``."""
    return int.from_bytes(bytes((value,)) * count, "little")


def larger(a: int, b: int, count: int) -> int:
    """The byte-wise maximum of two integers of ``count`` bytes."""
    tops = every_byte(0x80, count)
    differ = a ^ b
    lower_bits_win = (a | tops) - (b & every_byte(0x7F, count))
    # Where the top bits differ, a's own top bit decides; elsewhere the lower seven do.
    a_wins = (lower_bits_win ^ (differ & (lower_bits_win ^ a))) & tops
    return b ^ (differ & (a_wins >> 7) * 255)


def with_white(rgb: bytes | bytearray) -> bytearray:
    """RGB as RGBW, with grey moved to the white die."""
    count = len(rgb) // 3
    r, g, b = (int.from_bytes(rgb[channel::3], "little") for channel in range(3))
    differences = ((r ^ g) | (r ^ b)).to_bytes(count, "little")
    white = r & int.from_bytes(differences.translate(_FULL_IF_ZERO), "little")
    out = bytearray(4 * count)
    for channel, plane in enumerate((r ^ white, g ^ white, b ^ white, white)):
        out[channel::4] = plane.to_bytes(count, "little")
    return out
