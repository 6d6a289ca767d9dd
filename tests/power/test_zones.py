"""Caps on parts of a strip."""

import gc
import random
import sys

import oracle
import pytest
from fakes import WHITE, mocked
from hypothesis import given, settings
from hypothesis import strategies as st

from ws28xx_hal import Supply
from ws28xx_hal.layout import Chain, Map, Matrix, Segment


@settings(max_examples=30)
@given(st.sampled_from(["WS2812B", "WS2815F", "SK6812_RGBW"]), st.integers(0, 2**32), st.booleans())
def test_the_strip_dims_evenly_to_the_brightest_level_at_which_all_hold(chip, seed, shared):
    rng = random.Random(seed)
    supply = Supply(12 if chip == "WS2815F" else 5, milliamps=600) if shared else None
    strip, frames = mocked(40, chip=chip, max_milliamps=700, supply=supply)
    bpp = strip.bpp
    caps = [(0, 40, 600 if shared else 700)]
    for _ in range(3):
        start, stop = sorted(rng.sample(range(41), 2))
        caps.append((start, stop, (stop - start) * rng.uniform(2.1, 30)))
        Segment(strip, start, stop, max_milliamps=caps[-1][2], reverse=rng.random() < 0.5)
    gc.collect()
    data = rng.randbytes(40 * bpp)
    strip.load(data)
    strip.show()

    def holds(codes):
        return all(oracle.price(codes[a * bpp : b * bpp], chip) <= cap for a, b, cap in caps)

    ideal = oracle.ideal(data, strip.byteorder)
    candidates = (oracle.scaled(ideal, level / 256) for level in range(256, -1, -1))
    assert list(frames[0]) == next(codes for codes in candidates if holds(codes))


def test_a_cap_can_be_changed_and_lifted_and_the_share_is_reported():
    strip, frames = mocked(10, auto_write=True)
    zone, rest = Segment(strip, 0, 4, max_milliamps="0.1 A"), Segment(strip, 4, 10)
    strip.fill(WHITE)
    assert zone.max_milliamps == 100 and rest.max_milliamps is None
    assert zone.power == pytest.approx((244, 100, 0.5, True))
    assert zone.power.milliamps + rest.power.milliamps == pytest.approx(strip.power.milliamps)
    zone.max_milliamps = 124
    assert frames[-1] == bytes([127] * 30)
    rest.max_milliamps = 6
    assert frames[-1] == bytes(30)
    zone.max_milliamps = rest.max_milliamps = None
    assert frames[-1] == bytes([255] * 30)


def test_equal_zones_are_independent():
    strip, frames = mocked(2)
    strip.fill(WHITE)
    first, _ = (Segment(strip, 0, 1, max_milliamps=31) for _ in range(2))
    first.max_milliamps = None
    strip.show()
    assert frames == [bytes([127] * 6)]


@pytest.mark.parametrize(
    "view",
    [
        lambda strip: Matrix(strip, 2, 3, columns=True),
        lambda strip: Map(strip, [[0, 3], [None, 3]]),
        lambda strip: Chain(Segment(strip, 0, 1), Segment(strip, 3, 6)),
    ],
)
def test_a_zone_on_a_view_caps_the_pixels_that_it_stands_for(view):
    strip, frames = mocked(6)
    Segment(view(strip), 0, 2, max_milliamps=32)  # the strip's pixels 0 and 3
    strip[1] = strip[3] = WHITE
    strip.show()
    assert frames[0][3:6] == frames[0][9:12] == bytes([127] * 3)


def test_a_zone_lies_on_one_strip():
    (a, frames), (b, _) = mocked(4), mocked(4)
    with pytest.raises(ValueError, match=r"one strip.*Supply"):
        Segment(Chain(a, b), 2, 6, max_milliamps=100)
    across = Segment(Chain(a, b), 2, 6)
    across.fill(WHITE)
    across.show()
    assert across.power == pytest.approx((244, 244, 1.22, False)) and max(frames[0]) == 255


@pytest.mark.parametrize("cap", [3, -1, "5 W", float("nan")])
def test_a_cap_that_cannot_hold_changes_nothing(cap):
    zone = Segment(mocked(10)[0], 0, 4, max_milliamps=50)
    with pytest.raises(ValueError, match="max_milliamps"):
        zone.max_milliamps = cap
    assert zone.max_milliamps == 50


def test_more_zones_do_not_render_the_strip_more_often():
    def look_ups(count):
        strip, _ = mocked(1000)
        for zone in range(count):
            Segment(strip, 10 * zone, 10 * zone + 10, max_milliamps=600 - zone * 500 / count)
        strip.fill(WHITE)
        made = []
        sys.setprofile(lambda *event: made.append(getattr(event[2], "__name__", "")))
        strip.show()
        sys.setprofile(None)
        return made.count("translate")

    assert 0 < look_ups(100) <= 2 * look_ups(10)
