"""Which SPI clock and symbols to use, and how long the transfer then is."""

from collections import namedtuple

from .solver import Symbol, Windows, reset_us, shortest_period_ns, symbols

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from .._chip import Chip

# ``request`` is asked of the bus, whose real clock is ``rate`` or a little under it.
Choice = namedtuple("Choice", ("request", "rate", "symbol"))

_LONGEST_SYMBOL = 32
_THIN_MARGIN_NS = 8
_USUAL_PERIOD_NS = 1250  # 800 kHz
_DMA_FROM_BYTES = 96  # below this a Raspberry Pi pauses after each byte


def reset_bytes(chip: "Chip", rate: float) -> int:
    """Bytes of low that make a reset: an even number, so that the data stays word-aligned."""
    words = reset_us(chip) * (rate / 1000) / 16000  # of 16 bits
    whole_words = int(-(-words // 1))  # rounded up: not every board has the math module
    return max(_DMA_FROM_BYTES, 2 * whole_words)


def slowness(chip: "Chip") -> int:
    """How many times longer a bit is than at 800 kHz, and so how much slower a clock may be."""
    return max(1, round(shortest_period_ns(chip) / _USUAL_PERIOD_NS))


def transfer_bytes(chip: "Chip", choice: Choice, size: int, resets: int) -> int:
    """The length of the transfer for a frame of ``size`` bytes."""
    return size * choice.symbol.length + resets * reset_bytes(chip, choice.rate)


def ranked(
    chip: "Chip", clocks: "Iterable[tuple[int, float, float]]", ideal: int = 4
) -> "list[Choice]":
    """All that fits, best first, for clocks given as (request, fastest, slowest real rate).

    Symbols of 4 or 8 bits come first: every byte then ends low, so a pause between bytes cannot
    stretch a high pulse. Then come some margin, a length near ``ideal``, and more margin.
    """

    def score(choice: Choice) -> "tuple[float, ...]":
        length, _, _, margin, risky = choice.symbol
        thin = margin < _THIN_MARGIN_NS
        return risky, length not in (4, 8), thin, abs(length - ideal), -round(margin), -choice.rate

    choices = []
    windows, slow = Windows(chip), slowness(chip) > 1
    for request, fastest, slowest in clocks:
        for symbol in symbols(windows, 1e9 / fastest, 1e9 / slowest, spare=2):
            if slow:  # no newer die is sold as a slow part, so a long T0H is no risk
                symbol = Symbol(symbol.length, symbol.zero, symbol.one, symbol.margin, False)
            if symbol.length <= _LONGEST_SYMBOL:
                choices.append(Choice(request, fastest, symbol))
    return sorted(choices, key=score)


def pattern(symbol: Symbol, value: int, invert: bool) -> bytearray:
    """The SPI bytes for one byte of a frame."""
    length = symbol.length
    out = bytearray(length)
    for bit in range(8):
        high = symbol.one if value & (0x80 >> bit) else symbol.zero
        for at in range(bit * length, bit * length + high):
            out[at // 8] |= 0x80 >> (at % 8)
    return bytearray(byte ^ 0xFF for byte in out) if invert else out
