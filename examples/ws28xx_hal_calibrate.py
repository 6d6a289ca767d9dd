"""Measure your own strip, with an ammeter in series with its power wire.

Only ten pixels light, so that the wires drop little voltage. Expect up to 600 mA plus idle.
"""

import os

from ws28xx_hal import Strip

CHIP, PIXELS, LIT = "WS2812B", 60, 10

with Strip(os.getenv("WS28XX_OUTPUT") or "terminal", PIXELS, chip=CHIP) as strip:

    def read(name: str, color: int) -> float:
        strip[:LIT] = [color] * LIT
        strip.show()
        answer = input(f"{name}: how many mA?\n")
        return float(answer.lower().replace("ma", "").replace(",", "."))

    idle = read("Dark", 0)
    colors = (("Red", 0xFF0000), ("Green", 0x00FF00), ("Blue", 0x0000FF), ("White", 0xFFFFFF))
    red, green, blue, white = ((read(name, color) - idle) / LIT for name, color in colors)

# If white costs about what one colour does, "capped" is the safe reading of that.
model = "sum"
if white < 1.2 * max(red, green, blue):
    model = "capped"
    red = green = blue = max(red, green, blue, white)

print(
    f"chip = chips.{CHIP}.replace(channel_milliamps=({red:.1f}, {green:.1f}, {blue:.1f}), "
    + f'idle_milliamps={idle / PIXELS:.2f}, model="{model}")'
)
