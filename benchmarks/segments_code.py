"""What Segments with their own order and brightness cost on a board, beside a plain strip.

Copy this file to the board as code.py, and set the pin. Leave LEDs unplugged.
"""

import gc
import time

import board

from ws28xx_hal import Strip
from ws28xx_hal.layout import Segment

DATA = board.GP2
N = 300
ROUNDS = 8

time.sleep(1.5)  # for the USB console


def set_all(strip: Strip, turn: int) -> None:
    for i in range(N):
        strip[i] = 0xC08040 + i + 0x030000 * turn


def set_one(strip: Strip, turn: int) -> None:
    strip[turn] = 0x0A0000 * turn


def fade(strip: Strip, turn: int) -> None:
    strip.brightness = 0.9 - turn / 20


def fill(strip: Strip, turn: int) -> None:
    strip.fill((250 - turn, 160, 90 + turn))


def milliseconds(chip: str, orders: "tuple[str, ...]", work: object) -> float:
    gc.collect()
    with Strip(DATA, N, chip=chip, gamma=2.2, brightness=0.95, max_milliamps=3 * N) as strip:
        for turn, order in enumerate(orders):
            start = turn * N // 4 + 5
            Segment(strip, start, start + N // 5, order=order, relative_brightness=0.9 - turn / 8)
        set_all(strip, 0)
        strip.show()
        gc.collect()
        start = time.monotonic_ns()
        for turn in range(1, ROUNDS + 1):
            work(strip, turn)
            strip.show()
        return (time.monotonic_ns() - start) / ROUNDS / 1e6


for chip in ("WS2812B", "WS2815F"):
    for work in (set_all, set_one, fade, fill):
        plain = milliseconds(chip, (), work)
        ours = milliseconds(chip, ("RGB", "BRG", "GBR", "BGR"), work)
        print(f"{chip}, {work.__name__}: plain {plain:.1f} ms, four segments {ours / plain:.2f}x")
