"""Native-speed handling of buffers that repeat one pixel, as ``fill`` leaves them."""


class _Slices:
    def __getitem__(self, index: slice) -> slice:
        return index


# A board allocates every ``[:]`` anew, and has no ``slice()``.
ALL = _Slices()[:]


def overlap(buffer: "bytes | bytearray | memoryview", span: int) -> "tuple[memoryview, memoryview]":
    """Two views that are equal whenever ``buffer`` is its first ``span`` bytes over and over."""
    view = memoryview(buffer)
    return view[: len(view) - span], view[span:]


class Repeater:
    """Fills a buffer with its own first bytes, by doubling and with no allocation."""

    def __init__(self, view: memoryview, span: int) -> None:
        self._copies = []
        while span < len(view):
            target = view[span : 2 * span]
            self._copies.append((target, view[: len(target)]))
            span *= 2

    def run(self) -> None:
        for target, source in self._copies:
            target[ALL] = source
