"""A strip's end, while other threads and handlers go on showing."""

import contextlib
import gc
import os
import threading
import time
import weakref

import pytest
from ammeter import Line, Rig
from fakes import WHITE, python

from ws28xx_hal import Strip
from ws28xx_hal.backends.background import BackgroundBackend
from ws28xx_hal.layout import Chain, Matrix, Segment


class SlowLine(Line):
    def write(self, frame):
        time.sleep(0.002)
        super().write(frame)


@pytest.mark.parametrize("wrap", [lambda out: out, BackgroundBackend])
@pytest.mark.parametrize("through", ["strip", "supply", "even chain"])
def test_no_frame_follows_the_blank(wrap, through):
    def animate(strip, shown):
        with contextlib.suppress(ValueError):
            while not ended.is_set():
                strip.fill(WHITE)
                shown.show()
                time.sleep(0.0005)

    for turn in range(8):
        rig, ended = Rig(2000, []), threading.Event()
        out = SlowLine(rig)
        with Strip(wrap(out), 30, supply=rig.supply if through == "supply" else None) as strip:
            shown = {"strip": strip, "supply": rig.supply}.get(through)
            shown = shown or Chain(strip, Strip("mock", 1), even=True)
            thread = threading.Thread(target=animate, args=(strip, shown))
            thread.start()
            time.sleep(0.004 + turn * 0.0004)
        dark = not any(out.latched)
        ended.set()
        thread.join()
        assert dark and not any(out.latched)


def test_a_handlers_show_does_not_cut_the_blank_short():
    class Meddled(Line):
        def write(self, frame):
            if not any(frame):
                strip.fill(WHITE)
                strip.show()
            super().write(frame)

    strip = Strip(Meddled(Rig(2000, [])), 3)
    strip.fill(WHITE)
    strip.show()
    strip.deinit()
    assert strip.backend.latched == bytes(9)


STUCK = """
import os, threading, time
from ws28xx_hal import Strip, Supply
class Out:
    def open(self, chip, size): pass
    def write(self, frame, say=os.write):
        if any(frame):
            inside.set()
            time.sleep(60)
        say(1, b"dark")
    def deinit(self): pass
inside = threading.Event()
strip = Strip(Out(), 3, supply={supply})
strip.fill(0xFFFFFF)
threading.Thread(target=strip.show, daemon=True).start()
inside.wait()
"""


@pytest.mark.parametrize("supply", [None, "Supply(5, milliamps=100)"])
def test_a_finaliser_blanks_at_exit_while_a_daemon_thread_is_in_show(supply):
    finaliser = """
class Lamp:
    def __del__(self): self.strip.deinit()
import sys, types
sys.modules["lamps"] = types.ModuleType("lamps")  # the thread keeps this module's own names alive
sys.modules["lamps"].lamp = Lamp()
sys.modules["lamps"].lamp.strip = strip
"""
    assert python("-c", STUCK.format(supply=supply) + finaliser) == "dark"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_can_close_a_strip_that_a_thread_of_its_parent_was_showing():
    child = "os.wait() if os.fork() else strip.deinit()"
    assert python("-W", "ignore", "-c", STUCK.format(supply=None) + child) == "dark"


def test_a_finaliser_can_load_and_show_at_exit():
    script = """
import os
from ws28xx_hal import Strip
class Out:
    def open(self, chip, size): pass
    def write(self, frame, say=os.write): say(1, frame)
    def deinit(self): pass
class Lamp(Strip):
    def __del__(self):
        self.load(b"bye")
        self.show()
lamp = Lamp(Out(), 1, order="RGB")
"""
    assert python("-c", script) == "bye"


def test_a_dropped_strip_lets_go_of_its_backend_at_once():
    gc.disable()
    try:
        strip = Strip("mock", 4, gamma=2, dither="temporal", max_milliamps=100)
        Segment(Matrix(strip, 2, 2), 0, 2, max_milliamps=50, order="RGB", relative_brightness=0.5)
        strip.show()
        backend = weakref.ref(strip.backend)
        del strip
        assert backend() is None
    finally:
        gc.enable()


def test_deinit_after_a_constructor_that_failed_does_nothing():
    closed = []

    class Lamp(Strip):
        def __del__(self):
            closed.append(self.deinit())

    for options in ({"n": 0}, {"n": 1, "gamma": 0}):
        with pytest.raises(ValueError):
            Lamp("mock", **options)
    gc.collect()
    assert closed == [None, None]
