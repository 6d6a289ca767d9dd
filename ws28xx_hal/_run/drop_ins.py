"""Putting our modules where a program's imports will find them."""

from __future__ import annotations

import contextlib
import importlib
import re
import sys
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

import ws28xx_hal

from .. import neopixel, pi5neo, rpi_ws281x
from .._linux import ws281x_native
from ..rpi_ws281x import _rpi_ws281x, _strips
from . import strips
from .session import Session

_ORDERS = {name: name for name in ("RGB", "GRB", "RGBW", "GRBW")}
_IMPORTS_A_DRIVER = re.compile(
    r"^\s*(from|import)\s+(_?rpi_ws281x|neopixel_spi|pi5neo|ws28xx_hal)\b", re.MULTILINE
)


def _module(name: str, own: dict[str, Any], imported: dict[str, str]) -> ModuleType:
    """A module with the names in ``own``, and those that Adafruit's has because it imports them.

    :param imported: For each such name, "module" or "module:attribute". They load when asked for.
    """

    def fetch(attribute: str) -> Any:
        source, _, member = imported[attribute].partition(":")
        found = importlib.import_module(source)
        return getattr(found, member) if member else found

    def late(attribute: str) -> Any:
        if attribute in imported:
            return fetch(attribute)
        if attribute != "__all__":
            raise AttributeError(f"module {name!r} has no attribute {attribute!r}")
        for each in imported:
            with contextlib.suppress(Exception):  # Blinka raises all sorts where it has no board
                setattr(module, each, fetch(each))
        return [each for each in vars(module) if not each.startswith("_")]

    module = ModuleType(name, f"Stands in for {name}, under 'ws28xx run'.")
    module.__spec__ = ModuleSpec(name, None, origin=strips.__file__)
    vars(module).update(own, __file__=strips.__file__, __getattr__=late)
    return module


def _neopixel() -> ModuleType:
    # rpi_ws281x's own module once had this name, and its programs still import it so.
    older = {name: getattr(rpi_ws281x, name) for name in ("Adafruit_NeoPixel", "Color", "ws")}
    own = {
        "NeoPixel": strips.NeoPixel,
        "BGR": "BGR",
        "__version__": "6.4.2",
        "__repo__": "https://github.com/adafruit/Adafruit_CircuitPython_NeoPixel.git",
    }
    modules = ("sys", "adafruit_pixelbuf", "board", "digitalio", "microcontroller")
    imported = {name: name for name in modules}
    imported["neopixel_write"] = "neopixel_write:neopixel_write"
    return _module("neopixel", _ORDERS | older | own, imported)


def _neopixel_spi() -> ModuleType:
    own = {
        "NeoPixel_SPI": strips.NeoPixel_SPI,
        "__version__": "1.0.16",
        "__repo__": "https://github.com/adafruit/Adafruit_CircuitPython_NeoPixel_SPI.git",
    }
    imported = {
        "adafruit_pixelbuf": "adafruit_pixelbuf",
        "SPI": "busio:SPI",
        "SPIDevice": "adafruit_bus_device.spi_device:SPIDevice",
    }
    return _module("neopixel_spi", _ORDERS | own, imported)


def _has_its_own_neopixel() -> bool:
    """Whether ``neopixel`` is the program's own layer over another driver that we stand in for."""
    spec = PathFinder.find_spec("neopixel")
    if spec is None or not spec.origin or not spec.origin.endswith(".py"):
        return False
    return bool(_IMPORTS_A_DRIVER.search(Path(spec.origin).read_text("utf-8", "replace")))


def install(session: Session) -> None:
    """From now on, each strip that the program makes is one of ``session``'s."""
    strips.Strip._ws28xx_session = session
    _strips.make_strip = strips.make_rpi_strip
    pi5neo._make_strip = strips.Strip
    # A program written for this library must not escape the budget either.
    vars(ws28xx_hal).update(Strip=strips.Strip)
    vars(neopixel).update(NeoPixel=strips.NeoPixel, NeoPixel_SPI=strips.NeoPixel_SPI)
    vars(pi5neo).update(pi5neo=pi5neo)
    modules = {
        "neopixel_spi": _neopixel_spi(),
        "rpi_ws281x": rpi_ws281x,
        "rpi_ws281x.rpi_ws281x": rpi_ws281x.rpi_ws281x,
        "_rpi_ws281x": _rpi_ws281x,
        "pi5neo": pi5neo,
        "pi5neo.pi5neo": pi5neo,
    }
    if not _has_its_own_neopixel():
        modules["neopixel"] = _neopixel()
    if ws281x_native.NAME in sys.modules:
        ws281x_native.extension()  # so that it keeps the real one, and does not load it twice
    sys.modules.update(modules)
