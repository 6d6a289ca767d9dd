"""Shades between two codes."""

import itertools
import random

import numpy as np
import oracle
import pytest
from fakes import WHITE, mocked
from hypothesis import given
from hypothesis import strategies as st

from ws28xx_hal import Strip, Supply
from ws28xx_hal.layout import Segment
from ws28xx_hal.neopixel import NeoPixel


def reds(frame):
    return np.frombuffer(frame, np.uint8)[::3].astype(int)


def test_any_64_like_pixels_average_to_the_ideal():
    strip, frames = mocked(4200, order="RGB", gamma=2.2, brightness=0.1, dither="spatial")
    levels = set()
    for value in range(256):
        strip.fill((value, 0, 0))
        strip.show()
        codes, ideal = reds(frames[-1]), oracle.ideal([value] * 3, "RGB", 2.2, None, 0.1)[0]
        means = np.convolve(codes, np.ones(64) / 64, "valid")
        assert abs(means - ideal).max() <= 1 / 8 and abs(codes - ideal).max() < 1
        assert sum(frames[-1]) == codes.sum()  # black stays black
        levels.add(codes[:64].sum())
    assert len(levels) >= 120


def test_whole_codes_are_left_alone():
    strip, frames = mocked(256, order="RGB", dither="spatial")
    data = bytes(range(256)) * 3
    strip.load(data)
    strip.show()
    assert frames == [data]


@pytest.mark.parametrize("width", [8, 16, 32])
@pytest.mark.parametrize("serpentine", [False, True])
def test_a_matrix_shows_no_stripes(width, serpentine):
    strip, frames = mocked(width * width, order="RGB", brightness=1 / 16, dither="spatial")
    for value in range(1, 16):
        strip.fill((value, 0, 0))
        strip.show()
        grid = reds(frames[-1]).reshape(width, width)
        if serpentine:
            grid[1::2] = grid[1::2, ::-1]
        for lit in (grid.sum(0), grid.sum(1)):
            assert abs(lit - width * value / 16).max() <= 3


@given(
    st.sampled_from(["WS2812B", "WS2815F", "SK6812_RGBW"]),
    st.sampled_from(["spatial", "temporal"]),
    st.integers(0, 2**32),
    st.booleans(),
)
def test_the_budget_prices_the_dithered_bytes(chip, mode, seed, shared):
    rng = random.Random(seed)
    cap = rng.uniform(170, 500)
    supply = Supply(12 if chip == "WS2815F" else 5, milliamps=cap)
    limit = {"supply": supply} if shared else {"max_milliamps": cap}
    strip, frames = mocked(80, chip=chip, dither=mode, **limit)
    for _ in range(12):
        strip.load(rng.randbytes(80 * strip.bpp))
        strip.show()
        assert cap - 3 < oracle.price(frames[-1], chip) <= cap
        assert strip.power.milliamps == pytest.approx(oracle.price(frames[-1], chip))


@pytest.mark.parametrize("limit", [{"max_milliamps": 1200}, {"supply": Supply(5, milliamps=1200)}])
def test_a_long_white_strip_spends_what_its_idle_current_leaves(limit):
    strip, frames = mocked(1024, gamma=2.2, dither="spatial", **limit)
    strip.fill(WHITE)
    strip.show()
    assert 1165 <= oracle.price(frames[0], "WS2812B") <= 1200


def test_a_supply_with_one_strip_dithered_and_one_not():
    supply = Supply(5, milliamps=300)
    strips = [Strip("mock", 100, supply=supply, dither=mode) for mode in ("spatial", None)]
    for strip in strips:
        strip.fill(WHITE)
    supply.show()
    fine, plain = (strip.backend.frames[0] for strip in strips)
    assert 295 < oracle.price(fine + plain, "WS2812B") <= 300
    assert abs(sum(fine) - sum(plain)) / 300 < 1


def test_a_spatial_frame_depends_on_that_frame_alone():
    (fresh, expected), (used, frames) = (
        mocked(50, dither="spatial", max_milliamps=90) for _ in range(2)
    )
    used.fill(WHITE)
    used.show()
    for strip in (fresh, used, used):
        strip.load(bytes(range(150)))
        strip.show()
    assert frames[1:] == expected * 2


@pytest.fixture
def at_rate(monkeypatch):
    """Shows a strip at a frame rate, by a clock of our own."""
    now = [0]
    monkeypatch.setattr("time.monotonic_ns", lambda: now[0])

    def play(strip, fps, count):
        for _ in range(count):
            now[0] += round(1e9 / fps)
            strip.show()
        return strip.backend.frames[-8:]

    return play


@pytest.mark.parametrize(
    ("fps", "phases"), [(30, 1), (99, 1), (100, 2), (199, 2), (200, 4), (400, 8), (5000, 8)]
)
def test_temporal_uses_only_the_phases_that_the_frame_rate_hides(at_rate, fps, phases):
    strip, _ = mocked(64, order="RGB", brightness=0.01, dither="temporal")
    strip.fill((130, 0, 0))
    shown = at_rate(strip, fps, 60)
    assert len(set(shown)) == phases and shown[:phases] * (8 // phases) == shown
    assert abs(np.mean([reds(frame) for frame in shown], axis=0) - 1.3).max() < 1 / phases

    strip.dither = "spatial"
    (still,) = set(at_rate(strip, fps, 8))
    strip.dither = "temporal"
    at_rate(strip, fps, 60)
    assert at_rate(strip, 50, 1)[-1] == still  # one slow frame stops it


def test_it_can_be_changed_at_any_time_in_the_drop_in_too():
    pixels = NeoPixel("mock", 8, brightness=0.002, dither=" Spatial")
    pixels.fill(WHITE)
    for pixels.dither in ("off", "spatial", None):
        pass
    sums = [sum(frame) for frame in pixels.backend.frames]
    assert sums == list(itertools.islice(itertools.cycle([sums[0], 24]), 4)) and 9 <= sums[0] <= 15
    with pytest.raises(ValueError, match="'spatial', 'temporal' or None, not True"):
        pixels.dither = True
    assert pixels.dither is None


@pytest.mark.parametrize("limit", ["zone", "cap", "supply", "shared supply"])
def test_a_still_picture_keeps_one_level(at_rate, limit):
    supply = Supply(5, milliamps=680 if limit == "shared supply" else 340)
    options = {"cap": {"max_milliamps": 340}, "zone": {}}.get(limit, {"supply": supply})
    strip, _ = mocked(300, dither="temporal", **options)
    if limit == "zone":
        Segment(strip, 0, 30, max_milliamps=40)
    elif limit == "shared supply":
        Strip("mock", 300, supply=supply).show()
    strip.fill(WHITE)
    at_rate(strip, 1000, 40)
    levels = {at_rate(strip, 1000, 1) and strip._ws28xx.sent[1] for _ in range(8)}
    light = [sum(frame) for frame in set(strip.backend.frames[-8:])]
    assert len(levels) == 1 and len(light) == 8 and max(light) < 1.03 * min(light)

    strip.fill(0)
    strip[100] = (50, 0, 0)  # and a new picture owes nothing to the last
    assert sum(at_rate(strip, 1000, 1)[-1]) == 50
