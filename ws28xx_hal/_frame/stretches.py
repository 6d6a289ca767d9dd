"""Stretches of a strip that differ from the rest, in brightness or in colour order.

A stretch is ``(start, stop, value)``, in pixels.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from .._contracts import Dimmed, Spans


def spans_of(pixels: "Iterable[int]") -> "Spans":
    """``pixels`` as the fewest ``(start, stop)``, in order."""
    spans: "list[tuple[int, int]]" = []
    for pixel in sorted(set(pixels)):
        start = spans.pop()[0] if spans and spans[-1][1] == pixel else pixel
        spans.append((start, pixel + 1))
    return tuple(spans)


def multiplied(dimmers: "list[tuple[Spans, float]]") -> "Dimmed":
    """Stretches that do not overlap, each with the product of the factors that lie on it."""
    edges = []
    for which, (spans, _) in enumerate(dimmers):
        for start, stop in spans:
            edges += [(start, which), (stop, which)]
    stretches = []
    inside: "set[int]" = set()
    last = 0
    for edge, which in sorted(edges):
        if inside and edge > last:
            product = 1.0
            for each in sorted(inside):
                product *= dimmers[each][1]
            stretches.append((last, edge, product))
        inside ^= {which}
        last = edge
    return tuple(stretches)


def covering(dimmed: "Dimmed", count: int) -> "Dimmed":
    """``dimmed`` with the gaps filled by a factor of 1, for a strip of ``count`` pixels."""
    stretches = []
    last = 0
    for stretch in dimmed + ((count, count, 1.0),):
        stretches += [(last, stretch[0], 1.0), stretch]
        last = stretch[1]
    return tuple([each for each in stretches if each[0] < each[1]])
