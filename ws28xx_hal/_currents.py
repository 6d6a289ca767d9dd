"""What each chip draws: all that a budget needs, and all that a small board loads of a profile.

``_datasheets`` has the rest of each chip's figures, and their sources.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    Row = tuple[str, str, float, str, float, tuple[float, ...]]

# Name, colour order, volts, model, idle mA, and mA at code 255 for R, G, B and perhaps W.
# It is text, as a board keeps that in a third of the heap that tuples take.
_TABLE = """\
WS2812E GRB 5 sum 0.7 16 16 16
WS2812B_2427_V6 GRB 5 sum 0.001 12 12 12
WS2815F GRB 12 max 2 12 12 12
WS2812B GRB 5 sum 1 20 20 20
WS2812B_2020_5MA GRB 5 sum 0.5 5 5 5
WS2811 RGB 12 sum 2.1 18.5 18.5 18.5
WS2813 GRB 5 sum 0.7 16 16 16
WS2815 GRB 12 max 2.1 15 15 15
SK6812 GRB 5 sum 1 12 12 12
SK6812_RGBW GRBW 5 sum 1 12 12 12 21
WS2811_5V RGB 5 sum 0.7 18.5 18.5 18.5
WS2811_400KHZ RGB 5 sum 2.1 18.5 18.5 18.5
WS2814 WRGB 12 sum 2.6 16.5 16.5 16.5 16.5"""


def names() -> "list[str]":
    return [row.split()[0] for row in _TABLE.split("\n")]


def figures(name: object) -> "Row":
    """The table's row for a name in any spelling."""
    wanted = ""
    for letter in str(name).upper():
        if letter.isalpha() or letter.isdigit():
            wanted += letter
    for row in _TABLE.split("\n"):
        known, order, volts, model, numbers = row.split(" ", 4)
        if known.replace("_", "") == wanted:
            currents = tuple(
                [float(each) if "." in each else int(each) for each in numbers.split()]
            )
            return known, order, int(volts), model, currents[0], currents[1:]
    raise ValueError(f"unknown chip {name!r}: choose one of " + ", ".join(names()))
