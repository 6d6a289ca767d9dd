"""Adafruit's LED animations on the two halves of a strip, within a budget.

Needs adafruit-circuitpython-led-animation.
"""

import os
import time

from adafruit_led_animation.animation.comet import Comet
from adafruit_led_animation.animation.rainbow import Rainbow
from adafruit_led_animation.group import AnimationGroup

from ws28xx_hal import Strip
from ws28xx_hal.layout import Segment

with Strip(os.getenv("WS28XX_OUTPUT") or "terminal", 36, max_milliamps=400) as strip:
    animations = AnimationGroup(
        Rainbow(Segment(strip, 0, 18), speed=0.03, period=2),
        Comet(Segment(strip, 18, 36, reverse=True), speed=0.03, color=(255, 160, 40), bounce=True),
    )
    for _ in range(500):
        animations.animate()
        time.sleep(0.01)
