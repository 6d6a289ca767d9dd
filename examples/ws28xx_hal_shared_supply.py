"""Two strips of different chips on one 2 A supply. One has a 1 A fuse of its own."""

import os
import time

from ws28xx_hal import Strip, Supply

supply = Supply(5, milliamps=2000)
shelf = Strip(os.getenv("WS28XX_OUTPUT") or "terminal", 60, supply=supply)
desk = Strip(
    os.getenv("WS28XX_OUTPUT_2") or "terminal",
    30,
    chip="SK6812_RGBW",
    supply=supply,
    max_milliamps=1000,
)

with shelf, desk:
    shelf.fill((255, 120, 0))
    for level in range(0, 256, 5):
        desk.fill((level, level, level, level))
        supply.show()  # both strips, at one dimming
        time.sleep(0.05)
    total = supply.power

print(f"Together they drew {total.milliamps:.0f} mA")
