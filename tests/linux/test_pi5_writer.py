"""neopixel_write on a Pi 5, whose kernel may return before the frame has left."""

import itertools

import pytest
from fakes import REPO, python
from interrupts import interrupted
from ws281x_model import RESET, Clock

from ws28xx_hal import Strip, Supply
from ws28xx_hal._linux import pi5_writer

FIFO = 640e-6


class Kernel:
    """Adafruit's writer, on a kernel that blocks until only the FIFO is left, or on a newer one."""

    def __init__(self, blocks):
        self.clock, self.blocks = Clock(), blocks
        self.frames = []  # when each began and latched
        self.preempted = 0.0

    def neopixel_write(self, io, buffer):
        self.clock.sleep(self.preempted)
        wire = -(-len(buffer) // 4) * 40e-6
        self.frames.append((self.clock.now, self.clock.now + wire + RESET - 1e-9))
        if self.blocks:
            self.clock.sleep(max(0, wire - FIFO))

    def overlaps(self):
        return [pair for pair in zip(self.frames, self.frames[1:]) if pair[1][0] < pair[0][1]]

    def is_idle(self):
        return self.clock.now >= self.frames[-1][1]


class Pin:
    def __init__(self, gpio):
        self.id = gpio

    def switch_to_output(self):
        pass


@pytest.fixture(params=[False, True], ids=["returns early", "blocks"])
def kernel(request, module, monkeypatch):
    made = Kernel(request.param)

    def write(io, buffer):
        made.neopixel_write(io, buffer)

    write.__module__ = "neopixel_write"
    module("neopixel_write", neopixel_write=write, _neopixel=module("adafruit_raspberry_pi5"))
    monkeypatch.setattr(pi5_writer, "time", made.clock)
    monkeypatch.setattr(pi5_writer, "_machine", pi5_writer._Machine())
    return made


@pytest.mark.parametrize("n", [1, 23, 300])
def test_frames_never_run_together_on_one_pin_or_two(kernel, n):
    with Strip(Pin(18), n) as first, Strip(Pin(4), 10) as second:
        for strip in [first] * 12 + [second, first] * 3:
            strip.show()
    assert kernel.is_idle() and not kernel.overlaps()


def test_the_frame_rate_is_the_wires_on_either_kernel(kernel):
    with Strip(Pin(18), 300) as strip:
        for _ in range(12):
            strip.show()
    assert kernel.frames[-1][0] - kernel.frames[-2][0] == pytest.approx(0.0093, abs=1e-4)


def test_a_slow_call_is_not_taken_for_a_kernel_that_blocks(kernel):
    with Strip(Pin(18), 300) as strip:
        for kernel.preempted in [0.02] * 5 + [0] + [0.02] * 20:
            strip.show()
    assert not kernel.overlaps()


def test_a_supply_reuses_current_only_after_the_latch(kernel):
    class Other:
        open = deinit = lambda *_: None

        def write(self, frame):
            lit.append((max(frame) > 200, kernel.is_idle()))

    lit, supply = [], Supply(5, milliamps=1000)
    with Strip(Pin(18), 300, supply=supply) as strip:
        other = Strip(Other(), 10, supply=supply)
        for color in (0xFFFFFF, 0):
            strip.fill(color)
            strip.show()
        other.fill(0xFFFFFF)
        other.show()
        assert lit == [(True, True)]


def test_ctrl_c_at_any_line_of_a_write_cuts_no_frame(kernel):
    with Strip(Pin(18), 300) as strip:
        for line in itertools.count():
            if not interrupted(lambda: strip.backend.write(bytes(900)), line):
                break
            strip.show()
    assert line > 10 and not kernel.overlaps()


@pytest.mark.parametrize("late", ["", "atexit.register(lambda: writer.write(None, b''))"])
def test_exit_waits_for_the_last_frame(late):
    program = f"""
import atexit, time
sent = []
atexit.register(lambda: print(time.monotonic() - sent[-1] > 0.09))
{late}
from ws28xx_hal import chips
from ws28xx_hal._linux.pi5_writer import Pi5Writer
writer = Pi5Writer(lambda io, frame: sent.append(time.monotonic()), 18, chips.WS2812B, 9000)
writer.write(None, b"")
"""
    assert python("-c", program, cwd=REPO) == "True\n"
