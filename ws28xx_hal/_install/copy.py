"""``ws28xx install``: what to put on a drive, what to take off it, and what to tell the user."""

from __future__ import annotations

import os
import shutil
from itertools import count
from pathlib import Path, PurePosixPath

from .changes import Change, apply, footprint
from .drives import compiler_advice, has_board, samd21_version, top_of
from .manifest import PACKAGE
from .modules import board_files
from .record import FOLDER, RECORD, our_files, record

_SMALL_DRIVE = 128 * 1024


def _goes_with(folder: Path, ours: set[Path]) -> bool:
    """Whether nothing is left of ``folder`` once our files are removed."""
    inside = list(folder.iterdir())
    return bool(inside) and all(
        path in ours or (path.is_dir() and not path.is_symlink() and _goes_with(path, ours))
        for path in inside
    )


def _refuse_obstacles(lib: Path, new: dict[str, bytes], ours: dict[str, bytes]) -> None:
    """Raise for a link, a file in place of a folder, or a folder that would hide a module."""
    our_paths = {lib / name for name in ours}
    for name in list(new) + [RECORD]:
        path = lib / name
        folders = [lib / each for each in list(PurePosixPath(name).parents)[:-1]]
        odd = [each for each in folders + [path, path.with_suffix(".py")] if each.is_symlink()]
        odd += [each for each in folders if each.is_file()]
        odd += [
            each
            for each in (path, path.with_suffix(""))  # a board prefers a folder to a file
            if each.is_dir() and not _goes_with(each, our_paths)
        ]
        if odd:
            raise ValueError(
                f"{odd[0]} is in the way, and not as an install left it: move it away first"
            )


def _to_set_aside(lib: Path, new: dict[str, bytes], ours: dict[str, bytes]) -> dict[str, str]:
    """The user's files that ``new`` would replace or be hidden by, each with a name to take."""
    aside = {}
    for name in new:
        for each in (name, str(PurePosixPath(name).with_suffix(".py"))):  # a .py hides a .mpy
            path = lib / each
            if path.is_file() and each not in ours and path.read_bytes() != new.get(each):
                names = (f"{each}.bak{number or ''}" for number in count())
                aside[each] = next(free for free in names if not os.path.lexists(lib / free))
    return aside


def _kept(lib: Path, new: dict[str, bytes], aside: dict[str, str]) -> list[str]:
    """What to tell the user of the files that are not ours, once the install is done."""
    lines = [
        f"{lib / name} was not as an install left it, so it is kept as {Path(copy).name}"
        for name, copy in aside.items()
    ]
    told = set(new) | set(aside.values()) | {RECORD}
    others = [
        path.relative_to(lib).as_posix()
        for path in sorted((lib / FOLDER).rglob("*"))
        if path.is_file() and not path.name.startswith(".")  # macOS leaves such files everywhere
    ]
    # The first release could leave these two, but a user's backup looks just the same.
    others += [name for name in (FOLDER + ".old", FOLDER + ".new") if (lib / name).exists()]
    others = [name for name in others if name not in told]
    if others:
        lines.append(
            f"Kept in {lib}, as no install is known to have written them: {', '.join(others)}. "
            "The library does not need them."
        )
    return lines


def _changes(
    lib: Path, new: dict[str, bytes], ours: dict[str, bytes], aside: dict[str, str]
) -> list[Change]:
    """In an order that needs little room, and that a later install can finish from any point."""
    writes = [name for name in new if new[name] != ours.get(name)]
    writes.sort(key=lambda name: len(new[name]) - len(ours.get(name, b"")))
    changes: list[Change] = [(name, None) for name in ours if name not in new]
    for name, copy in aside.items():
        changes += [(copy, (lib / name).read_bytes()), (name, None)]
    changes += [(name, new[name]) for name in writes]
    if not changes and (lib / RECORD).is_file() and (lib / RECORD).read_bytes() == record(new):
        return []
    return [(RECORD, record(ours, new))] + changes + [(RECORD, record(new))]


def install(drive: Path, compiler: str | None = None, minimal: bool | None = None) -> list[str]:
    """Put the library in ``drive``/lib/ws28xx_hal, and return the lines to tell the user.

    With ``minimal`` left at None, the board and the size of its drive decide.
    """
    if not drive.is_dir():
        raise FileNotFoundError(f"{drive} is not a folder: name the board's drive, or leave it out")
    drive = top_of(drive)
    lib = drive / "lib"
    target = lib / FOLDER
    if target.resolve() == PACKAGE:
        raise ValueError(f"{target} is the library that is running: name the board's drive")
    samd21 = samd21_version(drive)
    reason = ""
    if minimal is None:
        if samd21:
            reason = "The board is a SAMD21"
        elif shutil.disk_usage(drive).total <= _SMALL_DRIVE:
            reason = "The drive is small"
        minimal = bool(reason)

    new = {f"{FOLDER}/{name}": data for name, data in board_files(compiler, minimal).items()}
    ours = our_files(lib)
    _refuse_obstacles(lib, new, ours)
    aside = _to_set_aside(lib, new, ours)
    needs_compiler = compiler_advice(samd21) if samd21 and not compiler else ""
    ways_to_fit = "" if minimal else ", or give --minimal"
    if not compiler:
        ways_to_fit += ", or compile with --mpy-cross"
    apply(lib, _changes(lib, new, ours, aside), f"{ways_to_fit}. {needs_compiler}".strip())

    size = footprint(new | {RECORD: record(new)}) / 1024
    report = [f"Installed {len(new)} files, {size:g} kB, in {target}"]
    if minimal:
        report.append(
            (f"{reason}, so this" if reason else "This")
            + " is the small edition: Strip and the neopixel drop-in, on neopixel_write."
            + ("" if samd21 else " --full adds the rest.")
        )
    elif samd21:
        report.append("A SAMD21 has too little memory to run the full edition: give --minimal.")
    report += _kept(lib, new, aside)
    if drive.name.upper().startswith("CIRCUITPY") and not has_board(drive):
        report.append(f"{drive} is a plain folder, with no board behind it: is yours plugged in?")
    if needs_compiler:
        report.append(needs_compiler)
    return report
