"""The picture of strips without and with each option for unlike runs, from the mock's codes."""

from __future__ import annotations

from pathlib import Path

from matplotlib.figure import Figure
from sphinx.application import Sphinx

from ws28xx_hal import Strip, balance_for_kelvin
from ws28xx_hal.layout import Chain, Segment

COUNT, GAMMA, DIE_KELVIN = 24, 2.2, 3000
Light = list[tuple[float, ...]]


def light(strip: Strip, orders: list[str] | None = None) -> Light:
    """What LEDs of these colour orders make of the strip's last frame, from 0 to 1."""
    frame, tint, pixels = strip.backend.frames[-1], balance_for_kelvin(DIE_KELVIN), []
    for index, order in enumerate(orders or [strip.byteorder] * len(strip)):
        codes = dict(zip(order, frame[index * strip.bpp :]))
        pixels.append(tuple((codes[c] + codes.get("W", 0) * k) / 255 for c, k in zip("RGB", tint)))
    return pixels


def repaired(mended: bool) -> Light:
    strip = Strip("mock", COUNT, gamma=GAMMA)
    if mended:
        Segment(strip, 8, 15, order="RGB")
    strip.fill((255, 110, 0))
    strip.show()
    return light(strip, ["GRB"] * 8 + ["RGB"] * 7 + ["GRB"] * 9)


def bedside(mended: bool) -> Light:
    strip = Strip("mock", COUNT, gamma=GAMMA, max_milliamps=500)
    if mended:
        Segment(strip, 0, 10, relative_brightness=0.15)
    strip.fill((255, 200, 130))
    strip.show()
    return light(strip)


def panels(mended: bool) -> Light:
    strips = Strip("mock", 14, max_milliamps=250), Strip("mock", 10, max_milliamps=550)
    chain = Chain(*strips, even=mended)
    chain.fill((255, 255, 255))
    chain.show()
    return light(strips[0]) + light(strips[1])


def warm_die(mended: bool) -> Light:
    kelvin = DIE_KELVIN if mended else None
    strip = Strip("mock", COUNT, chip="SK6812_RGBW", white="accurate", white_kelvin=kelvin)
    strip[:] = [(220 - 5 * i, 220 - 2 * i, 220) for i in range(COUNT)]
    strip.show()
    return light(strip)


SCENES = {
    'Orange, with a repaired stretch: order="RGB"': repaired,
    "One cap, and a part by the bed: relative_brightness=0.15": bedside,
    "White, on two panels with their own caps: even=True": panels,
    "White to pale blue, with a warm die: white_kelvin=3000": warm_die,
}


def generate(app: Sphinx) -> None:
    figure = Figure(figsize=(7.5, 4.6), facecolor="#14161a", layout="constrained")
    for axes, (title, scene) in zip(figure.subplots(len(SCENES)), SCENES.items()):
        for row, label in enumerate(("without", "with")):
            seen = [[min(1, part) ** (1 / GAMMA) for part in pixel] for pixel in scene(bool(row))]
            axes.scatter(range(COUNT), [-row] * COUNT, s=190, c=seen)
            axes.text(-1, -row, label, color="#aab", ha="right", va="center")
        axes.set_title(title, color="white", fontsize=11, loc="left")
        axes.set(xlim=(-3.5, COUNT), ylim=(-1.7, 0.6))
        axes.axis("off")
    folder = Path(app.srcdir, "_generated")
    folder.mkdir(exist_ok=True)
    figure.savefig(folder / "segments.svg", metadata={"Date": None})


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", generate)
    return {"parallel_read_safe": True}
