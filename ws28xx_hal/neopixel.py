"""Adafruit's ``neopixel`` and ``neopixel_spi`` interfaces, on a Strip."""

from . import __version__ as __version__
from ._chip import get as get_chip
from ._strip import Strip, set_brightness

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._contracts import Bus, Output, Pin

__all__ = ["BGR", "GRB", "GRBW", "RGB", "RGBW", "NeoPixel", "NeoPixel_SPI"]

RGB = "RGB"
GRB = "GRB"
BGR = "BGR"
RGBW = "RGBW"
GRBW = "GRBW"


def _settle(
    bpp: int, pixel_order: "str | tuple[int, ...] | None", options: "dict[str, Any]"
) -> None:
    """Fill in the ``order`` and ``chip`` that Adafruit's arguments stand for."""
    order = pixel_order or options.get("order")
    if isinstance(order, tuple):
        order = "".join([RGBW[i : i + 1] or "?" for i in order])  # Strip refuses a wrong one
    if "chip" not in options:
        if "W" in str(order).upper() if order else bpp != 3:
            options["chip"] = "SK6812_RGBW"
    elif not order and bpp != 3:
        order = get_chip(options["chip"]).order
        if len(order) == 3:
            order += "W"
    options["order"] = order


class NeoPixel(Strip):
    """As ``neopixel.NeoPixel``.

    ``pin`` may be any output that :class:`~ws28xx_hal.Strip` takes, and ``options`` are Strip's
    keywords: ``chip``, ``gamma``, ``balance``, ``max_milliamps``, ``supply``, ``dither``,
    ``white`` and ``white_kelvin``.
    """

    #: The data pin's ``DigitalInOut`` with neopixel_write, else None.
    pin: "Pin" = None

    def __init__(
        self,
        pin: "Output",
        n: int,
        *,
        bpp: int = 3,
        brightness: float = 1.0,
        auto_write: bool = True,
        pixel_order: "str | tuple[int, ...] | None" = None,
        **options: "Any",
    ) -> None:
        _settle(bpp, pixel_order, options)
        super().__init__(pin, n, brightness=brightness, auto_write=auto_write, **options)
        self.pin = getattr(self.backend, "pin", None)

    @property
    def n(self) -> int:
        """The number of pixels."""
        return len(self)

    def write(self) -> None:
        """The old name of ``show``."""
        self.show()

    def __repr__(self) -> str:
        return repr(list(self))

    @property
    def brightness(self) -> float:
        """As a Strip's, but a number outside 0 to 1 is clamped, as Adafruit's is."""
        return self._ws28xx.brightness

    @brightness.setter
    def brightness(self, value: "float | str") -> None:
        set_brightness(self, value if isinstance(value, str) else min(max(value, 0), 1))


class NeoPixel_SPI(NeoPixel):
    """As ``neopixel_spi.NeoPixel_SPI``.

    The waveform is solved for the chip, so ``bit0`` and ``bit1`` do not shape it; patterns that
    start low and end high ask for an inverted one. A ``frequency`` near 3.2 MHz asks for 400 kHz
    pixels, unless ``chip`` is given. ``reset_time`` counts where it is over 300 us.
    """

    def __init__(
        self,
        spi: "Bus",
        n: int,
        *,
        bpp: int = 3,
        brightness: float = 1.0,
        auto_write: bool = True,
        pixel_order: "str | tuple[int, ...] | None" = None,
        frequency: int = 6400000,
        reset_time: float = 80e-6,
        bit0: int = 0b11000000,
        bit1: int = 0b11110000,
        **options: "Any",
    ) -> None:
        from .backends._adafruit_spi import adapt

        named = "chip" in options
        _settle(bpp, pixel_order, options)
        spi = adapt(spi, options, 0 if named else frequency, reset_time, bit0, bit1)
        super().__init__(spi, n, brightness=brightness, auto_write=auto_write, **options)
