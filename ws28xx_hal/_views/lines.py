"""The layouts of a Segment and a Chain: part of a line of pixels, and several lines as one."""

from .._twins import platform_images
from .view import Layout, store

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .._contracts import Color, Spans
    from .._pipeline import Pipeline
    from .._power.zones import Zone
    from .view import Source


class Span(Layout):
    """Pixels ``start`` up to ``stop`` of one source."""

    relative_brightness = 1.0
    _parts: "list[tuple[Pipeline, Spans]] | None" = None
    _zones: "list[tuple[Pipeline, Zone]] | None" = None

    def __init__(self, source: "Source", start: int, stop: int, reverse: bool) -> None:
        super().__init__((source,))
        if not 0 <= start < stop <= len(source):
            raise ValueError(
                f"segment {start} to {stop} does not fit: need 0 <= start < stop <= {len(source)}"
            )
        self._source, self._start, self._reverse = source, start, reverse
        self.length = stop - start
        self._token = object()  # stands for it in a strip, which must not keep it alive

    def locate(self, index: int) -> "tuple[Source, int]":
        return self._source, self._start + (self.length - 1 - index if self._reverse else index)

    def fill(self, color: "Color") -> None:
        if self.length == len(self._source):
            self._source.fill(color)
            return
        pixel = self.pixel_bytes(color)
        if pixel:
            store(self._source, memoryview(pixel * self.length), self._start)
        else:
            super().fill(color)

    def store(self, data: memoryview, start: int) -> None:
        if self._reverse and len(data):
            bpp = self.one_bpp()
            count = len(data) // bpp
            data = platform_images().gather(data, bpp, [range(count - 1, -1, -1)])
            start = self.length - start - count
        store(self._source, data, self._start + start)

    def parts(self) -> "list[tuple[Pipeline, Spans]]":
        """Each strip that has some of its pixels, and which."""
        if self._parts is None:
            from .._frame.stretches import spans_of

            pixels: "dict[int, list[int]]" = {}
            for index in range(self.length):
                strip, pixel = self.resolve(index)
                pixels.setdefault(id(strip), []).append(pixel)
            strips = [strip for strip in self.strips if id(strip) in pixels]
            self._parts = [(strip._ws28xx, spans_of(pixels[id(strip)])) for strip in strips]
        return self._parts

    def zones(self) -> "list[tuple[Pipeline, Zone]]":
        """The same as fuse zones, which have no cap until they are given one."""
        if self._zones is None:
            from .._power.zones import Zone

            self._zones = [(pipeline, Zone(pipeline, spans)) for pipeline, spans in self.parts()]
        return self._zones

    def cap(self) -> "float | None":
        return self._zones[0][1].cap if self._zones else None

    def set_cap(self, value: "float | str | None") -> None:
        from .._power.zones import set_cap

        zones = self.zones()
        if value is not None and len(zones) != 1:
            raise ValueError(
                f"a fuse zone lies on one strip, but this Segment's pixels are on {len(zones)}: "
                + "give each strip a Segment of its own, or let them share a Supply"
            )
        for pipeline, zone in zones:
            set_cap(pipeline, zone, value)

    def check_order(self, order: str) -> None:
        from .patches import check_order

        for pipeline, spans in self.parts():
            check_order(pipeline, spans, order)

    def set_order(self, order: str) -> None:
        from .patches import reorder

        for pipeline, spans in self.parts():
            reorder(pipeline, spans, order)

    def set_relative_brightness(self, factor: float) -> None:
        if factor != self.relative_brightness:
            from .patches import dim

            for pipeline, spans in self.parts():
                dim(pipeline, self._token, spans, factor)
            self.relative_brightness = factor


class Joined(Layout):
    """Several sources, end to end."""

    def __init__(self, sources: "Sequence[Source]") -> None:
        super().__init__(sources)
        self._parts: "list[tuple[Source, int, int]]" = []
        for source in sources:
            self._parts.append((source, self.length, self.length + len(source)))
            self.length += len(source)

    def locate(self, index: int) -> "tuple[Source, int]":
        low, high = 0, len(self._parts) - 1
        while low < high:  # a board has no bisect
            middle = (low + high) // 2
            _, _, stop = self._parts[middle]
            if index < stop:
                high = middle
            else:
                low = middle + 1
        source, first, _ = self._parts[low]
        return source, index - first

    def fill(self, color: "Color") -> None:
        for source, _, _ in self._parts:
            source.fill(color)

    def store(self, data: memoryview, start: int) -> None:
        bpp = self.one_bpp()
        for source, first, stop in self._parts:
            low, high = max(first, start), min(stop, start + len(data) // bpp)
            if low < high:
                store(source, data[(low - start) * bpp : (high - start) * bpp], low - first)
