"""Stand-ins for silicon and for faults, and helpers that several test files use."""

import io
import math
import os
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from ws28xx_hal import Strip
from ws28xx_hal.backends.mock import MockBackend

REPO = Path(__file__).resolve().parent.parent
WHITE, RED, GREEN, BLUE, BLACK = (255,) * 3, (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)


def divided(source, step=1, rounding=math.ceil):
    return lambda request: Fraction(
        source, step * max(1, rounding(Fraction(source, step * request)))
    )


# What each port's SPI makes of a requested clock.
CLOCKS = {
    "RP2040": divided(125_000_000, 2),
    "RP2350": divided(150_000_000, 2),
    "SAMD": divided(24_000_000),
    "SAMD nearest": divided(24_000_000, rounding=round),
    "nRF52840": lambda request: max(125_000 << n for n in range(7) if 125_000 << n <= request),
    "ESP32": divided(80_000_000),
    "ESP32 nearest": divided(80_000_000, rounding=round),
}
PI_CLOCKS = [divided(mhz * 1_000_000, 2) for mhz in (200, 250, 400, 500)]
ALLWINNER_CLOCK = divided(24_000_000, 2)


class Bus:
    """A busio.SPI that insists on its lock, and records (bytes, real clock) for each write."""

    def __init__(self, clock=CLOCKS["RP2040"]):
        self.clock = clock
        self.locked = False
        self.error = None
        self.rate = 250_000
        self.writes = []

    def try_lock(self):
        was, self.locked = self.locked, True
        return not was

    def unlock(self):
        assert self.locked
        self.locked = False

    def configure(self, *, baudrate=100_000, polarity=0, phase=0, bits=8):
        assert self.locked and polarity == 0 and bits == 8
        self.rate = self.clock(baudrate)

    @property
    def frequency(self):
        return int(self.rate)

    def write(self, buffer):
        assert self.locked
        if self.error:
            raise self.error
        self.writes.append((bytes(buffer), self.rate))


class Terminal(io.StringIO):
    def isatty(self):
        return True


def mocked(n, **options):
    """A strip on the mock, and the frames that it has sent."""
    backend = MockBackend()
    return Strip(backend, n, **options), backend.frames


def write_tree(root, files):
    for name, content in files.items():
        path = root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())


def python(*arguments, cwd=None, **environment):
    """Run CPython afresh and return what it printed."""
    run = subprocess.run(
        [sys.executable, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        env={**os.environ, **environment},
        timeout=120,
    )
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout


def require(found, what):
    """Skip a test whose tool is missing, except in CI, which must install them all."""
    if not found:
        required = os.environ.get("WS28XX_REQUIRE_TOOLS")
        (pytest.fail if required else pytest.skip)(f"needs {what}: see .ci/run")
    return found


def program(name):
    return shutil.which(name, path=str(Path(sys.executable).parent)) or shutil.which(name)
