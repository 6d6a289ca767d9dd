"""Where a program believes that a strip is wired, however it says so."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, NamedTuple

from .._linux import nodes
from .._linux.gpio import gpio_number
from ..backends._named import parse_output

if TYPE_CHECKING:
    from .._contracts import Output, Pin

_ONE_FOR_EACH_STRIP = ("mock", "terminal", "web")


class Place(NamedTuple):
    name: str  #: For pictures and errors.
    key: Hashable  #: Equal for two strips on the same LEDs.


def gpio_place(number: int) -> Place:
    return Place(f"GPIO{number}", f"GPIO{number}")


def _pin_place(pin: Pin) -> Place:
    try:
        return gpio_place(gpio_number(pin))
    except ValueError:  # another board's, such as "PC7"
        return Place(str(pin), str(pin))


def place_of(output: Output) -> Place:
    """The place of whatever a Strip takes as its output."""
    if isinstance(output, str):
        name, argument = parse_output(output)
        if name in _ONE_FOR_EACH_STRIP:
            return Place(name, object())
        if name in ("neopixel_write", "bitbang"):
            return _pin_place(argument)
        if name == "spidev":
            argument = nodes.node_path(argument)
        return Place(argument or name, (name, argument))
    if hasattr(output, "try_lock"):
        pins = getattr(output, "_pins", None)  # Blinka's: the clock, MOSI and MISO
        return _pin_place(pins[1]) if pins else Place("SPI", id(output))
    if hasattr(output, "write"):
        return Place(type(output).__name__, id(output))
    return _pin_place(output)
