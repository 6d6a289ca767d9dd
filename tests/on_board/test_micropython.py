"""The installed board copy, on real MicroPython."""

import functools
import re
from fractions import Fraction

import oracle
import pytest
from fakes import REPO

from . import cases, harness

DATA = bytes(range(3, 250, 14))
SEND = """
from hardware import *
from ws28xx_hal import Strip
def send(output, chip="WS2812B", data=bytes(range(3, 250, 14))):
    strip = Strip(output, len(data) // 3, chip=chip, order="RGB")
    strip.load(data)
    strip.show()
    return strip
result = log
"""


@pytest.fixture(scope="module")
def drives(tmp_path_factory):
    return {
        each: harness.make_drive(tmp_path_factory.mktemp("drive"), each) for each in (False, True)
    }


@pytest.fixture(params=["unix", "wasm", "wasm, small numbers"])
def board(request, drives):
    return functools.partial(harness.run, request.param[:4], drives["small" in request.param])


def test_the_api_matches_cpythons(board):
    cases.judge_api(board("import scenes; result = scenes.api()"))


def test_the_budget_holds_and_frames_match_cpythons(board):
    given = cases.budget_cases(150)
    cases.judge(given, board("import scenes; result = scenes.budget(given)", given))


def test_dither_and_white_hold_the_budget_and_match_cpythons(board):
    given = cases.fine_cases(60, sizes=(1, 10, 50))
    cases.judge(given, board("import scenes; result = scenes.budget(given)", given))


def test_segments_and_a_warm_die_hold_the_budget_and_match_cpythons(board):
    given = cases.patched_cases(60, sizes=(2, 10, 50))
    cases.judge(given, board("import scenes; result = scenes.budget(given)", given))


def test_segments_and_a_warm_die_in_ulab(drives):
    given = cases.patched_cases(120, sizes=(24, 47, 100))
    script = "import scenes; result = scenes.budget(given)"
    cases.judge(given, harness.run("ulab", drives[False], script, given))


def test_temporal_dither_follows_the_boards_clock(drives):
    script = """
from hardware import provide
now = [0]
provide("time", ticks_us=lambda: now[0])
from ws28xx_hal import Strip
result = []
for step in (20000, 4000):
    strip = Strip("mock", 40, brightness=0.01, dither="temporal")
    strip.fill(0x828282)
    for _ in range(40):
        now[0] += step
        strip.show()
    result.append([frame.hex() for frame in strip.backend.frames[-8:]])
"""
    slow, quick = harness.run("wasm", drives[True], script)
    assert (len(set(slow)), len(set(quick))) == (1, 4)
    assert harness.run("ulab", drives[False], script) == [slow, quick]


def test_reading_power_inside_a_write_leaves_the_frame_alone(board):
    script = """
from ws28xx_hal import Strip
class Nosy:
    def open(self, chip, size): pass
    def deinit(self): pass
    def write(self, frame):
        result.append([strip.power.demand_milliamps, sum(frame)])
        if any(frame):
            strip.fill(0)
            strip.show()
result = []
strip = Strip(Nosy(), 10, max_milliamps=110)
strip.fill(0xFFFFFF)
strip.show()
"""
    assert board(script) == [[610, 42 * 30], [10, 0]]


def test_views_and_zones_on_the_boards_own_writer(board):
    script = """
circuitpython()
from ws28xx_hal.layout import Segment
strip = send("neopixel_write:GP2")
strip.brightness, strip.auto_write = 0.5, True
zone = Segment(strip, 0, 2, max_milliamps=32)
Segment(strip, 0, 3).fill(0xFFFFFF)
result = [log[-1][1], len({identity for identity, _ in log[1:]}), zone.power.milliamps]
"""
    frame, buffers, milliamps = board(SEND + script)
    assert frame.startswith("3f" * 9) and buffers == 1 and 31 < milliamps <= 32


def test_small_numbers_really_are_small(drives):
    script = """
from hardware import fails
from ws28xx_hal._frame.levels import FLOAT_ERROR, allowance
result = [FLOAT_ERROR, fails(allowance, 2**31, 1)]
"""
    error, overflow = harness.run("wasm", drives[True], script)
    assert error > 0 and overflow.startswith("OverflowError")


def test_20000_white_pixels_with_small_numbers(drives):
    script = """
from ws28xx_hal import Strip
strip = Strip("mock", 20000, max_milliamps=620000)
strip.fill(0xFFFFFF)
strip[0] = 0xFFFFFE
strip.show()
result = sum(strip.backend.frames[0])
"""
    assert 615000 < 20000 + harness.run("wasm", drives[True], script) * 20 / 255 <= 620000


def test_ulab_gives_exactly_the_plain_paths_frames(drives):
    given = cases.budget_cases(400, sizes=(24, 25, 47, 100, 300))
    given += cases.fine_cases(100, sizes=(24, 47, 100))
    script = (
        "import scenes; result = [scenes.budget(given), 'ws28xx_hal._board.vectors' in sys.modules]"
    )
    quick, used = harness.run("ulab", drives[False], script, given)
    plain, also_used = harness.run("wasm", drives[False], script, given)
    assert used and not also_used
    assert [frame for frame, _ in quick] == [frame for frame, _ in plain]
    cases.judge(given, quick)


@pytest.mark.parametrize("luma", [(38, 75, 15), (27, 92, 9)])
def test_palettes_give_exactly_the_plain_paths_frames_or_are_not_used(drives, luma):
    script = f"""
import hardware, scenes
hardware.bitmapfilter({luma})
result = [scenes.edits(given), len(hardware.log) // 2]
"""
    quick, look_ups = harness.run("ulab", drives[False], script, cases.LONG_STRIPS)
    plain, _ = harness.run("wasm", drives[False], script, cases.LONG_STRIPS)
    assert quick == plain
    # Each strip tries them once, and three of its frames change much. Dither and white also look
    # up the dark frame that they open with, and white looks up every frame.
    assert look_ups == (4 + 3 + 3 + 4 + 7 if luma[0] == 38 else 4)


def test_a_heap_too_full_for_ulab_falls_back_to_the_plain_path(drives):
    script = """
import scenes
import ws28xx_hal._board.ulab_engine as vectors
refused = []
def too_full(*arguments):
    refused.append(1)
    raise MemoryError
vectors.Vectors = too_full
result = [scenes.budget(given), len(refused)]
"""
    given = cases.budget_cases(30, sizes=(60,))
    results, refused = harness.run("ulab", drives[False], script, given)
    assert 0 < refused <= len(given)
    cases.judge(given, results)


@pytest.mark.parametrize("interpreter", ["unix", "ulab"])
def test_a_steady_show_allocates_nothing_that_grows_with_the_strip(drives, interpreter):
    script = """
import gc
from hardware import *
from ws28xx_hal import Strip, Supply
from ws28xx_hal.backends.ddp import DDPBackend
circuitpython()
sys.modules["neopixel_write"].neopixel_write = lambda pin, frame: None
SPI.write = lambda bus, buffer: None
link = Namespace(sendto=lambda packet, address: None, close=lambda: None)
pool = Namespace(AF_INET=2, SOCK_DGRAM=2, socket=lambda *a: link, getaddrinfo=lambda *a: [(2, "x")])
def allocated(output, n, chip, solid):
    supply = Supply(given[chip], milliamps=5 * n)
    with Strip(output, n, chip=chip, gamma=2.2, supply=supply) as strip:
        strip.load(bytes([250, 130, 90] * 2 if solid else [250, 130, 90, 40, 240, 9]) * (n // 2))
        strip.show()
        gc.collect()
        gc.disable()
        before = gc.mem_alloc()
        strip.show()
        after = gc.mem_alloc()
        gc.enable()
        assert strip.power.limited
    return after - before
result = [
    [allocated(output(), n, chip, solid) for n in (100, 3000)]
    for output in (lambda: "neopixel_write:GP2", SPI, lambda: DDPBackend("x", pool=pool))
    for chip in given
    for solid in (False, True)
]
"""
    for short, long in harness.run(
        interpreter, drives[False], script, {"WS2812B": 5, "WS2815F": 12}
    ):
        assert 0 < long <= short + 64


def test_bad_input_on_a_board(board):
    errors = board(
        SEND
        + """
from array import array
strip = send("mock")
result = [
    fails(strip.load, array("H", [1, 2, 3])),
    fails(strip.load, bytes(21)),
    fails(strip.fill, (1, 2, 300)),
    fails(Strip, "mock", 300, max_milliamps="0.2A"),
    fails(Strip, "spidev:0.0", 1),
    fails(Strip, "mock", 1, chip="x"),
    strip.deinit() or fails(strip.fill, 0),
]"""
    )
    expected = [
        "uint8",
        "21 bytes",
        "out of range",
        "300 mA.*200 mA",
        "CPython",
        "WS2815F",
        "deinit",
    ]
    for error, pattern in zip(errors, expected):
        assert re.search(pattern, error)


@pytest.mark.parametrize("transpose", [False, True])
def test_spi(board, transpose):
    script = """
from ws28xx_hal.backends.spi import SPIBackend
if given[1]:
    provide("bitops", bit_transpose=bit_transpose)
for chip in given[0]:
    for source in (62500000, 24000000, 8000000):
        send(SPI(source=source), chip).show()
        send(SPIBackend(SPI(source=source), invert=True), chip, b"\\x01\\x80\\xfe" * 7)
"""
    log = board(SEND + script, [oracle.FIVE, transpose])
    assert len(log) == 45
    for index, (transfer, source, divider) in enumerate(log):
        inverted = index % 3 == 2
        line = bytes(byte ^ 255 * inverted for byte in bytes.fromhex(transfer))
        frame = oracle.read_spi(line, Fraction(source, divider), oracle.FIVE[index // 9])
        assert frame == (b"\x01\x80\xfe" * 7 if inverted else DATA)


@pytest.mark.parametrize(
    ("power", "level"), [("NEOPIXEL_POWER", True), ("NEOPIXEL_POWER_INVERTED", False)]
)
def test_neopixel_write_keeps_one_bytearray_and_powers_the_boards_pixel(board, power, level):
    script = """
circuitpython("NEOPIXEL", given)
with send(sys.modules["board"].NEOPIXEL) as strip:
    strip.max_milliamps = 30
    for step in range(1000):
        strip.brightness = step % 11 / 10
        strip.show()
    log.insert(0, fails(Strip, "neopixel_write:neopixel", 1))
"""
    in_use, *log = board(SEND + script, power)
    assert "NEOPIXEL in use" in in_use
    assert log[:2] == [[power, level], ["NEOPIXEL", False]]
    assert log[-2:] == [["NEOPIXEL", "free"], [power, "free"]]
    writes = log[2:-2]
    assert len({identity for identity, _ in writes}) == 1
    assert (writes[0][1], writes[-1][1], len(writes)) == (DATA.hex(), "00" * 18, 1002)


def test_ddp_through_the_boards_socket_pool(board):
    script = """
link = Namespace(close=lambda: log.append(0))
link.sendto = lambda packet, to: log.append([bytes(packet).hex(), to])
pool = Namespace(AF_INET=0, SOCK_DGRAM=1, socket=lambda family, kind: link)
pool.getaddrinfo = lambda host, port, family, kind: [(0, 1, 0, "", (host, port))]
provide("socketpool", SocketPool=lambda radio: pool)
provide("wifi", radio=None)
sys.modules.pop("socket", None)
import builtins
real = builtins.__import__
def without_socket(name, *rest):
    if name == "socket":
        raise ImportError
    return real(name, *rest)
builtins.__import__ = without_socket
send("ddp:controller").deinit()
"""
    first, _, closed = board(SEND + script)
    assert first == ["41010b01" + "00000000" + "0012" + DATA.hex(), ["controller", 4048]]
    assert closed == 0


def test_the_terminal(board):
    script = """
from ws28xx_hal.backends.terminal import TerminalBackend
send(TerminalBackend(Namespace(write=log.append)))
"""
    (text,) = board(SEND + script)
    assert "\x1b[38;2;3;17;31m\u25cf" in text and "178 mA" in text


def test_every_file_compiles_as_the_bundle_tools_require(drives):
    sources = {str(path): path.read_text("utf-8") for path in (REPO / "ws28xx_hal").rglob("*.py")}
    script = """
from hardware import fails
result = {name: fails(compile, source, name, "exec") for name, source in given.items()}
"""
    assert harness.run("wasm", drives[False], script, sources) == dict.fromkeys(sources)
