"""Joining, leaving, replacing, dropping, failing and changing caps, in any order."""

import contextlib
import threading

import oracle
from fakes import WHITE
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from ws28xx_hal import Strip, Supply
from ws28xx_hal.backends.background import BackgroundBackend
from ws28xx_hal.layout import Chain, Segment

LIMIT = 300


class Wire:
    """LEDs that stay wired to the supply, whichever strip drives them."""

    def __init__(self, bench, chip, n):
        self.bench, self.chip, self.n = bench, chip, n
        self.latched = bytes(n * len(oracle.CURRENTS[chip][3]))
        self.powered, self.writes = False, 0
        self.fault = self.strip = self.meddler = None
        self.cap = self.highest_cap = LIMIT  # now, and since the wire was last at rest

    def open(self, chip, size):
        pass

    def write(self, frame):
        fault = self.fault
        self.writes += 1
        if oracle.price(frame, self.chip) > self.highest_cap + oracle.ROUNDING:
            self.bench.over_cap.append(self.chip)
        if fault != "lost":
            with self.bench.lock:
                self.latched = bytes(frame)
                self.bench.measure()
        if fault:
            raise OSError("the wire came off")

    def deinit(self):
        pass


class Late:
    """Writes to a Wire as late as the contract allows."""

    def __init__(self, wire):
        self.wire, self.pending = wire, None
        self.open, self.deinit = wire.open, wire.deinit

    def write(self, frame):
        try:
            self.wait()
        finally:
            self.pending = bytes(frame)

    def wait(self):
        if self.wire.meddler:  # as a signal handler or another thread would, just now
            meddler, self.wire.meddler = self.wire.meddler, None
            meddler()
        pending, self.pending = self.pending, None
        if pending:
            self.wire.write(pending)


wires = st.integers(0, 3)
caps = st.sampled_from([None, 150, 250])


class Bench(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.supply, self.lock, self.peak = Supply(5, milliamps=LIMIT), threading.Lock(), 0
        self.over_cap, self.backgrounds = [], []
        sizes = {"WS2812B": 8, "WS2812E": 20, "SK6812_RGBW": 5, "WS2813": 200}
        self.wires = [Wire(self, chip, n) for chip, n in sizes.items()]
        self.outputs = [self.wires[0], Late(self.wires[1]), None, self.wires[3]]

    def measure(self):
        total = sum(oracle.price(w.latched, w.chip) for w in self.wires if w.powered)
        self.peak = max(self.peak, total)
        return total

    def strips(self):
        return [wire.strip for wire in self.wires if wire.strip]

    def settle(self, wire):
        """Let its last frame land, after which only its present cap counts."""
        if wire.strip:
            with contextlib.suppress(OSError):
                getattr(wire.strip.backend, "wait", int)()
        wire.highest_cap = wire.cap

    @initialize(cap=caps, automatic=st.booleans())
    def start(self, cap, automatic):
        for at in range(3):
            self.join_or_replace(at, None, cap, automatic)

    @rule(at=wires, dither=st.sampled_from([None, "spatial"]), cap=caps, automatic=st.booleans())
    def join_or_replace(self, at, dither, cap, automatic):
        wire = self.wires[at]
        output = self.outputs[at] or BackgroundBackend(wire)
        if not self.outputs[at]:
            self.backgrounds.append(output)
        options = {"dither": dither, "max_milliamps": cap, "auto_write": automatic}
        try:
            wire.strip = Strip(output, wire.n, chip=wire.chip, supply=self.supply, **options)
        except (ValueError, OSError):
            assert not wire.powered, "its idle current was on the supply already"
            return
        wire.cap = cap or LIMIT
        self.settle(wire)
        with self.lock:
            wire.powered = True
            self.measure()

    @rule(at=wires)
    def drop(self, at):
        self.wires[at].strip = None

    @rule(at=wires, other=wires, factor=st.sampled_from([1, 0.3]))
    def patch(self, at, other, factor):
        strips = [self.wires[at].strip, self.wires[other].strip]
        if all(strips):
            with contextlib.suppress(OSError):
                Segment(Chain(*strips, even=True), 1, 4, relative_brightness=factor)

    @rule(at=wires, meddled=st.booleans())
    def leave(self, at, meddled):
        wire = self.wires[at]
        if wire.strip:
            wire.meddler = meddled and (lambda: (wire.strip.fill(WHITE), wire.strip.show()))
            with contextlib.suppress(OSError):
                wire.strip.deinit()
            wire.meddler = None
            assert wire.fault == "lost" or not any(wire.latched)
            wire.strip = None

    @rule(at=wires, color=st.sampled_from([0, 0xFFFFFF, 0xFF4000, 0x101010]), how=st.integers(0, 3))
    def show(self, at, color, how):
        strip = self.wires[at].strip
        if strip:
            with contextlib.suppress(OSError):
                strip.fill(color)
                [strip, strip, self.supply, Chain(*self.strips())][how].show()

    @rule()
    def the_supply_sends_each_wire_one_frame(self):
        self.wires[0].writes = 0
        with contextlib.suppress(OSError):
            self.supply.show()
        assert self.wires[0].writes <= 1

    @rule(at=wires, fault=st.sampled_from([None, "lost", "arrived"]))
    def fail(self, at, fault):
        self.wires[at].fault = fault

    @rule(at=wires, cap=caps)
    def change_cap(self, at, cap):
        wire = self.wires[at]
        if wire.strip:
            wire.cap = cap or LIMIT
            wire.highest_cap = max(wire.highest_cap, wire.cap)
            with contextlib.suppress(OSError):
                wire.strip.max_milliamps = cap
            self.settle(wire)

    @rule()
    def the_program_waits(self):
        if self.wires[2].strip:
            with contextlib.suppress(OSError):
                self.wires[2].strip.backend.wait()

    @invariant()
    def the_limit_has_held_at_every_instant(self):
        assert self.peak <= LIMIT + oracle.ROUNDING

    @invariant()
    def no_frame_was_over_the_cap_of_the_strip_on_its_wire(self):
        assert not self.over_cap

    def teardown(self):
        for wire in self.wires:
            wire.fault, wire.highest_cap = None, LIMIT
        for _ in range(2):  # the first may still raise an earlier failure
            for strip in self.strips():
                strip.auto_write = False
                strip.fill(WHITE)
                strip.max_milliamps = None
            with contextlib.suppress(OSError):
                self.supply.show()
        for at in range(len(self.wires)):
            self.leave(at, False)
        for backend in self.backgrounds:
            with contextlib.suppress(OSError):
                backend.deinit()
        assert self.peak <= LIMIT + oracle.ROUNDING
        assert self.supply.power.milliamps >= self.measure() - oracle.ROUNDING


TestBench = Bench.TestCase
TestBench.settings = settings(stateful_step_count=60)
