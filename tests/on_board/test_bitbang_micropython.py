"""The bitbang engines on real MicroPython, with stand-ins for the hardware."""

import functools
from fractions import Fraction

import oracle
import pytest

from ws28xx_hal import chips
from ws28xx_hal._waveform.pio_program import assemble

from . import harness

DATA = bytes(range(3, 250, 14))
SEND = """
from hardware import *
from ws28xx_hal import Strip
from ws28xx_hal.backends.bitbang import BitbangBackend
def send(output, chip="WS2812B"):
    strip = Strip(output, 6, chip=chip, order="RGB")
    strip.load(bytes(range(3, 250, 14)))
    strip.show()
    return strip
result = log
"""
MACHINE = """
now = [0]
def sleep_us(us):
    now[0] += us
class MachinePin:
    OUT = 1
    def __init__(self, number):
        self.number, self.mode = number, None
    def init(self, mode):
        self.mode = mode
    def value(self, level): pass
provide("time", ticks_us=lambda: now[0], ticks_diff=lambda a, b: a - b, sleep_us=sleep_us)
def bitstream(pin, encoding, widths, frame):
    assert (pin.number, pin.mode) == (2, 1)
    log.append([now[0], widths, bytes(frame).hex()])
provide("machine", Pin=MachinePin, bitstream=bitstream)
"""


@pytest.fixture(scope="module")
def drives(tmp_path_factory):
    return {
        each: harness.make_drive(tmp_path_factory.mktemp("drive"), each) for each in (False, True)
    }


@pytest.fixture(params=["unix", "wasm, small numbers"])
def board(request, drives):
    return functools.partial(harness.run, request.param[:4], drives["small" in request.param])


def test_pio_never_touches_a_buffer_that_is_leaving(board):
    script = """
circuitpython()
provide("rp2pio", StateMachine=StateMachine)
provide("atexit", register=id, unregister=id)
with send("bitbang:gp2", "WS2815F") as strip:
    for value in (1, 2):
        strip.fill((value,) * 3)
        strip.show()
"""
    (program, init, frequency), *frames, latch_us, closed = board(SEND + script)
    words, first, _, timing = assemble(chips.WS2815F, 18, 125_000_000, False)
    assert (program, init) == (list(words), list(first))
    assert 0 <= frequency - timing.frequency < 1
    frames = [each for each in frames if each != latch_us]
    assert frames == [DATA.hex(), "01" * 18, "02" * 18, "00" * 18]
    assert latch_us > 300 and closed == "machine closed"


def test_bitstream_is_timed_to_each_chip_on_each_port_and_waits_for_the_reset(board):
    script = """
for chip in given:
    send("bitbang:GP2", chip).show()
"""
    log = board(SEND + MACHINE + script, list(oracle.WINDOWS))
    assert len(log) == 2 * len(oracle.WINDOWS)
    for chip, first, second in zip(oracle.WINDOWS, log[::2], log[1::2]):
        assert second[0] - first[0] >= 300
        assert first[2] == DATA.hex()
        for width, (low, high) in zip(first[1], oracle.WINDOWS[chip]):
            assert low + 30 <= width <= high - 30
        # Ports round each width down: to the ESP32-C6's or ESP32's RMT tick, or to a CPU cycle.
        for mhz in (20, 40, 64, 80, 120, 125, 133, 150, 160, 168, 240, 600):
            sent = [Fraction(mhz * width // 1000 * 1000, mhz) for width in first[1]]
            assert oracle.read_pulses([sent[:2], sent[2:]] * 4, chip) == b"\x55"


def test_bitstreams_wait_and_deinit_hold_the_line_low_for_what_is_left_of_the_reset(board):
    script = """
strip = send("bitbang:2")
for passed in (0, 100, 5000):
    strip.show()
    now[0] += passed
    strip.backend.wait()
    log.append(now[0])
strip.deinit()
log.append(now[0])
"""
    _, *log = board(SEND + MACHINE + script)
    lows = [ended - sent for (sent, _, _), ended in zip(log[::2], log[1::2])]
    assert lows == [301, 301, 5000, 301]


def test_bitstream_takes_a_pin_object_and_refuses_what_it_cannot_do(board):
    script = """
for pin in (MachinePin(2), [MachinePin(2)], 2, " gpio 2 "):
    send(BitbangBackend(pin))
for output in (BitbangBackend(2, invert=True), "bitbang:2,3", BitbangBackend(2.5)):
    log.append(fails(Strip, output, 2))
"""
    *sent, inverted, lanes, no_pin = board(SEND + MACHINE + script)
    assert [frame for _, _, frame in sent] == [DATA.hex()] * 4
    assert "cannot invert" in inverted
    assert "a Strip for each pin" in lanes
    assert "give a GPIO number" in no_pin


def test_a_board_with_neither_engine_is_told_what_to_use(board):
    script = """
provide("machine")
log.append(fails(Strip, "bitbang:D5", 1))
"""
    (refusal,) = board(SEND + script)
    assert refusal.startswith("RuntimeError") and "'neopixel_write:PIN'" in refusal
