"""What Segments with their own order and brightness cost, beside a plain strip, in one run."""

from __future__ import annotations

import argparse
import itertools

from host import N, budgeted, frames, seconds_each, showing

from ws28xx_hal import Strip
from ws28xx_hal.layout import Segment

ORDERS = ("RGB", "BRG", "GBR", "BGR")


def patched(strip: Strip) -> Strip:
    """Four stretches with gaps between, each with an order and a brightness of its own."""
    for turn, order in enumerate(ORDERS):
        start = turn * N // 4 + 20
        white = "W" * (strip.bpp - 3)
        Segment(
            strip, start, start + N // 5, order=order + white, relative_brightness=0.9 - turn / 8
        )
    return strip


def main(rounds: int) -> None:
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
        levels = itertools.cycle([0.7 + step / 1000 for step in range(299)])

        def fade(strip: Strip, levels: itertools.cycle[float] = levels) -> None:
            strip.brightness = next(levels)
            strip.show()

        plain, ours = seconds_each(loads, rounds)
        fades = seconds_each([lambda strip=strip: fade(strip) for strip in strips], rounds)
        print(
            f"{chip} {options or ''}".ljust(44)
            + f"load and show {plain * 1e6:4.0f} us, {ours / plain:.2f}x; "
            + f"fade {fades[0] * 1e6:4.0f} us, {fades[1] / fades[0]:.2f}x"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=15)
    main(parser.parse_args().rounds)
