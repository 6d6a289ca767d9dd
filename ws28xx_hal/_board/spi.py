"""What is particular to SPI on a board. ``_contracts/spi.py`` says what each name is for."""

import sys

from .._waveform.spi_loops import Encoder as Encoder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import ModuleType
    from typing import Any

    from .._chip import Chip
    from .._waveform.spi_symbols import Choice

_PLATFORM = getattr(sys, "platform", "")
_RP2 = _PLATFORM in ("RP2040", "RP2350")
_RP2_SRAM_ADDRESS = 0x20000000  # PSRAM lies below


def _piece_bytes() -> "int | None":
    if _PLATFORM.startswith("Espressif"):
        return 4092
    if _PLATFORM.startswith("nRF52"):
        return 8192
    # Most STM32 boards have no platform name. They drop the rest of a longer write.
    if _PLATFORM.startswith("MicroChip") or not _PLATFORM:
        return 65535
    return None


# An RP2 pauses after each byte in phase 0. Elsewhere phase 1 gains nothing, or is refused.
PHASE = 1 if _RP2 else 0
IDEAL_SYMBOL_BITS = 8 if _RP2 else 4  # an RP2's bitops encodes 8 natively
PIECE_BYTES = _piece_bytes()

# The id of each open backend's bus. With no weak references here, only deinit removes one.
_buses: "dict[int, int]" = {}


def is_software(bus: "Any") -> bool:
    if "bitbangio" in getattr(type(bus), "__module__", ""):  # Adafruit's Python library
        return True
    try:
        import bitbangio
    except ImportError:
        return False
    return isinstance(bus, bitbangio.SPI)


def check_unbroken(bus: "Any") -> None:
    # From CircuitPython 10, PSRAM holds the whole heap, and SPI sends from there without DMA.
    heap_in_psram = _PLATFORM == "RP2350" and id([]) < _RP2_SRAM_ADDRESS
    if heap_in_psram and sys.implementation.version[0] >= 10:
        raise ValueError(
            "SPI pauses within a frame on a board with PSRAM: "
            + "use 'bitbang:PIN' or 'neopixel_write:PIN' on the same MOSI pin"
        )


def link(bus: "Any", chip: "Chip", size: int, frequency: "int | None", invert: bool) -> None:
    """None is needed: every port's write returns after its last bit."""


def choices_if_echoing(chip: "Chip", reported_rate: "Callable[[int], float]") -> "list[Choice]":
    return []  # the firmware reports its real clock


def claim(bus: "Any", owner: object) -> object:
    if id(bus) in _buses.values():
        print("RuntimeWarning: another strip already drives this SPI bus: deinit() it first")
    _buses[id(owner)] = id(bus)
    return bus


def release(owner: object) -> None:
    _buses.pop(id(owner), None)


def open_bus(board: "ModuleType", pins: "list[Any]") -> "tuple[Any, Callable[[], None] | None]":
    if pins:
        import busio

        bus = busio.SPI(*pins)
        return bus, bus.deinit
    if not hasattr(board, "SPI"):
        raise RuntimeError("there is no board.SPI: name its pins, as in 'spi:GP2,GP3'")
    return board.SPI(), None  # it is one object, which others may be using
