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
    "_power/",
    "_views/",
    "_waveform/",
    "backends/",
)

#: The files among those that only CPython loads.
CPYTHON_ONLY = (
    "__main__.py",
    "pi5neo.py",
    "_bytes/bulk.py",
    "_input/arrays.py",
    "_input/labels.py",
    "_input/options.py",
    "_waveform/pio_words.py",
    "_waveform/spi_tables.py",
    "backends/gif.py",
    "backends/spidev.py",
    "backends/web.py",
)

#: The full edition's files that the small edition uses as they are.
SHARED = (
    "chips.py",
    "_chip.py",
    "_currents.py",
    "_datasheets.py",
    "_board/pins.py",
    "_input/buffers.py",
    "_input/checks.py",
    "_input/colors.py",
    "_input/settings.py",
    "_input/units.py",
)

_SMALL = PACKAGE / "_small"
_LEFT_OUT = _SMALL / "_left_out.py"


def _sources(folder: Path) -> dict[str, Path]:
    return {path.relative_to(folder).as_posix(): path for path in sorted(folder.rglob("*.py"))}


def full_edition() -> dict[str, Path]:
    """The source of each file, by its path in the board's copy of the package."""
    return {
        name: path
        for name, path in _sources(PACKAGE).items()
        if ("/" not in name or name.startswith(BOARD_FOLDERS)) and name not in CPYTHON_ONLY
    }


def small_edition() -> dict[str, Path]:
    """As :func:`full_edition`. In place of what it leaves out stands a file that says so."""
    public = [name for name in full_edition() if not name.startswith("_") and "/_" not in name]
    files = dict.fromkeys(public + ["_input/chip_fields.py"], _LEFT_OUT)
    files.update({name: PACKAGE / name for name in SHARED})
    files.update({name: path for name, path in _sources(_SMALL).items() if path != _LEFT_OUT})
    return files
