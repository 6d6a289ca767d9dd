"""Adafruit's ``neopixel`` interface, on the small edition's Strip."""

from . import Strip
from . import __version__ as __version__

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

RGB = "RGB"
GRB = "GRB"
BGR = "BGR"
RGBW = "RGBW"
GRBW = "GRBW"


class NeoPixel(Strip):
    """As ``neopixel.NeoPixel``. ``options`` are Strip's keywords."""

    _ws28xx_clamps = True

    def __init__(
        self,
        pin: "Any",
        n: int,
        *,
        bpp: int = 3,
        brightness: float = 1.0,
        auto_write: bool = True,
        pixel_order: "str | tuple[int, ...] | None" = None,
        **options: "Any",
    ) -> None:
        order = pixel_order or options.get("order")
        if isinstance(order, tuple) or (not order and bpp != 3 and "chip" in options):
            from ._unusual import adafruit_order

            order = adafruit_order(order, options)
        if ("W" in str(order).upper()) if order else bpp != 3:
            options.setdefault("chip", "SK6812_RGBW")
        options["order"] = order
        super().__init__(pin, n, brightness=brightness, auto_write=auto_write, **options)
        self.pin = self._ws28xx.pin

    @property
    def n(self) -> int:
        return len(self)

    def write(self) -> None:
        self.show()

    def __repr__(self) -> str:
        return repr(list(self))


def __getattr__(name: str) -> object:
    from ._errors import rest_of_neopixel

    return rest_of_neopixel(name)
