"""A board's engine for any curves, balance, dimmed stretches and current model, in plain loops."""

from math import ceil

from .._frame.levels import FULL, PER_LEVEL, UNITY, fit
from .._frame.tariff import Tariff, in_wire_order
from .plain_engine import HALF, SHIFT, PlainEngine, curve_for

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._contracts import Codes, Dimmed, Frame, Look
    from .plain_engine import Curve

    Part = tuple[range, Curve, float]  # some bytes of the frame, their curve and their factor

_MOST_CURVES = 5
_curves: "dict[float, Curve]" = {}  # each takes 12 ms to work out


def _shared_curve(gamma: float) -> "Curve":
    if gamma not in _curves:
        if len(_curves) == _MOST_CURVES:
            _curves.clear()
        _curves[gamma] = curve_for(gamma)
    return _curves[gamma]


class LoopEngine(PlainEngine):
    """Works on the frame in parts, each of which has one curve and one factor."""

    _dimmed: "Dimmed | None" = None  # what the parts were made for

    def _prepare(self, look: "Look") -> None:
        gammas = in_wire_order(look.gamma, look.order)
        self._curves = [_shared_curve(gamma) for gamma in gammas]
        self._curve = _shared_curve(min(gammas))  # the highest
        self._factors = in_wire_order(look.balance or 1, look.order)
        self._tariff = Tariff(look.chip, look.order)
        self._count = len(self._out) // self._bpp

    def take(self, pixels: "Codes", look: "Look") -> "Frame":
        PlainEngine.take(self, pixels, look)
        self._prices: "dict[float, float]" = {}  # by scale
        dimmed = look.dimmed
        if dimmed is not self._dimmed:
            self._full_demand = None
            if dimmed:
                from .._frame.stretches import covering

                self._divide(covering(dimmed, self._count))
            else:
                self._divide(((0, self._count, 1.0),))
            self._dimmed = dimmed
        return self

    def price(self, level: float) -> float:
        scale = PER_LEVEL * level * self._brightness
        if scale not in self._prices:
            self._prices[scale] = self._price(scale)
        return self._prices[scale]

    def cost(self, codes: "Codes") -> float:
        return self._tariff.price(codes)

    def brightest(self, limit: float) -> float:
        if self._dearest * (self._brightness + 1 / 250) <= limit:
            return FULL  # as any frame would be
        if self._needs_search():
            return fit(self.price, limit, self.price(FULL), self.step)
        return PlainEngine.brightest(self, limit)

    def _needs_search(self) -> bool:
        return self._model == "capped"  # its price is not in proportion to the level

    def _divide(self, stretches: "Dimmed") -> None:
        """Make the parts, for ``stretches`` that cover the whole strip."""
        curves, factors, bpp = self._curves, self._factors, self._bpp
        alike = curves.count(curves[0]) == factors.count(factors[0]) == bpp
        stride = 1 if alike else bpp
        self._parts: "list[Part]" = [
            (range(start * bpp + at, stop * bpp, stride), curves[at], factors[at] * factor)
            for start, stop, factor in stretches
            for at in range(stride)
        ]

    def _demand(self) -> float:
        if UNITY not in self._prices:
            self._prices[UNITY] = self._price(UNITY)
        return self._prices[UNITY]

    def _price(self, scale: float) -> float:
        if scale != self._drawn:
            self._draw(scale)
        return self._tariff.price(self._out)

    def _draw(self, scale: float) -> None:
        self._drawn = None
        out, pixels, half, shift = self._out, self._pixels, HALF, SHIFT
        for indices, curve, factor in self._parts:
            multiplier = ceil(scale * factor)
            for i in indices:
                out[i] = (curve[pixels[i]] * multiplier + half) >> shift
        self._drawn = scale
