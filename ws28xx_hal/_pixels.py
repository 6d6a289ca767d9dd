"""The pixel store, for interpreters with no native PixelBuf."""

import sys

from ._input.buffers import frame_view
from ._input.colors import channels, for_slice, position
from ._input.greys import kept_grey

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import overload

    from ._contracts import Color, Index, Picture

    _PixelBuf = object
else:
    # Adafruit's Python class is a base only so that isinstance holds, and only where it is loaded.
    _PixelBuf = getattr(sys.modules.get("adafruit_pixelbuf"), "PixelBuf", object)


class Store:
    """The pixels' bytes, in wire order."""

    #: Whether a grey with no fourth channel goes to an RGBW pixel's white die.
    greys_to_white = True

    def __init__(self, count: int, order: str) -> None:
        self.count, self.order, self.bpp = count, order, len(order)
        #: Where in a pixel red, green, blue and white lie.
        self.places = [order.index(channel) for channel in "RGBW"[: self.bpp]]
        self.bytes = bytearray(count * self.bpp)

    def get(self, pixel: int) -> "tuple[int, ...]":
        return tuple([self.bytes[pixel * self.bpp + place] for place in self.places])

    def put(self, pixel: int, color: "Color") -> None:
        for place, value in zip(self.places, self._channels(color)):
            self.bytes[pixel * self.bpp + place] = value

    def put_slice(self, index: slice, value: "Color | Sequence[Color]") -> None:
        pixels = range(self.count)[index]
        for pixel, color in zip(pixels, for_slice(value, len(pixels), self.bpp)):
            self.put(pixel, color)

    def fill(self, color: "Color") -> None:
        pixel = bytearray(self.bpp)
        for place, value in zip(self.places, self._channels(color)):
            pixel[place] = value
        self.bytes[:] = bytes(pixel) * self.count

    def _channels(self, color: "Color") -> "tuple[int, ...]":
        if self.bpp == 3 and type(color) is int and 0 <= color <= 0xFFFFFF:
            return color >> 16, color >> 8 & 255, color & 255
        return channels(color if self.greys_to_white else kept_grey(color), self.bpp)

    def load(self, data: "Picture", start: int) -> None:
        """Set pixels from RGB(W) bytes."""
        self._copy_in(frame_view(data, self.bpp, start, self.count), start)

    def _copy_in(self, data: memoryview, start: int) -> None:
        stored = self.bytes
        for channel, place in enumerate(self.places):
            shift = start * self.bpp + place - channel
            for i in range(channel, len(data), self.bpp):
                stored[i + shift] = data[i]


class Pixels(_PixelBuf):
    """Behaves as the native PixelBuf does at full brightness, but checks what it is given."""

    #: Whether every change is shown at once.
    auto_write = False
    _ws28xx_store = Store(0, "RGB")  # until its constructor has run

    def __init__(self, n: int, *, byteorder: str) -> None:
        self.auto_write = False
        self._ws28xx_store = Store(n, byteorder)

    @property
    def bpp(self) -> int:
        """The number of channels in a pixel."""
        return self._ws28xx_store.bpp

    @property
    def byteorder(self) -> str:
        """The colour order on the wire."""
        return self._ws28xx_store.order

    def __len__(self) -> int:
        return self._ws28xx_store.count

    def __iter__(self) -> "Iterator[tuple[int, ...]]":
        return map(self._ws28xx_store.get, range(self._ws28xx_store.count))

    if TYPE_CHECKING:

        @overload  # type: ignore[no-overload-impl]
        def __getitem__(self, index: int) -> tuple[int, ...]: ...
        @overload
        def __getitem__(self, index: slice) -> list[tuple[int, ...]]: ...

    else:

        def __getitem__(self, index: "Index") -> object:
            store = self._ws28xx_store
            if isinstance(index, slice):
                return [store.get(pixel) for pixel in range(store.count)[index]]
            return store.get(position(index, store.count))

    def __setitem__(self, index: "Index", color: "Color | Sequence[Color]") -> None:
        store = self._ws28xx_store
        if isinstance(index, slice):
            store.put_slice(index, color)
        else:
            store.put(position(index, store.count), color)  # type: ignore[arg-type]
        if self.auto_write:
            self.show()

    def fill(self, color: "Color") -> None:
        """Set every pixel to ``color``."""
        self._ws28xx_store.fill(color)
        if self.auto_write:
            self.show()

    def show(self) -> None:
        """Send the pixels to the LEDs."""
        self._transmit(self._ws28xx_store.bytes)

    def _transmit(self, buffer: bytearray) -> None:
        raise NotImplementedError
