"""Real CircuitPython on an emulated Pico. Runs only where WS28XX_PICO names an emulator.

That command is called as ``COMMAND FOLDER PIN TRACE``. It must run FOLDER as the CIRCUITPY
drive, print the console, and write "nanoseconds level" to TRACE for each edge on GPIO PIN.
"""

import importlib.util
import json
import os
import re
import shlex
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import adafruit_led_animation
import oracle
import pytest
from fakes import REPO, WHITE

from ws28xx_hal.host.virtual import VirtualStrip

from . import cases, harness

EMULATOR = shlex.split(os.environ.get("WS28XX_PICO", ""))
pytestmark = pytest.mark.skipif(not EMULATOR, reason="WS28XX_PICO names no emulator")
DATA = bytes(range(3, 250, 14))


def pico(drive, script, given=None):
    """The script's ``result``, and the edges on GP2."""
    (drive / "given.json").write_text(json.dumps(given))
    (drive / "code.py").write_text(
        "import time\ntime.sleep(1.5)\nimport board, json\nfrom ws28xx_hal import Strip\n"
        "given = json.load(open('given.json'))\n"
        f"{script}\nimport sys\nprint('result=', end='')\n"
        "json.dump(result, sys.stdout)\nprint('=end')\n"
    )
    trace = drive.parent / "trace.txt"
    done = subprocess.run([*EMULATOR, drive, "2", trace], capture_output=True, encoding="utf-8")
    found = re.search("result=(.*)=end", done.stdout)
    assert found, done.stdout + done.stderr
    lines = trace.read_text().splitlines()
    return json.loads(found[1]), [tuple(map(int, line.split())) for line in lines if line]


def test_the_api_and_the_budget(drive):
    given = cases.budget_cases(16, sizes=(2, 24, 50)) + cases.fine_cases(16, sizes=(2, 25))
    given += cases.patched_cases(16, sizes=(5, 25))
    script = "import scenes, sys\nresult = [scenes.api(), scenes.budget(given), list(sys.modules)]"
    (api, budget, modules), _ = pico(drive, script, given)
    cases.judge_api(api)
    cases.judge(given, budget)
    assert "ws28xx_hal._board.vectors" in modules and "ws28xx_hal._pixels" not in modules


def test_palettes_give_exactly_the_frames_of_pythons_look_up(drive):
    script = """
import binascii, scenes
from ws28xx_hal._board import ulab_curves
def run():
    return [binascii.crc32("".join(scenes.edits([case])[0]).encode()) for case in given]
try:
    import bitmapfilter
    used = bool(Strip("mock", 300, gamma=2.2)._ws28xx.frame._look_up._palettes)
    quick = run()
    ulab_curves._palette_curve = lambda curve, size: None
    result = [used, quick, run()]
except ImportError:
    result = None
"""
    result, _ = pico(drive, script, cases.LONG_STRIPS)
    if not result:
        pytest.skip("this firmware has no bitmapfilter")
    used, quick, plain = result
    assert used and quick == plain


@pytest.mark.parametrize("chip", oracle.FIVE)
def test_bitbang_edges(drive, chip):
    script = """
with Strip("bitbang:GP2", 1, chip=given, order="RGB") as strip:
    strip[0] = 0x81A5FF
    strip.show()
    for _ in range(3):
        strip.backend.write(b"\\x01\\x02\\x03")  # as closely as frames can follow each other
strip = Strip("bitbang:GP2", 300, chip=given, order="RGB")
strip.load(bytes(range(225)) * 4)
result = strip.show()  # and code.py ends with that frame still leaving
"""
    _, edges = pico(drive, script, chip)
    frames = [b"\x81\xa5\xff", *[b"\x01\x02\x03"] * 3, bytes(3), bytes(range(225)) * 4]
    assert oracle.read_edges(edges, chip) == frames
    leds = VirtualStrip(300, chip=chip, order="RGB")
    leds.feed_edges(edges)
    assert not leds.violations
    assert (len(leds.frames), leds.pixels[-1]) == (6, (222, 223, 224))


def test_each_spi_encoder(drive):
    script = """
from hardware import SPI, log
from ws28xx_hal.backends.spi import SPIBackend
result = log
for chip in given:
    for options in ({}, {"frequency": 8000000}, {"invert": True}):
        source = 8000000 if "frequency" in options else 62500000
        strip = Strip(SPIBackend(SPI(source=source), **options), 6, chip=chip, order="RGB")
        strip.load(bytes(range(3, 250, 14)))
        strip.show()
"""
    log, _ = pico(drive, script, oracle.FIVE)
    assert len(log) == 15
    for index, (transfer, source, divider) in enumerate(log):
        line = bytes(byte ^ 255 * (index % 3 == 2) for byte in bytes.fromhex(transfer))
        assert oracle.read_spi(line, Fraction(source, divider), oracle.FIVE[index // 3]) == DATA


def test_led_animation_and_pixelmap(drive):
    source = Path(adafruit_led_animation.__file__).parent
    shutil.copytree(
        source, drive / "lib" / source.name, ignore=shutil.ignore_patterns("__pycache__")
    )
    shutil.copy(importlib.util.find_spec("adafruit_pixelmap").origin, drive / "lib")
    script = """
from adafruit_pixelmap import PixelMap
from adafruit_led_animation.animation.comet import Comet
from adafruit_led_animation.animation.rainbow import Rainbow
from ws28xx_hal.layout import Segment
strip = Strip("mock", 30, gamma=2.2, max_milliamps=70)
for playing in (Rainbow(strip, 0), Comet(Segment(strip, 3, 20, reverse=True), 0, 0xFFFFFF)):
    for _ in range(5):
        playing.animate()
strip.fill(0)
ends = PixelMap(strip, ((0, 29), (1, 28)), individual_pixels=True)
ends[0] = 0xFF0000
ends.show()
result = [frame.hex() for frame in strip.backend.frames]
"""
    frames = [bytes.fromhex(frame) for frame in pico(drive, script)[0]]
    assert len(frames) == 11
    assert all(65 < oracle.price(frame, "WS2812B") <= 70 for frame in frames)
    assert frames[-1][:3] == frames[-1][-3:] != bytes(3) and not any(frames[-1][3:-3])


def test_the_simpletest_takes_its_output_from_settings_toml(drive):
    shutil.copy(REPO / "examples/ws28xx_hal_simpletest.py", drive / "first.py")
    (drive / "settings.toml").write_text('WS28XX_OUTPUT = "neopixel_write:GP2"\n')
    _, edges = pico(drive, "import first\nresult = None")
    leds = VirtualStrip(30)
    leds.feed_edges(edges)
    assert [frame[0] for frame in leds.frames[:4]] == [(157, 0, 0), (0, 157, 0), (0, 0, 157), WHITE]


@pytest.mark.parametrize("kind", ["a plain copy", "the circup bundle", "the small edition"])
def test_each_way_onto_the_drive_sends_the_same_budgeted_frame(tmp_path, kind):
    drive, compiler = tmp_path / "drive", os.environ.get("WS28XX_MPY_CROSS")
    drive.mkdir()
    if kind == "a plain copy":
        harness.copy_board_files(drive)
    elif kind == "the small edition":
        harness.make_drive(drive, minimal=True)
    elif compiler:
        harness.build_bundle(drive, compiler)
    else:
        pytest.skip("needs WS28XX_MPY_CROSS")
    script = """
with Strip(board.GP2, 30, chip="WS2815F", gamma=2.2, max_milliamps=200) as strip:
    strip.fill((255, 160, 80))
    strip.show()
    result = strip.power.milliamps
"""
    sent, edges = pico(drive, script)
    leds = VirtualStrip(30)
    leds.feed_edges(edges)
    # 140 mA are left after the idle current: code 99 on each pixel's largest channel.
    lit, dark = [frame[29] for frame in leds.frames]
    assert lit in [(99, 35, 8), (99, 36, 8)] and dark == (0, 0, 0)
    assert sent == pytest.approx(60 + 30 * 12 * 99 / 255, abs=0.01)
