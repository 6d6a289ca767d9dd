"""The pins and blocks that Raspberry Pi's own overlays claim. overlays.txt explains its format."""

from __future__ import annotations

import functools
import re
from collections.abc import Mapping
from pathlib import Path

BASE = "-"  #: The name of the base device tree, whose parameters ``dtparam`` lines set.
_CHOOSES_A_BUS = re.compile(r"spi\d[-_]\d")
_TRUE = ("y", "yes", "on", "true", "enable", "okay")
_FALSE = ("n", "no", "off", "false", "disabled")


def integer(value: str) -> int | None:
    """A parameter's number as C reads it, where 0x12 and 022 are both 18."""
    for pattern, base in (("0x[0-9a-f]+", 16), ("0[0-7]*", 8), ("[1-9][0-9]{0,19}", 10)):
        if re.fullmatch(pattern, value):
            return int(value, base)
    return None


def switch(value: str) -> str:
    """ "on" or "off", for any spelling of them; else empty."""
    if value in _FALSE or integer(value) == 0:
        return "off"
    return "on" if value in _TRUE or integer(value) else ""


class Overlay:
    """One line of the table. A claim is a GPIO's number, or a word such as "PWM"."""

    def __init__(self, text: str) -> None:
        claims, *parameters = text.split(";")
        self._claims = set(claims.split())
        #: For each parameter, the changes that each kind of value makes.
        self.parameters: dict[str, dict[str, list[str]]] = {}
        for setting, *changes in map(str.split, parameters):
            name, _, value = setting.partition("=")
            kinds = self.parameters.setdefault(name.lower(), {})
            if value:
                kinds[value] = changes

    @property
    def is_harmless(self) -> bool:
        """Whether it claims nothing, whatever its parameters."""
        return not self._claims and not any(self.parameters.values())

    def claims(self, values: Mapping[str, str]) -> set[str]:
        changes: list[str] = []
        for name, value in values.items():
            kinds = self.parameters.get(name, {})
            if "N" in kinds and integer(value) is not None:
                changes += kinds["N"] + [f"+{integer(value)}"]
            changes += kinds.get("any", []) + kinds.get(switch(value), [])
        # Losses come first, as one parameter may take the pin that another gives up.
        kept = self._claims - {change[1:] for change in changes if change[0] == "-"}
        claims = kept | {change[1:] for change in changes if change[0] == "+"}
        # One parameter may add a device, which the table has on SPI0, and another choose its bus.
        buses = {f"SPI{name[3]}" for name in values if _CHOOSES_A_BUS.fullmatch(name)}
        if buses and "SPI0" in claims and "bus0" not in claims:
            return claims - {"SPI0"} | buses
        return claims

    def understands(self, name: str, value: str) -> bool:
        """Whether the table can tell what this setting does."""
        kinds = self.parameters.get(name)
        if kinds is None:
            return False
        if "N" in kinds:
            return integer(value) is not None
        return not kinds or "any" in kinds or bool(switch(value))


@functools.cache
def _lines() -> dict[str, dict[str, str]]:
    table: dict[str, dict[str, str]] = {}
    for line in Path(__file__).with_name("overlays.txt").read_text("utf-8").splitlines():
        if not line.startswith("#"):
            head, _, text = line.partition(":")
            name, families = head.split()
            table.setdefault(name.lower(), {}).update(dict.fromkeys(families, text))
    return table


@functools.cache
def overlay(name: str, generation: int) -> Overlay | None:
    """None if it is unknown. One that the firmware refuses on this Pi claims nothing."""
    families = _lines().get(name)
    return None if families is None else Overlay(families.get(str(max(generation, 3)), ""))
