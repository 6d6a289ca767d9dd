"""The firmware's NeoPixel writer. A Strip on a bare pin calls it without this class."""

import board
from digitalio import DigitalInOut
from neopixel_write import neopixel_write

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .._strip import _Pipeline

__all__ = ["NeoPixelWriteBackend"]

_OTHER_OUTPUTS = (
    "mock",
    "terminal",
    "spi",
    "spidev",
    "bitbang",
    "ddp",
    "sacn",
    "artnet",
    "gif",
    "web",
)


class NeoPixelWriteBackend:
    """As the full edition's: ``pin`` is a pin, its name, or a ``DigitalInOut`` that stays yours."""

    def __init__(self, pin: "Any", *, invert: bool = False) -> None:
        if invert:
            raise ValueError("neopixel_write cannot invert: use the SPI or the bitbang backend")
        self.pin: "Any" = None
        self._line = pin
        self._size = 0  # a frame's bytes while it is open
        self._claimed: "list[Any]" = []

    @property
    def timing(self) -> None:
        from .._errors import left_out

        raise left_out("a backend's timing")

    def open(self, chip: object, size: int) -> None:
        if self._size:
            raise ValueError("this backend already drives a strip: make one for each Strip")
        pin = self._line
        if isinstance(pin, str):
            from ws28xx_hal._board.pins import find_pin

            pin = find_pin(pin)
        try:
            if hasattr(pin, "switch_to_output"):
                pin.switch_to_output()
                self.pin = pin
            else:
                self._feed_own_pixel(pin)
                self.pin = self._claim(pin, False)
        except Exception as error:
            self.deinit()
            raise ValueError(f"cannot claim pin {pin} ({error}): pass a free pin") from None
        self._size = size

    def write(self, frame: "bytes | bytearray") -> None:
        if not self._size:
            raise ValueError("this backend is not open: pass it to a new Strip")
        if len(frame) != self._size:
            raise ValueError(f"the frame has {len(frame)} bytes, but {self._size} are expected")
        neopixel_write(self.pin, frame)

    def deinit(self) -> None:
        self._size = 0
        while self._claimed:
            self._claimed[-1].deinit()
            self._claimed.pop()

    def _feed_own_pixel(self, pin: "Any") -> None:
        try:
            if pin is board.NEOPIXEL:
                inverted = getattr(board, "NEOPIXEL_POWER_INVERTED", None)
                self._claim(inverted or board.NEOPIXEL_POWER, not inverted)
        except (AttributeError, ValueError):  # no GPIO feeds it, or the program holds that pin
            pass

    def _claim(self, pin: "Any", value: bool) -> "Any":
        claimed = DigitalInOut(pin)
        self._claimed.append(claimed)
        claimed.switch_to_output(value=value)
        return claimed


def _backend_for(output: "Any") -> NeoPixelWriteBackend:
    if type(output) is NeoPixelWriteBackend:
        return output
    if isinstance(output, str):
        parts = output.split(":", 1)
        name = "".join([letter for letter in parts[0].lower() if letter.isalpha()])
        if name == "neopixelwrite" and len(parts) == 2 and parts[1].strip():
            return NeoPixelWriteBackend(parts[1].strip())
        if name not in _OTHER_OUTPUTS:
            raise ValueError(f"unknown output {output!r}: give a pin, or neopixel_write:PIN")
    elif output is None or isinstance(output, (int, float, bytes, tuple, list, dict, type)):
        raise TypeError(f"output must be a pin, such as board.D1; not {output!r}")
    elif not hasattr(output, "write"):  # which a bus and a backend have
        return NeoPixelWriteBackend(output)
    from .._errors import left_out

    raise left_out(f"the output {output!r}")


def _attach(pipeline: "_Pipeline", output: "Any") -> None:
    """Open an output that is more than a bare pin."""
    pipeline.backend = backend = _backend_for(output)
    backend.open(pipeline.chip, len(pipeline.frame))
    pipeline.pin = backend.pin


def _backend_of(pipeline: "_Pipeline") -> NeoPixelWriteBackend:
    """A strip's backend. One on a bare pin gets it now, and hands it the pin."""
    if not pipeline.backend:
        pipeline.backend = backend = NeoPixelWriteBackend(pipeline.pin)
        if pipeline.pin:
            backend.open(pipeline.chip, len(pipeline.frame))
            backend._claimed.append(pipeline.pin)
    return pipeline.backend
