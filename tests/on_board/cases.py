"""Seeded budget cases, and the judgement of a board's results."""

import random

import oracle
import pytest

from .drive import scenes

#: For ``scenes.edits``: strips long enough for the firmware to look their gamma up.
LONG_STRIPS = [
    [161, {"gamma": 2.2}],
    [240, {"gamma": 0.3, "brightness": 0.7, "balance": [1, 0.7, 0.4]}],
    [200, {"gamma": 2.8, "dither": "spatial"}],
    [130, {"gamma": 2.8, "chip": "SK6812_RGBW", "white": "accurate"}],
]


def budget_cases(count, sizes=(1, 2, 23, 24, 25, 64, 100)):
    rng = random.Random(2812)
    cases = []
    for _ in range(count):
        name = rng.choice([*oracle.CURRENTS, "SK6812_RGBW"])
        currents, _, model, order = oracle.CURRENTS[name]
        changes = {
            "model": rng.choice([model, "sum", "max", "capped"]),
            "channel_milliamps": rng.choice(
                [currents, [13.3] * len(order), [5, 20, 9, 30][: len(order)]]
            ),
        }
        options = {
            "gamma": rng.choice([1, 1, 2.2, [1, 2.5, 0.8, 2][: len(order)]]),
            "brightness": rng.choice([1, 0.5, rng.random(), 0.02]),
            "balance": rng.choice([None, None, [1, 0.69, 0.41]]),
        }
        n = rng.choice(sizes)
        palette = rng.choice([range(256), range(256), range(5), [0, 255], [1] * 30 + [255]])
        data = bytes(rng.choices(palette, k=n * len(order)))
        if rng.random() < 0.2:
            data = data[: len(order)] * n
        figures = figures_of(name, changes)
        codes = oracle.ideal(data, order, **options)
        # Most caps lie a hair under the price of a frame, where coarse floats would let it by.
        edge = oracle.price(oracle.scaled(codes, rng.randint(0, 256) / 256), figures)
        idle = oracle.price(bytes(len(data)), figures)
        caps = [edge * (1 - 1e-8), edge * (1 - 1e-8), edge * rng.uniform(1, 1.3)]
        options["max_milliamps"] = rng.choice([None] + [max(idle * 1.00001, cap) for cap in caps])
        cases.append([name, changes, options, data.hex()])
    return cases


def fine_cases(count, sizes):
    """Budget cases with dithering, or with white on the RGBW chips."""
    cases = budget_cases(2 * count, sizes)
    cases.sort(key=lambda case: -len(oracle.CURRENTS[case[0]][3]))  # enough of them RGBW
    del cases[count:]
    for turn, (name, _, options, _) in enumerate(cases):
        white = len(oracle.CURRENTS[name][3]) == 4 and ("accurate", "brighter")[turn & 1]
        options.update(white=white or None, dither=None if white and turn % 3 else "spatial")
    return cases


def patched_cases(count, sizes):
    """Plain and fine cases, with Segments of their own order and brightness, and a warm die."""
    rng = random.Random(20)
    cases = budget_cases(count // 2, sizes) + fine_cases(count // 2, sizes)
    for name, changes, options, data in cases:
        order = oracle.CURRENTS[name][3]
        n = len(data) // 2 // len(order)
        first, second = (sorted(rng.sample(range(n + 1), 2)) for _ in range(2))
        own = "".join(rng.sample(order, len(order)))
        changes["segments"] = [[*first, rng.random(), own], [*second, 0.25, None]]
        if options.get("white") and rng.random() < 0.7:
            options["white_kelvin"] = rng.choice([1500, 3000, 8000])
    return cases


def price_of(frame, name, changes):
    """By each pixel's own order."""
    currents, idle, model, order = figures_of(name, changes)
    bpp = len(order)
    orders = [order] * (len(frame) // bpp)
    for start, stop, _, own in changes.get("segments", ()):
        orders[start:stop] = [own or each for each in orders[start:stop]]
    return sum(
        oracle.price(frame[at * bpp : at * bpp + bpp], (currents, idle, model, own))
        for at, own in enumerate(orders)
    )


def figures_of(name, changes):
    _, idle, _, order = oracle.CURRENTS[name]
    return changes["channel_milliamps"], idle, changes["model"], order


def judge(cases, results):
    assert len(results) == len(cases)
    for case, (frame, power), (expected, _) in zip(cases, results, scenes.budget(cases)):
        frame = bytes.fromhex(frame)
        cost = price_of(frame, *case[:2])
        assert cost <= (case[2]["max_milliamps"] or cost) + 1e-9, case
        assert power[1] == pytest.approx(cost, rel=1e-5), case
        # A board may stop a code short of the cap, and a threshold can then cost another.
        apart = 2 if case[2].get("dither") and power[3] else 1
        assert oracle.distance(frame, bytes.fromhex(expected)) <= apart, case
    assert sum(power[3] for _, power in results) > len(cases) / 6


def judge_api(result):
    for (pixels, codes), (expected_pixels, expected_codes) in zip(result, scenes.api()):
        assert pixels == expected_pixels
        assert oracle.distance(codes, expected_codes) <= 1
    assert len(result) == 6
