"""What the terminal output needs to know of CPython's console."""

from __future__ import annotations

import os
from shutil import get_terminal_size

#: A stream with no ``isatty`` is some object of the user's, and gets plain text.
ASSUME_TERMINAL = False


def getenv(name: str) -> str | None:
    """An environment variable."""
    return os.getenv(name)


def window() -> tuple[int, int]:
    """Columns and rows."""
    columns, rows = get_terminal_size()
    return columns or 80, rows or 24
