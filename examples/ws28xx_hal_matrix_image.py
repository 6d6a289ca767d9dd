"""An image on three chained 16x16 serpentine panels. Needs CPython and Pillow."""

import os
import time

from PIL import Image, ImageChops, ImageDraw, ImageFont

from ws28xx_hal import Strip
from ws28xx_hal.layout import Matrix

SIZE = (48, 16)

letters = Image.new("RGB", SIZE)
ImageDraw.Draw(letters).text((6, 2), "ws28xx", "white", ImageFont.load_default_imagefont())
hues = b"".join(bytes((x * 255 // 48, 230, 255)) for x in range(48))
rainbow = Image.frombytes("HSV", SIZE, hues * 16).convert("RGB")

with Strip(os.getenv("WS28XX_OUTPUT") or "terminal", 48 * 16, max_milliamps=4000) as strip:
    matrix = Matrix(strip, *SIZE, serpentine=True, panel=(16, 16))
    for shift in range(48):
        matrix.load(ImageChops.multiply(letters, ImageChops.offset(rainbow, shift, 0)))
        matrix.show()
        time.sleep(0.05)
