"""The usual program loads all that it needs before its first frame."""

import pytest

from . import harness

PROGRAM = """
pixels = {kind}(board.GP2, {n}, gamma=2.2, max_milliamps={n} * 6, auto_write=True)
pixels.fill((255, 160, 80))
first = sorted(name for name in sys.modules if name.startswith("ws28xx_hal"))
for i in range({n}):
    pixels[i] = (i * 7 & 255, 200, 40)
pixels[-1] = 0x102030
pixels.load(bytes(range(30)))
for step in range(1, 11):
    pixels.brightness += -0.1  # it ends a hair below 0
pixels.max_milliamps = 400
pixels.gamma = 2.6
pixels.deinit()
result = [first, sorted(name for name in sys.modules if name.startswith("ws28xx_hal"))]
"""
FAKES = """
import hardware
hardware.circuitpython()
sys.modules["microcontroller"].Pin = hardware.Pin
import board
from ws28xx_hal import Strip
"""


@pytest.fixture(scope="module")
def drive(tmp_path_factory):
    return harness.make_drive(tmp_path_factory.mktemp("drive"))


@pytest.mark.parametrize(("interpreter", "n"), [("wasm", 10), ("wasm", 300), ("ulab", 300)])
def test_no_frame_after_the_first_waits_for_an_import(drive, interpreter, n):
    first, last = harness.run(interpreter, drive, FAKES + PROGRAM.format(kind="Strip", n=n))
    assert first == last
