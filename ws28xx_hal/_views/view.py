"""The pixel sequence that all the views share, and the layout that stands behind each.

Programs subclass the views, so a view keeps nothing but its layout, as ``_ws28xx``.
"""

from .._input.buffers import frame_view
from .._input.colors import channels, for_slice, position
from .._platform import Guarded
from .._strip import Strip
from . import port

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence
    from typing import Union, overload

    from .._contracts import Color, Index, Picture

    #: What a view may be built on.
    Source = Union[Strip, "View"]


def store(target: "Source", data: memoryview, start: int) -> None:
    """Load checked bytes into a Strip or a view."""
    if isinstance(target, View):
        target._ws28xx.store(data, start)
    else:
        target.load(data, start)


class Layout:
    """Where a view's pixels live, in one or more strips. Subclasses say where, in ``locate``."""

    length = 0

    def __init__(self, sources: "Sequence[Source]") -> None:
        self.strips: "list[Strip]" = []
        seen = set()
        for source in sources:
            if not isinstance(source, (Strip, View)):
                raise TypeError(f"a layout is made of Strips or other layouts, not {type(source)}")
            for strip in source._ws28xx.strips if isinstance(source, View) else [source]:
                if id(strip) not in seen:
                    seen.add(id(strip))
                    self.strips.append(strip)
        sizes = [strip.bpp for strip in self.strips]
        self.bpp = sizes[0] if min(sizes) == max(sizes) else None

    def locate(self, index: int) -> "tuple[Source | None, int]":
        """The Strip or view that holds a pixel, or None for a gap, and its index there."""
        raise NotImplementedError

    def index_of(self, index: "Index | tuple[int, int]") -> int:
        """What the program gave as an index, checked and counted from the start."""
        return position(index, self.length)

    def resolve(self, index: int) -> "tuple[Strip | None, int]":
        """The same, through every view down to the strip."""
        source, index = self.locate(index)
        while isinstance(source, View):
            source, index = source._ws28xx.locate(index)
        return source, index

    def one_bpp(self) -> int:
        if self.bpp is None:
            raise ValueError("these strips mix RGB and RGBW: load each one by itself")
        return self.bpp

    def greys_to_white(self) -> "bool | None":
        """Whether its strips move a grey to the white die, or None if they differ."""
        moving = [not strip._ws28xx.white for strip in self.strips]
        return moving[0] if min(moving) == max(moving) else None

    def pixel_bytes(self, color: "Color") -> "bytes | None":
        """``color`` as its strips store it, or None if they differ."""
        if self.bpp == 4 and not self.greys_to_white():
            from .._input.greys import kept_grey

            return None if self.greys_to_white() is None else bytes(kept_grey(color))
        return bytes(channels(color, self.bpp)) if self.bpp else None

    def put(self, index: int, color: "Color") -> None:
        source, at = self.locate(index)
        if source is None:
            channels(color, 4)  # a bad colour is refused even in a gap
        else:
            source[at] = color

    def fill(self, color: "Color") -> None:
        for index in range(self.length):
            self.put(index, color)

    def store(self, data: memoryview, start: int) -> None:
        """Set pixels from checked RGB(W) bytes."""
        bpp = self.one_bpp()
        for at in range(0, len(data), bpp):
            self.put(start + at // bpp, tuple(data[at : at + bpp]))


class View(Guarded):
    """Pixels that live in one or more strips."""

    _ws28xx: Layout

    @property
    def max_milliamps(self) -> "float | None":
        """None: of the layouts, only a :class:`Segment` has a cap."""
        return None

    @max_milliamps.setter
    def max_milliamps(self, value: "float | str | None") -> None:
        raise AttributeError(
            "this layout has no max_milliamps: set it on a Strip or a Segment, "
            + "or let the strips share a Supply"
        )

    @property
    def bpp(self) -> "int | None":
        """Channels in a pixel, or None if the strips differ."""
        return self._ws28xx.bpp

    @property
    def auto_write(self) -> bool:
        """The strips' ``auto_write``. Setting it sets theirs."""
        return all(strip.auto_write for strip in self._ws28xx.strips)

    @auto_write.setter
    def auto_write(self, value: bool) -> None:
        for strip in self._ws28xx.strips:
            strip.auto_write = value

    @property
    def brightness(self) -> float:
        """The first strip's brightness. Setting it sets that of each whole strip."""
        return self._ws28xx.strips[0].brightness

    @brightness.setter
    def brightness(self, value: "float | str") -> None:
        def change() -> None:
            for strip in self._ws28xx.strips:
                strip.brightness = value

        port.at_once(self._ws28xx.strips, change)

    def __len__(self) -> int:
        return self._ws28xx.length

    def __iter__(self) -> "Iterator[tuple[int, ...]]":
        for index in range(self._ws28xx.length):
            yield self[index]

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, index: "int | tuple[int, int]") -> "tuple[int, ...]": ...
        @overload
        def __getitem__(self, index: slice) -> "list[tuple[int, ...]]": ...

    def __getitem__(self, index: "Index | tuple[int, int]") -> object:
        layout = self._ws28xx
        if isinstance(index, slice):
            return [self[i] for i in range(layout.length)[index]]
        source, at = layout.locate(layout.index_of(index))
        return (0,) * (layout.bpp or 3) if source is None else source[at]

    def __setitem__(
        self, index: "Index | tuple[int, int]", color: "Color | Sequence[Color]"
    ) -> None:
        layout = self._ws28xx
        if isinstance(index, slice):
            indices = range(layout.length)[index]
            colors = for_slice(color, len(indices), layout.bpp or 4)
            port.at_once(layout.strips, _assign, self, indices, colors)
        else:
            layout.put(layout.index_of(index), color)  # type: ignore[arg-type]

    def fill(self, color: "Color") -> None:
        """Set all its pixels to ``color``."""
        channels(color, 4)
        port.at_once(self._ws28xx.strips, self._ws28xx.fill, color)

    def load(self, data: "Picture", start: int = 0) -> None:
        """As :meth:`Strip.load <ws28xx_hal.Strip.load>`."""
        layout = self._ws28xx
        checked = frame_view(data, layout.one_bpp(), start, layout.length)
        port.at_once(layout.strips, layout.store, checked, start)

    def show(self) -> None:
        """Show its strips. Those that share a supply go out at one common dimming."""
        port.show(self._ws28xx.strips)


def _assign(view: View, indices: range, colors: "Iterable[Color]") -> None:
    for index, color in zip(indices, colors):
        view[index] = color
