"""The rows of a CSV export. Most repeat the levels before them, and are never parsed."""

from __future__ import annotations

import dataclasses
import math
import re
from collections.abc import Iterator
from datetime import datetime
from functools import lru_cache
from itertools import chain

import numpy as np

from .csv_layout import Layout, find_layout, is_blank
from .line import MOST_CHANGES, MOST_DENSE_BYTES, Line, Recorder, check_size, too_many_changes
from .rates import NO_RATE

_ISO_TIME = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(\.\d+)?(?:Z|[-+]\d\d:?\d\d)?")
_LATEST_TIME = 1e18  # in any unit; this also keeps out "inf" and "nan"
_NEARLY_ALL_CHANGES = 1.01  # rows for each change
_SALEAE_RESOLUTION_NS = 1  # Logic 2 writes nine decimals


def _run_pattern(layout: Layout) -> re.Pattern[str]:
    """Matches a row, as its time and its levels, and all the next rows with those levels."""
    if not layout.has_time:
        return re.compile(r"()(.*\n)\2*")
    separator = re.escape(layout.separator)
    time = rf'(?: *"[^"\n]*"| *[^{separator}\n]*){separator}'
    return re.compile(rf"({time}|)(.*\n)(?:[-+.\d]+{separator}\2)*")


class _Rows:
    """Turns text into each change's tick and levels. A tick is in the time column's unit."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._runs = _run_pattern(layout)
        self._levels = lru_cache(maxsize=1024)(lambda text: bytes(layout.levels(text)))
        self._epoch: datetime | None = None
        self._line = layout.header_lines + 1
        self._last_run = ""
        self._last_levels = b""
        self._last_tick = -math.inf
        self.first_tick: float | None = None
        self.rows = 0
        self.runs = 0

    def _time(self, cell: str) -> float:
        text = cell.strip(self._layout.separator + ' "\t').replace(",", ".")
        try:
            time = float(text)
        except ValueError:
            stamp = _ISO_TIME.fullmatch(text)
            if not stamp:
                raise ValueError("has no time") from None
            moment = datetime.fromisoformat(stamp[1])
            self._epoch = self._epoch or moment
            time = (moment - self._epoch).total_seconds() + float(stamp[2] or 0)
        if not abs(time) < _LATEST_TIME:
            raise ValueError("has no time")
        return time

    def _take(self, time: str, text: str) -> tuple[float, bytes]:
        levels = self._levels(text)
        tick = self._time(time) if self._layout.has_time else self.rows
        if tick < self._last_tick:
            raise ValueError("goes back in time: the file is damaged, or was sorted")
        if tick == self._last_tick and levels != self._last_levels:
            raise ValueError(
                "has the time of the change before it: export again with the sample rate "
                "known, and do not let a spreadsheet round the times"
            )
        self._last_tick, self._last_levels = tick, levels
        return tick, levels

    def changes(self, block: str) -> tuple[list[float], bytearray]:
        """The ticks in a block of lines, and a byte for every channel at each."""
        ticks, table = [], bytearray()
        for run in self._runs.finditer(block):
            time, text = run.groups()
            count = block.count("\n", run.start(), run.end())
            if (time or text)[0].isdigit() or not is_blank(time + text):
                try:
                    tick, levels = self._take(time, text)
                except ValueError as fault:
                    row = (time + text).strip()[:60]
                    raise ValueError(f"line {self._line} ({row!r}) {fault}") from None
                ticks.append(tick)
                table += levels
                self.rows += count
                self._last_run = run[0]
            self._line += count
            self.runs += 1
        if self.first_tick is None and ticks:
            self.first_tick = ticks[0]
        return ticks, table

    def last_tick(self) -> float:
        if not self._layout.has_time:
            return self.rows
        row = self._runs.match(self._last_run.splitlines()[-1] + "\n")
        try:
            return max(self._last_tick, self._time(row[1] if row else ""))
        except ValueError:
            raise ValueError("it is damaged: its last row has no time") from None


def _sigrok_tick_ns(unit_ns: float, rate: float, recorder: Recorder) -> float:
    """libsigrok 0.5 rounds a sample down to whole units, so at 24 MHz its "41 ns" are 41.67."""
    sample_ns = 1e9 / rate
    whole_units = sample_ns // unit_ns
    if whole_units and not (recorder.edge_ticks() % whole_units).any():
        return sample_ns / whole_units
    return unit_ns


def read_csv(blocks: Iterator[str], size: int, channel: str | None, rate: float | None) -> Line:
    lines = next(blocks).split("\n")
    layout = find_layout(lines, rate)
    sample_ns = 1e9 / layout.rate if layout.rate else None
    tick_ns = layout.unit_ns or sample_ns
    if tick_ns is None:
        raise ValueError(NO_RATE)
    recorder = Recorder(dict(enumerate(layout.names)), channel)
    rows = _Rows(layout)
    for block in chain(["\n".join(lines[layout.header_lines :])], blocks):
        ticks, table = rows.changes(block)
        if 2 * rows.runs > rows.rows:  # a row for each change, not for each sample
            check_size(size, MOST_DENSE_BYTES)
        if rows.runs > MOST_CHANGES:
            raise too_many_changes()
        times, levels = np.array(ticks), np.frombuffer(table, np.uint8)
        for number in recorder.channels:
            recorder.add(number, times, levels[number :: len(layout.names)])

    start, end = rows.first_tick or 0, rows.last_tick()
    resolution_ns = 0.0
    if layout.unit_ns:
        whole_times = not (recorder.edge_ticks() % 1).any()
        resolution_ns = layout.unit_ns if whole_times else _SALEAE_RESOLUTION_NS
        if layout.rate and whole_times:
            tick_ns = _sigrok_tick_ns(layout.unit_ns, layout.rate, recorder)
    if layout.has_time and sample_ns and rows.rows < _NEARLY_ALL_CHANGES * rows.runs:
        # Some builds of libsigrok number the rows that dedup keeps, not the samples.
        if round((end - start) * tick_ns / sample_ns) < rows.rows:
            raise ValueError("its times count rows, not samples: export it without dedup")
    line = recorder.line(start, end, tick_ns, resolution_ns, layout.rate)
    return dataclasses.replace(line, surely_sampled=True)
