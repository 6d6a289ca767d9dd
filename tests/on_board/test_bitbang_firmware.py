"""Lanes and state machines on real CircuitPython. See test_firmware.py for WS28XX_PICO."""

import ast
import os
import re
import shlex
import subprocess

import oracle
import pytest

from . import harness

EMULATOR = shlex.split(os.environ.get("WS28XX_PICO", ""))
pytestmark = pytest.mark.skipif(not EMULATOR, reason="WS28XX_PICO names no emulator")
START = """
import time
time.sleep(1.5)
import board, gc, sys
late = []
try:
    from atexit import register as at_exit
except ImportError:
    at_exit = late.append
from ws28xx_hal import Strip, chips
from ws28xx_hal.backends.bitbang import BitbangBackend
def gp(first, count):
    return [getattr(board, "GP%d" % number) for number in range(first, first + count)]
def opened(pins, chip, size, **options):
    backend = BitbangBackend(pins, **options)
    backend.open(chips.get(chip), size)
    return backend
"""


def on_gp9(folder, script, given=None):
    """The script's ``result``, and the edges on GP9."""
    drive, trace = folder / "drive", folder / "trace.txt"
    drive.mkdir()
    harness.make_drive(drive)
    ending = "[action() for action in late]\nprint('result=' + repr(result) + '=end')"
    (drive / "code.py").write_text(f"{START}given = {given!r}\n{script}\n{ending}\n")
    done = subprocess.run(
        [*EMULATOR, drive, "9", trace], capture_output=True, encoding="utf-8", timeout=400
    )
    found = re.search("result=(.*)=end", done.stdout)
    assert found, done.stdout + done.stderr
    edges = [tuple(map(int, line.split())) for line in trace.read_text().splitlines() if line]
    return ast.literal_eval(found[1]), edges


def bursts(edges):
    """The edges, divided at each reset."""
    groups = []
    for before, edge in zip([(-1e9, 0), *edges], edges):
        if edge[1] and (edge[0] - before[0] >= 300_000 or not groups):
            groups.append([])
        if groups:
            groups[-1].append(edge)
    return groups


def test_every_lane_in_turn(tmp_path):
    # Only one pin is recorded, so the lanes slide over it.
    places = [(8, lane) for lane in range(8)] + [(count, count - 1) for count in range(2, 8)]
    cases = [(*place, name) for place, name in zip(places, 2 * list(oracle.WINDOWS))]
    script = """
result = None
for count, lane, chip in given:
    backend = opened(gp(9 - lane, count), chip, 12 * count)
    for step in (2, -2):  # as closely as frames can follow each other
        backend.write(bytes(step * at + 1 & 255 for at in range(12 * count)))
    backend.deinit()
at_exit(lambda: strip.show())  # registered first, so it runs after the strip's own handler
strip = Strip("bitbang:GP7, gp8,GPIO9", 300, order="RGB")
strip[200:] = [(at, 0, 255) for at in range(100)]
strip.show()
"""
    _, edges = on_gp9(tmp_path, script, cases)
    expected = [
        (chip, bytes(step * at + 1 & 255 for at in range(12 * lane, 12 * lane + 12)))
        for _, lane, chip in cases
        for step in (2, -2)
    ] + 2 * [("WS2812B", bytes(code for at in range(100) for code in (at, 0, 255)))]
    frames = bursts(edges)
    assert len(frames) == len(expected)
    for frame, (chip, data) in zip(frames, expected):
        assert oracle.read_edges(frame, chip) == [data]


def test_closed_strips_leave_the_heap_as_they_found_it(tmp_path):
    script = """
result = []
for _ in range(12):
    backend = opened(board.GP9, "WS2812B", 300)
    backend.write(bytes(300))
    backend.deinit()
    gc.collect()
    result.append(gc.mem_alloc())
"""
    used, edges = on_gp9(tmp_path, script)
    assert used[-1] - used[1] < 100  # the list of figures itself grows
    assert oracle.read_edges(edges, "WS2812B") == [bytes(300)] * 12


def test_each_strip_has_its_own_timing_and_all_eight_state_machines_serve(tmp_path):
    script = """
held = []
for pin in gp(0, 3):
    held.append(opened(pin, "WS2812E", 3))
    gc.collect()  # a program freed now would leave its address to the next
    other = opened(board.GP9, "WS2815F", 3)
    other.write(b"\\x81\\xa5\\xff")
    other.deinit()
    gc.collect()
held += [opened(pin, "WS2815F", 3) for pin in gp(3, 4)] + [opened(board.GP9, "WS2815F", 300)]
for backend in held[:-1]:
    backend.write(bytes(3))
held[-1].write(b"\\x01\\x02\\x03" * 100)  # and code.py ends with that frame still leaving
result = ["ws28xx_hal._board.lanes" in sys.modules]
try:
    opened(board.GP10, "WS2815F", 3)
except RuntimeError as error:
    result.append(str(error))
"""
    (lanes_loaded, ninth), edges = on_gp9(tmp_path, script)
    assert oracle.read_edges(edges, "WS2815F") == [b"\x81\xa5\xff"] * 3 + [b"\x01\x02\x03" * 100]
    assert "state machines" in ninth
    assert not lanes_loaded
