"""The interface of the ``pi5neo`` package, on a Strip. Not for boards."""

from __future__ import annotations

import re
import time
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING, Any

from ._strip import Strip
from .rpi_ws281x._strips import end_lit

if TYPE_CHECKING:
    from ._contracts import Output

__all__ = ["EPixelType", "LEDColor", "Pi5Neo"]

# In pi5neo's SPI stream, which programs can read and write, each data bit is one of these bytes.
_ZERO, _ONE = 0xC0, 0xF8
_STREAMS = [[_ONE if code << bit & 0x80 else _ZERO for bit in range(8)] for code in range(256)]
_DIGITS = bytes(ord("1" if byte & 0x10 else "0") for byte in range(256))  # still high at bit 4?
_SLOW_KHZ = 600  # under this, a speed is nearer to 400 kHz than to 800
_SETTLE_SECONDS = 0.1

# ``ws28xx run`` replaces this.
_make_strip: Callable[..., Strip] = Strip


class EPixelType(Enum):
    """The order in which a pixel's channels are sent."""

    RGB = "RGB"
    GRB = "GRB"
    RGBW = "RGBW"
    GRBW = "GRBW"


@dataclass
class LEDColor:
    """One pixel's channels, each from 0 to 255."""

    red: int = 0
    green: int = 0
    blue: int = 0
    white: int = 0


class _Device:
    """Stands where pi5neo has its ``spidev.SpiDev``, and shows the pixels that a stream encodes."""

    max_speed_hz = 0

    def __init__(self, count: int, order: str, output: Output, options: dict[str, Any]) -> None:
        self._count, self._order, self._output, self._options = count, order, output, options
        self._strip: Strip | None = None

    def open(self, bus: int, device: int) -> None:
        self.close()
        output = f"spidev:/dev/spidev{bus}.{device}" if self._output is None else self._output
        self._strip = _make_strip(output, self._count, order=self._order, **self._options)

    def close(self) -> None:
        strip, self._strip = self._strip, None
        if strip is None:
            return
        if self._options.get("supply") is not None:
            strip.deinit()  # its Supply could no longer dim it
        else:
            end_lit(strip)

    def xfer3(self, stream: Iterable[int]) -> None:
        if self._strip is None:
            raise OSError("the SPI device is closed, or did not open: see 'ws28xx doctor'")
        step = len(self._order)
        digits = bytes(stream).strip(b"\0").translate(_DIGITS)
        size = min(len(digits) // (8 * step), self._count) * step
        sent = int(digits[: 8 * size] or b"0", 2).to_bytes(size, "big")
        frame = bytearray(size)
        for place, channel in enumerate(self._order):
            frame["RGBW".index(channel) :: step] = sent[place::step]
        self._strip.load(frame)
        self._strip.show()

    xfer = xfer2 = writebytes = writebytes2 = xfer3


class Pi5Neo:
    """As ``pi5neo.Pi5Neo``. The waveform is solved for the chip, so ``spi_speed_khz`` only chooses
    between 800 and 400 kHz pixels.

    ``output`` is any that :class:`~ws28xx_hal.Strip` takes, in place of ``spi_device``. ``options``
    are Strip's keywords, such as ``chip``, ``gamma``, ``max_milliamps`` and ``supply``.
    """

    def __init__(
        self,
        spi_device: str = "/dev/spidev0.0",
        num_leds: int = 10,
        spi_speed_khz: int = 800,
        pixel_type: EPixelType = EPixelType.GRB,
        quiet_mode: bool = False,
        *,
        output: Output | None = None,
        **options: Any,
    ) -> None:
        if not isinstance(pixel_type, EPixelType):
            raise ValueError(f"pixel_type must be like EPixelType.GRB, not {pixel_type!r}")
        order = pixel_type.value
        if spi_speed_khz < _SLOW_KHZ:
            options.setdefault("chip", "WS2811_400KHZ")
        options.setdefault("chip", "SK6812_RGBW" if "W" in order else "WS2812B")
        self.num_leds = num_leds
        self.pixel_type = pixel_type
        self.quiet_mode = quiet_mode
        self.spi_speed = spi_speed_khz * 1024 * 8
        self.spi = _Device(num_leds, order, output, options)
        self.bytes_per_led = 8 * len(order)
        self.raw_data = [0] * (num_leds * self.bytes_per_led)
        self.led_state = [LEDColor() for _ in range(num_leds)]
        if self.open_spi_device(spi_device):
            self.clear_strip()
            self.update_strip()

    def open_spi_device(self, device_path: str) -> bool:
        """Claim a node, and say whether that worked: also in print, unless in quiet mode."""
        numbers = re.search(r"(\d+)\.(\d+)\s*$", device_path)
        try:
            if not numbers:
                raise OSError(f"{device_path!r} is not like '/dev/spidev0.0'")
            self.spi.open(int(numbers[1]), int(numbers[2]))
        except OSError as error:
            opened, message = False, f"Failed to open SPI device: {error}"
        else:
            opened, message = True, f"Opened SPI device: {device_path}"
            self.spi.max_speed_hz = self.spi_speed
        if not self.quiet_mode:
            print(message)
        return opened

    def close(self) -> None:
        """Release the output. The LEDs stay as they are, unless they are on a Supply."""
        self.spi.close()

    def clear_strip(self) -> None:
        """Set every pixel to black."""
        self.fill_strip(0, 0, 0, 0)

    def fill_strip(self, red: int = 0, green: int = 0, blue: int = 0, white: int = 0) -> None:
        """Set every pixel."""
        self.led_state = [LEDColor(red, green, blue, white) for _ in range(self.num_leds)]

    def set_led_color(self, index: int, red: int, green: int, blue: int, white: int = 0) -> bool:
        """Set one pixel, and say whether it exists."""
        return self.set_led_color_object(index, LEDColor(red, green, blue, white))

    def set_led_color_object(self, index: int, color: LEDColor) -> bool:
        """Set one pixel to a copy of ``color``, and say whether it exists."""
        exists = 0 <= index < self.num_leds
        if exists:
            self.led_state[index] = _copy(color)
        return exists

    def get_led_color(self, index: int) -> LEDColor | None:
        """A copy of one pixel, or None past either end."""
        return _copy(self.led_state[index]) if 0 <= index < self.num_leds else None

    def update_strip(self, sleep_duration: float | None = _SETTLE_SECONDS) -> None:
        """Send the pixels, within the budget, then sleep for so many seconds unless None."""
        stream: list[int] = []
        for led in self.led_state:
            channels = led.red, led.green, led.blue, led.white
            stream += self.color_to_spi_bitstream(self.pixel_type, *channels)
        self.raw_data[: len(stream)] = stream
        self.send_spi_data()
        if sleep_duration is not None:
            time.sleep(sleep_duration)

    def send_spi_data(self) -> None:
        """Send the pixels that ``raw_data`` encodes, within the budget."""
        self.spi.xfer3(self.raw_data)

    @staticmethod
    def byte_to_bitstream(byte: int) -> list[int]:
        """The eight items of ``raw_data`` for one code."""
        return _STREAMS[byte & 255][:]

    def color_to_spi_bitstream(
        self, pixel_type: EPixelType, red: int, green: int, blue: int, white: int = 0
    ) -> list[int]:
        """The items of ``raw_data`` for one pixel."""
        codes = {"R": red, "G": green, "B": blue, "W": white}
        stream: list[int] = []
        for channel in pixel_type.value:
            stream += self.byte_to_bitstream(codes[channel])
        return stream

    def rgb_to_spi_bitstream(self, red: int, green: int, blue: int) -> list[int]:
        """The old way to encode a GRB pixel."""
        _outdated("rgb_to_spi_bitstream")
        return self.color_to_spi_bitstream(EPixelType.GRB, red, green, blue)

    def rgbw_to_spi_bitstream(self, red: int, green: int, blue: int, white: int) -> list[int]:
        """The old way to encode a GRBW pixel."""
        _outdated("rgbw_to_spi_bitstream")
        return self.color_to_spi_bitstream(EPixelType.GRBW, red, green, blue, white)

    def __enter__(self) -> Pi5Neo:
        return self

    def __exit__(self, *args: object) -> None:
        try:
            self.clear_strip()
            self.update_strip(sleep_duration=None)
        finally:
            self.close()


def _copy(color: LEDColor) -> LEDColor:
    return LEDColor(color.red, color.green, color.blue, color.white)


def _outdated(name: str) -> None:
    warnings.warn(f"{name} is deprecated: use color_to_spi_bitstream", DeprecationWarning, 3)
