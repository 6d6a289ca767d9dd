"""Rows of pixel numbers from a WLED or xLights file, told apart by content."""

from .._input.checks import whole
from .._twins import platform_map_files
from .map_json import GAP, parse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Iterator
    from os import PathLike

    from .._contracts.map_files import Table
    from .map_json import Content

_files = platform_map_files()


class Rows:
    """A shape's rows, each made only when it is reached: lists would take many times the room."""

    def __init__(self, width: int, cells: "array[int]") -> None:
        self.width = width
        self._ws28xx_cells = cells  #: Each place's pixel, row by row, with -1 for a gap.

    def __iter__(self) -> "Iterator[list[int | None]]":
        for at in range(0, len(self._ws28xx_cells), self.width):
            yield [
                None if pixel == GAP else pixel
                for pixel in self._ws28xx_cells[at : at + self.width]
            ]


def read_rows(
    path: "str | PathLike[str]", count: int, width: "int | None", wiring: "tuple[bool, ...]"
) -> Rows:
    """The shape, for a strip of ``count``. ``wiring`` is (serpentine, columns, flip_x, flip_y)."""
    if width is not None:
        width = whole("width", width, 1, _files.MOST_CELLS)
    notes: "list[str]" = []
    try:
        across, cells = _read(_files.read_bytes(path), count, width, wiring, notes)
        if width not in (None, across):
            raise ValueError(f"it is {across} wide, not {width}: leave width out")
        highest = max(cells)
        if highest < 0:
            raise ValueError("it has gaps only, and no LED")
    except ValueError as error:
        raise ValueError(f"cannot read {path}: {error}") from None
    if highest >= count:
        notes.append(
            f"it names pixels up to {highest}, but the strip ends at {count - 1}, "
            + "so those beyond are gaps"
        )
    if notes:
        _files.warn(f"{path}: " + "; ".join(notes))
    for at, pixel in enumerate(cells):
        if not GAP <= pixel < count:
            cells[at] = GAP
    return Rows(across, cells)


def _read(
    data: bytes, count: int, width: "int | None", wiring: "tuple[bool, ...]", notes: "list[str]"
) -> "Table":
    if not data:
        raise ValueError("it is empty")
    if data[:1] not in (b"[", b"{", b"<", b"/"):
        start = repr(data[:12])[1:]
        raise ValueError(f"it starts {start}: neither WLED's JSON nor an xLights model")
    content = None if data[:1] == b"<" else parse(data, _files.MOST_CELLS)
    if content and content.is_bare_list:
        return _gaps(_numbers(content), content.row_length, width, *wiring)
    if any(wiring):
        raise ValueError("it has its own wiring: leave out serpentine, columns and the flips")
    return _ledmap(content, count, width, notes) if content else _files.parse_xmodel(data)


def _numbers(content: "Content") -> "array[int]":
    if content.numbers is None:
        raise ValueError('it has no "map" list, so it is not a WLED ledmap')
    if not content.numbers:
        raise ValueError(f"it has 0 entries, and needs 1 to {_files.MOST_CELLS}")
    return content.numbers


def _ledmap(content: "Content", count: int, given: "int | None", notes: "list[str]") -> "Table":
    cells, row = _numbers(content), content.row_length
    width, height = content.sizes["width"], content.sizes["height"]
    if width < 0 or height < 0:
        raise ValueError(f"its size, {width}x{height}, is negative")
    width = width or row or given or -(-len(cells) // (height or 1))
    if row not in (0, width):
        raise ValueError(f"its width is {width}, but its rows have {row} entries")
    height = height or -(-len(cells) // width)
    if height > _files.MOST_CELLS // width:
        raise ValueError(f"it is {width}x{height}, and the limit is {_files.MOST_CELLS} places")
    size = width * height
    if len(cells) > size:
        notes.append(f"its last {len(cells) - size} entries are outside its {width}x{height} grid")
        return width, cells[:size]
    if len(cells) < size:
        _fill_out(cells, size, min(count, size))
    return width, cells


def _fill_out(cells: "array[int]", size: int, count: int) -> None:
    """Where the list stops short, WLED gives each place the pixel of its own number."""
    taken = bytearray(count)
    for pixel in cells:
        if 0 <= pixel < count:
            taken[pixel] = True
    for at in range(len(cells), size):
        cells.append(at if at < count and not taken[at] else GAP)


def _gaps(
    marks: "array[int]",
    width: int,
    given: "int | None",
    serpentine: bool,
    columns: bool,
    flip_x: bool,
    flip_y: bool,
) -> "Table":
    """Follow the wire through the grid: 1 is an LED, 0 an LED left unused, and -1 none."""
    if max(marks) > 1:
        raise ValueError(
            f"a 2d-gaps array holds only -1, 0 and 1, but this has {max(marks)}: "
            + 'write pixel numbers as {"map": [...]}'
        )
    if given is None:
        raise ValueError(
            "a 2d-gaps array has no size or wiring of its own: give them, "
            + "as in Map.from_file(strip, path, width=16, serpentine=True)"
        )
    width = width or given
    height, over = divmod(len(marks), width)
    if over:
        raise ValueError(f"its {len(marks)} entries do not make whole rows of {width}")
    length = height if columns else width
    pixel = 0
    for step in range(len(marks)):
        line, along = divmod(step, length)
        if serpentine and line & 1:
            along = length - 1 - along
        x, y = (line, along) if columns else (along, line)
        at = (height - 1 - y if flip_y else y) * width + (width - 1 - x if flip_x else x)
        mark = marks[at]
        marks[at] = pixel if mark > 0 else GAP
        if mark >= 0:
            pixel += 1
    return width, marks
