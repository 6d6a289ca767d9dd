"""What the two-dimensional views share."""

from .._input.colors import position
from .._strip import Strip
from .._twins import platform_images
from . import port
from .view import Layout, View

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .._contracts import Codes, Index, Picture
    from .view import Source

    Locator = Callable[[int, int], int | None]


class GridLayout(Layout):
    """A picture over one source. A subclass calls ``lay_out`` when it knows the shape."""

    _made = 0  # how many so far, which numbers each for the outputs that draw

    def __init__(self, source: "Source") -> None:
        super().__init__((source,))
        self.source = source

    def lay_out(self, width: int, height: int, pixel_at: "Locator") -> None:
        """``pixel_at(x, y)`` is an index of the source, or None for a gap."""
        self.width, self.height, self.length = width, height, width * height
        self.pixel_at = pixel_at
        # Tell the outputs that draw.
        arrange = isinstance(self.source, Strip) and self.source._ws28xx.hook("_arrange")
        if arrange:
            arrange(width, height, pixel_at)
        GridLayout._made += 1
        for strip in self.strips:
            add_shape = strip._ws28xx.hook("_add_shape")
            if add_shape:
                add_shape(GridLayout._made, width, height, self._locator_on(strip))

    def index_of(self, index: "Index | tuple[int, int]") -> int:
        if not isinstance(index, tuple):
            return position(index, self.length)
        if len(index) != 2:
            raise IndexError(f"index a matrix as [x, y], not {index}")
        try:
            return position(index[0], self.width) + position(index[1], self.height) * self.width
        except IndexError:
            raise IndexError(f"{index} is outside the {self.width}x{self.height} matrix") from None

    def locate(self, index: int) -> "tuple[Source | None, int]":
        at = self.pixel_at(index % self.width, index // self.width)
        return (None, 0) if at is None else (self.source, at)

    def store_picture(self, data: "Codes") -> None:
        """Set every pixel, from RGB bytes or from the strips' own channels."""
        if len(data) < self.length * self.one_bpp():
            greys_to_white = self.greys_to_white()
            if greys_to_white is None:  # each strip has its own way
                for index in range(self.length):
                    self.put(index, tuple(data[3 * index : 3 * index + 3]))
                return
            data = platform_images().as_rgbw(data, greys_to_white)
        self.store(memoryview(data), 0)

    def _locator_on(self, strip: Strip) -> "Locator":
        """Which of that strip's pixels each place shows. It keeps no strip or view alive."""
        width, places = self.width, map(self.resolve, range(self.length))
        pixels = [pixel if holder is strip else None for holder, pixel in places]
        return lambda x, y: pixels[y * width + x]


class Grid(View):
    """A picture over one Strip or view, indexed ``[x, y]`` or row by row."""

    _ws28xx: GridLayout

    @property
    def width(self) -> int:
        """Pixels across."""
        return self._ws28xx.width

    @property
    def height(self) -> int:
        """Pixels down."""
        return self._ws28xx.height

    def load(self, image: "Picture") -> None:  # type: ignore[override]
        """Set every pixel from an image of exactly this size.

        It may be bytes, row by row; a uint8 array shaped ``(height, width, channels)``; or a
        Pillow image, whose transparent parts go black. RGB may be given to an RGBW strip.
        """
        layout = self._ws28xx
        data = platform_images().image_bytes(image, layout.width, layout.height, layout.one_bpp())
        port.at_once(layout.strips, layout.store_picture, data)
