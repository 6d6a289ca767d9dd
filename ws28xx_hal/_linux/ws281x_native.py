"""The C extension of the rpi_ws281x package, found even while our drop-in stands in for it."""

from __future__ import annotations

import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from types import ModuleType

NAME = "_rpi_ws281x"

#: The extension, once it has been found.
loaded: ModuleType | None = None


def is_installed() -> bool:
    return bool(loaded or _imported() or PathFinder.find_spec(NAME))


def extension() -> ModuleType:
    """The real ``_rpi_ws281x``."""
    global loaded
    if loaded is None:
        loaded = _imported() or _from_its_file()
    return loaded


def _imported() -> ModuleType | None:
    module = sys.modules.get(NAME)
    return module if module and module.__name__ == NAME else None  # ours keeps its own name


def _from_its_file() -> ModuleType:
    fix = "run 'pip install rpi_ws281x', or use SPI, as 'spidev:/dev/spidev0.0' on GPIO10"
    spec = PathFinder.find_spec(NAME)
    if spec is None or spec.loader is None:
        raise RuntimeError(f"this pin needs the C driver of rpi_ws281x, which is missing: {fix}")
    # An extension enters itself in sys.modules, and may write into a module that it finds there.
    stand_in = sys.modules.pop(NAME, None)
    try:
        module = module_from_spec(spec)
        spec.loader.exec_module(module)
    except ImportError as error:
        raise RuntimeError(f"the C driver of rpi_ws281x does not load ({error}): {fix}") from error
    finally:
        if stand_in:
            sys.modules[NAME] = stand_in
    return module
