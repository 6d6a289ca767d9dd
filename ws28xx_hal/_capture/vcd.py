"""Value change dumps (IEEE 1364), of which the signals of one bit are read.

pyvcd's tokenizer takes about 10 us a token, or 20 s for a second and a half of LED data.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain

from .line import HIGH, LOW, MOST_CHANGES, UNKNOWN, Line, Recorder, too_many_changes
from .rates import stated_rate

_UNITS_NS = {"s": 1e9, "ms": 1e6, "us": 1e3, "ns": 1, "ps": 1e-3, "fs": 1e-6}
# H, L, U, W and - are VHDL's further levels.
_LEVELS = dict.fromkeys("xXzZuUwW-", UNKNOWN) | dict.fromkeys("0lL", LOW)
_LEVELS |= dict.fromkeys("1hH", HIGH)
_WIDE_VALUES = "bBrRsS"  # a vector, a real or a string, whose signal is the next word
_NOT_LOGIC = ("real", "realtime", "string", "event")
_MOST_HEADER_WORDS = 1_000_000
_MOST_WORDS = 3 * MOST_CHANGES  # a time, a value and a signal
_MOST_TIME_DIGITS = 20
_BATCH = 100_000


@dataclass
class _Header:
    tick_ns: float = 0
    rate: float | None = None
    #: Each one-bit signal's name, by its code.
    names: dict[str, str] = field(default_factory=dict)
    codes: set[str] = field(default_factory=set)


def is_vcd(head: str) -> bool:
    return bool(re.search(r"(?:^|\s)\$(?:date|version|comment|timescale|scope|var)\s", head))


def _words(blocks: Iterable[str]) -> Iterator[list[str]]:
    count = 0
    for block in blocks:
        words = block.split()
        count += len(words)
        if count > _MOST_WORDS:
            raise too_many_changes()
        yield words


def _declarations(words: Iterator[str]) -> Iterator[list[str]]:
    """Each keyword with its words, up to $enddefinitions. Text between them is passed over."""
    declaration: list[str] = []
    for _, word in zip(range(_MOST_HEADER_WORDS), words):
        if word == "$end" and declaration:
            if declaration[0] == "$enddefinitions":
                return
            yield declaration
            declaration = []
        elif declaration or word.startswith("$"):
            declaration.append(word)
    raise ValueError("it is damaged or cut short: its header has no $enddefinitions")


def _tick_ns(timescale: str) -> float:
    found = re.fullmatch(r"(\d{1,12}(?:\.\d+)?)([munpf]?s)", timescale.lower())
    if not found or not float(found[1]):
        raise ValueError(f"it is damaged: its $timescale is {timescale[:20]!r}")
    return float(found[1]) * _UNITS_NS[found[2]]


def _header(words: Iterator[str]) -> _Header:
    header = _Header()
    scopes = [""]
    paths = {}
    for declaration in _declarations(words):
        keyword, arguments = declaration[0], declaration[1:]
        if keyword == "$timescale":
            header.tick_ns = _tick_ns("".join(arguments))
        elif keyword == "$comment":
            sigrok = re.match(r"Acquisition with \S+ \w+ at (.*)", " ".join(arguments))
            header.rate = stated_rate(sigrok[1]) if sigrok else header.rate
        elif keyword == "$scope":
            scopes.append(f"{scopes[-1]}{' '.join(arguments[1:])}."[-60:])
        elif keyword == "$upscope" and len(scopes) > 1:
            scopes.pop()
        elif keyword == "$var":
            if len(arguments) < 4:
                raise ValueError("it is damaged: a $var lacks its type, size, code or name")
            kind, size, code = arguments[:3]
            if size == "1" and kind not in _NOT_LOGIC and code not in header.codes:
                header.names[code] = " ".join(arguments[3:])
                paths[code] = scopes[-1] + header.names[code]
            header.codes.add(code)
    if len(set(header.names.values())) < len(paths):
        header.names = paths
    if not header.tick_ns:
        raise ValueError("it has no $timescale: add one, such as '$timescale 1 ns $end'")
    return header


class _Changes:
    """Gathers the wanted signals' changes, and hands them to the recorder in batches."""

    def __init__(self, recorder: Recorder, codes: list[str]) -> None:
        self._recorder = recorder
        self._channels = {codes[number]: number for number in recorder.channels}
        # Keyed by time, since of several values at one instant only the last holds.
        self._pending: dict[str, dict[int, int]] = {}
        self._count = 0

    def add(self, code: str, tick: int, level: int) -> None:
        if code in self._channels:
            self._pending.setdefault(code, {})[tick] = level
            self._count += 1

    def flush(self, at_least: int = 0) -> None:
        if self._count >= at_least:
            for code, levels in self._pending.items():
                self._recorder.add(self._channels[code], list(levels), list(levels.values()))
            self._pending, self._count = {}, 0


def _play(words: Iterator[str], codes: set[str], changes: _Changes) -> int:
    """Pass on every change, timed from the first time stamp, and return the last time."""
    start, now = None, 0
    for word in words:
        mark, rest = word[0], word[1:]
        if mark == "#" and rest.isdecimal() and len(rest) <= _MOST_TIME_DIGITS:
            start = int(rest) if start is None else start
            tick = int(rest) - start
            if tick < now:
                raise ValueError(f"it is damaged or cut short: time runs backwards at {word}")
            if tick > now:
                changes.flush(_BATCH)
            now = tick
        elif mark in _LEVELS and rest in codes:
            changes.add(rest, now, _LEVELS[mark])
        elif mark in _WIDE_VALUES and (code := next(words, "")) in codes:
            changes.add(code, now, _LEVELS.get(word[-1], UNKNOWN))
        elif word == "$comment":
            for inside in words:
                if inside == "$end":
                    break
        elif mark != "$":  # $dumpvars and its like only bracket ordinary changes
            raise ValueError(f"it is damaged: {word[:20]!r} is no time and no signal's change")
    changes.flush()
    return now


def read_vcd(blocks: Iterable[str], channel: str | None, rate: float | None) -> Line:
    words = chain.from_iterable(_words(blocks))
    header = _header(words)
    recorder = Recorder(dict(enumerate(header.names.values())), channel)
    end = _play(words, header.codes, _Changes(recorder, list(header.names)))
    return recorder.line(0, end, header.tick_ns, header.tick_ns, rate or header.rate)
