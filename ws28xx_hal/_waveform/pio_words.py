"""Frames as the 32-bit words that a Pi 5's DMA moves. For CPython."""

from __future__ import annotations

from array import array

# Three exchanges of bits, each a distance and a mask, mirror an 8 x 8 matrix in its diagonal.
_EXCHANGES = ((7, "00AA00AA00AA00AA"), (14, "0000CCCC0000CCCC"), (28, "00000000F0F0F0F0"))


def words_per_pixel(bpp: int, lanes: int) -> int:
    """The words that carry one pixel of every lane."""
    return 2 * bpp if lanes > 1 else 1


class Words:
    """One kept buffer of little-endian words, each to be shifted out from its top.

    One lane has a pixel in each word, so that no frame ends in the middle of one. Several have a
    byte for each bit time, with lane k in bit k.
    """

    def __init__(self, size: int, bpp: int, lanes: int) -> None:
        self._lanes, self._lane_bytes = lanes, size // lanes
        #: The bits of each word that count.
        self.bits = 32 if lanes > 1 else 8 * bpp
        #: How many of the LEDs' bits a word lasts.
        self.bit_times = 4 if lanes > 1 else self.bits
        self.count = self._lane_bytes // bpp * words_per_pixel(bpp, lanes)
        #: In bytes.
        self.size = 4 * self.count
        self._scratch = bytearray(self.size)
        #: An array, since that tells its address.
        self.buffer = array("I", self._scratch)
        self._exchanges = [
            (distance, int(mask * self._lane_bytes, 16))
            for distance, mask in (_EXCHANGES if lanes > 1 else ())
        ]

    def fill(self, frame: bytes | bytearray) -> None:
        memoryview(self.buffer).cast("B")[:] = (
            self._transposed(frame) if self._lanes > 1 else self._padded(frame)
        )
        self.buffer.byteswap()

    def _padded(self, frame: bytes | bytearray) -> bytearray:
        bpp = self.bits // 8
        for channel in range(bpp):
            self._scratch[channel::4] = frame[channel::bpp]
        return self._scratch

    def _transposed(self, frame: bytes | bytearray) -> bytes:
        # The frame becomes one long integer, so that each exchange covers all its matrices.
        step = self._lane_bytes
        for lane in range(self._lanes):
            self._scratch[7 - lane :: 8] = frame[lane * step : (lane + 1) * step]
        bits = int.from_bytes(self._scratch, "big")
        for distance, mask in self._exchanges:
            unlike = (bits ^ (bits >> distance)) & mask
            bits ^= unlike | (unlike << distance)
        return bits.to_bytes(len(self._scratch), "big")
