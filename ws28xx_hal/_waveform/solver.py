"""Choosing pulse widths, in whole ticks of a clock, that lie inside a chip's windows."""

from collections import namedtuple

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import NamedTuple

    from .._chip import Chip

# A measured WS2812B misread periods under 1063 ns, whatever its sheet leaves open.
_SHORTEST_PERIOD_NS = 1200
# Strips sold as WS2812B now carry dies that need 280 us of reset and a T0H of at most 380 ns.
_SHORTEST_RESET_US = 300
_SAFE_T0H_NS = 380
# A width exactly on a window's edge must not be lost to float rounding. A board's floats carry
# about 22 bits.
_DOUBLE_PRECISION = 1.0 + 1e-9 > 1.0
_SLACK_NS = 1e-7 if _DOUBLE_PRECISION else 2e-3

if TYPE_CHECKING:

    class Timing(NamedTuple):
        t0h_ns: float
        t0l_ns: float
        t1h_ns: float
        t1l_ns: float
        period_ns: float
        reset_us: float
        frequency: "float | None"
        symbol_bits: "int | None"

else:  # a board has no typing module
    Timing = namedtuple(
        "Timing",
        (
            "t0h_ns",
            "t0l_ns",
            "t1h_ns",
            "t1l_ns",
            "period_ns",
            "reset_us",
            "frequency",
            "symbol_bits",
        ),
    )

# Lengths in ticks: of a bit, and of a 0's and a 1's high. ``margin`` is the least distance in ns
# from any pulse to its window's edge; ``risky`` is a T0H that newer dies would misread.
Symbol = namedtuple("Symbol", ("length", "zero", "one", "margin", "risky"))

# One kind of bit. Of two, the lesser is the better: ``overrun`` is the margin, negated.
_High = namedtuple("_High", ("risky", "overrun", "ticks"))


def reset_us(chip: "Chip") -> float:
    """The reset that is sent to ``chip``."""
    return max(chip.reset_us, _SHORTEST_RESET_US)


def shortest_period_ns(chip: "Chip") -> float:
    """The shortest bit that may be sent to ``chip``."""
    zero, one = chip.t0h_ns[0] + chip.t0l_ns[0], chip.t1h_ns[0] + chip.t1l_ns[0]
    return max(_SHORTEST_PERIOD_NS, chip.period_ns[0], zero, one)


class Windows:
    """A chip's limits, read once for a whole search: a board looks each field up anew."""

    def __init__(self, chip: "Chip") -> None:
        self.t0h, self.t0l, self.t1h, self.t1l = chip.t0h_ns, chip.t0l_ns, chip.t1h_ns, chip.t1l_ns
        self.shortest_period, self.longest_period = shortest_period_ns(chip), chip.period_ns[1]


def _best_high(
    length: int,
    fast: float,
    slow: float,
    high: "Sequence[float]",
    low: "Sequence[float]",
    is_zero: bool,
) -> "_High | None":
    """The best division of ``length`` ticks into the windows ``high`` and ``low``, if any fits."""
    best = None
    for ticks in range(max(1, int(high[0] / fast)), min(length, int(high[1] / slow) + 2)):
        rest = length - ticks
        margin = min(
            ticks * fast - high[0],
            high[1] - ticks * slow,
            rest * fast - low[0],
            low[1] - rest * slow,
        )
        if margin >= -_SLACK_NS:
            found = _High(is_zero and ticks * slow > _SAFE_T0H_NS + _SLACK_NS, -margin, ticks)
            best = min(best or found, found)
    return best


def symbols(windows: Windows, fast: float, slow: float, spare: int) -> "Iterator[Symbol]":
    """Symbols that fit at every tick from ``fast`` to ``slow`` ns.

    One is given for each length that works, from the shortest legal to ``spare`` ticks more.
    """
    shortest = int((windows.shortest_period - _SLACK_NS) / fast) + 1
    longest_ns = windows.longest_period
    for length in range(shortest, shortest + spare + 1):
        if longest_ns and length * slow > longest_ns + _SLACK_NS:
            return
        zero = _best_high(length, fast, slow, windows.t0h, windows.t0l, is_zero=True)
        one = zero and _best_high(length, fast, slow, windows.t1h, windows.t1l, is_zero=False)
        if zero and one:
            yield Symbol(length, zero.ticks, one.ticks, -max(zero.overrun, one.overrun), zero.risky)


def timing(symbol: Symbol, frequency: float, reset: float) -> Timing:
    """The widths that ``symbol`` gives at ``frequency``."""
    length, zero, one = symbol.length, symbol.zero, symbol.one
    ticks = (zero, length - zero, one, length - one, length)
    t0h, t0l, t1h, t1l, period = (count * 1e9 / frequency for count in ticks)
    return Timing(t0h, t0l, t1h, t1l, period, reset, frequency, length)


def no_fit(chip: "Chip", where: str, fix: str) -> ValueError:
    """The error for a clock that cannot make the chip's pulses."""
    from .misfit import explain

    return ValueError(explain(chip, _SHORTEST_PERIOD_NS, where, fix))
