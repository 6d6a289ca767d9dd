"""The small edition's Strip: settings, the budget, and the way to the pin.

Calls nest as little as they can: a Trinket that is two imports deep has stack for four or five.
"""

import sys
import time
from array import array
from collections import namedtuple

import board
from digitalio import DigitalInOut
from micropython import const
from neopixel_write import neopixel_write

from . import PixelBuf

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from ws28xx_hal._chip import Chip

    from ._channels import ChannelEngine
    from .backends.neopixel_write import NeoPixelWriteBackend

    #: The values that a chip charges for, each lot with its mA at code 255.
    Charges = list[tuple[Sequence[int], float]]

# A curve gives each value's code in 64ths, and a scale is in 65536ths. Their product is rounded
# once, and stays under 2**30, which is as far as these boards count.
_TOP_OF_CURVE = const(255 * 64)
_FULL_SCALE = const(65536)
_SHIFT = const(22)
_HALF = const(1 << 21)

Power = namedtuple("Power", ("demand_milliamps", "milliamps", "watts", "limited"))


def _curve(gamma: float) -> "Sequence[int]":
    table = array("H", range(256))
    for value in range(256):
        table[value] = int((value / 255) ** gamma * _TOP_OF_CURVE + 0.5)
    return table


class _Pipeline:
    """A strip's chip, settings and pin. Prices are in mA, and leave idle current out.

    Its curve and its methods serve a built-in chip with one gamma and no balance. For anything
    else, ``engine`` stands in for them.
    """

    brightness: float
    gamma: "float | tuple[float, ...]"
    balance: "tuple[float, ...] | None" = None
    max_milliamps: "float | None"
    curve: "Sequence[int]"
    engine: "ChannelEngine | None"
    pin: "Any" = None  # the DigitalInOut, while the strip is open
    backend: "NeoPixelWriteBackend | None" = None  # a bare pin needs none
    demand = sent = 0.0  # the last frame's price before the cap, and after it

    def __init__(self, chip: "Chip | str", order: "str | None", n: int) -> None:
        import ws28xx_hal._currents

        name = getattr(chip, "_ws28xx_sheet", chip)
        self.built_in = name != ""
        if self.built_in:
            row = ws28xx_hal._currents.figures(name)
        else:
            from ._unusual import own_figures

            row = own_figures(chip)
        del ws28xx_hal._currents, sys.modules["ws28xx_hal._currents"]  # its table would keep 1 kB
        _, own_order, self.volts, self.model, idle, self.currents = row
        self.order = order or own_order
        self.chip = chip
        self.idle = n * idle
        self.frame = bytearray(n * len(self.order))

    def charges(self, pixels: "Sequence[int]") -> "Charges":
        order, currents = self.order, self.currents
        if self.model == "max":  # a pixel draws what its brightest channel does
            pixels = bytes(map(max, *[iter(pixels)] * len(order)))
        charges = [(pixels, currents[0])]
        if "W" in order and currents[-1] != currents[0]:  # a white die that draws more
            whites = bytearray()
            for at in range(order.find("W"), len(pixels), 4):
                whites.append(pixels[at])
            charges.append((whites, currents[-1] - currents[0]))
        return charges

    def price(self, charges: "Charges", scale: int) -> float:
        curve, price = self.curve, 0.0
        for values, milliamps in charges:
            codes = 0
            for value in values:
                codes += curve[value] * scale + _HALF >> _SHIFT
            price += codes * milliamps
        return price / 255

    def draw(self, pixels: "Sequence[int]", scale: int) -> None:
        curve, frame, at = self.curve, self.frame, 0
        for value in pixels:
            frame[at] = curve[value] * scale + _HALF >> _SHIFT
            at += 1


class _Setting:
    """An attribute of Strip that its pipeline keeps. A property takes four times the heap."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, strip: "Strip | None", kind: object) -> "Any":
        if strip is None:
            return self
        if self.name == "dither" or self.name == "white":
            return getattr(strip, "_ws28xx" + self.name, None)
        return getattr(strip._ws28xx, self.name)

    def __set__(self, strip: "Strip", value: "Any") -> None:
        name = self.name
        if name == "dither" or name == "white":
            from ._errors import own_value

            setattr(strip, "_ws28xx" + name, own_value(strip, name, value))
            return

        pipeline, plain = strip._ws28xx, type(value) in (int, float)
        if name == "brightness":
            near = plain and -1e-6 <= value <= 1.000001  # a fade may end a hair outside
            if near or (strip._ws28xx_clamps and not isinstance(value, str)):
                value = min(max(value, 0), 1)
            plain = plain and 0 <= value <= 1
        elif name == "gamma":
            plain = plain and 0.01 <= value <= 10
        else:
            plain = plain and name == "max_milliamps" and pipeline.idle <= value <= 1e9
        if plain:
            value = float(value)
        elif type(value) in (tuple, list):
            from ._channels import per_channel

            value = per_channel(pipeline, name, value)
        elif value is not None or name == "brightness" or name == "gamma":
            from ._unusual import checked

            value = checked(pipeline, name, value)

        changed = value != getattr(pipeline, name, None)
        if changed and (name == "gamma" or name == "balance"):
            gamma = value if name == "gamma" else pipeline.gamma
            balance = value if name == "balance" else pipeline.balance
            if pipeline.built_in and not balance and type(gamma) is float:
                pipeline.curve, pipeline.engine = _curve(gamma), None
            else:
                from ._channels import ChannelEngine

                pipeline.engine = ChannelEngine(pipeline, gamma, balance, _curve)
        setattr(pipeline, name, value)
        if strip.auto_write and (changed or name != "brightness"):
            strip.show()


class Strip(PixelBuf):
    """As the full edition's Strip, which documents the arguments."""

    brightness = _Setting("brightness")
    gamma = _Setting("gamma")
    balance = _Setting("balance")
    max_milliamps = _Setting("max_milliamps")
    dither = _Setting("dither")
    white = _Setting("white")
    _ws28xx_clamps = False  # whether a brightness outside 0 to 1 is clamped, rather than refused

    def __init__(
        self,
        output: "Any",
        n: int,
        *,
        chip: "Chip | str" = "WS2812B",
        order: "str | None" = None,
        brightness: float = 1.0,
        gamma: "float | Sequence[float]" = 1.0,
        balance: "Sequence[float] | None" = None,
        max_milliamps: "float | str | None" = None,
        supply: None = None,
        auto_write: bool = False,
        dither: None = None,
        white: None = None,
        white_kelvin: None = None,
    ) -> None:
        if type(self).max_milliamps is not Strip.max_milliamps:
            from ._errors import hidden_cap

            raise hidden_cap()
        if supply or dither or white or white_kelvin:
            from ._errors import refuse

            refuse(supply=supply, dither=dither, white=white, white_kelvin=white_kelvin)
        if type(n) is not int or not 0 < n <= 1000000:
            from ._unusual import pixel_count

            n = pixel_count(n)
        if order is not None and "".join(sorted(str(order))) not in ("BGR", "BGRW"):
            from ._unusual import color_order

            order = color_order(order)
        self._ws28xx = pipeline = _Pipeline(chip, order, n)
        super().__init__(n, byteorder=pipeline.order)
        Strip.brightness.__set__(self, brightness)  # takes less stack than an assignment
        Strip.gamma.__set__(self, gamma)
        Strip.balance.__set__(self, balance)
        Strip.max_milliamps.__set__(self, max_milliamps)

        # Some boards feed their own pixel from a GPIO, which the backend switches on.
        fed = hasattr(board, "NEOPIXEL_POWER") or hasattr(board, "NEOPIXEL_POWER_INVERTED")
        if not (fed and output is getattr(board, "NEOPIXEL", None)):
            try:
                pipeline.pin = DigitalInOut(output)
                pipeline.pin.switch_to_output()
            except (TypeError, ValueError):
                pass  # not a free pin: the backend reads it, or says what is wrong
        if not pipeline.pin:
            from .backends.neopixel_write import _attach

            _attach(pipeline, output)
        self.auto_write = auto_write

    @property
    def chip(self) -> "Chip":
        from ws28xx_hal._chip import get

        return get(self._ws28xx.chip)

    @property
    def backend(self) -> "NeoPixelWriteBackend":
        from .backends.neopixel_write import _backend_of

        return _backend_of(self._ws28xx)

    @property
    def power(self) -> Power:
        pipeline = self._ws28xx
        demand, sent = pipeline.demand + pipeline.idle, pipeline.sent + pipeline.idle
        return Power(demand, sent, sent * pipeline.volts / 1000, sent < demand)

    def load(self, data: "Any", start: int = 0) -> None:
        from ._load import load

        load(self, data, start)

    def deinit(self) -> None:
        pipeline = self._ws28xx
        if pipeline.pin:
            (pipeline.engine or pipeline).draw(pipeline.frame, 0)  # needs no memory
            neopixel_write(pipeline.pin, pipeline.frame)
            time.sleep(0.002)  # lets it latch: a pin that is let go may not stay low
            (pipeline.backend or pipeline.pin).deinit()
            pipeline.pin = None
            pipeline.demand = pipeline.sent = 0.0
            self.auto_write = False
            super().fill(0)
            self.auto_write = True  # so that a later write reaches _transmit, which refuses it

    def __enter__(self) -> "Strip":
        return self

    def __exit__(self, *args: object) -> None:
        self.deinit()

    def _transmit(self, buffer: "Sequence[int]") -> None:
        pipeline = self._ws28xx
        if not pipeline.pin or len(buffer) != len(pipeline.frame):
            from ._errors import cannot_show

            raise cannot_show(pipeline, buffer)
        engine = pipeline.engine or pipeline
        charges = engine.charges(buffer)
        scale = -int(-_FULL_SCALE * pipeline.brightness // 1)  # rounded up, so that half codes are
        demand = sent = engine.price(charges, scale)

        # Floats here have 22 bits, so a few millionths of the cap are held back for their rounding.
        cap = pipeline.max_milliamps
        limit = demand if cap is None else max(0, cap - pipeline.idle - cap * 4e-6)
        if demand > limit:
            # Find the highest code for the brightest value at which the frame fits. Start from an
            # estimate, stride out until the answer is bracketed, and then halve the bracket.
            top = engine.curve[max(buffer)]
            fits, fails = 0, (top * scale >> _SHIFT) + 1
            code, stride = int(top * scale * limit / demand) >> _SHIFT, 1
            scale = sent = 0
            while fails - fits > 1:
                if not fits < code < fails:
                    code = (fits + fails) // 2
                tried = (code << _SHIFT) // top
                price = engine.price(charges, tried)
                if price > limit:
                    fails = code
                    code -= stride
                else:
                    fits, scale, sent = code, tried, price
                    code += stride
                stride *= 2

        engine.draw(buffer, scale)
        neopixel_write(pipeline.pin, pipeline.frame)
        pipeline.demand, pipeline.sent = demand, sent
