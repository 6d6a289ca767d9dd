"""What the terminal and gif outputs have in common: a picture of limited size."""

from ._base import Backend

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..chips import Chip

    #: Gives the pixel at ``(x, y)``, or None for a gap.
    Locate = Callable[[int, int], "int | None"]
    #: Rows of pixel numbers, with None for a gap.
    Places = list[list["int | None"]]


class Shape:
    """The Matrix or Map that lies over a strip."""

    def __init__(self, width: int, height: int, locate: "Locate") -> None:
        self.width = width
        self.height = height
        self.locate = locate

    def first_in(self, left: int, top: int, side: int) -> "int | None":
        """A pixel to stand for a square. Taking only its corner would lose a sparse shape."""
        for y in range(top, min(top + side, self.height)):
            for x in range(left, min(left + side, self.width)):
                pixel = self.locate(x, y)
                if pixel is not None:
                    return pixel
        return None


class PictureBackend(Backend):
    """Knows which pixel to draw at each place."""

    rgb_order = True
    _grid: "Shape | None" = None

    def _open(self, chip: "Chip", size: int) -> None:
        self._bpp = len(chip.order)
        self._count = size // self._bpp

    def _arrange(self, width: int, height: int, locate: "Locate") -> None:
        """Draw this shape from now on, rather than a line."""
        self._grid = Shape(width, height, locate)

    def _places(self, columns: int, rows: int) -> "Places":
        """The pixels to draw in at most ``columns`` by ``rows``, skipping some if need be."""
        shape = self._grid
        if shape is None:
            shown = range(0, self._count, _divide_up(self._count, columns * rows))
            return [list(shown[at : at + columns]) for at in range(0, len(shown), columns)]
        step = max(_divide_up(shape.width, columns), _divide_up(shape.height, rows))

        def pixel_at(x: int, y: int) -> "int | None":
            pixel = shape.first_in(x, y, step)
            # A backend may be opened again for a shorter strip.
            return pixel if pixel is not None and pixel < self._count else None

        across, down = range(0, shape.width, step), range(0, shape.height, step)
        return [[pixel_at(x, y) for x in across] for y in down]


def _divide_up(total: int, size: int) -> int:
    return (total + size - 1) // size
