"""Supplies and colours as they are typed on a command line."""

from __future__ import annotations

import re
import unicodedata

from .units import parse

_QUANTITY = re.compile(r"((?:\d|\.\d)[\d.,\s]*)([a-z]+)")
_RATINGS = {"v": ("volts", "V"), "a": ("milliamps", "mA"), "w": ("watts", "W")}
# What a label prints around its figures. A dash counts only after a unit: elsewhere it is a sign.
_FILLER = re.compile(
    r"max(imum)?\.?|rated|power|supply|\bat\b|(?<=[vaw])\s*[-\u2013\u2014x*\u00d7]+"
    r"|[()\[\]:;/@=+|\u2393]"
)
_COLORS = {
    "white": 0xFFFFFF,
    "black": 0,
    "off": 0,
    "red": 0xFF0000,
    "green": 0x00FF00,
    "blue": 0x0000FF,
    "yellow": 0xFFFF00,
    "cyan": 0x00FFFF,
    "magenta": 0xFF00FF,
    "orange": 0xFF8000,
    "purple": 0x8000FF,
}


def read_supply(text: str) -> dict[str, float]:
    """Supply's arguments, from "2A", "60W" or a label's "Output: DC 12V 5A (60W)"."""

    def unreadable(why: str) -> ValueError:
        return ValueError(
            f"cannot read the supply {text!r}: {why}, like 2A, 2000mA, 60W or '12V 5A'"
        )

    # Only the output counts, whichever side of it the input is printed on.
    words = unicodedata.normalize("NFKC", text).lower()
    words = re.split(r"\bout(?:put)?(?![a-z])", words, maxsplit=1)[-1]
    words = re.split(r"\b(?:ac\s*)?in(?:put)?\b", words)[0]
    if not words.strip() or re.search(r"ac\b|\bac|~|hz", words):
        raise unreadable("give the rating of its DC output")
    if re.search(r"[\d\sm][aw]h\b", words):
        raise unreadable("that is a battery's capacity; give the current that it can deliver")
    words = _FILLER.sub(";", re.sub(r"dc|d\.c\.", " ", words))
    found: dict[str, float] = {}
    for digits, suffix in _QUANTITY.findall(words):
        known = re.fullmatch(r"(?:milli|m|k)?(v|volt|a|amp|ampere|w|watt)s?", suffix)
        if not known:
            raise unreadable(f"{suffix!r} is not volts, amps or watts; write it")
        name, unit = _RATINGS[known[1][0]]
        if name in found:
            raise unreadable(f"it gives the {name} twice; give only the output that you use")
        found[name] = parse("supply", digits + suffix, unit)
    left_over = _QUANTITY.sub("", words).strip(" \t\r\n,;.")
    if left_over or not ("milliamps" in found or "watts" in found):
        raise unreadable("give its rating with the unit")
    return found


def read_color(text: str) -> int | tuple[int, ...]:
    """A colour from a name, "#ff8000", "0xFF8000" or "255, 128, 0"."""
    word = text.strip().lower()
    if word in _COLORS:
        return _COLORS[word]
    packed = re.fullmatch(r"(?:#|0x)?([0-9a-f]{6})", word)
    if packed:
        return int(packed[1], 16)
    if re.fullmatch(r"#[0-9a-f]{3}", word):
        return tuple(int(digit + digit, 16) for digit in word[1:])
    parts = re.sub(r"^rgbw?", "", word).strip("()[] ").replace(",", " ").split()
    if len(parts) in (3, 4) and all(part.isdecimal() for part in parts):
        return tuple(map(int, parts))
    raise ValueError(
        f"cannot read the colour {text!r}: write it like '#ff8000' or 255,128,0, "
        f"or as one of {', '.join(_COLORS)}"
    )
