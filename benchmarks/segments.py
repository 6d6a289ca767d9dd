"""What Segments with their own order and brightness cost, beside a plain strip, in one run."""

from __future__ import annotations

import argparse
import itertools
from collections.abc import Callable, Iterator

from host import N, budgeted, frames, seconds_each, showing

from ws28xx_hal import Strip
from ws28xx_hal.layout import Segment

ORDERS = ("RGB", "BRG", "GBR", "BGR")
PULSE = [0.7 + step / 400 for step in range(100)]


def patched(strip: Strip) -> Strip:
    """Four stretches with gaps between, each with an order and a brightness of its own."""
    for turn, order in enumerate(ORDERS):
        start = turn * N // 4 + 20
        white = "W" * (strip.bpp - 3)
        Segment(
            strip, start, start + N // 5, order=order + white, relative_brightness=0.9 - turn / 8
        )
    return strip


def fading(strip: Strip, levels: Iterator[float]) -> Callable[[], None]:
    def step() -> None:
        strip.brightness = next(levels)
        strip.show()

    return step


def main(rounds: int) -> None:
    never_the_same = (0.7 + step * 0.0012345678 % 0.3 for step in itertools.count())
    for chip, bpp, options in (
        ("WS2812B", 3, {}),
        ("WS2815F", 3, {}),
        ("WS2812B", 3, {"balance": (1, 0.8, 0.6)}),
        ("WS2812B", 3, {"dither": "spatial"}),
        ("SK6812_RGBW", 4, {"white": "accurate"}),
    ):
        strips = [budgeted(N, chip, **options), patched(budgeted(N, chip, **options))]
        for strip in strips:
            strip.max_milliamps = 3 * N
        loads = [showing(strip, strip, frames(N, bpp=bpp)) for strip in strips]
        works = {
            "load and show": loads,
            # The tables of recent brightnesses are kept, so a pulse is quicker than a fade.
            "fade": [fading(strip, never_the_same) for strip in strips],
            "pulse": [fading(strip, itertools.cycle(PULSE)) for strip in strips],
        }
        results = []
        for name, pair in works.items():
            plain, ours = seconds_each(pair, rounds)
            results.append(f"{name} {plain * 1e6:4.0f} us, {ours / plain:.2f}x")
        print(f"{chip} {options or ''}".ljust(38) + "; ".join(results))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=15)
    main(parser.parse_args().rounds)
