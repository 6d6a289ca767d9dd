"""The classes of rpi_ws281x."""

from __future__ import annotations

import warnings
from array import array
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, overload

from .._chip import Chip
from .._input.checks import whole
from .._input.options import refuse_dead_options
from .._power.reading import Power
from .._power.supply import Supply
from .._strip import Strip
from . import _rpi_ws281x as ws
from ._errors import also
from ._structs import (
    LAST_GPIO,
    MOST_PIXELS,
    PAST_THE_END,
    UNCORRECTED,
    Channel,
    Controller,
    Extras,
    LedData,
    checked_frequency,
    checked_table,
)

if TYPE_CHECKING:
    from .._contracts import Output

__all__ = ["RGBW", "Adafruit_NeoPixel", "Color", "PixelStrip", "ws"]


class RGBW(int):
    """A colour as the int 0xWWRRGGBB, with its channels as ``r``, ``g``, ``b`` and ``w``."""

    def __new__(
        cls, r: int, g: int | None = None, b: int | None = None, w: int | None = None
    ) -> RGBW:
        if g is None and b is None and w is None:
            return int.__new__(cls, r)
        if g is None or b is None:
            raise TypeError("RGBW takes one packed colour, or r, g, b and perhaps w")
        return int.__new__(cls, (w or 0) << 24 | r << 16 | g << 8 | b)

    r = property(lambda self: self >> 16 & 255)
    g = property(lambda self: self >> 8 & 255)
    b = property(lambda self: self & 255)
    w = property(lambda self: self >> 24 & 255)


def Color(red: int, green: int, blue: int, white: int = 0) -> RGBW:
    """The colour with these channels, each from 0 to 255."""
    return int.__new__(RGBW, white << 24 | red << 16 | green << 8 | blue)


def _checked_brightness(brightness: int) -> int:
    try:
        return whole("brightness", brightness, 0, 255)
    except ValueError as error:
        raise also(error, OverflowError) from None


@refuse_dead_options
class PixelStrip:
    """As ``rpi_ws281x.PixelStrip``. The pin decides the PWM channel, whatever ``channel`` says.

    ``output`` is any that :class:`~ws28xx_hal.Strip` takes, in place of ``pin``. The keywords
    that follow it are Strip's.
    """

    _right_way = "use setBrightness, setGamma, or the arguments of a new PixelStrip"

    def __init__(
        self,
        num: int,
        pin: int,
        freq_hz: float = 800000,
        dma: int = 10,
        invert: bool = False,
        brightness: int = 255,
        channel: int = 0,
        strip_type: int | list[int] | None = None,
        gamma: Sequence[int] | None = None,
        *,
        output: Output | None = None,
        chip: Chip | str | None = None,
        max_milliamps: float | str | None = None,
        supply: Supply | None = None,
        dither: str | None = None,
        white: str | None = None,
        white_kelvin: float | str | None = None,
    ) -> None:
        if gamma is None and isinstance(strip_type, list):  # where an old fork took the table
            gamma, strip_type = strip_type, None
        settings = {"max_milliamps": max_milliamps, "dither": dither, "white": white}
        if white_kelvin is not None:
            settings["white_kelvin"] = white_kelvin
        extras = Extras(output, chip, supply, settings)
        self.__controller = controller = Controller(Channel(extras), Channel(extras))
        controller.freq, controller.dmanum = checked_frequency(freq_hz), dma

        self.__channel = mine = controller.channel[1 if channel == 1 else 0]
        mine.count = self.size = whole("the pixel count", num, 1, MOST_PIXELS)
        mine.gpionum = whole("pin", pin, 0, LAST_GPIO) if output is None else pin
        mine.invert = int(bool(invert))
        mine.brightness = _checked_brightness(brightness)
        mine.gamma = UNCORRECTED if gamma is None else checked_table(gamma)
        if strip_type is not None:
            mine.strip_type = whole("strip_type", strip_type or ws.WS2811_STRIP_RGB, 0, 2**32 - 1)
        elif chip is None:
            mine.strip_type = ws.WS2811_STRIP_GRB
        mine.resize()
        # Until begin() claims the output, this stands in, and checks the options.
        self.__stand_in = Strip("mock", mine.count, **mine.keywords(controller.freq))

    # Programs reach the C layer through these three. A subclass may replace them with its own.
    @cached_property
    def _leds(self) -> Controller:
        return self.__controller

    @cached_property
    def _channel(self) -> Channel:
        return self.__channel

    @cached_property
    def _led_data(self) -> LedData:
        return LedData(self.__channel)

    @property
    def __strip(self) -> Strip:
        return self.__stand_in if self.__channel.strip is None else self.__channel.strip

    def __change(self, name: str, value: object) -> None:
        setattr(self.__strip, name, value)
        self.__channel.extras.settings[name] = value

    @property
    def max_milliamps(self) -> float | None:
        """As :attr:`Strip.max_milliamps <ws28xx_hal.Strip.max_milliamps>`."""
        return self.__strip.max_milliamps

    @max_milliamps.setter
    def max_milliamps(self, value: float | str | None) -> None:
        self.__change("max_milliamps", value)

    @property
    def dither(self) -> str | None:
        """As :attr:`Strip.dither <ws28xx_hal.Strip.dither>`."""
        return self.__strip.dither

    @dither.setter
    def dither(self, value: str | None) -> None:
        self.__change("dither", value)

    @property
    def white(self) -> str | None:
        """As :attr:`Strip.white <ws28xx_hal.Strip.white>`."""
        return self.__strip.white

    @white.setter
    def white(self, value: str | None) -> None:
        self.__change("white", value)

    @property
    def power(self) -> Power:
        """The modelled draw of the last frame shown: see :class:`Power`."""
        return self.__strip.power

    def begin(self) -> None:
        """Claim the output. If that is done already, clear the pixels."""
        try:
            self.__controller.open()
        except (OSError, ValueError) as error:
            raise also(error, RuntimeError) from error  # which is what programs catch here

    def show(self) -> None:
        """Send the pixels, scaled by the brightness, through the gamma table, within the budget."""
        try:
            self.__controller.show()
        except OSError as error:
            raise also(error, RuntimeError) from error

    def __len__(self) -> int:
        return self.__channel.count

    def __iter__(self) -> Iterator[int]:
        return iter(self.__channel.leds)

    @overload
    def __getitem__(self, pos: int) -> int: ...

    @overload
    def __getitem__(self, pos: slice) -> list[int]: ...

    def __getitem__(self, pos: int | slice) -> int | list[int]:
        leds = self.__channel.leds
        if isinstance(pos, slice):
            return leds[pos].tolist()
        return leds[pos] if 0 <= pos < len(leds) else PAST_THE_END

    def __setitem__(self, pos: int | slice, value: int) -> None:
        leds = self.__channel.leds
        try:
            if type(pos) is slice:
                leds[pos] = array("I", [value]) * len(range(len(leds))[pos])
            elif pos >= 0:
                leds[pos] = value
        except IndexError:
            pass
        except (TypeError, OverflowError) as error:
            raise type(error)(
                f"cannot set pixel {pos!r} to {value!r}: give a whole number for the pixel, and "
                + "Color(red, green, blue) with each from 0 to 255"
            ) from None

    def setPixelColor(self, n: int, color: int) -> None:
        """Set pixel ``n``. Past either end, nothing happens."""
        self[n] = color

    def setPixelColorRGB(self, n: int, red: int, green: int, blue: int, white: int = 0) -> None:
        """Set pixel ``n`` from its channels."""
        self.setPixelColor(n, Color(red, green, blue, white))

    def getPixelColor(self, n: int) -> int:
        """Pixel ``n`` as it was set, or 0xFFFFFFFF past either end."""
        return self[n]

    def getPixelColorRGB(self, n: int) -> RGBW:
        """Pixel ``n`` as an :class:`RGBW`."""
        return RGBW(self[n])

    getPixelColorRGBW = getPixelColorRGB

    def getPixels(self) -> list[int]:
        """A copy of all the pixels."""
        return self[:]

    def numPixels(self) -> int:
        """The number of pixels."""
        return len(self)

    def getBrightness(self) -> int:
        """The brightness, from 0 to 255."""
        return self.__channel.brightness

    def setBrightness(self, brightness: int) -> None:
        """Scale later frames by ``brightness``, from 0 to 255, before the gamma table."""
        self.__channel.brightness = _checked_brightness(brightness)

    def setGamma(self, gamma: list[int]) -> None:
        """Look up each code of later frames in ``gamma``, a list of 256."""
        if type(gamma) is list and len(gamma) == 256:
            self.__channel.gamma = checked_table(gamma)
        else:
            warnings.warn("setGamma ignores all but a list of 256 ints", stacklevel=2)

    def _cleanup(self) -> None:
        """Release the output, after any show that this interrupts. Programs call it by name."""
        self.__controller.close()


class Adafruit_NeoPixel(PixelStrip):
    """The old name of :class:`PixelStrip`."""
