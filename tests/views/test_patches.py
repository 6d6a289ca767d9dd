"""Runs that are not all alike: a Segment's own order and brightness, and even Chains."""

import gc
import io
import random
import socket
import threading

import oracle
import pytest
from ammeter import BackgroundLine, Line, Rig
from fakes import RED, WHITE, mocked
from hypothesis import given
from hypothesis import strategies as st

from ws28xx_hal import Strip, Supply, chips
from ws28xx_hal.backends.background import BackgroundBackend
from ws28xx_hal.backends.ddp import DDPBackend
from ws28xx_hal.backends.terminal import TerminalBackend
from ws28xx_hal.layout import Chain, Map, Matrix, Segment

seeds = st.integers(0, 2**32).map(random.Random)


def test_a_stretch_leaves_in_its_own_order_however_it_was_written():
    strip, frames = mocked(4)
    strip[1] = (1, 2, 3)
    Segment(strip, 1, 3, order=" b r g")
    gc.collect()
    strip.load(bytes([4, 5, 6, 7, 8, 9]), 2)
    strip.show()
    assert frames == [bytes([0, 0, 0, 3, 1, 2, 6, 4, 5, 8, 7, 9])]
    assert strip[1:3] == [(1, 2, 3), (4, 5, 6)]


def test_a_stretch_is_priced_by_its_real_channels():
    chip = chips.WS2812B.replace(channel_milliamps=(30, 5, 5))
    strip, frames = mocked(2, chip=chip, max_milliamps=32)
    Segment(strip, 0, 2, order="RGB")
    strip.fill(RED)
    strip.show()
    assert frames == [bytes([127, 0, 0] * 2)] and strip.power.demand_milliamps == 62


def test_orders_reach_through_views_and_across_strips():
    (a, first), (b, second) = mocked(4), mocked(2, order="BGR")
    Segment(Map(Chain(a, b), [[3, None, 0, 5]]), 0, 4, order="RGB", reverse=True)
    Chain(a, b).fill((1, 2, 3))
    Chain(a, b).show()
    assert list(first[0] + second[0]) == [1, 2, 3, 2, 1, 3, 2, 1, 3, 1, 2, 3, 3, 2, 1, 1, 2, 3]


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"order": "RGBW"}, "4 channels.*GRB has 3"),
        ({"order": "BGR"}, "pixel 3 is RGB already"),
        ({"order": "GRB"}, "pixel 3 is RGB already"),
        ({"order": "RGX"}, "order must be"),
        ({"relative_brightness": 1.5}, "relative_brightness must be from 0 to 1"),
        ({"relative_brightness": float("nan")}, "relative_brightness"),
        ({"max_milliamps": 1}, "when dark"),
    ],
)
def test_a_refused_segment_changes_nothing(options, error):
    strip, frames = mocked(6)
    Segment(strip, 2, 4, order="RGB")
    strip.fill((10, 20, 30))
    strip.show()
    with pytest.raises(ValueError, match=error):
        others = {"order": "RGB", "relative_brightness": 0.5, "max_milliamps": 4}
        Segment(strip, 3, 6, **{**others, **options})
    strip.show()
    assert frames[0] == frames[1]


@pytest.mark.parametrize("wrap", [lambda out: out, BackgroundBackend])
def test_an_output_that_draws_shows_the_true_colours(wrap):
    screen = io.StringIO()
    screen.isatty = lambda: True
    with Strip(wrap(TerminalBackend(screen)), 1) as strip:
        Segment(strip, 0, 1, order="BGR").fill((1, 2, 3))
        strip.show()
    assert "2;1;2;3m" in screen.getvalue()


@pytest.mark.parametrize("wrap", [lambda out: out, BackgroundBackend])
def test_a_stretch_leaves_a_controller_in_its_own_order(wrap):
    with socket.socket(type=socket.SOCK_DGRAM) as controller:
        controller.bind(("127.0.0.1", 0))
        controller.settimeout(5)
        with Strip(wrap(DDPBackend(*controller.getsockname())), 2, order="GRB") as strip:
            Segment(strip, 1, 2, order="BRG")
            strip.fill((1, 2, 3))
            strip.show()
            rgb = controller.recv(100)[10:]
    leaves = [rgb[at + channel] for at in (0, 3) for channel in (1, 0, 2)]  # it is set to GRB
    assert leaves == [2, 1, 3, 3, 1, 2]


def test_factors_multiply_outlive_their_views_and_can_be_assigned():
    strip, frames = mocked(4, auto_write=True)
    strip.fill((200, 200, 200))
    Segment(strip, 0, 2, relative_brightness="50 %")
    gc.collect()
    bed = Segment(strip, 1, 3, relative_brightness=0.25)
    assert list(frames[-1][::3]) == [100, 25, 50, 200] and bed.relative_brightness == 0.25
    bed.relative_brightness = 0
    assert list(frames[-1][::3]) == [100, 0, 0, 200]
    bed.relative_brightness = 1
    assert list(frames[-1][::3]) == [100, 100, 200, 200] and set(strip) == {(200, 200, 200)}


def test_the_current_that_a_dimmer_part_saves_goes_to_the_rest():
    strip, frames = mocked(20, max_milliamps=620)
    strip.fill(WHITE)
    Segment(strip, 0, 10, relative_brightness=0.25)
    strip.show()
    assert list(frames[0][29:31]) == [51, 204]


@given(
    st.sampled_from(["WS2812B", "WS2815F", "SK6812_RGBW"]),
    st.sampled_from([None, "spatial", "temporal"]),
    st.booleans(),
    seeds,
)
def test_the_promise_holds_with_all_of_them_on(chip, dither, limited, rng):
    currents, idle, model, order = oracle.CURRENTS[chip]
    currents = rng.choice([currents, (7, 20, 11, 25)[: len(order)]])
    profile = chips.get(chip).replace(channel_milliamps=currents)
    look = {
        "gamma": rng.choice([1, 2.2, (2, 2.4, 2.8, 1.8)[: len(order)]]),
        "balance": rng.choice([None, (1, 0.8, 0.6)]),
        "brightness": rng.choice([1, rng.random()]),
    }
    white = {"white": "accurate", "white_kelvin": 3000} if "W" in order and limited else {}
    caps = [rng.uniform(65, 300) if limited else 1e6 for _ in range(3)]
    supply = Supply(profile.volts, milliamps=caps[0])
    strip, frames = mocked(
        30, chip=profile, dither=dither, supply=supply, max_milliamps=caps[1], **look, **white
    )
    Segment(strip, 5, 20, max_milliamps=caps[2] / 2)
    factors, orders = [1] * 30, [order] * 30
    cuts = sorted(rng.sample(range(31), 4))
    for start, stop in (cuts[:2], cuts[2:]):
        orders[start:stop] = ["".join(rng.sample(order, len(order)))] * (stop - start)
        Segment(strip, start, stop, order=orders[start])
    for _ in range(3):
        (start, stop), factor = sorted(rng.sample(range(31), 2)), rng.random()
        factors[start:stop] = [each * factor for each in factors[start:stop]]
        Segment(strip, start, stop, relative_brightness=factor)
    bpp, data = len(order), rng.randbytes(30 * len(order))
    strip.load(data)
    strip.show()

    sent, given = (
        [each[at : at + bpp] for at in range(0, 30 * bpp, bpp)] for each in (frames[0], data)
    )
    prices = [oracle.price(pixel, (currents, idle, model, own)) for pixel, own in zip(sent, orders)]
    assert sum(prices) <= min(caps[:2]) + oracle.ROUNDING
    assert sum(prices[5:20]) <= caps[2] / 2 + oracle.ROUNDING
    assert strip.power.milliamps == pytest.approx(sum(prices))
    for pixel, values, own, factor in zip(sent, given, orders, factors) if not limited else ():
        ideal = [code * factor for code in oracle.ideal(values, own, **look)]
        assert oracle.distance(pixel, ideal) <= (1.01 if dither else 0.51)


@pytest.mark.parametrize("white", ["accurate", "brighter"])
def test_a_factor_dims_the_white_die_with_the_colours(white):
    strip, frames = mocked(2, order="RGBW", white=white, white_kelvin=4000)
    Segment(strip, 1, 2, relative_brightness=0.25)
    strip.fill((250, 200, 160, 120))
    strip.show()
    assert frames[0][3] == 255
    assert oracle.distance(frames[0][4:], [code / 4 for code in frames[0][:4]]) < 0.7


def panels(**options):
    (a, first), (b, second) = mocked(81, max_milliamps=3000), mocked(50, max_milliamps=2600)
    chain = Chain(a, b, **options)
    chain.fill(WHITE)
    return chain, a, b, lambda: (max(first[-1]), max(second[-1]))


def test_a_chain_is_even_only_if_asked():
    for options, expected in (({}, (153, 216)), ({"even": True}, (153, 153))):
        chain, _, _, codes = panels(**options)
        chain.show()
        assert codes() == expected


def test_an_even_chain_stays_even_however_it_is_shown():
    chain, a, b, codes = panels(even=True)
    Matrix(chain, 13, 10).show()
    assert codes() == (153, 153)
    a[:40] = 0
    a.show()
    assert codes() == (216, 216)
    shown = a.backend.frame_count
    b.show()
    assert a.backend.frame_count == shown  # its level has not changed
    chain.auto_write = True
    Segment(b, 0, 10, max_milliamps=310)
    assert codes() == (127, 127)
    b.deinit()
    a.show()
    assert codes() == (255, 0)


@given(st.sampled_from([Line, BackgroundLine]), seeds)
def test_an_even_chain_has_the_highest_level_that_every_limit_allows(line, rng):
    rigs = [Rig(rng.randint(200, 900), ["WS2812B"] * 2, line=line) for _ in range(2)]
    free = Rig(1, [])
    capped = Strip(line(free), 10, max_milliamps=rng.randint(100, 700))
    strips = [*rigs[0].strips, *rigs[1].strips, capped]
    chain = Chain(Chain(*strips[:3], even=True), Chain(*strips[2:], even=True))
    chain.show()
    for _ in range(4):
        for strip in strips:
            lit = rng.randint(1, 10)
            strip[:] = [WHITE] * lit + [0] * (10 - lit)
        chain.show()
        rng.choice([chain, rigs[0].supply, capped]).show()
        for strip in strips:
            getattr(strip.backend, "wait", int)()
        (code,) = {strip.backend.latched[0] for strip in strips}
        limits = [(rig, rig.supply.milliamps) for rig in rigs] + [(free, capped.max_milliamps)]
        assert all(rig.peak <= limit + oracle.ROUNDING for rig, limit in limits)
        brighter = [
            (
                sum(
                    oracle.price([c and code + 1 for c in codes], "WS2812B")
                    for codes in rig.frames()
                ),
                limit,
            )
            for rig, limit in limits
        ]
        assert code == 255 or any(price > limit for price, limit in brighter)


def test_an_even_chain_lets_go_of_a_strip_that_was_replaced():
    out, (other, frames) = Line(Rig(1, [])), mocked(10)
    for cap in (110, 310):
        chain = Chain(Strip(out, 10, max_milliamps=cap), other, even=True)
        chain.fill(WHITE)
        chain.show()
    assert max(out.latched) == max(frames[-1]) == 127 and len(out.rig.order) == 2


def test_threads_on_an_even_chain_across_supplies():
    rigs = [Rig(200, ["WS2812B"] * 2) for _ in range(2)]
    strips = rigs[0].strips + rigs[1].strips

    def animate(strip, seed):
        rng = random.Random(seed)
        for turn in range(60):
            strip.load(rng.randbytes(30))
            strip.show()
            if turn == 20:
                Chain(strip, strips[seed - 2], even=True)

    threads = [threading.Thread(target=animate, args=(s, i)) for i, s in enumerate(strips)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(30)
    assert not any(thread.is_alive() for thread in threads)
    assert all(190 < rig.peak <= 200 + oracle.ROUNDING for rig in rigs)
