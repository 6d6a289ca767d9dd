"""Opening a capture: its format is told from its content, whatever its name."""

from __future__ import annotations

import stat
from itertools import chain
from pathlib import Path

from . import text
from .csv_layout import UNREADABLE
from .csv_rows import read_csv
from .line import MOST_BYTES, MOST_DENSE_BYTES, Line, check_size
from .sigrok import read_session
from .vcd import is_vcd, read_vcd

_HEAD_BYTES = 4096
_OTHER_FORMATS = {
    b"<SALEAE>": "it is Saleae's binary export: export the raw data as CSV instead",
    b"\x1f\x8b": "it is packed with gzip: unpack it first",
}


def _read(path: Path, channel: str | None, rate: float | None) -> Line:
    status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise ValueError("it is not a file: name the saved .sr, .vcd or .csv file")
    check_size(status.st_size, MOST_BYTES)
    with open(path, "rb") as file:
        head = file.read(_HEAD_BYTES)
    if head.startswith(b"PK"):
        return read_session(path, channel, rate)
    for mark, refusal in _OTHER_FORMATS.items():
        if head.startswith(mark):
            raise ValueError(refusal)
    encoding = text.encoding_of(head)
    if encoding is None:
        raise ValueError(UNREADABLE)
    blocks = text.blocks(path, encoding)
    first = next(blocks, "")
    if not first.strip():
        raise ValueError("it is empty")
    if is_vcd(first[:_HEAD_BYTES]):
        check_size(status.st_size, MOST_DENSE_BYTES)
        return read_vcd(chain([first], blocks), channel, rate)
    return read_csv(chain([first], blocks), status.st_size, channel, rate)


def read_line(path: Path, channel: str | None = None, rate: float | None = None) -> Line:
    """The line named ``channel``, or the only active one. ``rate`` overrides the file's own."""
    try:
        return _read(path, channel, rate)
    except ValueError as refusal:
        raise ValueError(f"cannot decode {path}: {refusal}") from None
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror or error}") from None
