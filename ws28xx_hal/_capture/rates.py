"""Sample rates as files and people write them."""

from __future__ import annotations

import re

_PREFIXES = {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}
_SLOWEST_HZ, _FASTEST_HZ = 1, 1e12

NO_RATE = "it does not state its sample rate: give it, as in --sample-rate 24MHz"


def parse_rate(text: str) -> float:
    """Hertz, from "24 MHz", "24M", "12,5 MS/s", "24,000,000" or "24e6"."""
    packed = "".join(text.lower().split())
    if re.fullmatch(r"\d{1,3}(,\d{3})+(hz)?", packed):
        packed = packed.replace(",", "")
    found = re.fullmatch(r"(\d+(?:[.,]\d+)?(?:e\+?\d+)?)([kmg]?)(?:hz|sa?/s|sps)?", packed)
    rate = float(found[1].replace(",", ".")) * _PREFIXES[found[2]] if found else 0
    if not _SLOWEST_HZ <= rate <= _FASTEST_HZ:
        raise ValueError(f"{text[:40]!r} is not a sample rate, such as 24MHz")
    return rate


def stated_rate(text: str | None) -> float | None:
    """The rate in a file's header. sigrok writes 0 for one that it does not know."""
    if text is None or re.fullmatch(r"0?\s*(Hz)?", text.strip()):
        return None
    return parse_rate(text)


def megahertz(rate: float) -> str:
    return f"{rate / 1e6:.4g} MHz"
