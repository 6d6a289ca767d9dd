"""The strips that a launched program gets: ours, with the command line's settings, on a Tap."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from .. import _strip, chips, neopixel
from .places import Place, gpio_place, place_of
from .session import Session

if TYPE_CHECKING:
    from .._contracts import Output


def _with_chip(name: str, options: dict[str, Any]) -> None:
    """Change the chip, but not the colour order or a long reset, which are right for the LEDs."""
    own, chip = chips.get(options.get("chip", "WS2812B")), chips.get(name)
    options["order"] = options.get("order") or own.order
    options["chip"] = chip.replace(reset_us=own.reset_us) if own.reset_us > chip.reset_us else chip


class Strip(_strip.Strip):
    """A Strip whose frames go through the launcher."""

    _ws28xx_session: ClassVar[Session]

    def __init__(
        self, output: Output, n: int, *, _ws28xx_place: Place | None = None, **options: Any
    ) -> None:
        session = self._ws28xx_session
        if session.settings.chip is not None:
            _with_chip(session.settings.chip, options)
        if session.settings.gamma is not None:
            options["gamma"] = session.settings.gamma
        super().__init__(session.tap(_ws28xx_place or place_of(output), output), n, **options)

    def deinit(self) -> None:
        self.backend.ending = True
        super().deinit()


def make_rpi_strip(output: Output, n: int, gpio: int | None, **options: Any) -> Strip:
    """What the rpi_ws281x drop-in calls in place of Strip."""
    return Strip(output, n, _ws28xx_place=None if gpio is None else gpio_place(gpio), **options)


class _UnwiredPin:
    """Stands for the data pin's ``DigitalInOut`` where the output is not that pin."""

    value = False

    def switch_to_output(self, value: bool = False, drive_mode: object = None) -> None:
        self.value = value

    def deinit(self) -> None:
        """There is nothing to release."""


class _Lenient:
    """Adafruit's classes take any attribute, so programs that work set ones that do nothing."""

    def __setattr__(self, name: str, value: object) -> None:
        try:
            super().__setattr__(name, value)
        except AttributeError:
            object.__setattr__(self, name, value)


class NeoPixel(_Lenient, neopixel.NeoPixel, Strip):
    """Stands in for ``neopixel.NeoPixel``."""

    def __init__(self, pin: Output, n: int, **options: Any) -> None:
        super().__init__(pin, n, **options)
        if self.pin is None:
            self.pin = _UnwiredPin()


class NeoPixel_SPI(_Lenient, neopixel.NeoPixel_SPI, Strip):
    """Stands in for ``neopixel_spi.NeoPixel_SPI``."""

    def deinit(self) -> None:
        """Blank the LEDs. As Adafruit's does, the strip goes on working."""
        auto_write, self.auto_write = self.auto_write, False
        self.fill(0)
        self.auto_write = auto_write
        self.show()
        self.backend.let_go()
