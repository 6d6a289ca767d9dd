"""Red, green, blue, then a moving dot. Runs unchanged as a board's code.py."""

import os
import time

from ws28xx_hal import Strip

output = os.getenv("WS28XX_OUTPUT") or "terminal"

with Strip(output, 30, gamma=2.2, max_milliamps=400) as strip:
    for color in ((255, 0, 0), (0, 255, 0), (0, 0, 255)):
        strip.fill(color)
        strip.show()
        time.sleep(1)

    for i in range(len(strip)):
        strip.fill(0)
        strip[i] = 0xFFFFFF
        strip.show()
        time.sleep(0.05)
