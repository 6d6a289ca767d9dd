"""A chip's timing windows, by the names that its datasheet gives the pulses."""

from __future__ import annotations

from typing import Optional

from ..chips import Chip

#: The shortest and the longest width allowed, in ns. None is no upper limit.
Window = tuple[float, Optional[float]]

#: Edge times are floats, and a width exactly on a window's edge must not be lost to rounding.
SLACK_NS = 1e-3


def windows(chip: Chip) -> dict[str, Window]:
    return {
        "T0H": chip.t0h_ns,
        "T0L": chip.t0l_ns,
        "T1H": chip.t1h_ns,
        "T1L": chip.t1l_ns,
        "period": chip.period_ns,
    }


def limits(window: Window, allowance_ns: float = 0) -> tuple[float, float]:
    """The least and the greatest width that pass, if each may be wrong by ``allowance_ns``."""
    shortest, longest = window
    leeway = allowance_ns + SLACK_NS
    return shortest - leeway, float("inf") if longest is None else longest + leeway


def is_inside(width_ns: float, window: Window, allowance_ns: float = 0) -> bool:
    least, greatest = limits(window, allowance_ns)
    return least <= width_ns <= greatest


def threshold_ns(chip: Chip) -> float:
    """The high time over which the chip is taken to read a 1."""
    return (chip.t0h_ns[1] + chip.t1h_ns[0]) / 2


def describe(window: Window) -> str:
    shortest, longest = window
    if longest is not None:
        return f"{shortest:g} to {longest:g}"
    return f"{shortest:g} or more" if shortest else "any"
