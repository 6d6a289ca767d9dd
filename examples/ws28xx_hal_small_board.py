"""Ten pixels with gamma and a budget, for a Trinket, a Circuit Playground or a Pico."""

import time

import board

from ws28xx_hal import neopixel

# The board's own pixels if it has any, or else a strip on GP2 or D1.
pin = getattr(board, "NEOPIXEL", None) or getattr(board, "GP2", None) or board.D1

with neopixel.NeoPixel(pin, 10, gamma=2.2, max_milliamps=100) as pixels:
    for i in range(10):
        pixels[i] = (255, 25 * i, 40)
        time.sleep(0.05)
    print(f"Asked for {pixels.power.demand_milliamps:.0f} mA, sent {pixels.power.milliamps:.0f} mA")
    time.sleep(1)
