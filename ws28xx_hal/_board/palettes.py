"""A gamma curve looked up at C speed, by firmware that has ``bitmapfilter``.

Its ``false_color`` replaces each 16-bit pixel by the palette entry of that pixel's luma. The 128
even bytes all have different lumas, so one palette is a table of a value's low seven bits, and a
second holds what its top bit adds.
"""

from bitmapfilter import false_color
from displayio import Bitmap, Palette
from ulab import numpy as np

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ulab.numpy import ndarray

    from .plain_engine import Curve

_TO_256THS = 4  # from a curve's 64ths
_RED_LUMA, _GREEN_LUMA = 38, 75  # in 128ths, as the firmware weighs them
# The last curve and its palettes, which take 8 kB, for the next strip to share.
_latest: "tuple[Curve, Palette, Palette] | None" = None


def _color(word: int) -> int:
    """The RGB888 that a bitmap stores as ``word``: RGB565, with its bytes swapped."""
    return (word & 0xF8) << 16 | (word & 7) << 13 | word >> 3 & 0x1C00 | word >> 5 & 0xF8


def _palettes(curve: "Curve") -> "tuple[Curve, Palette, Palette]":
    low, top = Palette(256), Palette(256)
    for value in range(128):
        red, green = value << 1 & 0xF8, value << 6 & 0xC0
        luma = (_RED_LUMA * (red | red >> 5) + _GREEN_LUMA * (green | green >> 6)) // 128
        low[luma] = _color(_TO_256THS * curve[value])
        top[luma] = _color(_TO_256THS * (curve[value + 128] - curve[value]))
    return curve, low, top


class PaletteCurve:
    """Looks up ``size`` values at a time, and at least 256. Raises ValueError if this firmware's
    palettes do not give the curve exactly.
    """

    def __init__(self, curve: "Curve", size: int) -> None:
        global _latest
        if _latest is None or _latest[0] is not curve:
            _latest = _palettes(curve)
        _, self._low, self._top = _latest
        self._bitmap = Bitmap(size, 1, 65536)
        codes = np.zeros(256, dtype=np.uint16)
        self.bind(np.arange(256, dtype=np.uint8), codes, memoryview(bytearray(512)))
        self.look_up()
        if list(codes) != [_TO_256THS * code for code in curve]:
            raise ValueError("this firmware weighs luma differently")

    def bind(self, values: "ndarray", codes: "ndarray", scratch: memoryview) -> None:
        """Name the arrays that ``look_up`` works on. ``scratch`` has two bytes for each value."""
        size = len(values)
        words, doubled = (np.frombuffer(b, dtype=np.uint16)[:size] for b in (self._bitmap, scratch))
        halves = np.frombuffer(scratch, dtype=np.uint8)[: 2 * size]
        self._arrays = values, codes, words, doubled, halves[::2], halves[1::2]

    def look_up(self) -> None:
        """Set ``codes`` to each value's code, in 256ths."""
        values, codes, words, doubled, even_bytes, top_bits = self._arrays
        doubled -= doubled
        doubled += values
        doubled += doubled
        codes -= codes
        for palette in (self._low, self._top):
            self._bitmap.fill(0)
            words += even_bytes
            false_color(self._bitmap, palette)
            if palette is self._top:
                words *= top_bits
            codes += words
