"""The twins that read a shape's file."""

from __future__ import annotations

from array import array
from os import PathLike
from typing import Protocol

#: A shape's width, and each place's pixel row by row, negative for a gap.
Table = tuple[int, "array[int]"]


class MapFiles(Protocol):
    """The module."""

    MOST_CELLS: int  #: The most places that a shape may have.

    def read_bytes(self, path: str | PathLike[str]) -> bytes:
        """The file's text, in an encoding that extends ASCII, without outer spaces."""

    def parse_xmodel(self, data: bytes) -> Table:
        """An xLights custom model."""

    def warn(self, message: str) -> None:
        """Tell the user."""
