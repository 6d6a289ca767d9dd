"""Colours as users give them, turned into channel values."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any


def _has_items(value: "Any") -> bool:
    # As checks.is_sequence, whose module would take a third of what a Trinket has left.
    try:
        return len(value) >= 0 and not isinstance(value, str)
    except TypeError:
        return False


def _bounded(value: "Any", limit: int, color: object) -> int:
    try:
        if -1 < value < limit:  # a sine's -0.4 is 0, as its 255.4 is 255
            return int(value)
    except TypeError:
        raise TypeError(f"a colour is 0xRRGGBB, (r, g, b) or (r, g, b, w), not {color!r}") from None
    raise ValueError(f"colour {color!r} is out of range: channels run from 0 to 255")


def channels(color: "Any", bpp: int) -> "tuple[int, ...]":
    """``color`` as (r, g, b) or (r, g, b, w), whichever the strip has."""
    if not _has_items(color):
        packed = _bounded(color, 0x1000000, color)
        values: "tuple[int, ...]" = (packed >> 16, packed >> 8 & 255, packed & 255)
    elif 3 <= len(color) <= 4:
        values = tuple(_bounded(value, 256, color) for value in color)
    else:
        raise ValueError(f"a colour has 3 or 4 channels, not {len(color)}: {color!r}")
    if len(values) >= bpp:
        return values[:bpp]
    return (0, 0, 0, values[0]) if values[0] == values[1] == values[2] else values + (0,)


def _is_one_color(value: "Any", count: int) -> bool:
    if not _has_items(value):
        return True
    if not isinstance(value, tuple) or not 3 <= len(value) <= 4:
        return False
    if any(_has_items(item) for item in value):
        return False
    return len(value) != count or max(value) < 256  # otherwise, packed colours


def for_slice(value: "Any", count: int, bpp: int) -> "Sequence[Any]":
    """What is assigned to ``count`` pixels, as one checked colour for each.

    It may be a colour for each pixel, all their channels in a row, or one colour for all.
    """
    if not _has_items(value) and not isinstance(value, str) and hasattr(value, "__next__"):
        value = list(value)
    if _is_one_color(value, count):
        colors = [value] * count
        channels(value, bpp)
    elif len(value) == count:
        colors = list(value)
    elif len(value) == count * bpp and not any(_has_items(item) for item in value):
        colors = [tuple(value[at : at + bpp]) for at in range(0, len(value), bpp)]
    else:
        raise ValueError(f"the slice has {count} pixels, but {len(value)} colours were given")
    for color in colors:
        channels(color, bpp)
    return colors


def position(index: "Any", length: int) -> int:
    """``index``, which may count from the end, as an offset."""
    if not isinstance(index, int) and not hasattr(index, "__index__"):
        raise TypeError(f"a pixel index must be a whole number or a slice, not {index!r}")
    if not -length <= index < length:
        raise IndexError(f"pixel {index} is out of range: there are {length}")
    return int(index) % length
