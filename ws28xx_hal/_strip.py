"""The Strip: a pixel store, with a pipeline behind it.

Programs subclass it, so its own private names all begin with ``_ws28xx``.
"""

from ._chip import get as get_chip
from ._input import settings
from ._input.checks import color_order, whole
from ._pipeline import Pipeline
from ._platform import Pixels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any, TypeVar

    from ._chip import Chip
    from ._contracts import Output, Picture
    from ._power.reading import Power
    from ._power.supply import Supply

    _Strip = TypeVar("_Strip", bound="Strip")

_MOST_PIXELS = 1000000


class Strip(Pixels):
    """A chain of LEDs on one output: index it, slice it or ``fill`` it, then ``show`` it.

    :param output: A backend, an SPI bus, a pin, or text such as ``"spidev:/dev/spidev0.0"``.
    :param n: The number of pixels, from 1 to 1,000,000.
    :param chip: A profile from :mod:`ws28xx_hal.chips`, or its name.
    :param order: The colour order, such as ``"RGB"`` or ``"GRBW"``. Default: the chip's.
    :param brightness: See :attr:`brightness`.
    :param gamma: See :attr:`gamma`.
    :param balance: See :attr:`balance`.
    :param max_milliamps: See :attr:`max_milliamps`.
    :param supply: The :class:`Supply` that powers it, perhaps with other strips.
    :param auto_write: Whether every change is shown at once.
    :param dither: See :attr:`dither`.
    :param white: See :attr:`white`.
    :param white_kelvin: The white die's colour temperature, for :attr:`white` to allow for.
    """

    _ws28xx_own: "dict[str, Any] | None" = None  # what a program keeps under a name of ours

    def __init__(
        self,
        output: "Output",
        n: int,
        *,
        chip: "Chip | str" = "WS2812B",
        order: "str | None" = None,
        brightness: float = 1.0,
        gamma: "float | Sequence[float]" = 1.0,
        balance: "Sequence[float] | None" = None,
        max_milliamps: "float | str | None" = None,
        supply: "Supply | None" = None,
        auto_write: bool = False,
        dither: "str | None" = None,
        white: "str | None" = None,
        white_kelvin: "float | str | None" = None,
    ) -> None:
        if not isinstance(type(self).max_milliamps, property):
            raise AttributeError(
                "a subclass's own max_milliamps would hide the cap: "
                + "pass it on, as in super().__init__(..., max_milliamps=500)"
            )
        n = whole("the pixel count", n, 1, _MOST_PIXELS)
        chip = get_chip(chip)
        pipeline = Pipeline(output, chip, chip.order if order is None else color_order(order))
        super().__init__(n, byteorder=pipeline.order)

        # PixelBuf gives its buffer away only as the argument of _transmit.
        self._transmit = pipeline.attach  # type: ignore[method-assign, assignment]
        super().show()
        del self._transmit

        self._ws28xx = pipeline
        self.brightness = brightness
        self.gamma = gamma
        self.balance = balance
        self.max_milliamps = max_milliamps
        if self._ws28xx_own or not (dither is None and white is None and white_kelvin is None):
            from ._modes import start_modes

            start_modes(self, dither, white, white_kelvin)
        pipeline.open(output, supply)
        self.auto_write = auto_write

    @property
    def chip(self) -> "Chip":
        """The chip's profile."""
        return self._ws28xx.chip

    @property
    def backend(self) -> "Any":
        """The backend that frames go to."""
        return self._ws28xx.backend

    @property
    def brightness(self) -> float:
        """A factor from 0 to 1 on the light, applied after gamma."""
        return self._ws28xx.brightness

    @brightness.setter
    def brightness(self, value: "float | str") -> None:
        set_brightness(self, value)

    @property
    def gamma(self) -> "float | tuple[float, ...]":
        """The exponent of the colour curve: one number, or one per channel in RGB(W) order."""
        return self._ws28xx.gamma

    @gamma.setter
    def gamma(self, value: "float | str | Sequence[float]") -> None:
        self._ws28xx.retune("gamma", settings.gamma(value, self.bpp))
        if self.auto_write:
            self.show()

    @property
    def balance(self) -> "tuple[float, ...] | None":
        """A factor from 0 to 1 for each channel in RGB(W) order, or None. W defaults to 1."""
        return self._ws28xx.balance

    @balance.setter
    def balance(self, value: "Sequence[float] | None") -> None:
        self._ws28xx.retune("balance", settings.balance(value, self.bpp))
        if self.auto_write:
            self.show()

    @property
    def max_milliamps(self) -> "float | None":
        """The most that this strip may draw, idle current included, or None for no cap.

        Text such as ``"2.5 A"`` is read too.
        """
        return self._ws28xx.max_milliamps

    @max_milliamps.setter
    def max_milliamps(self, value: "float | str | None") -> None:
        self._ws28xx.max_milliamps = settings.max_milliamps(value, self._ws28xx.idle)
        if self.auto_write:
            self.show()

    @property
    def dither(self) -> "str | None":
        """``"spatial"`` or ``"temporal"``, for the shades between two codes; or None."""
        from ._modes import read_mode

        return read_mode(self, "dither")

    @dither.setter
    def dither(self, value: "str | None") -> None:
        from ._modes import assign_mode

        assign_mode(self, "dither", value)

    @property
    def white(self) -> "str | None":
        """``"accurate"`` or ``"brighter"``, to light an RGBW strip's white die; or None."""
        from ._modes import read_mode

        return read_mode(self, "white")

    @white.setter
    def white(self, value: "str | None") -> None:
        from ._modes import assign_mode

        assign_mode(self, "white", value)

    @property
    def power(self) -> "Power":
        """The modelled draw of the last frame shown: see :class:`Power`."""
        from ._power.reading import power_of

        return power_of(self._ws28xx)

    def load(self, data: "Picture", start: int = 0) -> None:
        """Set pixels from ``start`` on, from RGB bytes (RGBW on an RGBW strip).

        ``data`` is any buffer: bytes, a bytearray, or a uint8 array of any shape whose last
        axis is the channels.
        """
        if hasattr(Pixels, "_ws28xx_store"):
            self._ws28xx_store.load(data, start)
            if self.auto_write:
                self.show()
        else:  # the native class takes flat channels in a slice
            from ._input.buffers import frame_view

            view = frame_view(data, self.bpp, start, len(self))
            self[start : start + len(view) // self.bpp] = view

    def deinit(self) -> None:
        """Blank the LEDs and release the output. A second call does nothing."""
        if not hasattr(self, "_ws28xx"):  # its constructor failed, and a __del__ tidies up
            return
        try:
            self._ws28xx.close()
        finally:
            # The native class cannot refuse a write, but it can be made to call _transmit.
            self.auto_write = True

    def __enter__(self: "_Strip") -> "_Strip":
        return self

    def __exit__(self, *args: object) -> None:
        self.deinit()

    def _transmit(self, buffer: bytearray) -> None:
        self._ws28xx.show(buffer, self.auto_write)


def set_brightness(strip: Strip, value: "float | str") -> None:
    """The work of the property, which a board's subclass could not reach through ``super``."""
    brightness = settings.brightness(value)
    if brightness != strip._ws28xx.brightness:
        strip._ws28xx.brightness = brightness
        if strip.auto_write:
            strip.show()
