"""A board's engine for the usual strip: short, with one curve and channels that draw alike.

Each value goes through a curve to a code in 64ths. Brightness and level make one *scale* in
65536ths, so a fade rebuilds no curve. Their product is rounded once, and stays below 2**30.
The board's other engines extend this one.
"""

from array import array
from math import ceil

from .._frame.levels import COARSE_STEP, FULL, PER_LEVEL, UNITY, fit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .._contracts import Codes, Frame, Look

    Curve = Sequence[int]

TOP = 255 * 64  #: Code 255.
SHIFT = 22  #: The bits of fraction in a code times a scale.
HALF = 1 << (SHIFT - 1)


def curve_for(gamma: float) -> "Curve":
    """Each value's code."""
    curve = array("H", range(0, TOP + 1, TOP // 255))
    if gamma != 1:
        for value in range(256):
            curve[value] = int((value / 255) ** gamma * TOP + 0.5)
    return curve


class PlainEngine:
    """It is its own frame: a board allocates slowly, so it keeps its buffers."""

    step = COARSE_STEP
    _drawn: "float | None" = None  # the scale of the codes in _out
    _priced: "float | None" = None  # the scale whose price is _last_price
    # These last while the pixels stay as they are, which makes a fade cheap.
    _peaks: "bytes | None" = None
    _full_demand: "float | None" = None

    def __init__(self, look: "Look") -> None:
        size, self._bpp = len(look.stored), len(look.order)
        self._pixels, self._out = bytearray(size), bytearray(size)
        currents, count = look.chip.channel_milliamps, size // self._bpp
        self._model, self._milliamps = look.chip.model, max(currents)
        #: No frame costs more than this.
        self._dearest = self._milliamps * (count if self._model == "max" else size)
        colors = count * sum(currents[:3]) if self._model == "sum" else 0
        #: The price of a frame that is fully lit, but for a white die, which is often dark.
        self._all_lit = colors or self._dearest
        self._prepare(look)

    def _prepare(self, look: "Look") -> None:
        self._curve = curve_for(look.gamma)  # type: ignore[arg-type]

    def take(self, pixels: "Codes", look: "Look") -> "Frame":
        self._drawn = self._priced = None
        self._brightness = look.brightness
        if self._pixels != pixels:
            self._full_demand = self._peaks = None
            self._pixels[:] = pixels
        return self

    def render(self, level: float) -> bytearray:
        scale = PER_LEVEL * level * self._brightness
        if scale != self._drawn:
            self._draw(scale)
        return self._out

    def price(self, level: float) -> float:
        scale = PER_LEVEL * level * self._brightness
        if scale != self._priced:
            self._priced = None
            self._last_price = self._price(scale)
            self._priced = scale
        return self._last_price

    def cost(self, codes: "Codes") -> float:
        return sum(codes if self._model == "sum" else self._largest(codes)) * self._milliamps / 255

    def brightest(self, limit: float) -> float:
        brightness = self._brightness
        if self._full_demand is None:
            self._met_limit = None
            self._full_demand = self._demand()
        full = self._full_demand
        demand = full * brightness
        if demand + self._dearest / 250 <= limit:  # rounding adds less than a code to each byte
            return FULL
        # Proving that no level is brighter would take another pass, so settle for one that
        # leaves less than a code's worth unused.
        if limit != self._met_limit:
            self._slack = self._one_code(full)
            self._aim = limit - self._slack / 2
        slack, aim = self._slack, self._aim
        self._met_limit = None
        for _ in range(2):
            # A code matters in a very dim frame, and one that may fit as it is must not be dimmed.
            if not 0 < 12 * slack < aim < 0.97 * demand:
                break
            # Between two multipliers, so that it comes to the same one at any brightness.
            level = (int(UNITY * aim / full) + 0.5) / PER_LEVEL / brightness
            unused = limit - self.price(level)
            if 0 <= unused < slack:
                self._aim, self._met_limit = aim, limit
                return level
            aim += (unused - slack / 2) / 2
        return fit(self.price, limit, demand, self.step)

    def spare(self, look: "Look") -> "Frame":
        engine = type(self)(look)
        engine.take(self._pixels, look)
        engine._brightness = self._brightness
        return engine

    def _largest(self, codes: "Codes") -> bytes:
        """Each pixel's largest channel."""
        return bytes(map(max, *[iter(codes)] * self._bpp))

    def _charged(self) -> "Codes":
        """The values that the chip draws current for."""
        if self._model == "sum":
            return self._pixels
        self._peaks = self._peaks or self._largest(self._pixels)
        return self._peaks

    def _demand(self) -> float:
        """The price at brightness 1, to within half a code a byte."""
        curve, total = self._curve, 0
        for value in self._charged():
            total += curve[value]
        return total * self._milliamps / TOP

    def _one_code(self, full_demand: float) -> float:
        """What it costs to raise the frame until its brightest channel gains about a code.

        It is 0 for a few bright pixels on a dim ground, whose price rises too unevenly to tell,
        unless dithering evens it out.
        """
        ground = 4 * TOP * full_demand / self._all_lit  # four times the mean code
        if ground >= TOP:  # then the first pixel will do, which spares a pass
            top = max(TOP // 2, self._curve[max(self._pixels[:3])])
        else:
            top = self._curve[max(self._pixels)]
        if top == 0 or (top > ground and self.step == COARSE_STEP):
            return 0
        return full_demand * (TOP / 255) / top

    def _price(self, scale: float) -> float:
        if self._model == "sum":
            self._draw(scale)
            return sum(self._out) * self._milliamps / 255
        curve, multiplier, half, shift, total = self._curve, ceil(scale), HALF, SHIFT, 0
        for value in self._charged():
            total += (curve[value] * multiplier + half) >> shift
        return total * self._milliamps / 255

    def _draw(self, scale: float) -> None:
        self._drawn = None  # until they are whole
        out, curve, half, shift, i = self._out, self._curve, HALF, SHIFT, 0
        multiplier = ceil(scale)  # up, so that exact half codes round up
        for value in self._pixels:  # a tenth quicker than a range
            out[i] = (curve[value] * multiplier + half) >> shift
            i += 1
        self._drawn = scale
