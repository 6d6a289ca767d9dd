"""What can be learnt about a Linux machine by reading its files."""

from __future__ import annotations

import importlib.util
import os
from pathlib import Path

from . import pi
from .config_txt import Config

# The firmware's default core clock in MHz: (busy, idle). A Pi 5's SPI has a fixed clock of its own.
_CORE_MHZ = {1: (250, 250), 2: (250, 250), 3: (400, 250), 4: (500, 200), 5: (200, 200)}


def has_module(name: str) -> bool:
    """Whether a package is installed. It is not imported, since that may touch hardware."""
    try:
        return importlib.util.find_spec(name) is not None
    except (ImportError, ValueError):
        return False


def stray_board_module() -> str | None:
    """The path of a ``board`` module that hides Blinka's, if there is one."""
    try:
        spec = importlib.util.find_spec("board")
        if spec is None:
            return None
        if spec.origin is None:
            return str(spec.submodule_search_locations)
        source = Path(spec.origin).read_text(errors="replace")
    except (OSError, ValueError):
        return None
    return None if "adafruit_blinka" in source else spec.origin


class System:
    """The machine whose files are under ``root``."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.model = pi.model(root)
        #: The Raspberry Pi's generation, or 0 on any other machine.
        self.pi, sections = pi.family(self.model)
        self.in_container = pi.in_container(root)
        #: What config.txt says. It is empty, and not ``found``, where that cannot be read.
        self.config = Config(root, sections)

    def path(self, name: str) -> Path:
        return self.root / name.lstrip("/")

    def text(self, name: str) -> str:
        return pi.text(self.root, name)

    def may_write(self, name: str) -> bool:
        return os.access(self.path(name), os.R_OK | os.W_OK)

    def is_root(self) -> bool:
        return hasattr(os, "geteuid") and os.geteuid() == 0

    def stock_core_mhz(self) -> int:
        return _CORE_MHZ[self.pi][0]

    def core_mhz(self) -> tuple[int, int]:
        """The clock that SPI is divided from, when busy and when idle, on a Raspberry Pi."""
        busy, idle = _CORE_MHZ[self.pi]
        if self.pi == 5:
            return busy, idle
        number = self.config.number
        if self.pi == 4 and number("hdmi_enable_4kp60"):
            busy = 550
        busy = number("core_freq") or number("gpu_freq") or busy
        idle = number("core_freq_min") or number("gpu_freq_min") or idle
        if number("force_turbo") or number("core_freq_fixed"):
            return busy, busy
        return busy, min(busy, idle)
