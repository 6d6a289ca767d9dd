"""The first promise: what leaves never costs more than the cap."""

import random
import tracemalloc

import oracle
import pytest
from fakes import RED, WHITE, mocked
from hypothesis import given
from hypothesis import strategies as st

from ws28xx_hal import Strip, Supply, chips
from ws28xx_hal._bytes.bulk import larger, total


@st.composite
def profiles(draw):
    """A chip, and the same figures for the oracle."""
    name = draw(st.sampled_from(list(oracle.CURRENTS)))
    figures = oracle.CURRENTS[name]
    if draw(st.booleans()):
        return name, figures
    currents = tuple(draw(st.sampled_from([12, 12, 12, 5.5, 20])) for _ in figures[3])
    model = draw(st.sampled_from(["sum", "max", "capped"]))
    chip = chips.get(name).replace(channel_milliamps=currents, model=model)
    return chip, (currents, figures[1], model, figures[3])


@st.composite
def scenes(draw):
    chip, figures = draw(profiles())
    n = draw(st.integers(1, 120))
    rng = random.Random(draw(st.integers(0, 2**32)))
    palette = draw(st.sampled_from([range(256), range(4), [0, 255], [255], [1] * 40 + [255]]))
    data = bytes(rng.choices(palette, k=n * len(figures[3])))
    look = {
        "gamma": draw(st.sampled_from([1, 2.2, 0.8, (2, 2.5, 3, 2)[: len(figures[3])]])),
        "brightness": draw(st.sampled_from([1, 0.5, 0.73, 0.05])),
        "balance": draw(st.sampled_from([None, (1, 0.7, 0.4)])),
    }
    codes = oracle.ideal(data, figures[3], **look)
    idle = oracle.price(bytes(len(data)), figures)
    demand = oracle.price(oracle.scaled(codes, 1), figures)
    cap = idle + (demand - idle) * rng.uniform(0, 1.2) + 1e-4
    return n, data, codes, figures, {"chip": chip, "max_milliamps": cap, **look}


@given(scenes())
def test_the_frame_fits_and_is_nearly_the_brightest_that_does(scene):
    n, data, codes, figures, options = scene
    strip, frames = mocked(n, **options)
    strip.load(data)
    stored = list(strip)
    strip.show()
    cap, cost = options["max_milliamps"], oracle.price(frames[0], figures)
    assert cost <= cap
    assert oracle.distance(frames[0], oracle.brightest_that_fits(codes, cap, figures)) <= 2
    assert list(strip) == stored

    power = strip.power
    strip.max_milliamps = None
    strip.show()
    demand = oracle.price(frames[1], figures)
    assert (frames[0] == frames[1]) == (demand <= cap) == (not power.limited)
    assert power[:3] == pytest.approx((demand, cost, cost * strip.chip.volts / 1000))


@given(scenes(), st.binary(min_size=4, max_size=4))
def test_the_result_depends_on_the_frame_alone(scene, earlier):
    n, data, _, _, options = scene
    fresh, expected = mocked(n, **options)
    used, frames = mocked(n, **options)
    used.fill(tuple(earlier))
    used.show()
    for strip in (fresh, used):
        strip.load(data)
        strip.show()
    assert frames[-1] == expected[-1]


@given(profiles(), st.randoms(use_true_random=False))
def test_every_route_is_within_the_cap(profile, rng):
    chip, figures = profile
    strip, frames = mocked(12, chip=chip, max_milliamps=60, auto_write=True)
    routes = [
        lambda: strip.__setitem__(rng.randrange(12), rng.randrange(1 << 24)),
        lambda: strip.__setitem__(slice(0, 12, 2), [WHITE] * 6),
        lambda: strip.fill(rng.randrange(1 << 24)),
        lambda: strip.load(rng.randbytes(12 * strip.bpp)),
        lambda: setattr(strip, "brightness", (strip.brightness + 0.37) % 1),
        lambda: setattr(strip, "gamma", rng.uniform(0.3, 3)),
        lambda: setattr(strip, "max_milliamps", rng.uniform(32, 200)),
    ]
    for count in range(1, 15):
        rng.choice(routes)()
        assert len(frames) == count
        assert oracle.price(frames[-1], figures) <= strip.max_milliamps + oracle.ROUNDING


def test_idle_current_is_not_scaled():
    strip, frames = mocked(300, max_milliamps=400)
    strip.fill(WHITE)
    strip.show()
    assert frames == [bytes([1]) * 900]  # 70.6 mA of light; code 2 would be 141
    assert strip.power.demand_milliamps == 18300


@pytest.mark.parametrize("limit", [{"max_milliamps": 200}, {"supply": Supply(5, watts=1)}])
def test_idle_over_the_cap_is_refused(limit):
    with pytest.raises(ValueError, match=r"300 mA when dark.* 200 mA"):
        Strip("mock", 300, **limit)


def test_a_cap_equal_to_idle_gives_black():
    strip, frames = mocked(30, chip="WS2812E", max_milliamps=21)
    strip.fill(WHITE)
    strip.show()
    assert frames == [bytes(90)]


@pytest.mark.parametrize("n", [1171, 10_666, 20_000])
def test_long_white_strips_do_not_overflow(n):
    strip, frames = mocked(n, max_milliamps=31 * n)
    strip.fill(WHITE)
    strip.show()
    assert frames == [bytes([127]) * 3 * n]


@pytest.mark.parametrize("cap", [5000, 4200])
@pytest.mark.parametrize("color", [RED, (255, 255, 0), WHITE])
def test_a_ws2815_pixel_costs_its_largest_channel(color, cap):
    strip, frames = mocked(300, chip="WS2815F", order="RGB", max_milliamps=cap)
    strip.fill(color)
    strip.show()
    assert frames == [bytes(color) * 300]
    assert strip.power == (4200, 4200, pytest.approx(50.4), False)


def test_a_capped_chip_is_priced_again_after_dimming():
    chip = chips.WS2815F.replace(model="capped")
    strip, frames = mocked(100, chip=chip, max_milliamps=1000)
    strip.fill((192, 128, 96))
    strip.show()
    assert 985 < oracle.price(frames[0], ((12, 12, 12), 2, "capped", "GRB")) <= 1000


def test_measured_figures_drive_the_estimate_and_the_limit():
    chip = chips.WS2812B.replace(channel_milliamps=(10, 5, 2), idle_milliamps="0,5 mA")
    strip, frames = mocked(10, chip=chip)
    strip.fill(RED)
    strip.show()
    assert strip.power == (105, 105, 0.525, False)
    strip.max_milliamps = 55
    strip.show()
    assert frames[-1][:3] == bytes([0, 127, 0])


def test_power_describes_the_last_frame_and_not_later_changes():
    strip, _ = mocked(10)
    assert strip.power == (10, 10, 0.05, False)
    strip.fill(RED)
    strip.show()
    strip.fill(WHITE)
    strip.brightness = 0.1
    assert strip.power.milliamps == 210


def test_an_unknown_white_die_is_priced_as_the_dearest_colour():
    strip, _ = mocked(1, chip=chips.WS2812B.replace(channel_milliamps=(5, 9, 7)), order="GRBW")
    strip.fill(WHITE)
    strip.show()
    assert strip.power.milliamps == 10


@given(st.binary(min_size=1, max_size=600), st.integers(1, 60), st.integers(-1, 1))
def test_the_quick_sums(data, times, error):
    data *= times
    assert total(data) == total(data, near=sum(data) + error * len(data)) == sum(data)
    a, b = int.from_bytes(data, "little"), int.from_bytes(data, "big")
    assert larger(a, b, len(data)).to_bytes(len(data), "little") == bytes(
        map(max, data, data[::-1])
    )


def test_memory_stays_bounded_while_settings_keep_changing():
    strip, frames = mocked(20, max_milliamps=100)
    strip.fill(WHITE)

    def run(start):
        for step in range(start, start + 1100):
            strip.brightness = 0.2 + step / 5000
            strip.show()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        first, second, third = run(0), run(1100), run(2200)
    finally:
        tracemalloc.stop()
    # A full cache's table may be made anew in any one run. A leak would grow in both.
    assert min(second - first, third - second) < 100_000
    assert (len(frames), strip.backend.frame_count) == (1000, 3300)
