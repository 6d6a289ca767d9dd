"""Blinka's modules for a machine with no pins: enough to name a strip, and errors for the rest."""

from __future__ import annotations

import contextlib
import functools
import io
import os
import re
import sys
import time
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any, NoReturn

from .._linux.gpio import gpio_number

_SKIP_PROMPTS = "BLINKA_SKIP_DEPENDENCY_CHECK"
_PIN_NAME = re.compile(r"[A-Z][A-Z0-9_]*")
_LISTED_PINS = [f"D{number}" for number in range(28)]
_LISTED_PINS += ["MOSI", "MISO", "SCK", "SCLK", "CE0", "CE1", "SDA", "SCL", "TX", "RX"]


def _refuse(what: str) -> NoReturn:
    raise RuntimeError(
        f"{what} needs hardware that this machine does not have, and 'ws28xx run' stands in only "
        "for LEDs: run the program on its board, or leave that part out"
    )


class Pin:
    """A pin that exists by name alone."""

    def __init__(self, id: int | str) -> None:
        self.id = id

    def __repr__(self) -> str:
        return str(self.id)


@functools.cache
def _pin_with(id: int | str) -> Pin:
    return Pin(id)


def _pin(name: str) -> Pin:
    """Any board's pin. A Raspberry Pi's names for one pin, such as MOSI and D10, give that one."""
    if not _PIN_NAME.fullmatch(name):
        raise AttributeError(f"the stand-in for the board has no {name!r}")
    try:
        return _pin_with(gpio_number(name))
    except ValueError:
        return _pin_with(name)


class SPI:
    """A bus that a strip can be made on. Nothing else can use it."""

    frequency = 100_000

    def __init__(self, clock: Pin, MOSI: Pin | None = None, MISO: Pin | None = None) -> None:
        self._pins = clock, MOSI, MISO

    def try_lock(self) -> bool:
        return True

    def configure(self, baudrate: int = 100_000, *others: int, **options: int) -> None:
        self.frequency = baudrate

    def unlock(self) -> None:
        """It is never locked."""

    def deinit(self) -> None:
        """There is nothing to release."""

    def write(self, *arguments: object, **options: object) -> NoReturn:
        _refuse("an SPI device other than a strip")

    readinto = write_readinto = write

    def __enter__(self) -> SPI:
        return self

    def __exit__(self, *args: object) -> None:
        self.deinit()


def _missing(module: str, *names: str) -> dict[str, type]:
    """Classes that libraries may import, annotate with and subclass, but not make."""

    def absent(name: str) -> type:
        def refuse(self: object, *arguments: object, **options: object) -> NoReturn:
            _refuse(f"{module}.{name}")

        return type(name, (), {"__init__": refuse, "__module__": module})

    return {name: absent(name) for name in names}


def _choices(*names: str) -> SimpleNamespace:
    return SimpleNamespace(**{name: name for name in names})


def _contents() -> dict[str, dict[str, Any]]:
    pins = {name: _pin(name) for name in _LISTED_PINS} | {"__getattr__": _pin}
    pin_module = ModuleType("microcontroller.pin")
    vars(pin_module).update(pins, Pin=Pin)
    return {
        "board": {
            "board_id": "WS28XX_STAND_IN",
            "pin": pin_module,
            "SPI": lambda: SPI(_pin("SCK"), _pin("MOSI"), _pin("MISO")),
        }
        | pins
        | _missing("board", "I2C", "STEMMA_I2C", "UART"),
        "busio": {"SPI": SPI} | _missing("busio", "I2C", "UART"),
        "bitbangio": {"SPI": SPI} | _missing("bitbangio", "I2C"),
        "digitalio": {
            "Direction": _choices("INPUT", "OUTPUT"),
            "Pull": _choices("UP", "DOWN"),
            "DriveMode": _choices("PUSH_PULL", "OPEN_DRAIN"),
        }
        | _missing("digitalio", "DigitalInOut"),
        "microcontroller": {
            "__path__": [],
            "Pin": Pin,
            "pin": pin_module,
            "delay_us": lambda microseconds: time.sleep(microseconds / 1e6),
        },
        "microcontroller.pin": vars(pin_module),
        "analogio": _missing("analogio", "AnalogIn", "AnalogOut"),
        "keypad": _missing("keypad", "Event", "Keys", "KeyMatrix", "ShiftRegisterKeys"),
        "neopixel_write": _missing("neopixel_write", "neopixel_write"),
        "pulseio": _missing("pulseio", "PulseIn", "PulseOut"),
        "pwmio": _missing("pwmio", "PWMOut"),
        "rotaryio": _missing("rotaryio", "IncrementalEncoder"),
        "touchio": _missing("touchio", "TouchIn"),
    }


def _blinkas_folder() -> Path | None:
    spec = PathFinder.find_spec("adafruit_blinka")
    return Path(spec.origin).parent.parent if spec and spec.origin else None


@functools.cache
def blinka_has_a_board() -> bool:
    """Whether Blinka knows this machine's pins. Asking prints nothing and prompts for nothing."""
    folder = _blinkas_folder()
    spec = folder and PathFinder.find_spec("board", [str(folder)])
    if not spec or not spec.loader:
        return False
    unset = _SKIP_PROMPTS not in os.environ
    os.environ.setdefault(_SKIP_PROMPTS, "1")
    try:
        board = module_from_spec(spec)
        with contextlib.redirect_stdout(io.StringIO()):
            spec.loader.exec_module(board)
    except Exception:  # Blinka raises RuntimeError and NotImplementedError too
        return False
    finally:
        if unset:
            del os.environ[_SKIP_PROMPTS]
    return any(hasattr(value, "id") for name, value in vars(board).items() if name.isupper())


class StandIns:
    """An import hook. It leaves alone a real board's modules, and a program's own ``board.py``."""

    def __init__(self) -> None:
        self._modules = _contents()
        self._asking = False

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in self._modules or self._asking:
            return None
        found = PathFinder.find_spec(name, path)
        if found and found.origin:
            file = Path(found.origin)
            if (file.parent if file.stem == "__init__" else file).parent != _blinkas_folder():
                return None
        self._asking = True
        try:
            real = blinka_has_a_board()
        finally:
            self._asking = False
        if real:
            return None
        return ModuleSpec(name, self, origin="ws28xx run")  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """A plain module will do."""

    def exec_module(self, module: ModuleType) -> None:
        contents = self._modules[module.__name__]
        vars(module).update({key: contents[key] for key in contents if key not in vars(module)})


def install() -> None:
    sys.meta_path.insert(0, StandIns())
