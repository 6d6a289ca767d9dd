"""Draws the wiring and the frame's path, once for each theme.

``.. include:: _generated/NAME.rst`` shows the picture that suits the reader's theme.
"""

from __future__ import annotations

from functools import partial
from pathlib import Path

import schemdraw
from schemdraw import elements
from sphinx.application import Sphinx

Point = tuple[float, float]

LIGHT = {"ink": "#222222", "box": "#f3f5f7", "power": "#c62828", "data": "#1b7a32"}
DARK = {"ink": "#d5d8dc", "box": "#22252a", "power": "#ff7b72", "data": "#6fd184"}
# For a pin on each side of a box: where its name stands, and how that is aligned.
SIDES = {
    "left": (0.12, 0, "left"),
    "right": (-0.12, 0, "right"),
    "top": (0, -0.3, "center"),
    "bottom": (0, 0.3, "center"),
}


class Sheet:
    """A drawing in absolute coordinates, whose colours are named by their role."""

    def __init__(self, colors: dict[str, str]) -> None:
        self.colors = colors
        self.drawing = schemdraw.Drawing(canvas="svg", show=False)
        self.drawing.config(fontsize=12, font="sans-serif", color=colors["ink"], lw=1.6, margin=0.2)

    def text(self, at: Point, text: str, size: int = 12, align: str = "center") -> None:
        lines = text.split("\n")
        for index, line in enumerate(lines):
            y = at[1] + ((len(lines) - 1) / 2 - index) * size / 28
            label = elements.Label().at((at[0] - 0.1, y - 0.08)).right()  # less its own offset
            self.drawing.add(
                label.label(line, fontsize=size, halign=align, valign="center", ofst=0)
            )

    def box(self, corner: Point, opposite: Point, title: str = "") -> None:
        outline = elements.Rect(corner, opposite, fill=self.colors["box"], lw=1.2)
        self.drawing.add(outline.at((0, 0)).right().zorder(0))
        self.text(((corner[0] + opposite[0]) / 2, (corner[1] + opposite[1]) / 2), title, 13)

    def pin(self, at: Point, name: str, side: str) -> None:
        right, up, align = SIDES[side]
        self.text((at[0] + right, at[1] + up), name, 11, align)

    def part(self, part: elements.Element2Term, start: Point, end: Point, role: str) -> None:
        self.drawing.add(part.endpoints(start, end).color(self.colors[role]))

    def wire(self, role: str, *points: Point) -> None:
        for start, end in zip(points, points[1:]):
            self.part(elements.Line(), start, end, role)

    def tap(self, role: str, *points: Point) -> None:
        """A wire that branches off another at its first point."""
        self.drawing.add(elements.Dot().at(points[0]).color(self.colors[role]))
        self.wire(role, *points)

    def ground(self, at: Point) -> None:
        self.drawing.add(elements.Ground().at(at).right())

    def fuse(self, x: float, y: float, name: str) -> None:
        self.part(elements.Fuse(), (x, y), (x + 2, y), "power")
        self.text((x + 1, y + 0.5), name)

    def resistor(self, x: float, y: float) -> None:
        self.part(elements.ResistorIEC(), (x, y), (x + 1.6, y), "data")
        self.text((x + 0.8, y - 0.55), "330 \N{GREEK CAPITAL LETTER OMEGA}")

    def capacitor(self, x: float, y: float, name: str, polar: bool = False) -> None:
        """One that hangs from the supply's rail."""
        self.tap("power", (x, y), (x, y - 0.3))
        self.part(
            elements.Capacitor2() if polar else elements.Capacitor(),
            (x, y - 0.3),
            (x, y - 1.1),
            "ink",
        )
        self.ground((x, y - 1.1))
        self.text((x - 0.4, y - 0.75), name, align="right")
        if polar:
            self.text((x + 0.3, y - 0.35), "+")

    def supply(self, volts: int) -> None:
        """Its terminals are at (1.8, 7) and (1.8, 0)."""
        self.box((0, -0.5), (1.8, 7.5), f"{volts} V\nsupply")
        self.pin((1.8, 7), "+", "right")
        self.pin((1.8, 0), "\N{MINUS SIGN}", "right")
        self.tap("ink", (2.5, 0))
        self.ground((2.5, 0))


def shifted(sheet: Sheet, board: str, data: str, ground: str) -> None:
    sheet.supply(5)
    sheet.wire("power", (1.8, 7), (2.6, 7))
    sheet.fuse(2.6, 7, "Fuse")
    sheet.wire("power", (4.6, 7), (13.4, 7), (13.4, 4.4), (14, 4.4))
    sheet.wire("ink", (1.8, 0), (13.4, 0), (13.4, 2), (14, 2))

    sheet.box((2.4, 1), (6, 4.8))
    sheet.text((4.2, 4.3), board, 13)
    sheet.pin((6, 3.2), data, "right")
    sheet.pin((4.2, 1), ground, "bottom")
    sheet.tap("ink", (4.2, 0), (4.2, 1))
    sheet.wire("data", (6, 3.2), (7.3, 3.2))

    sheet.box((7.3, 1), (10.7, 4.8))
    sheet.text((9, 3.9), "74AHCT125", 13)
    sheet.pin((7.3, 3.2), "1A (2)", "left")
    sheet.pin((7.3, 2.2), "1OE (1)", "left")
    sheet.pin((10.7, 3.2), "1Y (3)", "right")
    sheet.pin((9, 4.8), "VCC (14)", "top")
    sheet.pin((9, 1), "GND (7)", "bottom")
    sheet.tap("ink", (6.7, 0), (6.7, 2.2), (7.3, 2.2))
    sheet.tap("ink", (9, 0), (9, 1))
    sheet.tap("power", (9, 7), (9, 4.8))
    sheet.capacitor(8.2, 7, "100 nF")

    sheet.wire("data", (10.7, 3.2), (11.6, 3.2))
    sheet.resistor(11.6, 3.2)
    sheet.wire("data", (13.2, 3.2), (14, 3.2))
    sheet.capacitor(12.6, 7, "1000 \N{MICRO SIGN}F", polar=True)
    sheet.box((14, 1), (16.8, 5.6))
    sheet.text((15.4, 5.1), "5 V strip", 13)
    for y, name in ((4.4, "5V"), (3.2, "DIN"), (2, "GND")):
        sheet.pin((14, y), name, "left")


def long_run(sheet: Sheet) -> None:
    sheet.supply(12)
    sheet.wire("ink", (1.8, 0), (12.5, 0), (12.5, 1.5))
    sheet.wire("power", (1.8, 7), (2.9, 7))
    sheet.tap("power", (2.4, 7), (2.4, 8.3), (2.9, 8.3))
    for x, y, pixels in ((8.2, 7, "0\N{EN DASH}149"), (13.4, 8.3, "150\N{EN DASH}299")):
        sheet.fuse(2.9, y, "4 A fuse")
        sheet.wire("power", (4.9, y), (x - 0.6, y), (x - 0.6, 4.5), (x, 4.5))
        sheet.box((x, 1), (x + 3.2, 6.2))
        sheet.text((x + 1.6, 5.55), f"WS2815\npixels {pixels}")
        pads = zip((4.5, 3.5, 2.5, 1.5), ("12V", "DI", "BI", "GND"), ("12V", "DO", "BO", "GND"))
        for height, into, out in pads:
            sheet.pin((x, height), into, "left")
            sheet.pin((x + 3.2, height), out, "right")
    sheet.capacitor(6.8, 7, "1000 \N{MICRO SIGN}F", polar=True)
    sheet.capacitor(12, 8.3, "1000 \N{MICRO SIGN}F", polar=True)

    sheet.box((2.4, 1), (5.6, 5.1))
    sheet.text((4, 4.45), "Board and\nshifter, on 5 V")
    sheet.pin((5.6, 3.5), "1Y (3)", "right")
    sheet.pin((4, 1), "GND", "bottom")
    sheet.tap("ink", (4, 0), (4, 1))
    sheet.resistor(5.6, 3.5)
    sheet.wire("data", (7.2, 3.5), (8.2, 3.5))
    sheet.tap("ink", (7.6, 0), (7.6, 2.5), (8.2, 2.5))
    sheet.tap("ink", (7.6, 1.5), (8.2, 1.5))

    for y in (3.5, 2.5):
        sheet.wire("data", (11.4, y), (13.4, y))
    sheet.wire("ink", (11.4, 1.5), (13.4, 1.5))
    sheet.tap("ink", (12.5, 1.5))


def architecture(sheet: Sheet) -> None:
    stages = (
        ("Pixel store", "colours as\nthey were set", "_strip, _pixels"),
        ("Render engine", "gamma, balance,\nwhite, dither", "_cpython/\n_board/"),
        ("Budget", "cap, zones,\nSupply", "_power/"),
        ("Backend", "pulses, packets\nor pictures", "backends/\n_waveform/"),
    )
    for index, (name, work, folder) in enumerate(stages):
        x = index * 3.7
        sheet.box((x, 0), (x + 3, 2))
        sheet.text((x + 1.5, 1.55), name, 13)
        sheet.text((x + 1.5, 0.7), work, 11)
        sheet.text((x + 1.5, -0.4 - 0.21 * folder.count("\n")), folder)
        sheet.part(elements.Arrow(), (x + 3, 1), (x + 3.7, 1), "data")
    sheet.box((14.8, 0.4), (16.4, 1.6), "LEDs")
    sheet.box((0, 3.2), (3, 5.2))
    sheet.text((1.5, 4.75), "Views", 13)
    sheet.text((1.5, 3.9), "Segment, Chain,\nMatrix, Map", 11)
    sheet.text((1.7, 2.8), "_views/", align="left")
    sheet.part(elements.Arrow(), (1.3, 3.2), (1.3, 2), "data")


PICTURES = {
    "wiring-pico": (
        partial(shifted, board="Pico", data="GP2 (4)", ground="GND (3)"),
        "A Pico's GP2 drives a 5 V strip through a 74AHCT125 and 330 ohm, with all grounds joined",
    ),
    "wiring-pi": (
        partial(shifted, board="Raspberry Pi", data="GPIO10, MOSI (19)", ground="GND (20)"),
        "A Pi's GPIO10 drives a 5 V strip through a 74AHCT125 and 330 ohm, with all grounds joined",
    ),
    "wiring-12v": (
        long_run,
        "Two lengths of WS2815, each with a fused 12 V feed; the first BI is grounded, and DO, BO "
        "and ground go on to the second length",
    ),
    "architecture": (
        architecture,
        "Views feed the pixel store; a frame goes from there through the render engine, the "
        "budget and a backend to the LEDs",
    ),
}


def generate(app: Sphinx) -> None:
    folder = Path(app.srcdir, "_generated")
    folder.mkdir(exist_ok=True)
    for name, (draw, alt) in PICTURES.items():
        page = ""
        for theme, colors, file in (("light", LIGHT, name), ("dark", DARK, name + "-dark")):
            sheet = Sheet(colors)
            draw(sheet)
            (folder / f"{file}.svg").write_bytes(sheet.drawing.get_imagedata("svg"))
            page += (
                f".. image:: /_generated/{file}.svg\n   :alt: {alt}\n   :class: only-{theme}\n\n"
            )
        (folder / f"{name}.rst").write_text(page, encoding="utf-8")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", generate)
    return {"parallel_read_safe": True}
