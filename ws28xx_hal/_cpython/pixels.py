"""The pixel store with CPython's quick paths."""

from __future__ import annotations

import struct
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

import adafruit_pixelbuf  # noqa: F401  (loaded first, so that it is the base of CheckedPixels)

from .._input.options import Guarded
from .._pixels import Pixels as CheckedPixels
from .._pixels import Store
from .images import as_rgbw

if TYPE_CHECKING:
    from .._contracts import Color, Index

_DEFAULTS = {
    "brightness": 1,
    "gamma": 1,
    "balance": None,
    "max_milliamps": None,
    "dither": None,
    "white": None,
}
# What a memoryview raises for an index or a value that is not plainly right.
_NOT_PLAIN = (TypeError, ValueError, IndexError, OverflowError, NotImplementedError)


def _as_bytes(colors: list[Any], bpp: int) -> bytearray | None:
    """Users' colours as bytes, if all are packed ints or all like tuples of ints, and in range."""
    kinds = set(map(type, colors))
    try:
        if kinds == {int}:
            data = bytearray(struct.pack(f">{len(colors)}I", *colors))
            if any(data[::4]):
                return None
            del data[::4]
            return data
        if kinds == {tuple} and set(map(len, colors)) in ({3}, {bpp}):
            return bytearray(chain.from_iterable(colors))
    except (struct.error, TypeError, ValueError):
        pass
    return None


class PlaneStore(Store):
    """Sets many pixels at once through a strided view of each channel."""

    def __init__(self, count: int, order: str) -> None:
        super().__init__(count, order)
        self.planes = [memoryview(self.bytes)[place :: self.bpp] for place in self.places]

    def put_slice(self, index: slice, value: Color | Sequence[Color]) -> None:
        count, data = len(range(self.count)[index]), None
        if type(value) is list and len(value) == count:
            data = _as_bytes(value, self.bpp)
        if data is None:
            super().put_slice(index, value)
            return
        if len(data) < count * self.bpp:
            data = as_rgbw(data, self.greys_to_white)
        for channel, plane in enumerate(self.planes):
            plane[index] = data[channel :: self.bpp]

    def _copy_in(self, data: memoryview, start: int) -> None:
        stored, bpp = self.bytes, self.bpp
        source = bytearray(data)  # stepped slices are several times quicker than a memoryview's
        if not source:  # an empty stepped slice would count as a resize
            return
        first, end = start * bpp, start * bpp + len(source)
        stored[first:end] = source
        for channel, place in enumerate(self.places):
            if place != channel:
                stored[first + place : end : bpp] = source[channel::bpp]


class Pixels(Guarded, CheckedPixels):
    """Takes plain ints and tuples directly, and leaves all else to the checked paths."""

    def __init__(self, n: int, *, byteorder: str) -> None:
        self.auto_write = False
        self._ws28xx_store = store = PlaneStore(n, byteorder)
        self.__count = n
        self.__planes = store.planes
        self.__red, self.__green, self.__blue = store.planes[:3]
        self.__white = store.planes[3] if store.bpp == 4 else None

    if not TYPE_CHECKING:  # which has the base class's signatures

        def __getitem__(self, index: Index) -> object:
            if type(index) is int and -self.__count <= index < self.__count:
                color = self.__red[index], self.__green[index], self.__blue[index]
                return color if self.__white is None else color + (self.__white[index],)
            if type(index) is slice:
                return list(zip(*(plane[index] for plane in self.__planes)))
            return super().__getitem__(index)

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return zip(*self.__planes)

    def __setitem__(self, index: Index, color: Color | Sequence[Color]) -> None:
        pixel: Any = index  # users' own, and checked by the memoryviews
        value: Any = color
        # The first store of each branch checks the index and its own value, so a branch either
        # changes nothing or the whole pixel.
        try:
            kind = type(value)
            if self.__white is not None:
                self.__set_rgbw(self.__white, pixel, value)
            elif kind is int:
                self.__red[pixel] = value >> 16
                self.__green[pixel] = value >> 8 & 255
                self.__blue[pixel] = value & 255
            elif kind is tuple or kind is list:
                red, green, blue = value
                if (green | blue) >> 8:
                    raise ValueError
                self.__red[pixel] = red
                self.__green[pixel] = green
                self.__blue[pixel] = blue
            else:
                raise TypeError
        except _NOT_PLAIN:
            pass
        else:
            if self.auto_write:
                self.show()
            return
        super().__setitem__(index, color)

    def __set_rgbw(self, whites: memoryview, pixel: int, color: int | tuple[int, ...]) -> None:
        if type(color) is int:
            color = (color >> 16, color >> 8 & 255, color & 255)
        elif type(color) is not tuple:
            raise TypeError
        if len(color) != 3:
            red, green, blue, white = color
        elif color[0] == color[1] == color[2] and self._ws28xx_store.greys_to_white:
            red, green, blue, white = 0, 0, 0, color[0]
        else:
            (red, green, blue), white = color, 0
        if (green | blue | white) >> 8:
            raise ValueError
        self.__red[pixel] = red
        self.__green[pixel] = green
        self.__blue[pixel] = blue
        whites[pixel] = white

    def __repr__(self) -> str:
        pipeline = vars(self).get("_ws28xx")
        if pipeline is None:  # its constructor is running, or has failed
            return object.__repr__(self)
        values = {name: getattr(pipeline, name) for name in _DEFAULTS}
        settings = "".join(
            f", {name}={value:g}" if isinstance(value, float) else f", {name}={value!r}"
            for name, value in values.items()
            if value != _DEFAULTS[name]
        )
        pixels = f"{len(self)} x {pipeline.chip.name} {self.byteorder}"
        return f"<{type(self).__name__} of {pixels} on {type(pipeline.backend).__name__}{settings}>"
