"""Changing files on a small drive: each whole, and all of them or none."""

from __future__ import annotations

import contextlib
import errno
import os
import shutil
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path, PurePosixPath
from typing import Optional

#: A path in ``lib``, and what that file is to hold; None removes it.
Change = tuple[str, Optional[bytes]]

_STAGE = "ws28xx_hal.tmp"


def _rounded(size: int, block: int) -> int:
    return -(-size // block) * block


def _folders(names: Iterable[str], block: int) -> int:
    """The room that the folders of these files take on a FAT drive."""
    entries: Counter[PurePosixPath] = Counter()
    paths = {each for name in map(PurePosixPath, names) for each in [name] + list(name.parents)}
    for path in paths:
        if len(path.parts) > 1:  # one entry, and another for every 13 letters of its long name
            entries[path.parent] += 1 + -(-len(path.name) // 13)
    return sum(_rounded(32 * (2 + count), block) for count in entries.values())


def footprint(files: dict[str, bytes], block: int = 512) -> int:
    """The bytes that ``files`` take on a FAT drive, in whole blocks and with their folders."""
    return sum(_rounded(len(data), block) for data in files.values()) + _folders(files, block)


def _read(path: Path) -> bytes | None:
    return path.read_bytes() if path.is_file() else None


def _room(lib: Path, changes: Sequence[Change], block: int) -> tuple[int, int]:
    """The free space that it takes to write every file first, and to go one file at a time."""
    written = {f"{_STAGE}/{at}.part": data for at, (_, data) in enumerate(changes) if data}
    homeless = [name for name, data in changes if data and not (lib / name).parent.exists()]
    folders = _folders(homeless, block) + 2 * block  # and lib, or a folder there, may grow
    sizes = {name: _rounded(len(_read(lib / name) or b""), block) for name, _ in changes}
    used = peak = 0
    for name, data in changes:
        size = _rounded(len(data or b""), block)
        peak = max(peak, used + size)
        used, sizes[name] = used + size - sizes[name], size
    ample = footprint(written, block) + folders
    return ample, min(ample, peak + block + folders)


def _stage(lib: Path, number: int, data: bytes) -> Path:
    path = lib / _STAGE / f"{number}.part"
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(path, "wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    return path


def _clear_stage(lib: Path) -> None:
    with contextlib.suppress(OSError):
        for path in list((lib / _STAGE).glob("*.part")):
            if path.stem.isdigit():
                path.unlink()
        (lib / _STAGE).rmdir()


def _remove_empty_folders(lib: Path, name: str) -> None:
    with contextlib.suppress(OSError):  # at the first folder that still holds something
        for folder in list(Path(name).parents)[:-1]:
            (lib / folder).rmdir()


def _make(lib: Path, change: Change, staged: Path | None = None) -> None:
    name, data = change
    path = lib / name
    if data is not None:
        path.parent.mkdir(parents=True, exist_ok=True)
        os.replace(staged or _stage(lib, 0, data), path)
        return
    path.unlink(missing_ok=True)
    _remove_empty_folders(lib, name)


def _undo(lib: Path, before: list[Change], device: int) -> bool:
    """Put back what the files held, and say whether that worked."""
    _clear_stage(lib)
    try:
        if before and lib.parent.stat().st_dev != device:  # unplugged: this is the computer's disk
            return False
        for name, data in reversed(before):
            if _read(lib / name) != data:
                _make(lib, (name, data))
            elif data is None:  # its folder may have been made
                _remove_empty_folders(lib, name)
    except OSError:
        return False
    return True


def _failure(drive: Path, error: OSError, undone: bool) -> OSError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        cause, fix = "it is full", "delete some files, and empty its bin"
    elif error.errno in (errno.EROFS, errno.EACCES, errno.EPERM):  # Windows gives the second
        cause = "it is read-only"
        fix = "reset the board, with no storage.remount() in boot.py, and check who may write there"
    else:
        cause, fix = error.strerror or str(error), "check the cable"
    state = "nothing was changed" if undone else "the copy is incomplete until you install again"
    return OSError(error.errno, f"cannot write to {drive} ({cause}), so {state}: {fix}")


def apply(lib: Path, changes: Sequence[Change], advice: str) -> None:
    """Make the changes in order. ``advice`` is for the user, should there be too little room."""
    drive, had_lib, device = lib.parent, lib.exists(), lib.parent.stat().st_dev
    if changes and not os.access(lib if had_lib else drive, os.W_OK):
        raise _failure(drive, OSError(errno.EROFS, "read-only"), undone=True)
    _clear_stage(lib)
    block = os.statvfs(drive).f_frsize if hasattr(os, "statvfs") else 512
    (ample, needed), free = _room(lib, changes, block), shutil.disk_usage(drive).free
    if changes and needed > free:
        raise OSError(
            errno.ENOSPC,
            f"{drive} is too full: the install needs {-(-needed // 1024)} kB free on the drive, "
            f"which has {free // 1024} kB. Delete some files and empty its bin{advice}",
        )
    before: list[Change] = []
    try:
        # Writing everything first leaves a pulled cable only the renames to cut into.
        staged = [
            _stage(lib, at, data) if data is not None and ample <= free else None
            for at, (_, data) in enumerate(changes)
        ]
        for change, path in zip(changes, staged):
            before.append((change[0], _read(lib / change[0])))
            _make(lib, change, path)
    except BaseException as error:
        undone = _undo(lib, before, device)
        if isinstance(error, OSError):
            raise _failure(drive, error, undone) from error
        raise
    finally:
        _clear_stage(lib)
        with contextlib.suppress(OSError):
            if not had_lib:
                lib.rmdir()  # only if it is still empty
    for folder in {lib} | {(lib / name).parent for name, _ in changes}:
        with contextlib.suppress(OSError):  # Windows cannot open a folder, and needs no such push
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)
