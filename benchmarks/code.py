"""ws28xx_hal beside Adafruit's drivers, on a CircuitPython board.

Copy this file to the board, with ws28xx_hal, neopixel, neopixel_spi and adafruit_bus_device in
lib/. Set the three pins below. Leave LEDs unplugged: some frames are bright and have no budget.
"""

import gc
import time

import board
import busio

DATA, CLOCK, MOSI = board.GP2, board.GP18, board.GP19
N = 300
ROUNDS = 10

time.sleep(1.5)  # for the USB console


def heap() -> int:
    gc.collect()
    return gc.mem_alloc()


empty = heap()
from ws28xx_hal import Strip  # noqa: E402

print("heap kept by the import:", heap() - empty)

from ws28xx_hal.backends.bitbang import BitbangBackend  # noqa: E402

with Strip(BitbangBackend(DATA), 8, gamma=2.2, max_milliamps=100) as first:
    first[0] = 0x808080
    first.show()
    print("heap with 8 pixels showing on bitbang:", heap() - empty)

import neopixel  # noqa: E402
import neopixel_spi  # noqa: E402

# Two unlike frames, so that nothing is gained by showing the same one again.
FRAMES = [[(i * 0x070D1F * k + 0x203040) & 0xFFFFFF for i in range(N)] for k in (1, 3)]


def set_all(pixels: Strip, turn: int) -> None:
    colors = FRAMES[turn & 1]
    for i in range(N):
        pixels[i] = colors[i]
    pixels.show()


def fill(pixels: Strip, turn: int) -> None:
    pixels.fill((250 - turn, 160, 90 + turn))
    pixels.show()


def measure(name: str, pixels: Strip, work: object, peer_ms: float = 0) -> float:
    work(pixels, 0)
    gc.collect()
    work(pixels, 1)  # the clock starts as it stops: with a frame still leaving, on bitbang
    start = time.monotonic_ns()
    for turn in range(ROUNDS):
        work(pixels, turn)
    ms = (time.monotonic_ns() - start) / ROUNDS / 1e6
    before = heap()
    pixels.show()
    allocated = gc.mem_alloc() - before
    ratio = f"{ms / peer_ms:.2f}" if peer_ms else "-"
    limited = "limited" if hasattr(pixels, "power") and pixels.power.limited else ""
    print(f"{name:<44}{ms:7.1f} ms {ratio:>6} {allocated:6} B/show {limited}")
    pixels.deinit()
    return ms


def ours(output: object, chip: str, cap: int) -> Strip:
    return Strip(output, N, chip=chip, brightness=0.8, gamma=2.2, max_milliamps=cap)


peer = measure(
    "set all: neopixel", neopixel.NeoPixel(DATA, N, brightness=0.8, auto_write=False), set_all
)
measure("  neopixel_write, brightness", Strip(DATA, N, brightness=0.8), set_all, peer)
for chip in ("WS2812B", "WS2815F"):
    for cap in (20000, 1500):
        name = f"  bitbang, {chip}, gamma, {cap} mA"
        measure(name, ours(BitbangBackend(DATA), chip, cap), set_all, peer)

bus = busio.SPI(CLOCK, MOSI)
adafruit = neopixel_spi.NeoPixel_SPI(bus, N, brightness=0.8, auto_write=False)
peer = measure("fill: neopixel_spi", adafruit, fill)
del adafruit
for chip in ("WS2812B", "WS2815F"):
    for cap in (20000, 1500):
        measure(f"  SPI, {chip}, gamma, {cap} mA", ours(bus, chip, cap), fill, peer)

for chip in ("WS2812E", "WS2812B_2427_V6", "WS2815F", "WS2812B", "WS2812B_2020_5MA"):
    long = Strip(BitbangBackend(DATA), 1024, chip=chip, brightness=0.5)
    ms = measure(f"fill 1024: bitbang, {chip}", long, fill)
    print(f"  {1000 / ms:.1f} frames a second")
