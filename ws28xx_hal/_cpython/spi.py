"""What is particular to Blinka's SPI buses, which report the clock asked for, not the real one.

Blinka has no public way to ask what lies under a bus, so this reads its private attributes.
"""

from __future__ import annotations

import os
import weakref
from collections.abc import Callable
from types import ModuleType
from typing import Any

from .._linux import claims, nodes, pi
from .._linux.claims import release as release
from .._linux.clocks import portable_choices
from .._linux.gpio import spi_bus
from .._linux.transfer import Link
from .._waveform.spi_symbols import Choice
from .._waveform.spi_tables import Encoder as Encoder
from ..chips import Chip
from .ftdi import FtdiLink
from .pins import is_pi, no_pins

PHASE = 0
IDEAL_SYMBOL_BITS = 4  # short, for the transfer limit
PIECE_BYTES: int | None = None

_UNMAKEABLE_HZ = 3_199_997  # no port's divider gives this


def _driver_module(bus: Any) -> str:
    return type(getattr(bus, "_spi", None)).__module__


def _pureio(bus: Any) -> Any:
    """The PureIO device under a Linux ``busio.SPI``, or None."""
    device = getattr(getattr(bus, "_spi", None), "_spi", None)
    return device if isinstance(getattr(device, "chunk_size", None), int) else None


def _node(device: Any) -> str:
    return os.path.realpath(f"/proc/self/fd/{device.handle}")


def is_software(bus: Any) -> bool:
    return any(kind.__module__.endswith("bitbangio") for kind in type(bus).__mro__)


def check_unbroken(bus: Any) -> None:
    if "u2if" in _driver_module(bus):
        raise ValueError(
            "a U2IF bridge pauses after every 61 bytes of SPI, which would end the frame: "
            "use the output 'neopixel_write:PIN'"
        )


def link(
    bus: Any, chip: Chip, size: int, frequency: int | None, invert: bool
) -> Link | FtdiLink | None:
    if "ftdi" in _driver_module(bus):
        return FtdiLink(bus, chip, size, frequency)
    device = _pureio(bus)
    if device is None:
        return None
    refusal = nodes.flash_problem(_node(device))
    if refusal:
        raise ValueError(refusal)
    return Link(chip, size, frequency, invert, nodes.kernel_bufsiz(), device.chunk_size)


def choices_if_echoing(chip: Chip, reported_rate: Callable[[int], float]) -> list[Choice]:
    try:
        if reported_rate(_UNMAKEABLE_HZ) != _UNMAKEABLE_HZ:
            return []
    except ValueError:
        return []
    # A bus may echo slow clocks and still cap fast ones.
    best = portable_choices(chip)[:1]
    return [choice for choice in best if reported_rate(choice.request) == choice.request]


def claim(bus: Any, owner: object) -> object:
    device = _pureio(bus)
    signal = nodes.signal(_node(device)) if device else f"the SPI bus at {id(bus):#x}"
    claims.claim(signal, owner, "SPI")
    return signal if device else bus


def open_bus(board: ModuleType, pins: list[Any]) -> tuple[Any, Callable[[], None]]:
    if not pins and not hasattr(board, "SPI"):
        raise RuntimeError(f"there is no board.SPI: {no_pins(board)}")
    if pins and is_pi(board):
        spi_bus(pi.generation(nodes.ROOT) or 4, *pins)  # raises unless a bus is really on them
    try:
        if pins:
            import busio

            bus = busio.SPI(*pins)
        else:
            bus = board.SPI()
    except OSError as error:
        raise nodes.open_error(error, error.filename or str(error).split()[0]) from error
    device = _pureio(bus)
    if device is None:
        return bus, bus.deinit
    # Blinka never closes the file descriptor, whether its bus is closed or dropped.
    close_node = weakref.finalize(device, os.close, device.handle)
    close_node.atexit = False  # the program's own exit handlers may still blank the LEDs

    def close() -> None:
        bus.deinit()
        close_node()

    return bus, close
