"""Which of the package's files go onto a board."""

from __future__ import annotations

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent

#: The full edition is the package's top-level modules and these folders, with all that they hold.
BOARD_FOLDERS = (
    "_board/",
    "_bytes/",
    "_frame/",
    "_input/",
    "_pipeline/",
    "_pixels/",
    "_power/",
    "_views/",
    "_waveform/",
    "backends/",
)

#: The files among those that only CPython loads.
CPYTHON_ONLY = (
    "__main__.py",
    "pi5neo.py",
    "rpi_ws281x.py",
    "_bytes/bulk.py",
    "_frame/tables.py",
    "_frame/words.py",
    "_input/arrays.py",
    "_input/labels.py",
    "_input/options.py",
    "_pixels/quick.py",
    "_waveform/pio_words.py",
    "_waveform/spi_tables.py",
    "backends/gif.py",
    "backends/spidev.py",
    "backends/web.py",
)


def full_edition() -> dict[str, Path]:
    """The source of each file, by its path in the board's copy of the package."""
    sources = {path.relative_to(PACKAGE).as_posix(): path for path in sorted(PACKAGE.rglob("*.py"))}
    return {
        name: path
        for name, path in sources.items()
        if ("/" not in name or name.startswith(BOARD_FOLDERS)) and name not in CPYTHON_ONLY
    }
