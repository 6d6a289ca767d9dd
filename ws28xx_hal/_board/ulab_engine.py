"""A board's engine for long strips, where the firmware has ulab."""

from math import ceil

from ulab import numpy as np

from .._frame.levels import FINE_STEP
from .solid_engine import SolidEngine
from .ulab_curves import CurveLookUp
from .vectors import Vectors

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._contracts import Codes, Dimmed, Frame, Look

_TOP = 255 * 256  # code 255, in the 256ths that Vectors counts in


class UlabEngine(SolidEngine):
    """Hands a frame of many colours to ulab. Raises MemoryError if the heap has no room."""

    _offset = 0
    _look_up: "CurveLookUp | None" = None  # with gamma 1 the pixels are their own codes

    def _prepare(self, look: "Look") -> None:
        super()._prepare(look)
        self._white, self._tint = look.white, look.tint
        if look.white:
            from .fine import balance_first

            balance_first(self._curves, self._factors, look.order)
            self._places = [look.order.index(channel) for channel in "RGBW"]
        curved = bool(look.white) or not self._linear
        self._vectors = vectors = Vectors(self._pixels, self._out, curved, self._tariff)
        if curved:
            self._look_up = CurveLookUp(self._pixels, self._curves, vectors)
        if look.dither:
            from .fine import byte_thresholds

            self.step = FINE_STEP
            thresholds = byte_thresholds(len(self._out), len(look.order))
            vectors.rounding = np.frombuffer(thresholds, dtype=np.uint8)

    def _divide(self, stretches: "Dimmed") -> None:
        super()._divide(stretches)
        self._vectors.divide([indices for indices, _, _ in self._parts])

    def take(self, pixels: "Codes", look: "Look") -> "Frame":
        SolidEngine.take(self, pixels, look)
        self._vectors.forget()
        if self.step == FINE_STEP and look.offset != self._offset:
            self._vectors.rounding += (look.offset - self._offset) % 256  # each byte wraps round
            self._offset = look.offset
        if self._look_up and not self._solid:
            self._look_up.run(everything=bool(self._white))
            if self._white:
                self._move_white()
        return self

    def _move_white(self) -> None:
        red, green, blue, die = [self._vectors.codes[at::4] for at in self._places]
        colors = [(codes, k) for codes, k in zip((red, green, blue), self._tint) if k]
        shared = np.array([_TOP], dtype=np.uint16) - die
        for codes, tint in colors:
            shared = np.minimum(shared, codes if tint == 1 else codes / tint)
        shared = np.array(shared, dtype=np.uint16)
        die += shared
        if self._white == "accurate":
            for codes, tint in colors:
                taken = shared if tint == 1 else np.array(shared * tint, dtype=np.uint16)
                codes -= np.minimum(codes, taken)

    def _one_code(self, full_demand: float) -> float:
        one_code = super()._one_code(full_demand)
        if self.step == FINE_STEP:
            from .fine import dithered_slack

            return dithered_slack(one_code, len(self._out), self._milliamps)
        return one_code

    def _multipliers(self, scale: float) -> "list[int]":
        return [ceil(scale * factor) for _, _, factor in self._parts]

    def _price_varied(self, scale: float) -> float:
        tariff = self._tariff
        if not (tariff.even or tariff.model == "sum"):  # Vectors cannot weigh a pixel's channels
            return SolidEngine._price_varied(self, scale)
        self._vectors.scale(self._multipliers(scale))
        return tariff.milliamps(self._vectors.totals())

    def _draw_varied(self, scale: float) -> None:
        self._vectors.scale(self._multipliers(scale))
        self._vectors.render()
