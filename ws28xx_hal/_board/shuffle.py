"""Pixels and channels into any fixed order, on a board."""

from .._bytes.repeats import ALL
from .images import gather

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .._contracts import Spans
    from .._contracts.shuffle import Picker, Scatterer, Swap, Swapper

_LEAST_FOR_ULAB = 8  # pixels in a swap


def picker(order: "Sequence[int]", count: int, bpp: int) -> "Picker":
    """A function from the bytes of ``count`` pixels to those of the pixels that ``order`` lists."""
    return lambda data: gather(data, bpp, [order])


def scatterer(stored: bytearray, order: str, spans: "Spans") -> "Scatterer | None":
    """None: here, a load for each span beats a Python loop over the bytes."""
    return None


def swapper(size: int, bpp: int, swaps: "list[Swap]") -> "Swapper":
    """A function from a frame to a copy in which some channels have changed places."""
    original, swapped = bytearray(size), bytearray(size)
    try:
        from ulab import numpy
    except ImportError:
        numpy = None
    by_loop, by_ulab = [], []
    for start, stop, source in swaps:
        if numpy and stop - start >= _LEAST_FOR_ULAB * bpp:
            target = numpy.frombuffer(swapped, dtype=numpy.uint8)[start:stop:bpp]
            by_ulab.append((target, numpy.frombuffer(original, dtype=numpy.uint8)[source:stop:bpp]))
        else:
            by_loop.append((range(start, stop, bpp), source - start))

    def swap(codes: bytearray) -> bytearray:
        original[ALL] = swapped[ALL] = codes
        for target, channel in by_ulab:
            target -= target
            target += channel
        for indices, distance in by_loop:
            for i in indices:
                swapped[i] = codes[i + distance]
        return swapped

    return swap
