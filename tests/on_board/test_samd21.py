"""The small edition on real SAMD21 firmware. Runs only where WS28XX_SAMD21 names emulators.

That is one or more commands, parted by semicolons. Each is called as ``COMMAND FOLDER``, and must
run FOLDER as the CIRCUITPY drive and print the console. WS28XX_MPY_CROSS is their compiler.
"""

import os
import re
import shlex
import shutil
import subprocess

import oracle
import pytest
from fakes import REPO, write_tree

from ws28xx_hal._install.copy import install

EMULATORS = [each for each in os.environ.get("WS28XX_SAMD21", "").split(";") if each.strip()]
COMPILER = os.environ.get("WS28XX_MPY_CROSS")
pytestmark = pytest.mark.skipif(
    not (EMULATORS and COMPILER), reason="needs WS28XX_SAMD21 and WS28XX_MPY_CROSS"
)

PROGRAM = """
import gc
import board
from ws28xx_hal import neopixel
pixels = neopixel.NeoPixel(board.A1, {n}, chip={chip!r}, gamma=2.2, max_milliamps={cap}{more})
pixels.fill((255, 160, 80))
pixels[0:3] = [(255, 0, 0)] * 3
pixels.brightness = 0.9
{then}
print("sent", pixels.power.milliamps)
gc.collect()
print("free", gc.mem_free())
pixels.deinit()
print("ended")
"""


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("library")
    install(folder, COMPILER, minimal=True)
    return folder


@pytest.fixture(params=EMULATORS or [""])
def run(request, library, tmp_path):
    def run(files):
        shutil.copytree(library, tmp_path, dirs_exist_ok=True)
        write_tree(tmp_path, files)
        command = [*shlex.split(request.param), tmp_path]
        console = subprocess.run(command, capture_output=True, encoding="utf-8").stdout
        assert "Code done running" in console and "Traceback" not in console, console
        return console

    return run


def free_after(run, chip, n=30, more="", then="", nested=False):
    """Runs the usual program under a cap that binds, and returns the heap that it leaves."""
    cap = round(oracle.price(b"\x20" * len(oracle.CURRENTS[chip][3]) * n, chip))
    code = PROGRAM.format(n=n, chip=chip, cap=cap, more=more, then=then)
    deep = {"code.py": "import outer", "outer.py": "import inner", "inner.py": code}
    console = run(deep if nested else {"code.py": code})
    sent, free = re.search(r"sent (\S+)\s+free (\d+)\s+ended", console).groups()
    assert 0.9 * cap < float(sent) <= cap
    print(chip, n, "pixels leave", free)
    return int(free)


@pytest.mark.parametrize("chip", [*oracle.FIVE, "SK6812_RGBW", "WS2814"])
def test_thirty_pixels_leave_6_kb(run, chip):
    assert free_after(run, chip) >= 6000


@pytest.mark.parametrize("chip", ["WS2815F", "SK6812_RGBW"])
def test_300_pixels(run, chip):
    assert free_after(run, chip, 300) >= 3 * 1024


@pytest.mark.parametrize("chip", ["WS2815F", "SK6812_RGBW"])
def test_two_imports_deep(run, chip):
    assert free_after(run, chip, nested=True) >= 5 * 1024


@pytest.mark.parametrize(
    ("more", "then"),
    [
        (", balance=(1, 0.8, 0.6)", ""),
        ("", "pixels.gamma = (2, 2.2, 2.4)"),
        ("", "pixels.load(bytes(range(90)), 0); pixels.fill((255.0, 160, 80))"),
        ("", "assert pixels.backend.pin is pixels.pin"),
        ("", "try:\n pixels.gamma = 0\nexcept ValueError:\n pass"),
        ("", "try:\n from ws28xx_hal import Supply\nexcept ImportError:\n pass"),
    ],
)
def test_what_loads_late_fits(run, more, then):
    assert free_after(run, "WS2815F", more=more, then=then) >= 1024


def test_the_example(run):
    console = run({"code.py": (REPO / "examples/ws28xx_hal_small_board.py").read_text("utf-8")})
    assert 95 < int(re.search(r"sent (\d+) mA", console)[1]) <= 100
