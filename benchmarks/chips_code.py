"""Each chip's frame time on a pin, over ``neopixel``'s, in either edition.

Copy this file to a Pico as code.py, with ws28xx_hal and neopixel in lib/. Leave LEDs unplugged.
"""

import time

import board
import neopixel

from ws28xx_hal import Strip

FRAMES = 8
SIZES = (10, 30, 300)
LOOK = {"brightness": 0.95, "gamma": 2.2}
#: Each chip, with a cap in mA a pixel that dims every frame below.
CHIPS = (
    ("WS2812B", 6),
    ("WS2812E", 5),
    ("WS2812B_2427_V6", 3),
    ("WS2815F", 4),
    ("WS2812B_2020_5MA", 1.5),
    ("SK6812_RGBW", 4),
)


def set_all(strip: Strip, frame: int) -> None:
    for i in range(len(strip)):
        strip[i] = 0xC08040 + i + 0x030000 * frame


def set_one(strip: Strip, frame: int) -> None:
    strip[frame] = 0x0A0000 * frame


def fade(strip: Strip, frame: int) -> None:
    strip.brightness = 0.9 - frame / 20


def frame_times(strip: Strip) -> "list[int]":
    times = []
    for work in (set_all, set_one, fade):
        set_all(strip, 0)
        strip.show()
        start = time.monotonic_ns()
        for frame in range(1, FRAMES + 1):
            work(strip, frame)
            strip.show()
        times.append(time.monotonic_ns() - start)
    return times


def compare(name: str, ours: Strip) -> None:
    with ours:
        mine = frame_times(ours)
        limited = ours.power.limited
    n = len(ours)
    with neopixel.NeoPixel(board.GP2, n, bpp=ours.bpp, brightness=0.95, auto_write=False) as peer:
        ratios = [f"{a / b:.2f}" for a, b in zip(mine, frame_times(peer))]
    print(n, name, " ".join(ratios), "" if limited else "(the cap did not bind)")


time.sleep(1.5)  # lets the USB console come up
print("pixels, chip, and the ratios for: set all, set one, fade")
for n in SIZES:
    for chip, cap in CHIPS:
        compare(chip, Strip(board.GP2, n, chip=chip, max_milliamps=cap * n, **LOOK))
try:
    from ws28xx_hal import Supply
except ImportError as error:
    print(error)
else:
    for n in SIZES:
        compare("Supply", Strip(board.GP2, n, supply=Supply(5, milliamps=6 * n), **LOOK))
