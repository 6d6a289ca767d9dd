"""``ws28xx install``: what to put on a drive, what to take off it, and what to tell the user."""

from __future__ import annotations

import shutil
from itertools import count
from pathlib import Path, PurePosixPath

from .changes import Change, apply, footprint
from .drives import compiler_advice, has_board, top_of
from .manifest import PACKAGE
from .modules import board_files
from .record import FOLDER, RECORD, our_files, record

_SMALL_DRIVE = 128 * 1024


def _in_the_way(lib: Path, new: dict[str, bytes], ours: dict[str, bytes]) -> dict[str, str]:
    """The user's files that ``new`` would replace or be hidden by, each with a name to take."""
    aside = {}
    for name in list(new) + [RECORD]:
        path = PurePosixPath(name)
        source = path.with_suffix(".py")  # a board prefers a folder to this, and this to a .mpy
        odd = [
            each
            for each in list(path.parents)[:-1]
            if (lib / each).is_symlink() or (lib / each).is_file()
        ]
        odd += [each for each in (path, path.with_suffix("")) if (lib / each).is_dir()]
        odd += [each for each in (path, source) if (lib / each).is_symlink()]
        if odd:
            raise ValueError(f"{lib / odd[0]} is not what this command made: move it away first")
        for each in map(str, (path, source) if name in new else ()):
            if (lib / each).is_file() and each not in ours:
                if (lib / each).read_bytes() != new.get(each):
                    names = (f"{each}.bak{number or ''}" for number in count())
                    aside[each] = next(free for free in names if not (lib / free).exists())
    return aside


def _changes(
    lib: Path, new: dict[str, bytes], ours: dict[str, bytes], aside: dict[str, str]
) -> list[Change]:
    """In an order that needs little room, and that a later install can finish from any point."""
    writes = [name for name in new if new[name] != ours.get(name)]
    writes.sort(key=lambda name: len(new[name]) - len(ours.get(name, b"")))
    changes: list[Change] = [(copy, (lib / name).read_bytes()) for name, copy in aside.items()]
    changes += [(name, None) for name in list(ours) + list(aside) if name not in new]
    changes += [(name, new[name]) for name in writes]
    if not changes and (lib / RECORD).is_file() and (lib / RECORD).read_bytes() == record(new):
        return []
    return [(RECORD, record(ours, new))] + changes + [(RECORD, record(new))]


def install(drive: Path, compiler: str | None = None, minimal: bool | None = None) -> list[str]:
    """Put the library in ``drive``/lib/ws28xx_hal, and return the lines to tell the user.

    With ``minimal`` left at None, the size of the drive decides.
    """
    if not drive.is_dir():
        raise FileNotFoundError(f"{drive} is not a folder: name the board's drive, or leave it out")
    drive = top_of(drive)
    lib = drive / "lib"
    target = lib / FOLDER
    if target.resolve() == PACKAGE:
        raise ValueError(f"{target} is the library that is running: name the board's drive")
    small = minimal is None and shutil.disk_usage(drive).total <= _SMALL_DRIVE
    minimal = minimal or small
    new = {f"{FOLDER}/{name}": data for name, data in board_files(compiler, minimal).items()}
    ours = our_files(lib)
    aside = _in_the_way(lib, new, ours)
    needs_compiler = "" if compiler else compiler_advice(drive)
    advice = ", or give --minimal" * (not minimal) + ", or compile with --mpy-cross" * (
        not compiler
    )
    apply(lib, _changes(lib, new, ours, aside), f"{advice}. {needs_compiler}".strip())

    size = footprint(new | {RECORD: record(new)}) / 1024
    report = [f"Installed {len(new)} files, {size:g} kB, in {target}"]
    if minimal:
        report.append(
            f"{'The drive is small, so this' if small else 'This'} is the minimal install: Strip, "
            "the neopixel drop-in and the neopixel_write output. --full adds the rest."
        )
    report += [
        f"{lib / name} was not as an install left it, so it is kept as {Path(copy).name}"
        for name, copy in aside.items()
    ]
    if drive.name.upper().startswith("CIRCUITPY") and not has_board(drive):
        report.append(f"{drive} is a plain folder, with no board behind it: is yours plugged in?")
    return report + [needs_compiler] * bool(needs_compiler)
