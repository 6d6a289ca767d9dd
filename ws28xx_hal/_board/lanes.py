"""Lanes on an RP2040 or RP2350, every one of which has ``bitops``."""

import bitops
import microcontroller

from .._waveform.lanes import lane_problem

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from .._chip import Chip


def transposer(
    pins: "Sequence[Any]", chip: "Chip", size: int
) -> "Callable[[bytes | bytearray, bytearray, int], object]":
    """Checks the lanes. Returns what makes a byte for each bit time, with lane k in bit k."""
    known = microcontroller.pin
    names = [name for name in dir(known) if name.startswith("GPIO")]
    numbers = {getattr(known, name): int(name.replace("GPIO", "")) for name in names}
    for pin in pins:
        if pin not in numbers:
            raise ValueError(f"{pin} is not a GPIO: give pins such as board.GP2, or their names")
    problem = lane_problem([numbers[pin] for pin in pins], max(numbers.values()), chip, size)
    if problem:
        raise ValueError(": ".join(problem))
    return bitops.bit_transpose
