"""Pins by name, through Blinka."""

from __future__ import annotations

import sys
from importlib.util import find_spec
from types import ModuleType
from typing import Any

from .._board import pins
from .._linux.gpio import gpio_number

_WITHOUT = "on Linux, the output 'spidev:/dev/spidev0.0' needs no board module"


def board_module() -> ModuleType:
    """Blinka's ``board``."""
    try:
        import board
    except Exception as error:  # Blinka raises RuntimeError and NotImplementedError too
        spec = None if "board" in sys.modules else find_spec("board")
        path = spec.origin if spec else "board"
        raise RuntimeError(f"cannot import {path} ({error}); {_WITHOUT}") from error
    return board


def no_pins(board: ModuleType) -> str:
    """Why a ``board`` module has nothing to offer."""
    path = getattr(board, "__file__", None) or getattr(board, "__path__", "board")
    if hasattr(board, "board_id"):
        return f"{path} does not know this machine's pins; {_WITHOUT}"
    return f"{path} is not Blinka's board module: rename it, or run 'pip uninstall board'"


def is_pi(board: ModuleType) -> bool:
    model = str(getattr(board, "board_id", ""))
    return model.startswith("RASPBERRY_PI") and "PICO" not in model


def find_pin(pin: Any) -> Any:
    """The pin for a name such as "d18", "board.MOSI" or "GPIO18". Pins pass through."""
    if not isinstance(pin, str):
        return pin
    board = board_module()
    genuine = hasattr(board, "board_id") or not hasattr(board, "__file__")
    if not (genuine and pins.pin_names(board)):
        raise ValueError(f"no pin named {pin!r}: {no_pins(board)}")
    if is_pi(board):
        pin = f"D{gpio_number(pin)}"
    return pins.find_pin(pin, board)
