"""Scaling and summing a frame in ulab's 16-bit words. The codes are those of the loops.

Only in-place ``+``, ``-`` and ``*`` are used: they are native integer loops and allocate nothing
that grows with the frame. ulab has no shifts, so ``>> 8`` is a view of each word's high byte.
It makes an array of every plain number, so ``a -= a`` is the quick way to clear one.
"""

from ulab import numpy as np

from .._bytes.repeats import ALL
from .._frame.levels import UNITY

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ulab.numpy import ndarray

    from .._frame.tariff import Tariff

# The frame is padded to a multiple of this many bytes: whole pixels that halve four times, and
# whole runs of the gamma look-up.
_PADDING = {3: 48, 4: 192}


def _halvings(words: "ndarray", times: int) -> "list[tuple[ndarray, ndarray]]":
    """Pairs that, each second added to its first, fold ``words`` up keeping their sum."""
    pairs = []
    for _ in range(times):
        half = len(words) // 2
        pairs.append((words[:half], words[half:]))
        words = words[:half]
    return pairs


class Vectors:
    """Multiplies 16-bit codes by 16-bit multipliers byte by byte, in four rows of words.

    The rows hold the code's low and high byte times the multiplier's low byte, and then the same
    times its high byte. The result gathers in the last.

    :param curved: False where the pixels are their own codes, which have no low byte.
    """

    def __init__(self, pixels: bytearray, out: bytearray, curved: bool, tariff: "Tariff") -> None:
        self._curved, self._model = curved, tariff.model
        self._size = size = len(pixels)
        self._bpp = bpp = len(tariff.weights)
        count = size + -size % _PADDING[bpp]
        self._values = np.frombuffer(pixels, dtype=np.uint8)
        self._out, self._out_bytes = np.frombuffer(out, dtype=np.uint8), out
        self._one = np.array([1], dtype=np.uint8)
        #: What is added before the fraction is dropped: half a code, or a dither's thresholds.
        self.rounding = np.array([128], dtype=np.uint8)

        #: Each byte's code in 256ths, as bytes and as words. All zero unless ``curved``.
        self.code_bytes = bytearray(2 * count + 2)
        self.codes = np.frombuffer(self.code_bytes, dtype=np.uint16)[:size]
        code_bytes = memoryview(self.code_bytes)
        self._low_first, self._high_first = code_bytes[:-2], code_bytes[1:-1]
        self._zeros = code_bytes[:size]

        rows = bytearray(8 * count)
        row_bytes = memoryview(rows)
        words = np.frombuffer(rows, dtype=np.uint16)
        halves = np.frombuffer(rows, dtype=np.uint8)
        starts = range(0, 4 * count, count)
        self._row_bytes = [row_bytes[2 * at : 2 * (at + count)] for at in starts]
        self._rows = [words[at : at + size] for at in starts]
        self._high_bytes = [halves[2 * at + 1 : 2 * (at + size) : 2] for at in starts]
        self._second_row_low_bytes = halves[2 * count : 2 * (count + size) : 2]
        self._first_pair, self._second_pair = words[: 2 * count], words[2 * count :]
        self._first_pair_high_bytes = halves[1 : 4 * count : 2]
        #: The first two rows' bytes, which are free until ``scale``.
        self.scratch = row_bytes[: 4 * count]
        self._second_pair_bytes = row_bytes[4 * count :]
        self._scaled: "list[int]" = []  # the multipliers of the result in the last row
        self._prepare_sums(words, halves, count, tariff)

    def _prepare_sums(
        self, words: "ndarray", halves: "ndarray", count: int, tariff: "Tariff"
    ) -> None:
        # Sums are gathered in the first row, which is free once the codes stand in the last.
        codes, bpp = halves[6 * count + 1 :: 2], self._bpp
        if self._model == "sum":
            length = count // 4
            self._terms = [codes[at : at + length] for at in range(0, count, length)]
            self._folds = _halvings(words[:length], 2)
        else:
            length = count // bpp
            self._terms = [codes[channel::bpp] for channel in range(bpp)]
            self._folds = _halvings(words[:length], 4)
        rest = self._folds[-1][0]
        self._sums = [rest] if tariff.even else [rest[channel::bpp] for channel in range(bpp)]
        self._total = words[:length], halves[: 2 * length : 2], halves[1 : 2 * length : 2]

    def divide(self, parts: "list[range]") -> None:
        """Name the bytes that each of the multipliers of ``scale`` is for."""
        views = []
        for part in parts:
            if not self._curved:
                by_low, by_high = self._rows[1:2], self._rows[3:]
            elif part.start < self._bpp and part.stop == self._size:  # both rows in one go
                at, step = part.start, part.step
                views.append(([self._first_pair[at::step]], [self._second_pair[at::step]]))
                continue
            else:
                by_low, by_high = self._rows[:2], self._rows[2:]
            start, stop, step = part.start, part.stop, part.step
            views.append(
                (
                    [row[start:stop:step] for row in by_low],
                    [row[start:stop:step] for row in by_high],
                )
            )
        self._parts = views

    def forget(self) -> None:
        """The codes, the parts or the rounding are about to change."""
        self._scaled = []

    def scale(self, multipliers: "list[int]") -> None:
        """Leave each code times its part's multiplier, plus the rounding, in the last row."""
        if multipliers == self._scaled:
            return
        self._scaled = []
        row_bytes, high_bytes = self._row_bytes, self._high_bytes
        _, second, third, result = self._rows
        if not self._curved:
            row_bytes[3][ALL] = self._low_first  # zeros
            result += self._values
            row_bytes[1][ALL] = row_bytes[3]
            self._multiply(multipliers)
            result += high_bytes[1]
        elif min(multipliers) == UNITY:
            row_bytes[3][ALL] = self._low_first
        else:
            row_bytes[0][ALL] = self._low_first
            row_bytes[1][ALL] = self._high_first
            self._first_pair_high_bytes -= self._first_pair_high_bytes
            self._second_pair_bytes[ALL] = self.scratch
            self._multiply(multipliers)
            second += high_bytes[0]
            third += self._second_row_low_bytes
            result += high_bytes[1]
            result += high_bytes[2]
        result += self.rounding
        self._scaled = multipliers

    def _multiply(self, multipliers: "list[int]") -> None:
        for multiplier, (by_low, by_high) in zip(multipliers, self._parts):
            for words in by_low:
                words *= multiplier & 255
            for words in by_high:
                words *= multiplier >> 8

    def render(self) -> None:
        """Write the codes last scaled to the output buffer."""
        if self._curved:
            self._out -= self._out
        else:
            self._out_bytes[ALL] = self._zeros
        self._out += self._high_bytes[3]

    def totals(self) -> "list[int]":
        """The codes last scaled, summed for the tariff. "max" and "capped" need equal currents."""
        total = self._total[0]
        total -= total
        if self._model == "sum":
            for term in self._terms:
                total += term
        elif self._model == "max":
            total += self._terms[0]
            for term in self._terms[1:]:  # max(a, b) is max(a - b, 0) + b
                self._take_away(term)
                total += term
        else:  # count down what is left of one channel's worth
            total += 255
            for term in self._terms:
                self._take_away(term)
        for target, source in self._folds:
            target += source
        totals = list(map(sum, self._sums))
        return [255 * len(total) - totals[0]] if self._model == "capped" else totals

    def _take_away(self, term: "ndarray") -> None:
        """Subtract ``term`` from the total, stopping at 0."""
        total, low_bytes, high_bytes = self._total
        total -= term
        high_bytes += self._one  # now 0 where the word went negative, else 1
        low_bytes *= high_bytes
        high_bytes -= high_bytes
