"""The rpi_ws281x drop-in, beside the real package's Python layer."""

import gc
import inspect
import itertools
import os
import random
import socket
import sys
import weakref

import oracle
import pytest
from fakes import Bus, python, require
from hypothesis import given
from hypothesis import strategies as st
from interrupts import at_line
from ws281x_model import Clock, Driver, real_layer

from ws28xx_hal import Strip, Supply
from ws28xx_hal import rpi_ws281x as ours
from ws28xx_hal.backends.mock import MockBackend
from ws28xx_hal.backends.spi import SPIBackend
from ws28xx_hal.host.virtual import VirtualStrip
from ws28xx_hal.rpi_ws281x import Color, PixelStrip

TYPES = [name for name in ours.__all__ if "_STRIP" in name]
CURVE = [round(255 * (i / 255) ** 2.8) for i in range(256)]


@pytest.fixture(scope="module")
def real():
    return require(real_layer(Driver(Clock())), "rpi_ws281x")


def begun(n, *arguments, **options):
    backend = MockBackend()
    strip = PixelStrip(n, 18, *arguments, output=backend, **options)
    strip.begin()
    return strip, backend.frames


def test_the_names_constants_and_signatures_are_the_real_ones(real):
    import rpi_ws281x as package

    theirs = {name for name in dir(package) if name[0] != "_"}
    assert set(ours.__all__) == {name for name in theirs if "swig" not in name.lower()}
    assert ours.__version__ == package.__version__
    for name in filter(str.isupper, ours.ws.__all__):
        assert getattr(ours, name) == getattr(ours.ws, name) == getattr(real.native, name)
    for name in ("PixelStrip", "Adafruit_NeoPixel", "Color", "RGBW", "ws"):
        assert getattr(ours.rpi_ws281x, name) is getattr(ours, name)

    def positional(function):
        parameters = inspect.signature(function).parameters.values()
        return [(p.name, p.default) for p in parameters if p.kind is p.POSITIONAL_OR_KEYWORD]

    for name, method in inspect.getmembers(real.PixelStrip, inspect.isfunction):
        assert positional(getattr(PixelStrip, name)) == positional(method)
    for name in ("Color", "RGBW"):
        assert positional(getattr(ours, name)) == positional(getattr(real, name))


@pytest.mark.parametrize("values", [(0x01020304,), (1, 2, 3), (1, 2, 3, 255), (0, 300, 0)])
def test_colours(real, values):
    for name in ("RGBW", "Color")[: len(values)]:
        mine, theirs = getattr(ours, name)(*values), getattr(real, name)(*values)
        assert (mine, mine.r, mine.g, mine.b, mine.w) == (
            (theirs, theirs.r, theirs.g, theirs.b, theirs.w)
        )


codes, indices, colors = st.integers(0, 255), st.integers(0, 9), st.integers(0, 0xFFFFFFFF)
tables = st.integers(0, 99).map(lambda seed: list(random.Random(seed).randbytes(256)))
calls = st.one_of(
    st.tuples(st.just("setPixelColor"), indices, colors),
    st.tuples(st.just("setPixelColorRGB"), indices, codes, codes, codes, codes),
    st.tuples(st.just("setPixelColorRGB"), indices, *[st.shared(codes, key="grey")] * 3),
    st.tuples(st.just("__setitem__"), st.slices(9), colors),
    st.tuples(st.just("__getitem__"), st.slices(9)),
    st.tuples(st.sampled_from(["getPixelColor", "getPixelColorRGB", "getPixelColorRGBW"]), indices),
    st.tuples(st.just("setBrightness"), codes),
    st.tuples(st.just("setGamma"), tables),
    st.tuples(st.sampled_from(["getPixels", "numPixels", "getBrightness", "begin"])),
)


@given(
    st.sampled_from([None, 0, CURVE, *(getattr(ours, name) for name in TYPES)]),
    st.sampled_from([400000, 800000]),
    codes,
    st.lists(calls, max_size=12),
)
def test_any_program_reads_and_sends_what_the_real_one_does(real, kind, hz, brightness, program):
    arguments = (hz, 10, False, brightness, 1, kind)
    mine, frames = begun(7, *arguments)
    theirs = real.PixelStrip(7, 13, *arguments)
    theirs.begin()
    real.ws.transfers.clear()
    for name, *values in [("setPixelColor", 2, 0xC0FF8040), *program]:
        assert getattr(mine, name)(*values) == getattr(theirs, name)(*values)
        mine.show()
        theirs.show()
    assert frames == real.ws.frames(13)
    assert (mine.size, list(mine)) == (theirs.size, theirs[:])


def test_a_negative_index_is_off_the_end():
    strip, _ = begun(2)
    strip.setPixelColor(-1, 5)
    assert (strip.getPixels(), strip.getPixelColor(-1)) == ([0, 0], 0xFFFFFFFF)


@pytest.mark.parametrize(
    ("pos", "color", "error"),
    [(0, -1, OverflowError), (0, (1, 2, 3), TypeError), (0.5, 1, TypeError)]
    + [(slice(None), [1, 2], TypeError)],
)
def test_a_bad_write_changes_nothing(pos, color, error):
    strip, _ = begun(2)
    with pytest.raises(error, match=r"Color\(red"):
        strip[pos] = color
    assert list(strip) == [0, 0]


@pytest.mark.parametrize(
    "option",
    [
        {"strip_type": 0x101010},
        {"strip_type": "GRB"},
        {"gamma": 2.2},
        {"gamma": [0.5] * 256},
        {"brightness": 0.5},
        {"brightness": 256},
        {"freq_hz": 800},
        {"pin": 99},
        {"chip": "ws2821"},
        {"max_milliamps": 1},
    ],
    ids=lambda option: str(option)[:24],
)
def test_the_constructor_names_a_bad_argument(option):
    with pytest.raises((TypeError, ValueError), match=next(iter(option))):
        PixelStrip(**{"num": 8, "pin": 18, **option})


def test_a_table_that_the_real_one_ignores_gets_a_warning():
    strip, frames = begun(1)
    with pytest.warns(UserWarning, match="list of 256"):
        strip.setGamma(2.2)
    strip[0] = 0x808080
    strip.show()
    assert frames == [b"\x80" * 3]


@given(tables, codes, st.integers(25, 1500), st.sampled_from(["WS2812B", "WS2815F", "WS2814"]))
def test_the_budget_holds_with_any_table(table, brightness, cap, chip):
    options = {"brightness": brightness, "gamma": table, "chip": chip}
    (capped, frames), (free, wanted) = begun(9, max_milliamps=cap, **options), begun(9, **options)
    for strip in (capped, free):
        strip[::2] = 0xFFFFFFFF
        strip[3] = 0x12345678
        strip.show()
    assert capped.power.milliamps == pytest.approx(oracle.price(frames[0], chip))
    assert oracle.price(frames[0], chip) <= cap + oracle.ROUNDING
    assert oracle.distance(frames[0], oracle.brightest_that_fits(wanted[0], cap, chip)) <= 1


def test_a_supply_is_shared_and_cleanup_gives_the_share_back():
    supply = Supply(5, milliamps=300)
    strip, frames = begun(10, supply=supply)
    other = Strip("mock", 10, supply=supply)
    strip[:] = 0xFFFFFF
    other.fill(0xFFFFFF)
    strip.show()
    supply.show()
    assert 290 < sum(oracle.price(f[-1], "WS2812B") for f in (frames, other.backend.frames)) <= 300
    strip._cleanup()
    supply.show()
    assert frames[-1] == bytes(30)
    assert other.power.milliamps > 280


def test_a_cap_may_be_assigned_before_or_after_begin():
    backend = MockBackend()
    strip = PixelStrip(10, 18, output=backend)
    strip[:] = 0xFFFFFF
    strip.max_milliamps = "0.2 A"
    strip.begin()
    strip.show()
    strip.max_milliamps = 100
    strip.show()
    prices = [oracle.price(frame, "WS2812B") for frame in backend.frames]
    assert prices == pytest.approx([200, 100], abs=2.4)


@pytest.mark.parametrize(
    "name", ["brightness", "gamma", "chip", "supply", "output", "order", "invert", "strip_type"]
)
def test_an_assignment_that_would_do_nothing_is_refused(name):
    strip, _ = begun(1)
    with pytest.raises(AttributeError, match=name):
        setattr(strip, name, 1)


def test_a_subclass_keeps_its_own_attributes_and_sees_every_write():
    class Mirrored(PixelStrip):
        def __init__(self, backend):
            self.brightness, self.pin = 0.5, 18
            super().__init__(2, self.pin, output=backend)

        def setPixelColor(self, n, color):
            super().setPixelColor(1 - n, color)

    backend = MockBackend()
    strip = Mirrored(backend)
    strip.label = "porch"
    strip.begin()
    strip.setPixelColorRGB(0, 1, 2, 3)
    strip.show()
    assert (backend.frames, strip.brightness) == ([bytes([0, 0, 0, 2, 1, 3])], 0.5)


def test_white_comes_after_the_table():
    strip, frames = begun(1, strip_type=ours.SK6812_STRIP_RGBW, gamma=CURVE, white="accurate")
    strip[0] = Color(255, 200, 128)
    strip.show()
    strip.white = None
    strip.show()
    r, g, b = (CURVE[value] for value in (255, 200, 128))
    assert frames == [bytes([r - b, g - b, 0, b]), bytes([r, g, b, 0])]


def test_dither_spends_what_whole_codes_leave_of_the_budget():
    strip, frames = begun(1024, max_milliamps=1200, dither="spatial")
    strip[:] = 0xFFFFFF
    strip.show()
    assert 1165 <= oracle.price(frames[0], "WS2812B") <= 1200


@pytest.mark.parametrize("invert", [False, True])
@pytest.mark.parametrize(("hz", "chip"), [(800000, "WS2812B"), (400000, "WS2811_400KHZ")])
def test_the_signal_follows_freq_hz_and_invert(hz, chip, invert):
    bus = Bus()
    strip = PixelStrip(1, 10, hz, 10, invert, output=bus)
    strip.begin()
    strip[0] = Color(1, 128, 254)
    strip.show()
    leds = VirtualStrip(1, chip=chip, order="GRB", invert=invert)
    leds.feed_spi(*bus.writes[0])
    assert (leds.pixels, leds.violations) == ([(1, 128, 254)], [])


def test_invert_is_never_dropped_from_a_wired_output():
    with pytest.raises(ValueError, match="give invert=True to the backend"):
        PixelStrip(1, 10, invert=True, output=SPIBackend(Bus())).begin()


@pytest.mark.parametrize("invert", [False, True])
def test_begin_fails_with_the_error_that_programs_catch(tmp_path, invert):
    with pytest.raises(RuntimeError, match="does not exist"):
        PixelStrip(8, 10, invert=invert, output=f"spidev:{tmp_path}/absent").begin()


def test_cleanup_leaves_the_leds_lit_and_begin_starts_again():
    strip, frames = begun(1)
    strip[0] = 0x010203
    strip.show()
    strip._cleanup()
    strip._cleanup()
    with pytest.raises(RuntimeError, match=r"call begin\(\)"):
        strip.show()
    strip.begin()
    strip.show()
    assert frames == [b"\2\1\3"] * 2


def test_exit_waits_and_releases_but_does_not_blank():
    program = """
from ws28xx_hal.rpi_ws281x import *
class Output:
    open = lambda *_: None
    write = lambda _, frame: print(frame.hex())
    wait = lambda _: print("wait")
    deinit = lambda _: print("deinit")
strip = Adafruit_NeoPixel(1, 18, strip_type=ws.WS2811_STRIP_RGB, output=Output())
strip.begin()
strip.setPixelColor(0, Color(1, 2, 3))
strip.show()
"""
    assert python("-c", program).split() == ["010203", "wait", "deinit"]


def interrupt(action, line, handler):
    """Run ``handler`` before that line of ``action``, as a signal would. False if it has none."""
    try:
        return at_line(action, line, handler)
    except SystemExit:
        pass
    except RuntimeError as error:  # the handler cleaned up before the show had started
        assert "call begin()" in str(error)
    return True


@pytest.mark.parametrize("shared", [False, True])
@pytest.mark.parametrize("ending", ["", "exit", "cleanup", "cleanup exit"])
def test_a_signal_handler_may_blank_at_any_line_of_show(ending, shared):
    def handler():
        strip[:] = 0
        strip.show()
        if "cleanup" in ending:
            strip._cleanup()
        if "exit" in ending:
            raise SystemExit

    for line in itertools.count():
        budget = {"supply": Supply(5, milliamps=100)} if shared else {"max_milliamps": 100}
        strip, frames = begun(4, **budget)
        strip[:] = 0xFFFFFF
        strip.show()
        strip[0] = 0xFF0000
        if not interrupt(strip.show, line, handler):
            break
        assert frames[-1] == bytes(12), line
        assert max(oracle.price(frame, "WS2812B") for frame in frames) <= 100, line
        if "cleanup" in ending:
            with pytest.raises(RuntimeError, match="cleaned up"):
                strip.show()
        else:
            strip.show()
    assert line > 30


def test_errors_are_caught_as_the_real_ones_are_and_as_our_own():
    class Broken(MockBackend):
        def write(self, frame):
            raise BrokenPipeError(32, "gone")

    strip = PixelStrip(1, 18, output=Broken())
    strip.begin()
    for action, kinds, text in [
        (strip.show, (RuntimeError, BrokenPipeError), "32.*gone"),
        (lambda: strip.setBrightness(256), (OverflowError, ValueError), "0 to 255"),
        (PixelStrip(1, 18, output="nothing").begin, (RuntimeError, ValueError), "unknown output"),
    ]:
        for kind in kinds:
            with pytest.raises(kind, match=text):
                action()


def test_led_data_is_a_list_of_the_pixels():
    strip, frames = begun(4, strip_type=ours.WS2811_STRIP_RGB)
    data = strip._led_data
    data[0], data[4], data[-1] = 0x010203, 9, 9
    data[1:3] = range(5, 100)
    with pytest.raises(IndexError, match="4 pixels, but only 1"):
        data[:] = [7]
    strip.show()
    assert frames == [bytes([1, 2, 3, 0, 0, 5, 0, 0, 6, 0, 0, 0])]
    assert (data[:], data[1], data[4], data.size) == (strip.getPixels(), 5, 0xFFFFFFFF, 4)


def test_a_subclass_may_use_any_private_name():
    names = "strip options gpio output invert supply table brightness colors shows open showing"
    names += " closing frame release set leds channel led_data controller load_latest"

    class Mine(PixelStrip):
        def __init__(self, backend):
            self.take_names()
            super().__init__(100, 18, output=backend, max_milliamps=500)
            self.kept = all(getattr(self, "_" + name) == name for name in names.split())
            self.take_names()

        def take_names(self):
            for name in names.split():
                setattr(self, "_" + name, name)

    backend = MockBackend()
    strip = Mine(backend)
    strip.begin()
    strip[:] = 0xFFFFFF
    strip.show()
    assert strip.kept and 470 < oracle.price(backend.frames[0], "WS2812B") <= 500


@pytest.mark.parametrize("early", [False, True])
def test_a_subclass_keeps_its_own_white_dither_and_power(early):
    own = {"white": Color(255, 255, 255), "dither": True, "power": True}

    class Mine(PixelStrip):
        def __init__(self, backend):
            for name, value in own.items() if early else ():
                setattr(self, name, value)
            super().__init__(1, 18, output=backend, chip="SK6812_RGBW", white="accurate")
            for name, value in () if early else own.items():
                setattr(self, name, value)

    backend = MockBackend()
    strip = Mine(backend)
    strip.begin()
    strip[0] = Color(30, 20, 10)
    strip.show()
    assert {name: getattr(strip, name) for name in own} == own
    with pytest.raises(ValueError, match="accurate"):
        strip.white = "acurate"
    strip.white = None
    strip.show()
    assert backend.frames == [bytes([10, 20, 0, 10]), bytes([20, 30, 10, 0])]


def test_a_subclasss_cap_takes_effect_or_raises():
    class Early(PixelStrip):
        def __init__(self):
            self.max_milliamps = 500
            super().__init__(100, 18, output="mock")

    class Hidden(PixelStrip):
        max_milliamps = 500

    strip = Early()
    strip.begin()
    strip[:] = 0xFFFFFF
    strip.show()
    assert 470 < strip.power.milliamps <= 500
    with pytest.raises(AttributeError, match="would hide the cap"):
        Hidden(100, 18)


def test_an_unedited_program_may_keep_anything_on_its_strip(monkeypatch):
    strip, _ = begun(1)
    with pytest.raises(AttributeError, match="power is a reading"):
        strip.power = True
    monkeypatch.setitem(sys.modules, "rpi_ws281x", ours)
    strip.power = strip.dither = True
    with pytest.warns(UserWarning, match="setBrightness.*does nothing"):
        strip.brightness = 50
    assert (strip.power, strip.dither, strip.brightness) == (True, True, 50)


def test_white_kelvin_is_passed_on():
    options = {"chip": "SK6812_RGBW", "white": "accurate", "white_kelvin": 3000}
    strip, frames = begun(1, **options)
    plain = Strip("mock", 1, **options)
    strip[0], plain[0] = Color(255, 180, 110), (255, 180, 110)
    strip.show()
    plain.show()
    assert frames == plain.backend.frames and frames[0][3] > 200


def test_a_subclasss_cleanup_runs_at_exit():
    program = """
from ws28xx_hal.rpi_ws281x import PixelStrip
class Dark(PixelStrip):
    def _cleanup(self):
        self.show()
        print("shown")
        super()._cleanup()
strip = Dark(1, 18, output="mock")
strip.begin()
strip.begin()
"""
    assert python("-c", program) == "shown\n"


def test_a_strip_left_lit_stays_charged_to_a_supply_that_the_program_did_not_name(monkeypatch):
    def make_strip(output, n, gpio, **options):
        return Strip(output, n, **{**options, "supply": supply})

    supply = Supply(5, milliamps=500)
    monkeypatch.setattr(ours._strips, "make_strip", make_strip)
    (first, lit), (second, later) = begun(5), begun(20)
    first[:] = second[:] = 0xFFFFFF
    first.show()
    first._cleanup()
    second.show()
    assert lit == [b"\xff" * 15]
    assert 490 < oracle.price(lit[-1] + later[-1], "WS2812B") <= 500


@pytest.mark.parametrize("cycle", [False, True])
def test_a_dropped_strip_is_released_lit(cycle):
    calls = []

    class Output:
        def open(self, chip, size):
            pass

        def write(self, frame):
            calls.append(frame.hex())

        def deinit(self):
            calls.append("deinit")

    strip = PixelStrip(1, 18, output=Output())
    strip.begin()
    strip[0] = 0x010203
    strip.show()
    strip.me = strip if cycle else None
    gone = weakref.ref(strip)
    del strip
    if cycle:
        gc.collect()
    assert (gone(), calls) == (None, ["020103", "deinit"])


@pytest.mark.skipif(sys.platform != "linux", reason="counts /proc/self/fd")
def test_500_dropped_strips_leave_no_socket_open():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as controller:
        controller.bind(("127.0.0.1", 0))
        before = len(os.listdir("/proc/self/fd"))
        for _ in range(500):
            PixelStrip(8, 18, output=f"ddp:127.0.0.1:{controller.getsockname()[1]}").begin()
        assert len(os.listdir("/proc/self/fd")) <= before
