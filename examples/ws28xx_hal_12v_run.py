"""Five metres of 12 V WS2815F fading up to warm white, on a 36 W supply."""

import os
import time

from ws28xx_hal import Strip, Supply, balance_for_kelvin

with Strip(
    os.getenv("WS28XX_OUTPUT") or "terminal",
    300,
    chip="WS2815F",
    balance=balance_for_kelvin(3000),
    supply=Supply(12, watts=36),
) as strip:
    strip.fill((255, 255, 255))
    for step in range(101):
        strip.brightness = (step / 100) ** 2  # looks even to the eye
        strip.show()
        time.sleep(0.03)
    power = strip.power

print(f"Ended at {power.watts:.1f} W")
