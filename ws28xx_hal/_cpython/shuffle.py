"""Pixels into any fixed order, in a few C calls."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from operator import itemgetter
from typing import TYPE_CHECKING

from .images import gather

if TYPE_CHECKING:
    from .._contracts import Spans
    from .._contracts.shuffle import Picker, Scatterer, Swap, Swapper

_WINDOW = 32768  # the furthest back that deflate can copy from
_RAW_DEFLATE = -15
# Copying run by run is quickest where the runs average this many pixels.
_RUN_TO_BEAT_DEFLATE, _RUN_TO_BEAT_ITEMGETTER = 40, 10


def picker(order: Sequence[int], count: int, bpp: int) -> Picker:
    """A function from the bytes of ``count`` pixels to those of the pixels that ``order`` lists."""
    runs = _runs(order)
    if len(runs) > len(order) // _RUN_TO_BEAT_DEFLATE:
        distances = [(count + at - pixel) * bpp for at, pixel in enumerate(order)]
        if max(distances) <= _WINDOW:
            stream = _copies(distances, bpp)
            return lambda data: memoryview(
                zlib.decompressobj(_RAW_DEFLATE, data).decompress(stream)
            )
    if len(runs) > max(1, len(order) // _RUN_TO_BEAT_ITEMGETTER):
        take = itemgetter(*(pixel * bpp + channel for pixel in order for channel in range(bpp)))
        return lambda data: memoryview(bytearray(take(bytes(data))))
    return lambda data: gather(data, bpp, runs)


def scatterer(stored: bytearray, order: str, spans: Spans) -> Scatterer:
    """A function that spreads RGB(W) bytes over ``spans`` of a strip's store.

    It is far quicker than a load for each span, and never touches the pixels between them.
    """
    bpp = len(order)
    runs = _runs([pixel for start, stop in spans for pixel in range(start, stop)])
    cuts, at = [], 0
    if len(runs) * bpp < len(spans):  # such as every second pixel
        for run in runs:
            for i in range(bpp):
                target = slice(run.start * bpp + i, run.stop * bpp, run.step * bpp)
                cuts.append((target, slice(at + i, at + len(run) * bpp, bpp)))
            at += len(run) * bpp
    else:
        for start, stop in spans:
            size = (stop - start) * bpp
            cuts.append((slice(start * bpp, stop * bpp), slice(at, at + size)))
            at += size

    def scatter(data: memoryview) -> None:
        source, wire = bytearray(data), bytearray(data)
        for place, channel in enumerate(map("RGBW".index, order)):
            if place != channel:
                wire[place::bpp] = source[channel::bpp]
        for target, piece in cuts:
            stored[target] = wire[piece]

    return scatter


def swapper(size: int, bpp: int, swaps: list[Swap]) -> Swapper:
    """A function from a frame to a copy in which some channels have changed places."""
    cuts = [(slice(start, stop, bpp), slice(source, stop, bpp)) for start, stop, source in swaps]

    def swap(codes: bytearray) -> bytearray:
        swapped = codes[:]
        for target, source in cuts:
            swapped[target] = codes[source]
        return swapped

    return swap


def _runs(order: Sequence[int]) -> list[range]:
    """``order`` as stretches of even steps."""
    runs: list[range] = []
    for pixel in order:
        last = runs[-1] if runs else range(0)
        if len(last) == 1 and pixel != last.start:
            runs[-1] = range(last.start, 2 * pixel - last.start, pixel - last.start)
        elif len(last) > 1 and pixel == last.stop:
            runs[-1] = range(last.start, pixel + last.step, last.step)
        else:
            runs.append(range(pixel, pixel + 1))
    return runs


def _copies(distances: list[int], length: int) -> bytes:
    """A deflate block that copies ``length`` bytes, 3 or 4, from each of ``distances`` back.

    Inflated with a picture as its dictionary, it gathers scattered pixels several times quicker
    than anything else in the standard library. The codes are RFC 1951's, sections 3.2.5 and 3.2.6.
    """
    bits = ["110"]  # the last block, with fixed codes
    for distance in distances:
        extra = max(0, (distance - 1).bit_length() - 2)
        top, rest = divmod(distance - 1, 1 << extra)
        bits.append(f"{length - 2:07b}{2 * extra + top:05b}" + f"{rest:016b}"[::-1][:extra])
    text = "".join(bits) + "0000000"  # the block's end
    return int(text[::-1], 2).to_bytes(len(text) // 8 + 1, "little")
