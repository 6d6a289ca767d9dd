"""Times the rpi_ws281x drop-in beside the real package. Run: python benchmarks/rpi.py"""

from __future__ import annotations

import statistics
import sys
import time
import timeit
from pathlib import Path
from typing import Any

import rpi_ws281x as real

from ws28xx_hal import rpi_ws281x as ours
from ws28xx_hal._linux import ws281x_native

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from ws281x_model import Driver, real_layer

PIXELS = 1024
CALLS = (
    "strip.setPixelColor(i, 0x102030)",
    "strip.setPixelColor(i, Color(16, 32, 48))",
    "strip.setPixelColorRGB(i, 16, 32, 48)",
)
PAUSE_SECONDS = 0.02


def calls() -> None:
    # Without a Pi the real driver has no buffer. With no pixels it makes the same call into C,
    # and skips only the store. Its clean-up at exit needs a driver that has started.
    real.PixelStrip._cleanup = lambda self: real.ws.delete_ws2811_t(self._leds)
    sides = ((ours, ours.PixelStrip(PIXELS, 18)), (real, real.PixelStrip(0, 18)))
    for call in CALLS:
        timers = [
            timeit.Timer(
                f"for i in range({PIXELS}): {call}",
                timer=time.process_time,
                globals={"strip": strip, "Color": module.Color},
            )
            for module, strip in sides
        ]
        rounds = [[timer.timeit(20) / 20 / PIXELS * 1e9 for timer in timers] for _ in range(15)]
        mine, theirs = map(min, zip(*rounds))
        print(f"{call:42} {mine:4.0f} ns, rpi_ws281x {theirs:4.0f} ns: {theirs / mine:.2f}x")


def round_milliseconds(strip: Any) -> tuple[float, float]:
    """The median time of one show and one pause, and their CPU time, which a load affects less."""
    strip.begin()
    strip[:] = 0xFFFFFF
    starts, cpu = [], time.process_time()
    for _ in range(40):
        strip.show()
        starts.append(time.perf_counter())
        time.sleep(PAUSE_SECONDS)
    cpu = (time.process_time() - cpu) / len(starts)
    strip._cleanup()
    period = statistics.median(later - start for start, later in zip(starts, starts[1:]))
    return 1000 * period, 1000 * cpu


def loops() -> None:
    """On a model of the C driver that sleeps through its DMA waits. Our budget is dimming."""
    model = ws281x_native.loaded = Driver(record=False)
    layer = real_layer(model)
    for pixels in (300, 1000):
        rounds = [
            (
                round_milliseconds(ours.PixelStrip(pixels, 18, max_milliamps=4000)),
                round_milliseconds(layer.PixelStrip(pixels, 18)),
            )
            for _ in range(3)
        ]
        (mine, my_cpu), (theirs, their_cpu) = map(min, zip(*rounds))
        label = f"show and a 20 ms sleep, {pixels} pixels"
        print(f"{label:42} {mine:4.1f} ms, rpi_ws281x {theirs:4.1f} ms: {mine / theirs - 1:+.1%}")
        print(f"{'  of which CPU':42} {my_cpu:4.1f} ms, rpi_ws281x {their_cpu:4.1f} ms")


if __name__ == "__main__":
    loops()
    calls()
