"""Gamma for the ulab engine. ulab cannot look up a table, so that is done here."""

import gc
from struct import pack_into

from ulab import numpy as np

from .._bytes.repeats import ALL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from .palettes import PaletteCurve
    from .plain_engine import Curve
    from .vectors import Vectors

    # Some pixels, the values that they had when last looked up, those in runs, and their place.
    Block = tuple[memoryview, memoryview, list[memoryview], int]

_TO_256THS = 4  # from a curve's 64ths
_RUN = 24  # bytes that one call packs
_BLOCK = 5 * _RUN  # bytes that are looked up again together, if any of them has changed
# The palettes are worth their heap from this many bytes on, and if the heap has this much to spare.
_LEAST_FOR_PALETTES, _HEAP_FOR_PALETTES = 480, 48000


def _look_up_blocks(blocks: "list[Block]", t: "Sequence[int]", to: bytearray) -> "Iterator[None]":
    """A run at a time takes a third less than a plain loop.

    It is a generator only so that its many variables live on the heap, and not on the small stack.
    """
    pack = pack_into
    for block, known, runs, at in blocks:
        known[ALL] = block
        for a, b, c, d, e, f, g, h, i, j, k, m, n, o, p, q, r, s, u, v, w, x, y, z in runs:
            pack(
                "24H", to, at, t[a], t[b], t[c], t[d], t[e], t[f], t[g], t[h], t[i], t[j], t[k],
                t[m], t[n], t[o], t[p], t[q], t[r], t[s], t[u], t[v], t[w], t[x], t[y], t[z],
            )  # fmt: skip
            at += 2 * _RUN
    yield


def _palette_curve(curve: "Curve", size: int) -> "PaletteCurve | None":
    """The firmware's own look-up, where there is one and it is worth its heap."""
    if size < _LEAST_FOR_PALETTES:
        return None
    try:
        import bitmapfilter  # noqa: F401

        gc.collect()
        if gc.mem_free() > _HEAP_FOR_PALETTES + 3 * size:  # type: ignore[attr-defined]
            from .palettes import PaletteCurve

            return PaletteCurve(curve, size)
    except (ImportError, MemoryError, ValueError):
        pass
    return None


class CurveLookUp:
    """Keeps the codes of ``vectors`` up to date with ``pixels``, through a curve per channel."""

    _table: "tuple[int, ...]" = ()  # the one curve, if the channels share it
    _palettes: "PaletteCurve | None" = None
    _stale = True  # whether every block must be looked up, and not only those that changed

    def __init__(self, pixels: bytearray, curves: "list[Curve]", vectors: "Vectors") -> None:
        self._pixels, self._curves, self._vectors = pixels, curves, vectors
        if curves.count(curves[0]) < len(curves):
            return
        size = len(pixels)
        self._table = tuple([_TO_256THS * code for code in curves[0]])
        known = memoryview(bytearray(size + -size % _RUN))
        self._known = known[:size]
        self._blocks: "list[Block]" = []
        for at in range(0, size, _BLOCK):
            block = memoryview(pixels)[at : at + _BLOCK]
            runs = [known[i : i + _RUN] for i in range(at, at + len(block), _RUN)]
            self._blocks.append((block, known[at : at + len(block)], runs, 2 * at))
        self._palettes = _palette_curve(curves[0], size)
        if self._palettes:
            values = np.frombuffer(pixels, dtype=np.uint8)
            self._palettes.bind(values, vectors.codes, vectors.scratch)

    def run(self, everything: bool) -> None:
        """``everything`` is for a caller that changes the codes afterwards."""
        if not self._table:
            codes, pixels = self._vectors.codes, self._pixels
            for channel, curve in enumerate(self._curves):
                for i in range(channel, len(pixels), len(self._curves)):
                    codes[i] = _TO_256THS * curve[pixels[i]]
            return
        changed = self._blocks
        if not (everything or self._stale):
            changed = [block for block in changed if block[0] != block[1]]
        self._stale = True  # until this is done
        if self._palettes and 3 * len(changed) > len(self._blocks):
            self._known[ALL] = self._pixels
            self._palettes.look_up()
        elif changed:
            next(_look_up_blocks(changed, self._table, self._vectors.code_bytes))
        self._stale = False
