"""The numbers in WLED's JSON files, read straight into an array.

The json module will not do. A board's takes commas for spaces, so a slip shifts every later pixel,
and CPython's makes objects of all that a file holds, at up to 30 times its size. This also takes
what people type: comments, a last comma, and zeros that line up a column.
"""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

#: Beyond any strip, and still a small integer on a board. Larger numbers are read as this.
LARGEST = 999_999_999
GAP = -1

_SPACES = b" \t\r\n"
_WORD_ENDS = b' \t\r\n,:[]{}"/'
_NUMBER_BYTES = b"0123456789+-.eE"
_RUN_BYTES = b"0123456789-, \t\r\n"
_QUOTE, _SLASH, _BACKSLASH = b'"/\\'
_OPENERS, _CLOSERS = b"[{", b"]}"
_RUN_LENGTH = 512  # bytes of plain numbers that are converted at a time
_LONGEST_WORD = 64
_MOST_KEYS = 10_000


class Content:
    """What a file says of its shape."""

    def __init__(self) -> None:
        self.is_bare_list = False
        self.numbers: "array[int] | None" = None
        self.row_length = 0  #: 0 unless the numbers are written in rows.
        self.sizes = {"width": 0, "height": 0}


def parse(data: bytes, most_numbers: int) -> Content:
    """A bare list, or the "map", "width" and "height" of an object."""
    return _Parser(data, most_numbers).document()


def _shown(text: bytes) -> str:
    return "".join(chr(byte) if byte < 128 else "?" for byte in text)


def _whole(word: bytes, what: str) -> int:
    """A whole number, also as a spreadsheet writes it: 7.0 or "7"."""
    digits = word.strip(b'"').strip()
    # A board's float() would take "." for 0.
    if digits.lstrip(b"+-")[:1].isdigit() and not digits.strip(_NUMBER_BYTES):
        try:
            value = max(-LARGEST, min(float(_shown(digits)), LARGEST))
            if value == int(value) and len(word) < _LONGEST_WORD:  # else it was cut short
                return int(value)
        except ValueError:
            pass
    raise ValueError(f"{what} must be a whole number, not {_shown(word[:40])}")


class _Parser:
    def __init__(self, data: bytes, most_numbers: int) -> None:
        self._data = data
        self._at = 0
        self._most_numbers = most_numbers
        self._plain_from = 0  # before here, the numbers need reading one by one
        self._content = Content()

    def document(self) -> Content:
        content = self._content
        if self._next() == b"[":
            content.is_bare_list = True
            self._table()
        elif self._next() == b"{":
            for count, _ in enumerate(self._items(b"}")):
                if count > _MOST_KEYS:
                    raise ValueError(f"it has over {_MOST_KEYS} keys, so it is not a WLED ledmap")
                self._member()
        else:
            raise self._error("expected { or [")
        if self._next():
            raise self._error("there is more after its end")
        return content

    def _member(self) -> None:
        if self._next() != b'"':
            raise self._error("expected a name in double quotes")
        key = _shown(self._value().strip(b'"')).strip().lower()
        if self._next() != b":":
            raise self._error("expected a colon")
        self._at += 1
        if key == "map" and self._next() == b"[":
            self._table()
            return
        value = self._value()
        if key in self._content.sizes:
            unset = value in (b"null", b"false", b'""')
            self._content.sizes[key] = 0 if unset else _whole(value, key)

    def _table(self) -> None:
        """A list of numbers, or of rows of them."""
        content = self._content
        content.numbers = numbers = array("i")
        content.row_length = 0
        for _ in self._items(b"]"):
            if not (content.row_length or (self._next() == b"[" and not numbers)):
                self._entries(numbers)
                continue
            before = len(numbers)
            if self._next() == b"[":
                for _ in self._items(b"]"):
                    self._entries(numbers)
            length = len(numbers) - before
            if not length or content.row_length not in (0, length):
                raise ValueError("its rows differ in length, or are empty: fill them out with -1")
            content.row_length = length

    def _entries(self, numbers: "array[int]") -> None:
        """One entry of a list, or a run of them."""
        run = self._plain_run() if self._at >= self._plain_from else None
        if run:
            numbers.extend(array("i", run))
        else:
            word = self._value()
            numbers.append(GAP if word == b"null" else _whole(word, f"entry {len(numbers) + 1}"))
        if len(numbers) > self._most_numbers:
            raise ValueError(f"it has more entries than the limit of {self._most_numbers}")

    def _plain_run(self) -> "list[int] | None":
        """The next few entries, if they are all plain integers. That is many times quicker."""
        data, start = self._data, self._at
        stop = data.find(b"]", start, start + _RUN_LENGTH)
        if stop < 0:
            stop = data.rfind(b",", start, start + _RUN_LENGTH)
        text = data[start : max(start, stop)]
        if not text.strip(_RUN_BYTES):
            try:
                run = [int(word) for word in text.split(b",")]
                if -LARGEST <= min(run) and max(run) <= LARGEST:
                    self._at = stop
                    return run
            except (ValueError, OverflowError):
                pass
        self._plain_from = stop
        return None

    def _items(self, closer: bytes) -> "Iterator[None]":
        """Go through the list or object that opens here, and stop at each item."""
        self._at += 1
        while self._next() != closer:
            yield
            mark = self._next()
            if mark == b",":
                self._at += 1
            elif mark != closer:
                raise self._error(f"expected a comma or {_shown(closer)}")
        self._at += 1

    def _value(self) -> bytes:
        """Pass any one value, and return the start of its text."""
        first = self._next()
        data, start = self._data, self._at
        if first == b'"':
            self._at = self._after_string(start)
        elif first in (b"[", b"{"):
            self._at = self._after_brackets(start)
        else:
            stop, end = start, len(data)
            while stop < end and data[stop] not in _WORD_ENDS:
                stop += 1
            if stop == start:
                raise self._error("expected a value")
            self._at = stop
        return data[start : min(self._at, start + _LONGEST_WORD)]

    def _next(self) -> bytes:
        """Pass spaces and comments, and return the byte that follows, or none at the end."""
        data, at, end = self._data, self._at, len(self._data)
        while at < end:
            if data[at] in _SPACES:
                at += 1
            elif data[at] == _SLASH and data[at + 1 : at + 2] in (b"/", b"*"):
                at = self._after_comment(at)
            else:
                break
        self._at = at
        return data[at : at + 1]

    def _after_comment(self, at: int) -> int:
        closer = b"*/" if self._data[at + 1 : at + 2] == b"*" else b"\n"
        stop = self._data.find(closer, at + 2)
        return len(self._data) if stop < 0 else stop + len(closer)

    def _after_string(self, at: int) -> int:
        data = self._data
        while True:
            at = data.find(b'"', at + 1)
            if at < 0:
                raise self._error("a quote is not closed")
            backslashes = 0
            while data[at - 1 - backslashes] == _BACKSLASH:
                backslashes += 1
            if backslashes % 2 == 0:
                return at + 1

    def _after_brackets(self, at: int) -> int:
        """The end of a list or an object that is not used, and so is not checked."""
        data, end, depth = self._data, len(self._data), 0
        while at < end:
            byte = data[at]
            if byte == _QUOTE:
                at = self._after_string(at)
            elif byte == _SLASH:
                at = self._after_comment(at)
            else:
                at += 1
                if byte in _OPENERS:
                    depth += 1
                elif byte in _CLOSERS:
                    depth -= 1
                    if depth == 0:
                        return at
        raise self._error("a bracket is not closed")

    def _error(self, problem: str) -> ValueError:
        data, at = self._data, self._at
        line = 1 + data.count(b"\n", 0, at)
        near = _shown(data[max(0, at - 10) : at + 10])
        return ValueError(f"bad JSON in line {line}, near {near!r}: {problem}")
