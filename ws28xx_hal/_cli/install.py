"""``ws28xx install``: the library onto a board's drive."""

from __future__ import annotations

import argparse
from pathlib import Path

from .._install.copy import install
from .._install.drives import find_drive

SUMMARY = "copy the library to a CircuitPython board"
EXAMPLE = "--minimal --mpy-cross ~/mpy-cross"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("drive", nargs="?", metavar="DRIVE", help="a drive or folder (default: find CIRCUITPY)")
    add(
        "--mpy-cross",
        metavar="PATH",
        help="compile with this mpy-cross, which must be CircuitPython's",
    )
    size = parser.add_mutually_exclusive_group()
    size.add_argument(
        "--minimal",
        action="store_const",
        const=True,
        help="the small edition: Strip and the drop-in on neopixel_write "
        "(default on a SAMD21, and on a drive of up to 128 kB)",
    )
    size.add_argument(
        "--full",
        dest="minimal",
        action="store_const",
        const=False,
        help="the full edition (default otherwise)",
    )


def run(args: argparse.Namespace) -> int:
    drive = find_drive() if args.drive is None else Path(args.drive).expanduser()
    print("\n".join(install(drive, args.mpy_cross, args.minimal)))
    return 0
