"""Finding a CircuitPython board's drive, and what it says of the board."""

from __future__ import annotations

import os
import re
import string
import sys
from pathlib import Path

_MOUNTS = Path("/proc/mounts")
_PARENTS = ("/Volumes", "/media", "/run/media", "/mnt")
_LABEL = "CIRCUITPY"
_BOOT_OUT = "boot_out.txt"  # the firmware writes it at every start
_COMPILERS = "https://adafruit-circuit-python.s3.amazonaws.com/index.html?prefix=bin/mpy-cross/"


def has_board(folder: Path) -> bool:
    """False for a folder that an unclean unplugging left where the drive was mounted."""
    return os.path.ismount(os.path.realpath(folder)) or os.path.isfile(folder / _BOOT_OUT)


def top_of(folder: Path) -> Path:
    """The drive that is meant by itself, by its ``lib``, or by our folder in that."""
    path = Path(os.path.abspath(folder))
    if path.name == "ws28xx_hal" and path.parent.name == "lib":
        return path.parent.parent
    return path.parent if path.name == "lib" and not has_board(path) else folder


def samd21_version(drive: Path) -> str | None:
    """The board's version of CircuitPython if it is a SAMD21, or else None."""
    try:
        text = (drive / _BOOT_OUT).read_text("utf-8", "replace")
    except OSError:
        return None
    # The senseBox MCU is the one SAMD21 whose firmware does not name its chip.
    found = re.search(r"CircuitPython (\S+) on .* with (samd21|senseBox\b)", text, re.IGNORECASE)
    return found[1] if found else None


def compiler_advice(version: str) -> str:
    """Which mpy-cross to get for a SAMD21."""
    return (
        f"A SAMD21 has too little memory to load the library as source. {_BOOT_OUT} calls for "
        f"the mpy-cross of CircuitPython {version}: get it from {_COMPILERS} and install again "
        "with --mpy-cross PATH."
    )


def _windows_drives() -> dict[Path, str]:
    """Each drive's root and label."""
    import ctypes

    kernel32 = ctypes.windll.kernel32  # type: ignore[attr-defined, unused-ignore]
    drives = {}
    old_mode = kernel32.SetErrorMode(1)  # no "insert a disk" box for an empty card reader
    try:
        for letter in string.ascii_uppercase:
            label = ctypes.create_unicode_buffer(261)
            root = letter + ":\\"
            if kernel32.GetVolumeInformationW(root, label, len(label), None, None, None, None, 0):
                drives[Path(root)] = label.value
    finally:
        kernel32.SetErrorMode(old_mode)
    return drives


def _unix_drives() -> dict[Path, str]:
    """Each mount point, and the name that stands for its label."""
    paths: list[Path] = []
    if _MOUNTS.exists():
        for line in _MOUNTS.read_text(errors="surrogateescape").splitlines():
            escaped = line.split()[1]
            paths.append(Path(re.sub(r"\\([0-7]{3})", lambda m: chr(int(m[1], 8)), escaped)))
    for parent in _PARENTS:
        # /Volumes/NAME on macOS and /media/USER/NAME on Linux; other volumes are not searched.
        patterns = [f"{_LABEL}*"] + [f"*/{_LABEL}*"] * ("media" in parent)
        paths += [path for each in patterns for path in Path(parent).glob(each) if has_board(path)]
    return {path: path.name for path in paths}


def find_drive() -> Path:
    """The one CIRCUITPY drive that is plugged in."""
    drives = _windows_drives() if sys.platform == "win32" else _unix_drives()
    found = sorted(path for path, label in drives.items() if label.upper().startswith(_LABEL))
    if not found:
        raise FileNotFoundError(
            "no CIRCUITPY drive found: plug the board in with a data cable, "
            "or name its folder: ws28xx install DRIVE"
        )
    if len(found) > 1:
        names = ", ".join(map(str, found))
        raise ValueError(f"several boards are plugged in ({names}): ws28xx install DRIVE picks one")
    return found[0]
