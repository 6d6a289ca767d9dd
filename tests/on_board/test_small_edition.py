"""What only the small edition has: its outputs, its one error, and a stand-in for its limits.

``test_conformance`` holds it to the full edition, and ``test_samd21`` runs it on real firmware.
"""

import shutil
import subprocess

import oracle
import pytest
from fakes import REPO

from ws28xx_hal.backends._named import FORMS

from . import harness

FAKES = """
import hardware
hardware.circuitpython("NEOPIXEL")
if sys.implementation.name == "cpython":
    hardware.provide("micropython", const=int)
import board
"""
PIN = "Strip(board.GP2, 1"
OTHER_OUTPUTS = [form for form in FORMS.split(", ") if not form.startswith("neopixel_write")]
#: What is left out, and the cause that its error must name.
LEFT_OUT = {
    "import ws28xx_hal.backends.spi": "backends.spi",
    "from ws28xx_hal.backends import bitbang": "backends.bitbang",
    "from ws28xx_hal.backends.ddp import DDPBackend": "backends.ddp",
    "from ws28xx_hal.layout import Segment": "layout",
    "from ws28xx_hal import layout": "layout",
    "from ws28xx_hal.color import hsv": "color",
    "from ws28xx_hal import Supply": "Supply",
    "import ws28xx_hal; ws28xx_hal.balance_for_kelvin": "balance_for_kelvin",
    "from ws28xx_hal import chips; chips.WS2812B.replace(idle_milliamps=2)": "Chip.replace",
    "from ws28xx_hal import neopixel; neopixel.NeoPixel_SPI(None, 1)": "NeoPixel_SPI",
    f"{PIN}, dither='temporal')": "dither",
    f"{PIN}, order='GRBW', white='accurate')": "white",
    f"{PIN}, order='GRBW', white_kelvin=3000)": "white_kelvin",
    f"{PIN}, supply=object())": "supply",
    "Strip(board.GP3, 1).dither = 'spatial'": "dither",
    "Strip(hardware.Pin('A'), 1).dither = True": "dither",
    "Strip(hardware.Pin('A'), 1).backend.timing": "timing",
    "Strip(hardware.SPI(), 1)": "the output",
    **{f"Strip({form!r}, 1)": form for form in OTHER_OUTPUTS},
}


@pytest.fixture(scope="module")
def drive(tmp_path_factory):
    return harness.make_drive(tmp_path_factory.mktemp("drive"), minimal=True)


def test_what_is_left_out_names_the_cause_and_the_fix(drive):
    script = """
from ws28xx_hal import Strip
result = [hardware.fails(exec, line, globals()) for line in given] + [board.GP2.claimed]
"""
    *errors, claimed = harness.run("unix", drive, FAKES + script, list(LEFT_OUT))
    assert len(errors) == len(LEFT_OUT) and not claimed
    for error, cause in zip(errors, LEFT_OUT.values()):
        assert error.startswith("ImportError: ") and cause in error
        assert "not in the small edition" in error and "ws28xx install --full" in error


@pytest.mark.parametrize(
    ("output", "stays_claimed"),
    [
        ("board.GP2", False),
        ("' NeoPixel-Write: gp2'", False),
        ("NeoPixelWriteBackend(board.GP2)", False),
        ("NeoPixelWriteBackend('GP2')", False),
        ("hardware.DigitalInOut(board.GP2)", True),
    ],
)
def test_each_way_to_give_the_pin(drive, output, stays_claimed):
    script = f"""
from ws28xx_hal import neopixel
from ws28xx_hal.backends.neopixel_write import NeoPixelWriteBackend
with neopixel.NeoPixel({output}, 1) as pixels:
    pixels[0] = 0x010203
    assert type(pixels.backend) is NeoPixelWriteBackend and pixels.backend.pin is pixels.pin
    pixels.backend.write(b"abc")
sent = [entry[1] for entry in hardware.log if type(entry[0]) is int]
result = [sent, board.GP2.claimed, hardware.fails(pixels.backend.write, b"abc")]
"""
    sent, claimed, error = harness.run("unix", drive, FAKES + script)
    assert (sent, claimed) == (["020103", "616263", "000000"], stays_claimed)
    assert "not open" in error


def test_the_spi_drop_in_can_be_imported_but_a_wrong_name_cannot(drive):
    script = """
from ws28xx_hal.neopixel import NeoPixel_SPI
from ws28xx_hal import neopixel
result = [isinstance(NeoPixel_SPI, type), hasattr(neopixel, "Neopixel")]
"""
    assert harness.run("unix", drive, FAKES + script) == [True, False]


def test_outputs_that_are_refused(drive):
    script = """
from ws28xx_hal import Strip
first = Strip(board.GP2, 1)
outputs = (board.GP2, first.backend, None, "D5", "neopixel_write:", "neopixel_write:D99")
result = [hardware.fails(Strip, output, 1) for output in outputs]
"""
    errors = harness.run("unix", drive, FAKES + script)
    causes = ["GP2 in use", "already drives", "must be a pin", "unknown output", "unknown", "D99"]
    assert [cause in error for cause, error in zip(causes, errors)] == [True] * 6, errors


@pytest.mark.parametrize("name", ["NEOPIXEL_POWER", "NEOPIXEL_POWER_INVERTED"])
def test_a_boards_own_pixel_is_fed(drive, name):
    script = f"""
board.{name} = hardware.Pin("feed")
from ws28xx_hal import Strip
Strip(board.GP2, 1).deinit()
Strip(board.NEOPIXEL, 1).deinit()
result = [entry[1] for entry in hardware.log if entry[0] == "feed"]
"""
    assert harness.run("unix", drive, FAKES + script) == [name == "NEOPIXEL_POWER", "free"]


@pytest.mark.parametrize("pin", ["NEOPIXEL", "GP2", "D1"])
def test_the_example(drive, pin):
    shutil.copy(REPO / "examples/ws28xx_hal_small_board.py", drive / "example.py")
    script = f"""
hardware.provide("board", {pin}=hardware.Pin("{pin}"))
hardware.provide("time", sleep=id)
import example
result = hardware.log[1:-1]
"""
    sent = harness.run("unix", drive, FAKES + script)
    costs = [oracle.price(bytes.fromhex(frame), "WS2812B") for _, frame in sent]
    assert len(costs) == 11 and 95 < max(costs) <= 100 and costs[-1] == 10


#: Thirty pixels of the chip that takes most, with gamma, a budget, a slice, a fade and ``power``.
USUAL = """
from ws28xx_hal import neopixel
pixels = neopixel.NeoPixel(board.GP2, 30, chip="SK6812_RGBW", gamma=2.2, max_milliamps=200)
pixels.fill((255, 160, 80))
pixels[0:3] = [(255, 0, 0)] * 3
pixels.brightness = 0.9
limited = pixels.power.limited
"""
TRINKET_HEAP = 16560
LEFT_FOR_THE_PROGRAM = 6000


def test_it_leaves_6_kb_of_a_trinkets_heap(tmp_path):
    """This build also has 32-bit words and no native PixelBuf. It is within 3% of a Trinket."""
    drive = harness.make_drive(tmp_path, minimal=True)
    for path in (drive / "lib/ws28xx_hal").rglob("*.py"):
        subprocess.run([harness.compiler(), "-O3", "-s", path.stem, path], check=True)
        path.unlink()
    script = f"""
import gc
hardware.provide("neopixel_write", neopixel_write=lambda pin, frame: None)
# Names are kept in pools that double in size. Start a new one, so that none is counted below.
before = gc.mem_alloc()
for batch in range(50):
    for number in range(50):
        hasattr(gc, "n%d" % (50 * batch + number))
    grown = gc.mem_alloc() - before
    before += grown
    if grown > 5000:
        break
gc.collect()
before = gc.mem_alloc(){USUAL}gc.collect()
result = [gc.mem_alloc() - before, limited]
"""
    taken, limited = harness.run("wasm", drive, FAKES + script)
    assert limited and 5000 < taken <= TRINKET_HEAP - LEFT_FOR_THE_PROGRAM


def test_its_calls_fit_the_stack_of_a_trinket_that_is_two_imports_deep(drive):
    """These depths are the most that ran there, on CircuitPython 9.2.9."""
    script = f"""
depths = {{"import": 0, "make": 0, "use": 0}}
def note(frame, event, argument):
    ours = []
    while frame:
        ours += [frame.f_code.co_name] * ("ws28xx_hal" in frame.f_code.co_filename)
        frame = frame.f_back
    kind = "import" if "<module>" in ours else "make" if "__init__" in ours else "use"
    depths[kind] = max(depths[kind], len(ours))
sys.setprofile(note){USUAL}pixels.deinit()
result = depths
"""
    depths = harness.run("cpython", drive, FAKES + script)
    assert 1 < depths["import"] <= 4 and 1 < depths["make"] <= 5 and 1 < depths["use"] <= 4
