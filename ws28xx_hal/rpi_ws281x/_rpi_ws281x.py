"""The calls and constants of rpi_ws281x's C driver. Each channel is a Strip, with its budget.

Drawing on None does nothing: luma.led_matrix does so at exit, after it has freed its structures.
"""

from __future__ import annotations

import sys
from array import array
from collections.abc import Callable, Sequence
from operator import attrgetter, index
from typing import TYPE_CHECKING

from .._chip import Chip
from .._linux.ws281x_block import DriverError
from .._power.supply import Supply
from . import _structs
from ._structs import Channel, Controller, Extras, LedData

if TYPE_CHECKING:
    from .._contracts import Output

# A strip type's bytes are the shifts of the fourth, first, second and third channel sent.
WS2811_STRIP_RGB, SK6812_STRIP_RGBW = 0x100800, 0x18100800
WS2811_STRIP_RBG, SK6812_STRIP_RBGW = 0x100008, 0x18100008
WS2811_STRIP_GRB, SK6812_STRIP_GRBW = 0x081000, 0x18081000
WS2811_STRIP_GBR, SK6812_STRIP_GBRW = 0x080010, 0x18080010
WS2811_STRIP_BRG, SK6812_STRIP_BRGW = 0x001008, 0x18001008
WS2811_STRIP_BGR, SK6812_STRIP_BGRW = 0x000810, 0x18000810
WS2812_STRIP = SK6812_STRIP = WS2811_STRIP_GRB
SK6812W_STRIP = SK6812_STRIP_GRBW
SK6812_SHIFT_WMASK = _structs.WHITE_MASK - (1 << 32)  # the extension gives it as a signed int
WS2811_TARGET_FREQ = 800000

WS2811_SUCCESS = 0
WS2811_ERROR_GENERIC = -1
WS2811_ERROR_OUT_OF_MEMORY = -2
WS2811_ERROR_HW_NOT_SUPPORTED = -3
WS2811_ERROR_MEM_LOCK = -4
WS2811_ERROR_MMAP = -5
WS2811_ERROR_MAP_REGISTERS = -6
WS2811_ERROR_GPIO_INIT = -7
WS2811_ERROR_PWM_SETUP = -8
WS2811_ERROR_MAILBOX_DEVICE = -9
WS2811_ERROR_DMA = -10
WS2811_ERROR_ILLEGAL_GPIO = -11
WS2811_ERROR_PCM_SETUP = -12
WS2811_ERROR_SPI_SETUP = -13
WS2811_ERROR_SPI_TRANSFER = -14
WS2811_RETURN_STATE_COUNT = -13  # as in C, where it follows the last code

# What each code means. A failure replaces its code's text with the cause and the fix.
_meanings = {
    value: name.removeprefix("WS2811_").removeprefix("ERROR_").replace("_", " ").capitalize()
    for name, value in list(globals().items())
    if name.startswith(("WS2811_ERROR_", "WS2811_SUCCESS"))
}
_INT_MAX, _UINT_MAX = 2**31 - 1, 2**32 - 1


def _attempt(call: str, action: Callable[[], None]) -> int:
    """The code for how ``action`` went. Many programs print only that, so the cause is shown."""
    try:
        action()
    except (OSError, RuntimeError, ValueError) as error:
        code = error.code if isinstance(error, DriverError) else WS2811_ERROR_GENERIC
        _meanings[code] = str(error)
        print(f"{call}: {error}", file=sys.stderr)
        return code
    return WS2811_SUCCESS


def _setter(
    name: str, allowed: range, fix: str = ""
) -> Callable[[Channel | Controller, int], None]:
    def set_field(struct: Channel | Controller, value: int) -> None:
        if index(value) not in allowed:
            span = fix or f"from {allowed[0]} to {allowed[-1]}"
            raise OverflowError(f"{name} must be {span}, not {value}")
        setattr(struct, name, index(value))

    return set_field


def _shift_setter(name: str) -> Callable[[Channel, int], None]:
    return _setter(name, range(0, 32, 8), "0, 8, 16 or 24")


def new_ws2811_t(
    *,
    output: Output | None = None,
    chip: Chip | str | None = None,
    max_milliamps: float | str | None = None,
    supply: Supply | None = None,
) -> Controller:
    """A ``ws2811_t``. The keywords are those of :class:`PixelStrip`, and apply to each channel."""
    settings = {"max_milliamps": max_milliamps, "dither": None, "white": None}
    extras = Extras(output, chip, supply, settings)
    return Controller(Channel(extras), Channel(extras))


def delete_ws2811_t(ws2811: Controller) -> None:
    """Nothing needs freeing."""


def new_ws2811_channel_t() -> Channel:
    return new_ws2811_t().channel[0]


def delete_ws2811_channel_t(channel: Channel) -> None:
    """Nothing needs freeing."""


def ws2811_init(ws2811: Controller) -> int:
    """Claim the outputs, and clear the pixels."""
    for channel in ws2811.channel:
        channel.clear()
    return _attempt("ws2811_init", ws2811.open)


def ws2811_render(ws2811: Controller | None) -> int:
    """Send both channels' pixels, within their budgets."""
    return _attempt("ws2811_render", ws2811.show) if ws2811 else WS2811_SUCCESS


def ws2811_wait(ws2811: Controller) -> int:
    """Return once the LEDs have latched the last frame."""
    first, second = ws2811.channel
    return _attempt("ws2811_wait", first.wait) or _attempt("ws2811_wait", second.wait)


def ws2811_fini(ws2811: Controller) -> None:
    """Release the outputs. The LEDs stay lit, unless the program gave them a Supply."""
    ws2811.close()


def ws2811_get_return_t_str(state: int) -> str:
    return _meanings.get(state, "")


def ws2811_set_custom_gamma_factor(ws2811: Controller, gamma_factor: float) -> None:
    """Fill the channels' gamma tables with a power curve. One with no table yet is left out."""
    exponent = gamma_factor if gamma_factor > 0 else 1
    fractions = array("f", [code / 255 for code in range(256)])  # C divides in single precision
    table = bytes(int(fraction**exponent * 255 + 0.5) for fraction in fractions)
    for channel in ws2811.channel:
        if channel.gamma:
            channel.gamma = table


def ws2811_channel_get(ws2811: Controller, channelnum: int) -> Channel:
    if channelnum not in (0, 1):
        raise IndexError(f"the channel must be 0 or 1, not {channelnum!r}")
    return ws2811.channel[channelnum]


def ws2811_led_get(channel: Channel, lednum: int) -> int:
    return channel.leds[lednum] if 0 <= lednum < len(channel.leds) else _structs.PAST_THE_END


def ws2811_led_set(channel: Channel | None, lednum: int, color: int) -> int:
    if channel is None or not 0 <= lednum < len(channel.leds):
        return WS2811_ERROR_GENERIC
    channel.leds[lednum] = color
    return WS2811_SUCCESS


def ws2811_channel_t_gamma_get(channel: Channel) -> list[int]:
    return list(channel.gamma or _structs.UNCORRECTED)


def ws2811_channel_t_gamma_set(channel: Channel, gamma: Sequence[int]) -> None:
    channel.gamma = _structs.checked_table(gamma)


def ws2811_channel_t_leds_get(channel: Channel) -> LedData:
    return LedData(channel)


def ws2811_channel_t_leds_set(channel: Channel, leds: LedData) -> None:
    """Show the pixels of another channel of the same length."""
    if not isinstance(leds, LedData) or len(leds) != len(channel.leds):
        raise TypeError("leds must come from ws2811_channel_t_leds_get, for as many LEDs")
    channel.leds = leds.channel.leds


def ws2811_t_channel_get(ws2811: Controller) -> Channel:
    """In C, the start of the array of channels."""
    return ws2811.channel[0]


def ws2811_t_channel_set(ws2811: Controller, channel: Channel) -> None:
    ws2811.channel[0] = channel


def ws2811_t_device_set(ws2811: Controller, device: object) -> None:
    ws2811.device = device


def ws2811_t_rpi_hw_set(ws2811: Controller, rpi_hw: object) -> None:
    ws2811.rpi_hw = rpi_hw


_INT = range(-_INT_MAX - 1, _INT_MAX + 1)
ws2811_channel_t_gpionum_set = _setter("gpionum", _INT)
ws2811_channel_t_invert_set = _setter("invert", _INT)
ws2811_channel_t_count_set = _setter("count", range(_structs.MOST_PIXELS + 1))
ws2811_channel_t_strip_type_set = _setter("strip_type", range(_INT_MAX + 1))
ws2811_channel_t_brightness_set = _setter("brightness", range(256))
ws2811_channel_t_rshift_set = _shift_setter("rshift")
ws2811_channel_t_gshift_set = _shift_setter("gshift")
ws2811_channel_t_bshift_set = _shift_setter("bshift")
ws2811_channel_t_wshift_set = _shift_setter("wshift")
ws2811_t_freq_set = _setter("freq", range(_UINT_MAX + 1))
ws2811_t_dmanum_set = _setter("dmanum", _INT)
ws2811_t_render_wait_time_set = _setter("render_wait_time", range(_UINT_MAX + 1))

ws2811_channel_t_gpionum_get = attrgetter("gpionum")
ws2811_channel_t_invert_get = attrgetter("invert")
ws2811_channel_t_count_get = attrgetter("count")
ws2811_channel_t_strip_type_get = attrgetter("strip_type")
ws2811_channel_t_brightness_get = attrgetter("brightness")
ws2811_channel_t_rshift_get = attrgetter("rshift")
ws2811_channel_t_gshift_get = attrgetter("gshift")
ws2811_channel_t_bshift_get = attrgetter("bshift")
ws2811_channel_t_wshift_get = attrgetter("wshift")
ws2811_t_freq_get = attrgetter("freq")
ws2811_t_dmanum_get = attrgetter("dmanum")
ws2811_t_render_wait_time_get = attrgetter("render_wait_time")
ws2811_t_device_get = attrgetter("device")
ws2811_t_rpi_hw_get = attrgetter("rpi_hw")

if not TYPE_CHECKING:  # a checker cannot read a computed list, and without one takes every name
    __all__ = [name for name in dir() if name.startswith(("WS281", "SK6812")) or "ws2811_" in name]
