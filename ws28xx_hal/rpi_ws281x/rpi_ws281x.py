"""The classes of rpi_ws281x."""

from __future__ import annotations

import atexit
import sys
import warnings
from array import array
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

from .._chip import Chip
from .._input.checks import whole
from .._input.options import Guarded
from .._input.own import is_mode, is_ours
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


def _is_standing_in() -> bool:
    """Whether the program asked for rpi_ws281x itself, and so knows nothing of our options."""
    return getattr(sys.modules.get("rpi_ws281x"), "PixelStrip", None) is PixelStrip


class PixelStrip(Guarded):
    """As ``rpi_ws281x.PixelStrip``. The pin decides the PWM channel, whatever ``channel`` says.

    ``output`` is any that :class:`~ws28xx_hal.Strip` takes, in place of ``pin``. The keywords
    that follow it are Strip's.
    """

    _ws28xx_right_way = "use setBrightness, setGamma, or the arguments of a new PixelStrip"
    __stand_in: Strip | None = None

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
        if not isinstance(type(self).max_milliamps, property):
            raise AttributeError(
                "a subclass's own max_milliamps would hide the cap: "
                + "pass it on, as in super().__init__(..., max_milliamps=500)"
            )
        if gamma is None and isinstance(strip_type, list):  # where an old fork took the table
            gamma, strip_type = strip_type, None
        settings = self.__settings  # a subclass may have assigned some already
        given = {"max_milliamps": max_milliamps, "dither": dither, "white": white}
        given["white_kelvin"] = white_kelvin
        settings.update({name: value for name, value in given.items() if value is not None})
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

    def __setattr__(self, name: str, value: object) -> None:
        try:
            super().__setattr__(name, value)
        except AttributeError as error:
            if isinstance(getattr(type(self), name, None), property) or not _is_standing_in():
                raise
            warnings.warn(f"{error}; as in rpi_ws281x, this does nothing", stacklevel=2)
            vars(self)[name] = value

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

    @cached_property
    def __settings(self) -> dict[str, Any]:
        """The keywords for its Strips."""
        return {"max_milliamps": None, "dither": None, "white": None}

    @cached_property
    def __own(self) -> dict[str, Any]:
        """What a program keeps under a name of ours."""
        return {}

    @property
    def __strip(self) -> Strip | None:
        """None until our constructor has run."""
        if self.__stand_in is None or self.__channel.strip is None:
            return self.__stand_in
        return self.__channel.strip

    def __read(self, name: str) -> Any:
        if name in self.__own:
            return self.__own[name]
        return self.__settings.get(name) if self.__strip is None else getattr(self.__strip, name)

    def __change(self, name: str, value: object) -> None:
        if self.__strip is not None:
            setattr(self.__strip, name, value)
        self.__settings[name] = value
        self.__own.pop(name, None)

    def __assign_mode(self, name: str, value: object) -> None:
        ours = isinstance(value, str) or not _is_standing_in()
        if ours and is_mode(self, name, value):
            self.__change(name, value)
        else:
            if value is False or value is None:  # whoever it is meant for, that is off
                self.__change(name, None)
            self.__own[name] = value

    @property
    def max_milliamps(self) -> float | None:
        """As :attr:`Strip.max_milliamps <ws28xx_hal.Strip.max_milliamps>`."""
        return self.__read("max_milliamps")

    @max_milliamps.setter
    def max_milliamps(self, value: float | str | None) -> None:
        self.__change("max_milliamps", value)

    @property
    def dither(self) -> str | None:
        """As :attr:`Strip.dither <ws28xx_hal.Strip.dither>`."""
        return self.__read("dither")

    @dither.setter
    def dither(self, value: str | None) -> None:
        self.__assign_mode("dither", value)

    @property
    def white(self) -> str | None:
        """As :attr:`Strip.white <ws28xx_hal.Strip.white>`."""
        return self.__read("white")

    @white.setter
    def white(self, value: str | None) -> None:
        self.__assign_mode("white", value)

    @property
    def power(self) -> Power:
        """The modelled draw of the last frame shown: see :class:`Power`."""
        return self.__read("power")

    @power.setter
    def power(self, value: object) -> None:
        if is_ours(self) and not _is_standing_in():
            raise AttributeError("a PixelStrip's power is a reading: set max_milliamps to limit it")
        self.__own["power"] = value

    def begin(self) -> None:
        """Claim the output. If that is done already, clear the pixels."""
        try:
            self.__controller.open()
        except (OSError, ValueError) as error:
            raise also(error, RuntimeError) from error  # which is what programs catch here
        if type(self)._cleanup is not PixelStrip._cleanup:  # rpi_ws281x calls a subclass's at exit
            atexit.unregister(self._cleanup)
            atexit.register(self._cleanup)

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
