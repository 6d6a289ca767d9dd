"""A board and 60 pixels on one USB port: 500 mA, of which the board needs 100."""

import os
import time

from ws28xx_hal import Strip, Supply

usb = Supply(5, milliamps=500, reserve_milliamps=100)

with Strip(os.getenv("WS28XX_OUTPUT") or "terminal", 60, supply=usb) as strip:
    # The first few pixels get full white. As more join them, all are dimmed to fit.
    for i in range(len(strip)):
        strip[i] = (255, 255, 255)
        strip.show()
        time.sleep(0.05)
    power = strip.power

print(f"Asked for {power.demand_milliamps:.0f} mA, sent {power.milliamps:.0f} mA")
