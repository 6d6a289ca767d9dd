"""The pixel store, for boards with no native PixelBuf, such as a Trinket.

It takes plain colours and indices itself. The shared ``colors`` converts or refuses the rest.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any


def _channels(color: "Any", bpp: int) -> "Sequence[int]":
    """``color`` as (r, g, b), and then w if the strip has it."""
    values = (color >> 16, color >> 8 & 255, color & 255) if type(color) is int else color
    plain = type(values) in (tuple, list) and 3 <= len(values) <= 4
    if plain:
        for value in values:
            plain = plain and type(value) is int and 0 <= value <= 255
    if not plain:
        from ws28xx_hal._input.colors import channels

        return channels(color, bpp)
    if len(values) < bpp:
        r, g, b = values
        return (0, 0, 0, r) if r == g == b else (r, g, b, 0)
    return values


def _position(index: int, count: int) -> int:
    if type(index) is int and -count <= index < count:
        return index % count
    from ws28xx_hal._input.colors import position

    return position(index, count)


def _put(store: "PixelBuf", index: int, values: "Sequence[int]") -> None:
    at = index * store.bpp
    for channel in store.byteorder:
        store._ws28xx_pixels[at] = values["RGBW".find(channel)]
        at += 1


class PixelBuf:
    """Behaves as the native class does at full brightness, but checks what it is given."""

    def __init__(self, n: int, *, byteorder: str) -> None:
        self.auto_write = False
        self._ws28xx_order = byteorder
        self._ws28xx_pixels = bytearray(n * len(byteorder))

    @property
    def byteorder(self) -> str:
        return self._ws28xx_order

    @property
    def bpp(self) -> int:
        return len(self._ws28xx_order)

    def __len__(self) -> int:
        return len(self._ws28xx_pixels) // len(self._ws28xx_order)

    def __iter__(self) -> "Iterator[Any]":
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, index: "int | slice") -> "Any":
        if isinstance(index, slice):
            return list(map(self.__getitem__, range(len(self))[index]))
        at, values = _position(index, len(self)) * self.bpp, []
        for channel in "RGBW"[: self.bpp]:
            values.append(self._ws28xx_pixels[at + self.byteorder.find(channel)])
        return tuple(values)

    def __setitem__(self, index: "int | slice", value: "Any") -> None:
        if isinstance(index, slice):
            indices = range(len(self))[index]
            listed = type(value) is list or (type(value) is tuple and tuple in map(type, value))
            if not listed or len(value) != len(indices):
                from ws28xx_hal._input.colors import for_slice

                value = for_slice(value, len(indices), self.bpp)
            for color in value:  # so that a bad one changes nothing
                _channels(color, self.bpp)
            for at, color in zip(indices, value):
                _put(self, at, _channels(color, self.bpp))
        else:
            _put(self, _position(index, len(self)), _channels(value, self.bpp))
        if self.auto_write:
            self.show()

    def fill(self, color: "Any") -> None:
        _put(self, 0, _channels(color, self.bpp))
        pixels, bpp = self._ws28xx_pixels, self.bpp
        for at in range(bpp, len(pixels)):
            pixels[at] = pixels[at - bpp]
        if self.auto_write:
            self.show()

    def show(self) -> None:
        self._transmit(self._ws28xx_pixels)

    if TYPE_CHECKING:

        def _transmit(self, buffer: "Sequence[int]") -> None: ...
