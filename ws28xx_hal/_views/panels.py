"""The layout of a Matrix."""

from .._input.checks import is_sequence, whole
from .._twins import platform_images
from .grid import GridLayout
from .lines import Span
from .view import store
from .wiring import Wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._contracts import Color
    from .view import Source

_LONGEST_SIDE = 10**7


class Panels(GridLayout):
    """A grid on its source's first pixels. The arguments are ``Wiring``'s, not yet checked."""

    def __init__(
        self,
        source: "Source",
        size: "tuple[int, int]",
        panel: "tuple[int, int] | None",
        rotation: int,
        flips: "tuple[bool, bool]",
        path: "tuple[bool, bool]",
        panel_path: "tuple[bool, bool]",
    ) -> None:
        super().__init__(source)
        width = whole("width", size[0], 1, _LONGEST_SIDE)
        height = whole("height", size[1], 1, _LONGEST_SIDE)
        if width > len(source) // height:
            raise ValueError(
                f"a {width}x{height} matrix needs {width * height} pixels, "
                + f"but the strip has {len(source)}"
            )
        if rotation not in (0, 90, 180, 270):
            raise ValueError(f"rotation must be 0, 90, 180 or 270, not {rotation!r}")
        if panel is None:
            panel = width, height
        if not is_sequence(panel) or len(panel) != 2:
            raise ValueError(f"panel must be (width, height), not {panel!r}")
        across = whole("panel width", panel[0], 1, width)
        down = whole("panel height", panel[1], 1, height)
        if width % across or height % down:
            raise ValueError(f"{across}x{down} panels do not tile a {width}x{height} matrix")

        self._pixels = Span(source, 0, width * height, False)
        self._wiring = Wiring((width, height), (across, down), rotation, flips, path, panel_path)
        self._runs: "list[range]" = []
        self.lay_out(width, height, self._wiring.pixel)

    def fill(self, color: "Color") -> None:
        self._pixels.fill(color)

    def store(self, data: memoryview, start: int) -> None:
        bpp = self.one_bpp()
        if len(data) < self.length * bpp:
            super().store(data, start)
            return
        self._runs = self._runs or self._wiring.runs()
        store(self.source, platform_images().gather(data, bpp, self._runs), 0)
