"""The drop-in on a Pi's own pins, on a model of the C driver."""

import gc
import itertools
import sys

import oracle
import pytest
from fakes import REPO, python, require
from interrupts import at_line, interrupted
from ws281x_model import RESET, Clock, Driver, real_layer

from ws28xx_hal import Strip, Supply, chips
from ws28xx_hal._linux import ws281x_native
from ws28xx_hal._linux.ws281x_writer import Ws281xWriter
from ws28xx_hal.rpi_ws281x import SK6812W_STRIP, PixelStrip, _strips


def begun(*arguments, **options):
    strip = PixelStrip(*arguments, **options)
    strip.begin()
    return strip


def show(strip, color):
    strip[:] = color
    strip.show()


@pytest.fixture
def outputs(monkeypatch):
    """The outputs that reach the launcher's hook, which sends to mocks."""
    seen = []

    def make_strip(output, n, gpio, **options):
        seen.append(output if isinstance(output, str) else type(output).__name__)
        return Strip("mock", n, **options)

    monkeypatch.setattr(_strips, "make_strip", make_strip)
    return seen


SPIDEV, DRIVER = "spidev:/dev/spidev0.0", "DriverBackend"


@pytest.mark.parametrize(
    ("model", "pin", "n", "kind", "output"),
    [
        (4, 10, 331, None, SPIDEV),
        (4, 10, 332, None, DRIVER),
        (3, 10, 339, None, DRIVER),
        (4, 10, 339, SK6812W_STRIP, DRIVER),
        (4, 10, 340, None, SPIDEV),  # which says how to raise the limit
        (5, 10, 339, None, SPIDEV),
        (5, 18, 8, None, "bitbang:D18"),
        (4, 18, 8, None, DRIVER),
        (3, 21, 8, None, DRIVER),
    ],
)
def test_the_pin_and_the_pi_choose_the_output_at_begin(pi, outputs, model, pin, n, kind, output):
    pi(model)
    strip = PixelStrip(n, pin, strip_type=kind)
    assert not outputs
    strip.begin()
    assert outputs == [output]


def test_a_named_chip_on_pin_10_is_never_left_to_the_drivers_pulses(pi, outputs):
    pi(4)
    begun(339, 10, chip="WS2815F")
    assert outputs == [SPIDEV]


@pytest.mark.parametrize("kind", [None, SK6812W_STRIP])
@pytest.mark.parametrize(
    ("pin", "n", "hz", "invert"),
    [(18, 5, 800000, True), (19, 5, 400000, True), (21, 5, 1050000, False), (10, 339, 8e5, False)],
)
def test_the_driver_gets_what_the_real_package_gives_it(pi, driver, pin, n, hz, invert, kind):
    pi(3)
    model = Driver(Clock())
    layer = require(real_layer(model), "rpi_ws281x")
    for make in (PixelStrip, layer.PixelStrip):
        strip = make(n, pin, hz, 5, invert, 200, int(pin == 19), kind)
        strip.begin()
        strip[1] = 0x80C0FF10
        strip.show()

    def settings(each):
        (leds,) = each.running
        channels = [(c.gpionum, c.count, c.invert) for c in leds.channels]
        return leds.freq, leds.dmanum, channels, each.frames(pin)

    assert settings(driver) == settings(model)


@pytest.mark.parametrize("n", [1, 300, 1000])
@pytest.mark.parametrize(("hz", "kind"), [(800000, None), (800000, SK6812W_STRIP), (400000, None)])
def test_show_returns_at_once_and_the_next_waits_for_the_latch(pi, driver, n, hz, kind):
    pi(3)
    strip = begun(n, 18, hz, strip_type=kind)
    for color in range(4):
        show(strip, color)
        assert driver.clock.now == driver.transfers[-1].begins
    for earlier, later in zip(driver.transfers, driver.transfers[1:]):
        assert later.begins - earlier.data_ends > RESET - 1e-9
    strip._cleanup()
    assert driver.clock.now - driver.transfers[-1].data_ends > RESET - 1e-9


@pytest.mark.parametrize("n", [300, 1000])
def test_a_loop_waits_no_longer_than_the_real_packages(pi, driver, n):
    pi(3)
    model = Driver(Clock())
    layer = require(real_layer(model), "rpi_ws281x")
    for each, make in ((driver, PixelStrip), (model, layer.PixelStrip)):
        strip = make(n, 18)
        strip.begin()
        for _ in range(10):
            strip.show()
            each.clock.sleep(0.02)
    mine, theirs = (
        each.transfers[-1].begins - each.transfers[0].begins for each in (driver, model)
    )
    assert mine == pytest.approx(theirs, rel=1e-3)


@pytest.mark.parametrize(
    ("model", "pin", "hz", "t0h"),
    [(3, 18, 800000, 417), (4, 18, 800000, 407), (4, 21, 400000, 833), (3, 13, 1050000, 313)],
)
def test_timing_is_that_of_the_real_dividers(model, pin, hz, t0h):
    timing = Ws281xWriter(pin, chips.WS2812B, 3, pi_4=model == 4, frequency=hz).timing
    assert timing[:4] == pytest.approx([t0h, 2 * t0h, 2 * t0h, t0h], abs=1.5)


def test_two_pwm_channels_and_pcm_run_without_restarts(pi, driver):
    pi(4)
    strips = {pin: begun(n, pin) for pin, n in ((18, 3), (13, 200), (21, 50))}
    starts = len(driver.started)
    for color in range(1, 6):
        for pin, strip in strips.items():
            show(strip, color * pin)
    assert len(driver.started) == starts
    for pin, strip in strips.items():
        assert driver.frames(pin)[-1] == bytes([0, 0, 5 * pin]) * len(strip)


def test_a_strip_keeps_its_picture_as_its_neighbour_comes_and_goes(pi, driver):
    pi(3)
    first = begun(1, 18)
    show(first, 7)
    pcm = begun(1, 21)  # on the same DMA channel
    second = begun(1, 13)
    show(second, 9)
    second._cleanup()
    first.show()
    pcm.show()
    assert (driver.frames(18), driver.frames(13)) == ([b"\0\0\7"] * 3, [b"\0\0\x09"])


def test_what_the_hardware_cannot_do_is_refused_or_warned_of(pi, driver):
    pi(4)
    first = begun(1, 18)
    for arguments, reason in [
        ((13, 400000), "shares its clock"),
        ((12,), "shares a PWM channel"),
        ((17,), "cannot drive GPIO 17"),
        ((21, 800000, 99), "dma"),
    ]:
        with pytest.raises(RuntimeError, match=reason):
            begun(1, *arguments)
    with pytest.warns(RuntimeWarning, match="may never latch"):
        begun(1, 21, invert=True)
    show(first, 1)
    assert driver.frames(18) == [b"\0\0\1"]


def test_strips_on_one_pin_take_it_in_turn(pi, driver):
    pi(4)
    first, second = begun(1, 18), begun(2, 18)
    for color, strip in enumerate((first, second, second, first)):
        show(strip, color)
    first._cleanup()
    show(second, 4)
    assert [list(frame[2::3]) for frame in driver.frames(18)] == [[0], [1, 1], [2, 2], [3], [4, 4]]


def test_a_failed_start_or_frame_can_be_tried_again(pi, driver):
    pi(4)
    strip = PixelStrip(1, 18)
    driver.init_code = -5
    with pytest.raises(RuntimeError, match=r"ws2811_init failed with code -5.*sudo"):
        strip.begin()
    driver.init_code = 0
    strip.begin()
    driver.render_code = -10
    with pytest.raises(RuntimeError, match="ws2811_render failed with code -10"):
        strip.show()
    driver.render_code = 0
    show(strip, 1)
    assert driver.frames(18) == [b"\0\0\1"]


def test_a_machine_that_is_no_pi_is_pointed_to_the_launcher(driver):
    driver.init_code = -3
    with pytest.raises(RuntimeError, match=r"needs a Raspberry Pi.*ws28xx run"):
        begun(1, 18)


def test_a_supply_reuses_current_only_after_the_latch(pi, driver):
    pi(3)
    supply = Supply(5, milliamps=1500)
    long, short = begun(300, 18, supply=supply), begun(30, 21, dma=5, supply=supply)
    show(long, 0xFFFFFF)
    show(long, 0)
    show(short, 0xFFFFFF)
    *_, dark, bright = driver.transfers
    assert oracle.price(bright.frames[21], "WS2812B") > 1100
    assert bright.begins - dark.data_ends > RESET - 1e-9


def writer(pin, n=1):
    made = Ws281xWriter(pin, chips.WS2812B, 3 * n, pi_4=False)
    made.start()
    return made


def test_a_dropped_writer_lets_its_frame_leave_and_stops_the_driver(driver):
    writer(18, 300).write(None, bytes(900))
    gc.collect()
    assert not driver.running and driver.clock.now > driver.transfers[0].data_ends + RESET - 1e-9


@pytest.mark.parametrize("step", ["write", "wait"])
def test_a_neighbour_may_close_at_any_line(driver, step):
    for line in itertools.count():
        first, second = writer(18), writer(13)

        def close():
            second.write(None, b"end")  # noqa: B023
            second.release()  # noqa: B023

        action = first.wait if step == "wait" else lambda: first.write(None, b"abc")  # noqa: B023
        reached = at_line(action, line, close)
        first.release()
        second.release()
        if not reached:
            break
        assert driver.frames(13)[-1] == b"end", line
        assert step == "wait" or driver.frames(18)[-1] == b"abc", line
        driver.transfers.clear()
    assert line > 10


def test_ctrl_c_at_any_line_of_a_write_spoils_no_later_frame(driver):
    strip = writer(18, 100)
    for line in itertools.count():
        reached = interrupted(lambda: strip.write(None, b"a" * 300), line)
        strip.write(None, bytes(300))
        assert driver.frames(18)[-1] == bytes(300), line
        if not reached:
            break
    strip.release()
    assert line > 30


ON_THE_MODEL = f"""
import atexit, os, sys, threading
from pathlib import Path
sys.path.insert(0, {str(REPO / "tests")!r})
from ws281x_model import Driver
driver = sys.modules["_rpi_ws281x"] = Driver()
atexit.register(lambda: print(driver.frames(18)[-1][:3].hex(), driver.running, driver.faults))
"""
A_WRITER = """
from ws28xx_hal import chips
from ws28xx_hal._linux.ws281x_writer import Ws281xWriter
writer = Ws281xWriter(18, chips.WS2812B, 300, pi_4=False)
writer.start()
writer.write(None, b"\\1" * 300)
"""


@pytest.mark.parametrize(
    ("before", "last"), [("", "010101"), ("lambda: writer.write(None, bytes(300))", "000000")]
)
def test_exit_stops_the_driver_even_after_a_late_handlers_frame(before, last):
    handler = f"atexit.register({before})" if before else ""
    assert python("-c", ON_THE_MODEL + handler + A_WRITER) == f"{last} [] []\n"


def test_a_handler_from_before_the_import_may_blank_a_pixel_strip():
    program = """
def blank():
    for color in 1, 0:
        strip[:] = color
        strip.show()
atexit.register(blank)
from ws28xx_hal.rpi_ws281x import PixelStrip
strip = PixelStrip(1, 18)
strip.begin()
strip[0] = 0xFFFFFF
strip.show()
"""
    assert python("-c", ON_THE_MODEL + program) == "000000 [] []\n"


def test_a_finalizer_does_not_wait_for_a_thread_that_exit_has_frozen():
    program = """
from ws28xx_hal._linux import ws281x_block
class Last:
    def __del__(self):
        self.writer.release()
        self.say(1, b"released")
last = Last()
last.writer, last.say = writer, os.write
def hold(lock=ws281x_block._state.lock):
    held = threading.Event()
    body = "lock.acquire(); held.set(); time.sleep(60)"
    names = {"lock": lock, "held": held, "time": ws281x_block.time}
    threading.Thread(target=exec, args=(body, names), daemon=True).start()
    held.wait()
"""
    script = ON_THE_MODEL + "atexit.register(lambda: hold())" + A_WRITER + program
    assert "released" in python("-c", script)


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
def test_a_forked_child_leaves_the_driver_running():
    program = """
if not os.fork():
    writer.release()
    os._exit(len(driver.running))
print(os.waitstatus_to_exitcode(os.wait()[1]))
"""
    assert python("-c", ON_THE_MODEL + A_WRITER + program).startswith("1\n")


@pytest.mark.parametrize("first", ["", "import _rpi_ws281x"])
def test_the_real_extension_is_found_behind_the_stand_in(first):
    require(real_layer(None), "rpi_ws281x")
    program = """
import sys
from ws28xx_hal._linux.ws281x_native import extension
from ws28xx_hal.rpi_ws281x import ws
sys.modules["_rpi_ws281x"], init = ws, ws.ws2811_init
print(type(extension().ws2811_init).__name__, sys.modules["_rpi_ws281x"].ws2811_init is init)
"""
    assert python("-c", first + program) == "builtin_function_or_method True\n"


def test_a_missing_extension_is_named(pi, machine, outputs, monkeypatch):
    monkeypatch.setattr(ws281x_native, "loaded", None)
    monkeypatch.delitem(sys.modules, "_rpi_ws281x", raising=False)
    monkeypatch.setattr(sys, "path", [str(machine)])
    pi(4)
    begun(339, 10)
    assert outputs == [SPIDEV]
    with pytest.raises(RuntimeError, match="pip install rpi_ws281x"):
        writer(18)
