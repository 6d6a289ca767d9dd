"""A view of any shape."""

from array import array

from .._frame.stretches import spans_of
from .._input.checks import is_sequence
from .._strip import Strip
from .._twins import platform_shuffle
from .grid import Grid, GridLayout
from .view import store

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from os import PathLike

    from .._contracts import Color
    from .view import Source

    Rows = Iterable[Iterable[int | None]]

_GAP = -1
_MOST_SHORT = 32768  # pixel numbers below this fit an array of shorts


class Map(Grid):
    """Any shape, indexed ``[x, y]`` from the top left, or row by row, as a Matrix is.

    :param rows: Rows of the strip's pixel numbers, with None for a gap. Short rows end in gaps.
        A write to a gap does nothing, and a gap reads black.
    """

    def __init__(self, strip: "Source", rows: "Rows") -> None:
        self._ws28xx = _Cells(strip, rows)

    @classmethod
    def from_file(
        cls,
        strip: "Source",
        path: "str | PathLike[str]",
        *,
        width: "int | None" = None,
        serpentine: bool = False,
        columns: bool = False,
        flip_x: bool = False,
        flip_y: bool = False,
    ) -> "Map":
        """The shape in a WLED ledmap, a WLED 2d-gaps array or an xLights custom model.

        A pixel past the strip's end becomes a gap, with one warning.

        :param width: For a file that has none.
        :param serpentine: With ``columns``, ``flip_x`` and ``flip_y``, the wiring of a 2d-gaps
            array, as for a :class:`Matrix`.
        """
        from .map_file import read_rows

        if not is_sequence(strip):
            raise TypeError("give the strip first, as in Map.from_file(strip, path)")
        wiring = (serpentine, columns, flip_x, flip_y)
        rows = read_rows(path, len(strip), width, wiring)
        return cls(strip, rows if cls is Map else list(rows))  # a subclass may expect lists

    @property
    def rows(self) -> "list[list[int | None]]":
        """A copy of the shape, as the constructor takes it."""
        layout = self._ws28xx
        return [[layout.pixel_at(x, y) for x in range(layout.width)] for y in range(layout.height)]


class _Plan:
    """How whole pictures get into a source, which is worked out when first wanted."""

    def __init__(self, source: "Source", cells: "array[int]", bpp: int) -> None:
        places = array("i", [_GAP] * (max(cells) + 1))  # of each pixel in the picture
        for place, pixel in enumerate(cells):
            if pixel != _GAP:
                places[pixel] = place
        order = array("i", [place for place in places if place != _GAP])
        shuffle = platform_shuffle()
        self.count = len(order)
        self.pick = shuffle.picker(order, len(cells), bpp)
        self.spans = spans_of([pixel for pixel in cells if pixel != _GAP])
        self.scatter = None
        if len(self.spans) > 1 and isinstance(source, Strip):
            self.scatter = shuffle.scatterer(source._ws28xx.stored, source.byteorder, self.spans)


class _Cells(GridLayout):
    """The layout of a Map: a table of the pixel at each place."""

    _plan: "_Plan | None" = None

    def __init__(self, source: "Source", rows: "Rows") -> None:
        super().__init__(source)
        width, cells = _table(rows, len(source))

        def pixel_at(x: int, y: int) -> "int | None":
            pixel = cells[y * width + x]
            return None if pixel == _GAP else pixel

        self._cells = cells
        self.lay_out(width, len(cells) // width, pixel_at)

    def fill(self, color: "Color") -> None:
        pixel = self.pixel_bytes(color)
        if pixel:
            self._spread(memoryview(pixel * self._planned().count))
        else:
            super().fill(color)

    def store(self, data: memoryview, start: int) -> None:
        if len(data) < self.length * self.one_bpp():
            super().store(data, start)
        else:
            self._spread(self._planned().pick(data))

    def _planned(self) -> _Plan:
        self._plan = self._plan or _Plan(self.source, self._cells, self.one_bpp())
        return self._plan

    def _spread(self, data: memoryview) -> None:
        """Set the pixels that it has, from their bytes in the source's order."""
        plan, bpp, at = self._planned(), self.one_bpp(), 0
        # Even with a scatter the first span is loaded, so that a closed strip says so.
        for start, stop in plan.spans[:1] if plan.scatter else plan.spans:
            size = (stop - start) * bpp
            store(self.source, data[at : at + size], start)
            at += size
        if plan.scatter:
            plan.scatter(data)


def _table(rows: "Rows", count: int) -> "tuple[int, array[int]]":
    """The width, and each place's pixel row by row, with ``_GAP`` for a gap."""
    if hasattr(rows, "_ws28xx_cells"):  # from a file, and checked already
        return rows.width, rows._ws28xx_cells  # type: ignore[attr-defined]
    if isinstance(rows, str) or hasattr(rows, "__fspath__"):
        raise TypeError("to read a file, use Map.from_file(strip, path)")
    try:
        lists = [list(row) for row in rows]
    except TypeError:
        raise TypeError("rows must be a list of rows, such as [[0, 1], [None, 2]]") from None
    width = max([0] + [len(row) for row in lists])
    if not width:
        raise ValueError("rows is empty: give rows of pixel numbers, such as [[0, 1], [None, 2]]")
    cells = array("h" if count <= _MOST_SHORT else "i")
    for y, row in enumerate(lists):
        for x in range(width):
            pixel = row[x] if x < len(row) else None
            if pixel is None:
                pixel = _GAP
            elif isinstance(pixel, bool) or not (
                isinstance(pixel, int) or hasattr(pixel, "__index__")
            ):
                raise TypeError(f"rows[{y}][{x}] must be a whole number or None, not {pixel!r}")
            elif not 0 <= pixel < count:
                raise ValueError(
                    f"rows[{y}][{x}] is {pixel}, but the strip's pixels are 0 to {count - 1}: "
                    + "use None for a gap"
                )
            cells.append(pixel)
    return width, cells
