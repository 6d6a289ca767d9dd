"""Telling the files that an install wrote from the user's own, by name and content together."""

from __future__ import annotations

import contextlib
import zlib
from pathlib import Path

FOLDER = "ws28xx_hal"
RECORD = FOLDER + "/install.rec"
_HEADER = b"ws28xx record 1\n"  # then a CRC-32 for each file, of its path in lib and its content

# The first release kept no record, so this one stands in for it. It marks each module as Python 3.9
# to 3.13 wrote it, and as the mpy-cross of CircuitPython 9.2.9 and 10.2.1 compiled it.
_FIRST_RELEASE = b"""
00b79783 05999be2 060b3b14 0743bbb3 086c1109 086d83e9 0b11ab88 0f7a267f 102688ca 159b8be5 169871d4
1c3de137 1fa29dba 218abd30 22d2c56d 230ad0da 273bf375 2d8cef54 3278e60f 33b6186b 350c9296 36d60dd1
3a945f55 3d55cfb5 3e8e6f81 41d45cbd 420b43b0 433b8fb1 44e36ab2 47bcf121 4a8315cd 4aff1604 4b2b3148
4f5be724 4fe87fd1 532b21c9 55b2a55a 58758e82 5a242b79 5b2ceb59 5e5b0c7c 62fcb980 6abd9153 6d006823
71090863 718c1471 74b3a749 74fa45de 77e4d974 7d861eec 7dc57603 7ecca4a0 7fd3b4bf 81674b0a 85b88012
897eafff 8dc427a0 935f12b2 9b86099e 9c8b65dc 9e515465 a5e7fb12 aa55c4cb aab5f0fe ab734b8b af901174
b0a420db b2525465 b4b9b3f1 b63de720 b7db1209 bb547b64 bb6ca005 bcb81801 bd008099 bf0ed68d c68f5575
c8c322ce cb5f7cd1 cb9be47c cda24269 ce7b8db6 d128b806 d67a505f d835e7c6 d864980b da2455b5 dabb08a4
dbc9b0fb dc1579ef dc3eed6d dd877e11 ddf15db4 df4008a0 dfdbc510 e1cd0cff e6ee5e55 e73f1cc2 e9ab8b5c
ed65591d fb70afa6 fc442c20 fd8ee644 fdd081ca ff9a5948
"""


def _mark(name: str, data: bytes) -> bytes:
    return b"%08x" % zlib.crc32(name.encode() + b"\0" + data)


def record(*copies: dict[str, bytes]) -> bytes:
    """A record that owns up to every file of ``copies``."""
    marks = {_mark(name, data) for files in copies for name, data in files.items()}
    return _HEADER + b"".join(mark + b"\n" for mark in sorted(marks))


def _marks(path: Path) -> list[bytes]:
    """A record's marks. One that is damaged, or of another version, vouches for nothing."""
    with contextlib.suppress(OSError):
        words, header = path.read_bytes().removeprefix(b"\xef\xbb\xbf").split(), _HEADER.split()
        if words[: len(header)] == header:
            return words[len(header) :]
    return []


def our_files(lib: Path) -> dict[str, bytes]:
    """The modules in ``lib`` that are still as an install left them, by their paths there."""
    marks = set(_marks(lib / RECORD) + _FIRST_RELEASE.split())
    root = lib / FOLDER
    found = {}
    for path in [] if root.is_symlink() else sorted(root.rglob("*py")):
        if path.is_file() and not path.is_symlink():
            name, data = path.relative_to(lib).as_posix(), path.read_bytes()
            if _mark(name, data) in marks:
                found[name] = data
    return found
