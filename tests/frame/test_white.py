"""Lighting the white die from the colours."""

import oracle
import pytest
from fakes import WHITE, mocked
from hypothesis import given
from hypothesis import strategies as st

from ws28xx_hal import balance_for_kelvin
from ws28xx_hal.layout import Chain, Map, Matrix, Segment
from ws28xx_hal.neopixel import NeoPixel

CHIP = "SK6812_RGBW"


@pytest.mark.parametrize(
    ("mode", "color", "sent"),
    [
        ("accurate", (200, 150, 100), (100, 50, 0, 100)),
        ("brighter", (200, 150, 100), (200, 150, 100, 100)),
        ("accurate", (200, 150, 100, 30), (100, 50, 0, 130)),
        ("accurate", (200, 150, 100, 200), (145, 95, 45, 255)),  # only what fits is moved
        ("brighter", (200, 150, 100, 200), (200, 150, 100, 255)),
        ("accurate", (255, 9, 0, 7), (255, 9, 0, 7)),
        (None, (200, 150, 100), (200, 150, 100, 0)),
    ],
)
def test_each_mode(mode, color, sent):
    strip, frames = mocked(2, chip=CHIP, order="RGBW", white=mode)
    strip[0] = color
    strip.load(bytes(strip[0]), 1)
    strip.show()
    assert frames == [bytes(sent) * 2] and strip[0][:3] == color[:3]


@given(
    st.sampled_from(["GRBW", "WRGB"]),
    st.sampled_from([1, 2.2, (2, 2.4, 2.8, 1.8)]),
    st.sampled_from([None, (1, 0.8, 0.5), (0.9, 1, 0.6, 0.5)]),
    st.floats(0, 1),
    st.binary(min_size=40, max_size=40),
)
def test_white_is_taken_after_gamma_and_balance(order, gamma, balance, brightness, data):
    options = {"gamma": gamma, "balance": balance, "brightness": brightness}
    strip, frames = mocked(10, chip=CHIP, order=order, white="accurate", **options)
    strip.load(data)
    strip.show()
    light, expected = oracle.ideal(data, "RGBW", gamma, balance and balance[:3]), []
    for r, g, b, w in zip(*[iter(light)] * 4):
        shared = min(r, g, b, 255 - w)
        white = (w + shared) * [*(balance or ()), 1, 1, 1, 1][3]
        codes = dict(zip("RGBW", (r - shared, g - shared, b - shared, white)))
        expected += [codes[channel] * brightness for channel in order]
    assert oracle.distance(frames[0], expected) <= 0.52


@given(
    st.sampled_from(["accurate", "brighter"]),
    st.sampled_from([None, "spatial"]),
    st.binary(min_size=80, max_size=80),
    st.floats(21, 400),
)
def test_the_budget_prices_the_result(mode, dither, data, cap):
    strip, frames = mocked(20, chip=CHIP, white=mode, dither=dither, max_milliamps=cap)
    strip.load(data)
    strip.show()
    cost = oracle.price(frames[0], CHIP)
    assert cost <= cap + oracle.ROUNDING and (cost > cap - 5 or not strip.power.limited)


def test_a_pastel_costs_less():
    pixels = NeoPixel("mock", 1, bpp=4)
    pixels.fill((255, 200, 200))
    before = pixels.power.milliamps
    pixels.white = "ACCURATE "
    assert (before, pixels.power.milliamps) == pytest.approx((31.82, 20.06), abs=0.01)


def test_refusals():
    with pytest.raises(ValueError, match="RGBW strip"):
        mocked(1, white="accurate")
    strip, _ = mocked(1, chip=CHIP, white="brighter")
    with pytest.raises(ValueError, match="'accurate', 'brighter' or None, not 'warm'"):
        strip.white = "warm"
    assert strip.white == "brighter"


@pytest.mark.parametrize("kelvin", [2200, 2700, "4000 K", 10000])
def test_a_colour_of_the_dies_tint_goes_to_the_die(kelvin):
    strip, frames = mocked(1, order="RGBW", white="accurate", white_kelvin=kelvin)
    strip.fill([round(240 * part) for part in balance_for_kelvin(kelvin)])
    strip.show()
    assert max(frames[0][:3]) <= 12 and 228 <= frames[0][3] <= 241


@given(st.integers(1000, 12000), st.sampled_from([1, 2.2]), st.binary(min_size=40, max_size=40))
def test_a_tinted_die_leaves_each_colour_as_it_was(kelvin, gamma, data):
    strip, frames = mocked(10, order="RGBW", gamma=gamma, white="accurate", white_kelvin=kelvin)
    strip.load(data)
    strip.show()
    tint, ideal = balance_for_kelvin(kelvin), oracle.ideal(data, "RGBW", gamma)
    for at in range(0, 40, 4):
        (*colors, die), (*wanted, own) = frames[0][at : at + 4], ideal[at : at + 4]
        light = [color + (die - own) * part for color, part in zip(colors, tint)]
        assert oracle.distance(light, wanted) <= 1.05
        assert die == 255 or min(color for color, part in zip(colors, tint) if part) == 0


def test_white_kelvin_is_checked_and_passed_on():
    pixels = NeoPixel("mock", 1, pixel_order="RGBW", white="accurate", white_kelvin=3000)
    pixels.fill(WHITE)
    assert pixels.backend.frames[-1][::3] == bytes([0, 255]) and pixels.backend.frames[-1][2] > 150
    with pytest.raises(ValueError, match="white_kelvin must be from 1000"):
        mocked(1, order="GRBW", white_kelvin=30)
    with pytest.raises(ValueError, match="white_kelvin needs an RGBW strip"):
        mocked(1, white_kelvin=3000)
    with pytest.raises(AttributeError, match="new NeoPixel"):
        pixels.white_kelvin = 4000


@pytest.mark.parametrize(
    "paint",
    [
        lambda strip: strip.fill(WHITE),
        lambda strip: [strip.__setitem__(at, 0xFFFFFF) for at in range(4)],
        lambda strip: [strip.__setitem__(at, [255.0] * 3) for at in range(4)],
        lambda strip: strip.__setitem__(slice(None), [WHITE] * 4),
        lambda strip: strip.__setitem__(slice(None), WHITE),
        lambda strip: [Segment(strip, at, at + 2).fill(WHITE) for at in (0, 2)],
        lambda strip: Map(strip, [[3, 1], [0, 2]]).fill(WHITE),
        lambda strip: Matrix(strip, 2, 2).load(b"\xff" * 12),
    ],
)
@pytest.mark.parametrize(
    ("options", "sent"),
    [
        ({"white": "brighter"}, (255, 255, 255, 255)),
        ({"white": "accurate", "balance": (1, 1, 0.6)}, (102, 102, 0, 153)),
        ({}, (0, 0, 0, 255)),
    ],
)
def test_with_white_on_a_grey_is_a_colour_like_its_neighbours(paint, options, sent):
    strip, frames = mocked(4, order="RGBW", **options)
    paint(strip)
    strip.show()
    assert frames == [bytes(sent) * 4]


def test_each_strip_of_a_view_treats_greys_in_its_own_way():
    on, off = (mocked(2, order="RGBW", white=white)[0] for white in ("brighter", None))
    chain = Chain(on, off)
    for paint in (Matrix(chain, 2, 2).load, lambda data: Segment(chain, 1, 3).fill(data[:3])):
        chain.fill(0)
        paint(b"\x09" * 12)
        assert chain[1:3] == [(9, 9, 9, 0), (0, 0, 0, 9)]
