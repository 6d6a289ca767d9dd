"""What the backends that draw LEDs, rather than drive them, have in common."""

from ._base import Backend

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..chips import Chip


class PictureBackend(Backend):
    """Lays frames out as rows of (r, g, b)."""

    rgb_order = True
    _grid: "tuple[int, int, Callable[[int, int], int]] | None" = None

    def _open(self, chip: "Chip", size: int) -> None:
        self._bpp = len(chip.order)
        self._count = size // self._bpp

    def _arrange(self, width: int, height: int, locate: "Callable[[int, int], int]") -> None:
        """Draw as a Matrix does, with ``locate(x, y)`` giving the pixel at each place."""
        self._grid = (width, height, locate)

    def _rows(
        self, frame: "bytes | bytearray", columns: int, rows: int
    ) -> "list[list[tuple[int, ...]]]":
        """The frame in at most ``columns`` by ``rows``, with pixels skipped if it is larger."""
        if self._grid:
            width, height, locate = self._grid
            step = max(-(-width // columns), -(-height // rows))
            across = range(0, width, step)
            places = [[locate(x, y) for x in across] for y in range(0, height, step)]
        else:
            shown = list(range(0, self._count, -(-self._count // (columns * rows))))
            places = [shown[at : at + columns] for at in range(0, len(shown), columns)]
        return [[self._color(frame, index * self._bpp) for index in row] for row in places]

    def _color(self, frame: "bytes | bytearray", at: int) -> "tuple[int, ...]":
        white = frame[at + 3] if self._bpp == 4 else 0
        return tuple(min(255, frame[at + channel] + white) for channel in range(3))
