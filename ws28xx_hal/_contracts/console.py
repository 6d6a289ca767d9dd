"""What the terminal output asks of both platforms' ``console`` modules, and of a stream."""

from __future__ import annotations

from typing import Protocol


class Console(Protocol):
    ASSUME_TERMINAL: bool  #: Whether a stream with no ``isatty`` counts as a terminal.

    def getenv(self, name: str) -> str | None:
        """A setting of the environment."""

    def window(self) -> tuple[int, int]:
        """Columns and rows."""


class Stream(Protocol):
    """Its ``flush``, ``isatty`` and ``encoding`` are used too, where it has them."""

    def write(self, __text: str) -> object: ...
