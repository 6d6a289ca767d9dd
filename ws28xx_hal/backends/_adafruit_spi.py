"""What ``neopixel_spi``'s waveform arguments mean for a chip and a backend."""

from .._waveform.solver import reset_us
from ..chips import get

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Adafruit sends 8 SPI bits for each bit, so 3.2 MHz is 400 kHz. Up to this it is nearer that.
_SLOW_UNDER_HZ = 4_000_000


def _is_inverted(pattern: int) -> bool:
    """Whether a bit's 8 SPI bits start low and end high."""
    return pattern & 0b10000001 == 0b00000001


def adapt(
    spi: "Any", options: "dict[str, Any]", frequency: float, reset_time: float, bit0: int, bit1: int
) -> "Any":
    """The output to use. The chip is left in ``options``, which are Strip's keywords."""
    chip = get(options.get("chip", "WS2812B"))
    if 0 < frequency < _SLOW_UNDER_HZ:
        options["order"] = options["order"] or chip.order
        chip = get("WS2811_400KHZ")
    if reset_time * 1e6 > reset_us(chip):
        chip = chip.replace(reset_us=reset_time * 1e6)
    options["chip"] = chip
    if _is_inverted(bit0) and _is_inverted(bit1):
        from .spi import SPIBackend

        return SPIBackend(spi, invert=True)
    return spi
