"""A board's engine for dithering and the white die, in plain loops."""

from array import array
from math import ceil

from .._frame.levels import FINE_STEP
from .fine import balance_first, byte_thresholds, dithered_slack
from .loop_engine import LoopEngine
from .plain_engine import SHIFT, TOP

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._contracts import Codes, Frame, Look

_TO_256THS = SHIFT - 8
_WHOLE_TINT = 4096


class FineEngine(LoopEngine):
    """Keeps each byte's unrounded code, which those two stages work on."""

    def _prepare(self, look: "Look") -> None:
        super()._prepare(look)
        size, self._white = len(self._out), look.white
        self._codes = array("H", bytes(2 * size))
        if look.white:
            balance_first(self._curves, self._factors, look.order)
            self._die = look.order.index("W")
            self._tinted = min(look.tint) < 1
            tints = [round(tint * _WHOLE_TINT) for tint in look.tint]
            places = [look.order.index(channel) for channel in "RGB"]
            self._colors = [(at, tint) for at, tint in zip(places, tints) if tint]
        if look.dither:
            self.step = FINE_STEP
            self._thresholds = byte_thresholds(size, len(look.order))
        else:
            self._thresholds = bytearray(b"\x80" * size)  # half a code

    def take(self, pixels: "Codes", look: "Look") -> "Frame":
        super().take(pixels, look)
        self._offset = look.offset
        codes, values = self._codes, self._pixels
        for indices, curve, _ in self._parts:
            for i in indices:
                codes[i] = curve[values[i]]
        if self._white and self._tinted:
            self._move_tinted_white()
        elif self._white:
            self._move_white()
        return self

    def _move_white(self) -> None:
        codes, die, accurate = self._codes, self._die, self._white == "accurate"
        (red, _), (green, _), (blue, _) = self._colors
        for pixel in range(0, len(codes), 4):
            room = TOP - codes[pixel + die]
            shared = min(codes[pixel + red], codes[pixel + green], codes[pixel + blue], room)
            codes[pixel + die] += shared
            if accurate:
                codes[pixel + red] -= shared
                codes[pixel + green] -= shared
                codes[pixel + blue] -= shared

    def _move_tinted_white(self) -> None:
        codes, colors, die, whole = self._codes, self._colors, self._die, _WHOLE_TINT
        accurate = self._white == "accurate"
        for pixel in range(0, len(codes), 4):
            shared = TOP - codes[pixel + die]
            for at, tint in colors:
                most = codes[pixel + at] * whole // tint
                if most < shared:
                    shared = most
            codes[pixel + die] += shared
            if accurate:
                for at, tint in colors:
                    codes[pixel + at] -= shared * tint // whole

    def _one_code(self, full_demand: float) -> float:
        one_code = super()._one_code(full_demand)
        if self.step == FINE_STEP:
            return dithered_slack(one_code, len(self._out), self._milliamps)
        return one_code

    def _draw(self, scale: float) -> None:
        self._drawn = None
        out, codes, thresholds, offset = self._out, self._codes, self._thresholds, self._offset
        for indices, _, factor in self._parts:
            multiplier, shift = ceil(scale * factor), _TO_256THS
            for i in indices:
                out[i] = ((codes[i] * multiplier >> shift) + (thresholds[i] + offset) % 256) >> 8
        self._drawn = scale
