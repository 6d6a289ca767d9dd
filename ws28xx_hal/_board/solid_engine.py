"""A board's engine for long strips: a frame of one colour is worked out once, and copied."""

from math import ceil

from .._bytes.repeats import ALL, Repeater, overlap
from .._frame.levels import UNITY
from .loop_engine import LoopEngine
from .plain_engine import HALF, SHIFT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._contracts import Codes, Dimmed, Frame, Look


def _scaled(pixel: "list[tuple[int, float]]", scale: float) -> bytes:
    return bytes([(code * ceil(scale * factor) + HALF) >> SHIFT for code, factor in pixel])


class SolidEngine(LoopEngine):
    """Gives the same codes as the loops, by short cuts where a frame has them."""

    #: The one pixel's codes and factors, if all the pixels leave alike.
    _solid: "list[tuple[int, float]] | None" = None

    def _prepare(self, look: "Look") -> None:
        super()._prepare(look)
        self._head, self._tail = overlap(self._pixels, self._bpp)
        self._repeater = Repeater(memoryview(self._out), self._bpp)
        self._fine = bool(look.dither or look.white)
        self._linear = look.gamma in (1, (1,) * self._bpp)

    def _divide(self, dimmed: "Dimmed") -> None:
        super()._divide(dimmed)
        #: Whether like pixels get like codes, and whether at full scale those are their values.
        self._uniform = not (dimmed or self._fine)
        self._unchanged = self._uniform and self._linear and min(self._factors) == 1

    def take(self, pixels: "Codes", look: "Look") -> "Frame":
        LoopEngine.take(self, pixels, look)
        self._solid = None
        if self._uniform and self._head == self._tail:
            codes = [curve[self._pixels[at]] for at, curve in enumerate(self._curves)]
            self._solid = list(zip(codes, self._factors))
        return self

    def _needs_search(self) -> bool:
        return bool(self._solid) or self._model == "capped"  # one colour is cheap to search

    def _price(self, scale: float) -> float:
        if self._solid:
            return self._count * self._tariff.price(_scaled(self._solid, scale))
        return self._price_varied(scale)

    def _draw(self, scale: float) -> None:
        self._drawn = None
        if self._unchanged and scale == UNITY:
            self._out[ALL] = self._pixels
        elif self._solid:
            self._out[: self._bpp] = _scaled(self._solid, scale)
            self._repeater.run()
        else:
            self._draw_varied(scale)
        self._drawn = scale

    _price_varied = LoopEngine._price
    _draw_varied = LoopEngine._draw
