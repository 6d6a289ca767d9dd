"""What ``ws28xx run`` adds to a frame: CPU time beside the drop-in alone, on the mock."""

from __future__ import annotations

import os
import time
import timeit

from ws28xx_hal import neopixel
from ws28xx_hal._run import strips
from ws28xx_hal._run.session import Session
from ws28xx_hal._run.settings import Settings

FRAMES = 200


def microseconds(pixels: neopixel.NeoPixel) -> float:
    def frame() -> None:
        pixels[0] = 255 - pixels[0][0], 0, 0
        pixels.show()

    pixels[:] = [(at % 256, 200, 100) for at in range(len(pixels))]
    return min(timeit.repeat(frame, timer=time.process_time, number=FRAMES)) / FRAMES * 1e6


for count in (30, 300, 1000):
    limit = 10 * count
    strips.Strip._ws28xx_session = Session(Settings("mock", milliamps=limit), os.getpid())
    alone = microseconds(neopixel.NeoPixel("mock", count, auto_write=False, max_milliamps=limit))
    launched = microseconds(strips.NeoPixel("mock", count, auto_write=False))
    print(f"{count} pixels: {launched:.0f} us launched, {alone:.0f} alone, {launched / alone:.1f}x")
