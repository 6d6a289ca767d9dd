"""Timing, current and supply figures for each chip, as plain data."""

from ._chip import Chip, get
from ._currents import names as _names

__all__ = ["ALL", "Chip", "get"]

#: Every built-in profile.
ALL: "tuple[Chip, ...]"

WS2812E: Chip
WS2812B_2427_V6: Chip
WS2815F: Chip
WS2812B: Chip
WS2812B_2020_5MA: Chip
WS2811: Chip
WS2813: Chip
WS2815: Chip
SK6812: Chip
SK6812_RGBW: Chip
WS2811_5V: Chip
WS2811_400KHZ: Chip
WS2814: Chip

_SECOND_VOLTS = {"WS2811_400KHZ": 12, "WS2814": 24}
_SISTERS = {"WS2811": "WS2811_5V", "WS2811_5V": "WS2811"}


def __getattr__(name: str) -> object:
    # A board pays heap only for the profiles that a program uses.
    if name == "ALL":
        return tuple(map(get, _names()))
    if name in _names():
        return get(name)
    raise AttributeError("ws28xx_hal.chips has no " + name)


def __dir__() -> "list[str]":
    return list(globals()) + ["ALL"] + _names()


def _nominal_volts(chip: Chip, volts: float) -> float:
    """Which of the voltages that ``chip`` is sold for a supply of ``volts`` means."""
    second = _second_volts(chip)
    return second if second * 0.9 <= volts <= second * 1.1 else chip.volts


def _second_volts(chip: Chip) -> float:
    # A voltage given to replace() is no longer assumed, and is then the only one.
    unsure = "volts" in chip.assumed and "volt_range" in chip.assumed
    return _SECOND_VOLTS.get(chip.name, 0) if unsure else 0


def _voltage_problem(chip: Chip, volts: float) -> str:
    """Why a supply of ``volts`` does not suit ``chip``, or "" if it does."""
    low, high = chip.volt_range
    if low <= volts <= high or _nominal_volts(chip, volts) != chip.volts:
        return ""
    second = _second_volts(chip)
    also = f", also sold for {second} V" if second else ""
    fix = "check chip= and the supply"
    if chip.name in _SISTERS:
        sister = get(_SISTERS[chip.name])
        if sister.volt_range[0] <= volts <= sister.volt_range[1]:
            fix += f"; the {sister.volts} V kind is chip='{sister.name}'"
    return (
        f"the supply gives {volts:g} V, but {chip.name} is a {chip.volts:g} V chip "
        + f"({low:g} to {high:g} V){also}: {fix}"
    )
