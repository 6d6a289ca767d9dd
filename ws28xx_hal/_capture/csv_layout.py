"""What the columns of a CSV export are, from its comments, its titles and its first rows.

sigrok and PulseView write comments with the channels and the rate, then perhaps titles, then a
row for each sample or each change, perhaps with a time in front and a trigger flag behind.
Saleae's Logic writes titles and a time in seconds. Logic 1 may count samples instead, use tabs,
leave the titles out, or pack all the channels into one number.
"""

from __future__ import annotations

import csv
import re
from dataclasses import dataclass

from .line import HIGH, LOW, UNKNOWN
from .rates import stated_rate

_SEPARATORS = "\t;,| "  # a comma comes after those beside which it would be a decimal mark
_LEVELS = {"0": LOW, "1": HIGH, "0.0": LOW, "1.0": HIGH, "x": UNKNOWN, "z": UNKNOWN}
_DATA_ROW = re.compile(r"""[\s"]*[-+]?\.?\d[-+\d\s.,;:|"a-fxtz]*$""", re.IGNORECASE)
# Neither a row with an empty first cell nor a spreadsheet's #VALUE! or #N/A is a remark.
_REMARK = re.compile(r"""[\s"]*(?:(?:[;#%]|//)(?:.*[a-z]|[\s#%/=-]*$)|META |sep=)""")
_TIME_TITLE = re.compile(r"(?:time(?: ?stamp)?)? ?[\[(]?(\w*)[\])]?")
_UNITS_NS = {"s": 1e9, "ms": 1e6, "us": 1e3, "\u00b5s": 1e3, "\u03bcs": 1e3, "ns": 1, "ps": 1e-3}
_UNITS_NS |= {"seconds": 1e9, "milliseconds": 1e6, "microseconds": 1e3, "nanoseconds": 1}
_UNITS_NS |= {"sec": 1e9, "picoseconds": 1e-3}
_SAMPLE_TITLES = ("sample", "samples", "sample number")
_PACKED_BASES = {"data[hex]": 16, "data[dec]": 10, "data[bin]": 2}
_PACKED_CHANNELS = 16
_MOST_HEADER_LINES = 200
_ROWS_EXAMINED = 20

UNREADABLE = "it is no sigrok session, VCD, or CSV export of PulseView or Saleae's Logic"


@dataclass
class Layout:
    #: The lines before the first row of data.
    header_lines: int = 0
    separator: str = ","
    columns: int = 0
    names: tuple[str, ...] = ()
    rate: float | None = None
    from_sigrok: bool = False
    has_time: bool = False
    #: The time column's unit. None where it counts samples, or there is no such column.
    unit_ns: float | None = None
    #: The base of the one number that holds all the channels, or None for a column each.
    packed_base: int | None = None

    def levels(self, text: str) -> list[int]:
        """Each channel's level, from a row less its time."""
        cells = split(text, self.separator)
        if len(cells) != self.columns - self.has_time:
            raise ValueError(f"has {len(cells) + self.has_time} columns, not {self.columns}")
        try:
            if self.packed_base:
                packed = int(cells[0].replace(" ", ""), self.packed_base)
                return [packed >> bit & 1 for bit in range(_PACKED_CHANNELS)]
            return [_LEVELS[cell.lower()] for cell in cells[: len(self.names)]]
        except (KeyError, ValueError):
            raise ValueError("has a level that is not 0 or 1: export digital channels") from None


def split(line: str, separator: str) -> list[str]:
    try:
        cells = next(csv.reader([line.strip()], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise ValueError(UNREADABLE) from None
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def is_blank(line: str) -> bool:
    """Whether a line holds no data: it is a remark, or has only empty cells."""
    return not line.strip(_SEPARATORS + '"\n\x1a') or bool(_REMARK.match(line))


def _sigrok_unit_ns(rate: float) -> float:
    """sigrok counts time in the largest of s, ms, us and so on that a sample is not under."""
    per_second = 1
    while per_second < rate:
        per_second *= 1000
    return 1e9 / per_second


def _is_time_title(title: str) -> bool:
    return title in _SAMPLE_TITLES or title in _UNITS_NS or bool(re.match(r"time\b", title))


def _time_unit_ns(title: str, times: list[str], layout: Layout) -> float | None:
    if title in _SAMPLE_TITLES:
        return None
    stated = _TIME_TITLE.fullmatch(title)
    if stated and stated[1] in _UNITS_NS:
        return _UNITS_NS[stated[1]]
    if not stated or stated[1]:
        raise ValueError(f"the unit of {title[:40]!r} is unknown: title that column 'Time [s]'")
    if not all(time.lstrip("-").isdecimal() for time in times):
        return _UNITS_NS["s"]
    if layout.rate and (layout.from_sigrok or title):
        return _sigrok_unit_ns(layout.rate)
    if title and any(int(time) for time in times):
        raise ValueError("its times have no unit: give --sample-rate, or title them 'Time [ns]'")
    return None


def _read_remarks(remarks: list[str], layout: Layout) -> list[str]:
    """Take in what sigrok's comments say, and return the channels that they name."""
    names = []
    for remark in remarks:
        text = remark.replace('"', "").rstrip(_SEPARATORS)
        rate = re.search(r"sample ?rate: *(.*)", text, re.IGNORECASE)
        channels = re.search(r"Channels \(\d+/\d+\):(.+)", text)
        if rate:
            layout.rate = layout.rate or stated_rate(rate[1])
        if channels:
            names = [name.strip() for name in re.split(r"[,;\t]", channels[1])]
            layout.from_sigrok = True
    return names


def _first_row(lines: list[str]) -> int:
    for number, line in enumerate(lines[:_MOST_HEADER_LINES]):
        if _DATA_ROW.match(line):
            # sigrok names some analysers' channels 0, 1, 2 and so on.
            cells = re.findall(r"\d+", line)
            titles = len(cells) > 2 and cells == [str(each) for each in range(len(cells))]
            if not titles:
                return number
    raise ValueError(f"{UNREADABLE}: no row holds only a time and digital levels")


def find_layout(lines: list[str], rate: float | None) -> Layout:
    """``lines`` are the file's first, and ``rate`` is the user's, which overrides the file's."""
    layout = Layout(header_lines=_first_row(lines), rate=rate)
    header, body = lines[: layout.header_lines], lines[layout.header_lines :]
    first = body[0].strip()
    unquoted = re.sub(r'"[^"]*"', "", first)
    layout.separator = next((each for each in _SEPARATORS if each in unquoted), ",")
    rows = [split(line, layout.separator) for line in body[:_ROWS_EXAMINED] if not is_blank(line)]
    layout.columns = len(rows[0])
    listed = _read_remarks([line for line in header if is_blank(line)], layout)
    titled = [split(line, layout.separator) for line in header if not is_blank(line)]
    titles = titled[-1] if titled else []
    if titles and len(titles) != layout.columns:
        raise ValueError(
            f"it has {len(titles)} titles over {layout.columns} columns: export it again"
        )
    lowered = [" ".join(title.lower().split()) for title in titles]
    if any(re.match(r"time ?\[", title) for title in lowered[1:]):
        raise ValueError(
            "a time is not in the first column, as with analog channels: export only digital ones"
        )

    times = [row[0] for row in rows]
    titled_time = bool(lowered) and _is_time_title(lowered[0])
    layout.has_time = titled_time or any(time.lower() not in _LEVELS for time in times)
    if layout.has_time:
        if titles and not titled_time:
            raise ValueError(f"its first column, {titles[0][:40]!r}, holds no times and no levels")
        layout.unit_ns = _time_unit_ns(lowered[0] if titles else "", times, layout)

    count = layout.columns - layout.has_time
    names = titles[layout.has_time :]
    if count == 1 and names and names[0].lower() in _PACKED_BASES:
        layout.packed_base = _PACKED_BASES[names[0].lower()]
        names = [f"Channel {bit}" for bit in range(_PACKED_CHANNELS)]
    elif listed and count - len(listed) in (0, 1):  # the one more is the trigger flag
        names = listed
    elif not names or names[0].lower() == "logic":
        names = [f"D{column}" for column in range(count)]
    layout.names = tuple(names)
    return layout
