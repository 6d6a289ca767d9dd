"""The engine for a balance, a gamma for each channel, or a chip of the user's own."""

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from ._strip import _Pipeline

# As in _strip: a board keeps no private constant that could be imported.
_SHIFT = const(22)
_HALF = const(1 << 21)


class ChannelEngine:
    """Has the methods of a pipeline's own engine, but prices a frame by drawing it."""

    def __init__(
        self,
        pipeline: "_Pipeline",
        gamma: "float | tuple[float, ...]",
        balance: "tuple[float, ...] | None",
        curve_for: "Callable[[float], Sequence[int]]",
    ) -> None:
        self.frame, self.model = pipeline.frame, pipeline.model
        gammas = gamma if isinstance(gamma, tuple) else (gamma,) * 4
        factors = (balance or (1, 1, 1)) + (1,)
        # A white die that the profile does not know is priced as its dearest colour.
        currents = pipeline.currents + (max(pipeline.currents),)
        curves = {}
        if hasattr(pipeline, "curve") and not pipeline.engine:  # spares half a kB
            curves[pipeline.gamma] = pipeline.curve
        for each in gammas:
            if each not in curves:
                curves[each] = curve_for(each)
        self.curve = curves[min(gammas)]  # the highest
        self.channels = []  # a curve and a factor for each, in wire order, as are the currents
        self.currents = []
        for letter in pipeline.order:
            channel = "RGBW".find(letter)
            self.channels.append((curves[gammas[channel]], factors[channel]))
            self.currents.append(currents[channel])

    def charges(self, pixels: "Sequence[int]") -> "Any":
        return pixels

    def price(self, pixels: "Any", scale: int) -> float:
        codes = self.draw(pixels, scale)
        frame, currents, bpp = self.frame, self.currents, len(self.currents)
        if self.model != "sum":
            codes = [0] * bpp  # whole numbers, since a float's sum would lose some
            dearest = currents.index(max(currents))
            for first in range(0, len(frame), bpp):
                draws = list(map(_times, frame[first : first + bpp], currents))
                if self.model == "max":
                    channel = draws.index(max(draws))
                    codes[channel] += frame[first + channel]
                elif sum(draws) > 255 * currents[dearest]:  # capped at one full channel
                    codes[dearest] += 255
                else:
                    for channel in range(bpp):
                        codes[channel] += frame[first + channel]
        return sum(map(_times, codes, currents)) / 255

    def draw(self, pixels: "Sequence[int]", scale: int) -> "list[int]":
        """Returns the sum of each channel's codes."""
        frame, totals = self.frame, []
        for first, (curve, factor) in enumerate(self.channels):
            balanced = -int(-scale * factor // 1)  # rounded up, as the scale is
            total = 0
            for at in range(first, len(frame), len(self.channels)):
                frame[at] = code = curve[pixels[at]] * balanced + _HALF >> _SHIFT
                total += code
            totals.append(total)
        return totals


def per_channel(pipeline: "_Pipeline", name: str, values: "Any") -> "Any":
    """A setting that is given as a sequence. Plain numbers are spared the shared checks' 3 kB."""
    bpp = len(pipeline.order)
    low, high = (0.01, 10) if name == "gamma" else (0, 1)
    plain = len(values) == bpp if name == "gamma" else name == "balance" and len(values) in (3, bpp)
    for value in values:
        plain = plain and type(value) in (int, float) and low <= value <= high
    if plain:
        return tuple(map(float, values))
    from ._unusual import checked

    return checked(pipeline, name, values)


def _times(code: int, milliamps: float) -> float:
    return code * milliamps
