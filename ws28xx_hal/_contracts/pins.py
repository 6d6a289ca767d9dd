"""What ``_board/pins.py`` and ``_cpython/pins.py`` both offer."""

from __future__ import annotations

from types import ModuleType
from typing import Any, Protocol


class Pins(Protocol):
    def board_module(self) -> ModuleType:
        """The ``board`` module. Where there is none, RuntimeError names another output."""

    def find_pin(self, pin: Any) -> Any:
        """The pin for a name such as "d5", "board.GP2" or "GPIO18". Pins pass through."""
