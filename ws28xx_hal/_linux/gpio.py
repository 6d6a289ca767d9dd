"""A Raspberry Pi's pin names, as Blinka spells them, judged without Blinka."""

from __future__ import annotations

import re
from typing import Any

_LAST_GPIO = 45  # on a compute module; the header ends at 27
_ALIASES = {
    "SDA": 2, "SCL": 3, "TX": 14, "TXD": 14, "RX": 15, "RXD": 15,
    "CE0": 8, "CE1": 7, "MISO": 9, "MOSI": 10, "SCLK": 11, "SCK": 11,
    "MISO_1": 19, "MOSI_1": 20, "SCLK_1": 21, "SCK_1": 21,
    "MISO_2": 40, "MOSI_2": 41, "SCLK_2": 42, "SCK_2": 43,
}  # fmt: skip

# Each SPI bus's clock and MOSI, by the Pi's generation. Generation 0 is no Pi.
_EARLY_BUSES = {0: (11, 10), 1: (21, 20), 2: (42, 41)}
_BUSES = {
    0: {},
    4: _EARLY_BUSES | {3: (3, 2), 4: (7, 6), 5: (15, 14), 6: (21, 20)},
    5: _EARLY_BUSES | {2: (3, 2), 3: (7, 6), 5: (15, 14)},
}


def gpio_number(pin: Any) -> int:
    """The BCM number of "D18", "GPIO18", "18", "MOSI", 18, ``board.D18`` or its DigitalInOut."""
    number = getattr(getattr(pin, "_pin", pin), "id", pin)
    if isinstance(pin, str):
        name = "".join(pin.upper().split()).replace("BOARD.", "")
        match = re.fullmatch(r"(?:GPIO|D)?([0-9]{1,2})", name)
        number = int(match[1]) if match else _ALIASES.get(name)
    if type(number) is not int or not 0 <= number <= _LAST_GPIO:
        raise ValueError(
            f"no pin named {pin!r}: give its GPIO number, not its place on the header, "
            "as in D18 or GPIO18"
        )
    return number


def spi_pins(generation: int) -> dict[int, tuple[int, int]]:
    """The clock and MOSI pins of each SPI bus on a Pi of this generation."""
    return _BUSES.get(generation, _EARLY_BUSES)


def spi_bus(generation: int, clock: Any, mosi: Any) -> int:
    """The bus that Blinka opens for two pins of a Pi, if that bus really is on them."""
    pins = gpio_number(clock), gpio_number(mosi)
    bus = next((bus for bus, pair in spi_pins(generation).items() if pair == pins), None)
    if bus is None:
        raise ValueError(
            f"no SPI bus has its clock on GPIO{pins[0]} and MOSI on GPIO{pins[1]}: "
            "use 'spi:SCK,MOSI', which is GPIO11 and GPIO10"
        )
    if generation == 5 and bus in (2, 3):
        raise ValueError(
            "Blinka takes these pins for a Pi 4's bus, which is elsewhere on a Pi 5: "
            f"use 'spidev:/dev/spidev{bus}.0'"
        )
    return bus
