"""Reading a text export in bounded pieces, in whichever encoding it was saved."""

from __future__ import annotations

import codecs
from collections.abc import Iterator
from pathlib import Path

_BLOCK_CHARACTERS = 1 << 19
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16's, with which it begins
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def encoding_of(head: bytes) -> str | None:
    """The encoding of a file that begins with ``head``, or None if it is not text."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if b"\0" not in head:
        return "utf-8-sig"
    if all(head[0::2]) and not any(head[1:16:2]):
        return "utf-16-le"
    if all(head[1::2]) and not any(head[0:16:2]):
        return "utf-16-be"
    return None


def blocks(path: Path, encoding: str) -> Iterator[str]:
    """The file as pieces of whole lines, each of which ends in a newline."""
    # Only a channel's name can hold a letter that the encoding gets wrong.
    with open(path, encoding=encoding, errors="replace") as file:
        while block := file.read(_BLOCK_CHARACTERS):
            rest = file.readline(_BLOCK_CHARACTERS)
            if len(rest) == _BLOCK_CHARACTERS:
                raise ValueError(f"it has a line of over {_BLOCK_CHARACTERS:,} characters")
            block += rest
            yield block if block.endswith("\n") else block + "\n"
