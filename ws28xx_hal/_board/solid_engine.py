"""A board's engine for long strips: a frame of one colour is worked out once, and copied."""

from math import ceil

from .._bytes.repeats import ALL, Repeater, overlap
from .._frame.levels import UNITY
from .loop_engine import LoopEngine
from .plain_engine import HALF, SHIFT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._contracts import Codes, Dimmed, Frame, Look

_MOST_STRETCHES = 16  # more are no quicker one by one


class SolidEngine(LoopEngine):
    """Gives the same codes as the loops, by short cuts where a frame has them."""

    #: The one pixel's codes and factors, if all the pixels are alike.
    _solid: "list[tuple[int, float]] | None" = None

    def _prepare(self, look: "Look") -> None:
        super()._prepare(look)
        self._head, self._tail = overlap(self._pixels, self._bpp)
        self._fine = bool(look.dither or look.white)  # then like pixels get unlike codes
        self._linear = look.gamma in (1, (1,) * self._bpp)

    def _divide(self, stretches: "Dimmed") -> None:
        super()._divide(stretches)
        factors = [factor for _, _, factor in self._parts]
        #: Whether the codes at full scale are the pixels' own values.
        self._unchanged = self._linear and not self._fine and min(factors) == 1
        self._counts: "dict[float, int]" = {}  # of the pixels that have each stretch's factor
        self._repeaters: "list[tuple[float, memoryview, Repeater]]" = []
        if not self._fine and len(stretches) <= _MOST_STRETCHES:
            for start, stop, factor in stretches:
                self._counts[factor] = self._counts.get(factor, 0) + stop - start
                codes = memoryview(self._out)[start * self._bpp : stop * self._bpp]
                self._repeaters.append((factor, codes[: self._bpp], Repeater(codes, self._bpp)))

    def take(self, pixels: "Codes", look: "Look") -> "Frame":
        LoopEngine.take(self, pixels, look)
        self._solid = None
        if self._repeaters and self._head == self._tail:
            codes = [curve[self._pixels[at]] for at, curve in enumerate(self._curves)]
            self._solid = list(zip(codes, self._factors))
        return self

    def _needs_search(self) -> bool:
        return self._model == "capped" or bool(
            self._solid and len(self._counts) == 1
        )  # it is cheap

    def _price(self, scale: float) -> float:
        if not self._solid:
            return self._price_varied(scale)
        price = 0.0
        for factor, count in self._counts.items():
            price += count * self._tariff.price(_scaled(self._solid, scale, factor))
        return price

    def _draw(self, scale: float) -> None:
        self._drawn = None
        if self._unchanged and scale == UNITY:
            self._out[ALL] = self._pixels
        elif self._solid:
            pixels = {factor: _scaled(self._solid, scale, factor) for factor in self._counts}
            for factor, first_pixel, repeater in self._repeaters:
                first_pixel[ALL] = pixels[factor]
                repeater.run()
        else:
            self._draw_varied(scale)
        self._drawn = scale

    _price_varied = LoopEngine._price
    _draw_varied = LoopEngine._draw


def _scaled(pixel: "list[tuple[int, float]]", scale: float, factor: float) -> bytes:
    return bytes([(code * ceil(scale * (own * factor)) + HALF) >> SHIFT for code, own in pixel])
