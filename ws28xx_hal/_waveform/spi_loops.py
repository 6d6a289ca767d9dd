"""Frames to SPI bytes on a board, by the quickest means that its firmware offers."""

from array import array

from .._bytes.repeats import ALL, Repeater, overlap
from .spi_symbols import pattern

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .solver import Symbol


def _set_high(view: memoryview) -> None:
    view[0] = 0xFF
    Repeater(view, 1).run()


class _ByTransposing:
    """Makes 8-bit symbols natively, where the firmware has ``bitops``.

    Strand s becomes bit s of every symbol: it is always high, a copy of the frame, or always low.
    """

    def __init__(self, target: memoryview, symbol: "Symbol", size: int) -> None:
        from bitops import bit_transpose

        self._transpose, self._target = bit_transpose, target
        strands = self._strands = memoryview(bytearray(8 * size))
        _set_high(strands[(8 - symbol.zero) * size :])
        data_bits = range(8 - symbol.one, 8 - symbol.zero)
        self._copies = [strands[bit * size : (bit + 1) * size] for bit in data_bits]

    def fill(self, frame: "bytes | bytearray") -> None:
        for copy in self._copies:
            copy[ALL] = frame
        self._transpose(self._strands, self._target, 8)


class _ByTables:
    """Looks up each byte's symbols, 16 bits at a time if it can. One colour is looked up once."""

    def __init__(self, target: memoryview, symbol: "Symbol", bpp: int, invert: bool) -> None:
        self._bpp = bpp
        self._repeater = Repeater(target, bpp * symbol.length)
        if symbol.length % 2 == 0 and hasattr(target, "cast"):
            self._items, kind, width = target.cast("H"), "H", 2
        else:
            self._items, kind, width = target, "B", 1
        self._tables = [array(kind, bytes(256 * width)) for _ in range(symbol.length // width)]
        for value in range(256):
            for table, item in zip(self._tables, array(kind, pattern(symbol, value, invert))):
                table[value] = item

    def fill(self, frame: "bytes | bytearray") -> None:
        head, tail = overlap(frame, self._bpp)
        one_color = head == tail
        values = frame[: self._bpp] if one_color else frame
        items, step = self._items, len(self._tables)
        for at, table in enumerate(self._tables):
            for value in values:
                items[at] = table[value]
                at += step
        if one_color:
            self._repeater.run()


class Encoder:
    """Fills one persistent transfer: ``lead`` bytes of reset, the symbols, ``tail`` of reset."""

    _symbols: "_ByTransposing | _ByTables"

    def __init__(
        self, symbol: "Symbol", size: int, bpp: int, lead: int, tail: int, invert: bool
    ) -> None:
        end = lead + size * symbol.length
        self._out = bytearray(end + tail)
        view = memoryview(self._out)
        if invert:
            _set_high(view)
        elif symbol.length == 8:
            try:
                self._symbols = _ByTransposing(view[lead:end], symbol, size)
                return
            except (ImportError, MemoryError):
                pass
        self._symbols = _ByTables(view[lead:end], symbol, bpp, invert)

    def encode(self, frame: "bytes | bytearray") -> bytearray:
        """The whole transfer for ``frame``."""
        self._symbols.fill(frame)
        return self._out
