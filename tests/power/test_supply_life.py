"""Strips that join a Supply, leave it, and replace one another on a wire."""

import os

import oracle
import pytest
from ammeter import BackgroundLine, Line, Rig
from fakes import RED, WHITE, Bus, python

from ws28xx_hal import Strip, Supply
from ws28xx_hal.backends.background import BackgroundBackend
from ws28xx_hal.layout import Chain
from ws28xx_hal.neopixel import NeoPixel


def test_a_join_keeps_to_a_cap_that_was_lowered():
    rig = Rig(2000, ["WS2812B"], n=60)
    (strip,) = rig.strips
    strip.fill(WHITE)
    strip.show()
    strip.max_milliamps = 200
    Strip(Line(rig), 60, supply=rig.supply)
    assert len(rig.order) == 2 and oracle.price(rig.lines[0].latched, "WS2812B") <= 200


def test_a_join_is_refused_beside_leds_that_cannot_be_dimmed():
    rig = Rig(2000, ["WS2812B"], n=60)
    (strip,) = rig.strips
    strip.fill(WHITE)
    strip.show()
    strip.backend.fail_after = 0
    with pytest.raises(OSError, match="wire"):
        strip.show()
    with pytest.raises(ValueError, match=r"last write failed.*show that strip again"):
        Strip(Line(rig), 600, supply=rig.supply)
    strip.backend.fail_after = None
    strip.show()
    Strip(Line(rig), 600, supply=rig.supply)
    assert 1980 < rig.milliamps() <= 2000


def test_deinit_waits_until_the_leds_are_dark():
    rig = Rig(2000, ["WS2812B"] * 2, n=60, line=BackgroundLine)
    first, second = rig.strips
    first.fill(WHITE)
    first.show()
    first.deinit()
    assert not any(first.backend.latched)
    second.fill(WHITE)
    second.show()
    second.backend.wait()
    assert 1980 < rig.milliamps() and rig.peak <= 2000


@pytest.mark.parametrize(
    "output", [lambda: "mock", lambda: " MOCK", lambda: BackgroundBackend("mock")]
)
def test_a_strip_takes_over_the_idle_share_of_the_last_on_its_output(output):
    supply, drawn = Supply(5, milliamps=2000), set()
    for turn in range(20):
        with Strip(output() if turn else "mock", 300, supply=supply) as strip:
            strip.fill(WHITE)
            strip.show()
            drawn.add(strip.power.milliamps)
    assert len(drawn) == 1 and supply.power.milliamps == 300


def test_a_shorter_strip_does_not_unwire_the_rest():
    supply = Supply(5, milliamps=2000)
    for n in (300, 10, 400):
        Strip("mock", n, supply=supply).deinit()
        assert supply.power.milliamps == max(n, 300)


def test_what_a_failed_blank_left_lit_is_charged_until_a_new_strip_covers_it():
    rig = Rig(600, ["WS2812B"] * 2)
    broken, other = rig.strips
    broken.fill(WHITE)
    broken.show()
    broken.backend.fail_after = 0
    with pytest.raises(OSError, match="wire"):
        broken.deinit()
    other.fill(WHITE)
    other.show()
    assert rig.peak <= 600
    rig.lines[0].fail_after, rig.lines[0].open = None, lambda chip, size: None
    Strip(rig.lines[0], 10, supply=rig.supply).show()
    other.show()
    assert rig.peak <= 600 and other.power.milliamps > 570


class SameLeds(Line):
    """LEDs that one strip after another may open, and that keep their last frame meanwhile."""

    def open(self, chip, size):
        if self not in self.rig.lines:
            super().open(chip, size)

    def latch(self, frame):
        super().latch(frame + self.latched[len(frame) :])


def lit_strip(rig, out, n=30):
    strip = Strip(out, n, supply=rig.supply)
    strip.fill(WHITE)
    strip.show()
    return strip


@pytest.mark.parametrize("on_the_supply", [True, False])
@pytest.mark.parametrize("wrap", [lambda out: out, BackgroundBackend])
def test_a_replaced_strip_is_never_sent_again(on_the_supply, wrap):
    rig = Rig(2000, [])
    out = SameLeds(rig)
    getattr(lit_strip(rig, wrap(out)).backend, "wait", int)()
    strip = Strip(wrap(out), 30, max_milliamps=200, supply=rig.supply if on_the_supply else None)
    strip.fill(WHITE)
    strip.show()
    getattr(strip.backend, "wait", int)()
    rig.peak = 0
    for _ in range(3):
        rig.supply.show()
    Strip("mock", 100, supply=rig.supply)  # which may dim the others, to make room
    strip.show()
    strip.deinit()
    assert 190 < rig.peak <= 200


def test_a_replacement_gets_all_that_the_old_strip_had():
    rig = Rig(1000, [])
    out = SameLeds(rig)
    for _ in range(40):
        lit_strip(rig, out)
        assert 990 < rig.milliamps() == pytest.approx(rig.supply.power.milliamps)
    assert rig.peak <= 1000


def test_what_a_shorter_replacement_leaves_lit_stays_charged():
    rig = Rig(1500, ["WS2812B"], n=30)
    out = SameLeds(rig)
    lit_strip(rig, out, 20)
    Strip(out, 15, supply=rig.supply).show()
    rig.strips[0].fill(WHITE)
    rig.supply.show()
    assert sum(out.latched) == 15 * 255 and 1490 < rig.peak <= 1500


def test_two_strips_that_take_turns_on_one_bus_are_both_charged():
    """As behind a multiplexer, where they are different LEDs."""
    supply, bus = Supply(5, milliamps=1000), Bus()
    with pytest.warns(RuntimeWarning):
        strips = [Strip(bus, 30, supply=supply) for _ in range(2)]
    for strip in strips * 3:
        strip.fill(WHITE)
        strip.show()
    frames = [oracle.read_spi(*write, "WS2812B") for write in bus.writes[-2:]]
    assert frames[0] == frames[1] and 980 < oracle.price(b"".join(frames), "WS2812B") <= 1000


def test_a_refused_strip_replaces_nothing():
    rig = Rig(100, [])
    out = SameLeds(rig)
    strip = lit_strip(rig, out)
    with pytest.raises(ValueError, match="when dark"):
        Strip(out, 101, supply=rig.supply)
    strip.fill(0)
    rig.supply.show()
    assert not any(out.latched)


@pytest.mark.parametrize("first_is_automatic", [True, False])
def test_a_strip_with_auto_write_gets_its_share(first_is_automatic):
    rig = Rig(1000, [])
    first = NeoPixel(Line(rig), 60, supply=rig.supply, auto_write=first_is_automatic)
    second = NeoPixel(Line(rig), 8, supply=rig.supply)
    first.fill(WHITE)
    first.show()
    second.fill(RED)
    if not first_is_automatic:
        first.show()
    shared = max(rig.frames()[0])
    assert rig.frames() == [bytes([shared] * 180), bytes([0, shared, 0] * 8)] and shared > 60
    first.fill(0)
    first.show()
    assert max(rig.frames()[1]) == 255 and rig.peak <= 1000


def test_a_strip_with_auto_write_is_not_sent_again_for_nothing():
    rig = Rig(5000, ["WS2812B"] * 2, auto_write=True)
    for strip in rig.strips * 2:
        strip.fill(WHITE)
    Chain(rig.strips[0]).fill(RED)
    assert rig.order == rig.lines * 2 + rig.lines[:1]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_each_child_that_adds_a_strip_is_warned():
    script = """
import os, warnings
from ws28xx_hal import Strip, Supply
supply = Supply(5, milliamps=500)
for _ in range(2):
    if not os.fork():
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            Strip("mock", 10, supply=supply).show()
        print([each.category.__name__ for each in caught], flush=True)
        os._exit(0)
    os.wait()
"""
    assert python("-c", script).splitlines() == ["['RuntimeWarning']"] * 2
