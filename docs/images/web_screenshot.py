"""Makes web.png, a screenshot of the web output. Needs playwright, Pillow and chromium on PATH."""

from __future__ import annotations

import colorsys
import io
import math
import shutil
import sys
import time
from pathlib import Path

from PIL import Image, ImageOps
from playwright.sync_api import sync_playwright

from ws28xx_hal import Strip
from ws28xx_hal.backends.web import WebBackend
from ws28xx_hal.layout import Matrix, Segment

WIDTH, HEIGHT = 36, 18
FPS, SECONDS = 60, 16


def aurora(seconds: float) -> bytes:
    """Two ribbons of light, which swell until the budget has to hold them."""
    swell = 0.62 - 0.38 * math.cos(seconds * 1.25) * math.cos(seconds * 0.19)
    colors = bytearray()
    for y in range(HEIGHT):
        for x in range(WIDTH):
            light = 0.0
            for phase in 0, 2.6:
                middle = HEIGHT / 2 - 0.5 + 5 * math.sin(x / 5.5 + seconds + phase)
                light += math.exp(-(((y - middle) / (0.8 + 2.2 * swell)) ** 2))
            hue = 0.42 + 0.72 * x / WIDTH + 0.06 * y / HEIGHT
            color = colorsys.hsv_to_rgb(hue % 1, 1 - 0.22 * light, min(1.0, light))
            colors += bytes(round(255 * channel) for channel in color)
    return bytes(colors)


def main() -> None:
    sys.argv[0] = "aurora.py"  # the page shows the program's name
    backend = WebBackend(0, name="Panel")
    strip = Strip(backend, WIDTH * HEIGHT, gamma=2.2, max_milliamps=6000)
    matrix = Matrix(strip, WIDTH, HEIGHT, serpentine=True)
    Segment(strip, 0, WIDTH * HEIGHT // 2, max_milliamps=3500)
    frames = [aurora(number / FPS) for number in range(FPS * SECONDS)]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1200, "height": 560}, device_scale_factor=1.25)
        page.goto(str(backend.url))
        page.wait_for_selector("canvas.leds")
        page.mouse.move(543, 210)
        start = time.monotonic()
        for number, frame in enumerate(frames):
            time.sleep(max(0.0, start + number / FPS - time.monotonic()))
            matrix.load(frame)
            matrix.show()
        bottom = page.evaluate("document.body.offsetHeight")
        around = {"x": 0, "y": 0, "width": 1184, "height": bottom}  # without the scroll bar's room
        picture = Image.open(io.BytesIO(page.screenshot(clip=around)))
    smaller = ImageOps.posterize(picture.convert("RGB"), 6)  # noise in the low bits packs badly
    smaller.save(Path(__file__).with_name("web.png"), optimize=True)


if __name__ == "__main__":
    main()
