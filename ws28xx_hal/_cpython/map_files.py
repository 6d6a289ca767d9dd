"""Reading a shape's file on CPython: text as people save it, and xLights' XML."""

from __future__ import annotations

import codecs
import json
import os
import warnings
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .._contracts.map_files import Table

MOST_CELLS = 2_000_000
_MOST_BYTES = 8_000_000
_NO_BREAK_SPACE = "\xa0".encode()
_PADDING = codecs.BOM_UTF8 + b"\x1a\0 \t\r\n"


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """The file's text, without a byte-order mark or outer spaces.

    It stays in bytes, as one emoji would make a str four times the size. Only names can be in a
    legacy code page, and they are not used.
    """
    with open(os.path.expanduser(path), "rb") as file:
        data = file.read(_MOST_BYTES + 1)
    if len(data) > _MOST_BYTES:
        raise ValueError(f"it is over the limit of {_MOST_BYTES // 10**6} MB")
    encoding = json.detect_encoding(data)
    if not encoding.startswith("utf-8"):
        data = data.decode(encoding, "replace").encode()
    return data.replace(_NO_BREAK_SPACE, b" ").strip(_PADDING)


def parse_xmodel(data: bytes) -> Table:
    """A custom model's width and pixels."""
    from . import xmodel

    return xmodel.parse(data, MOST_CELLS)


def warn(message: str) -> None:
    """Tell the user, at the line that called ``Map.from_file``."""
    warnings.warn(message, RuntimeWarning, stacklevel=4)
