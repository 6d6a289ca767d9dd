"""Which Raspberry Pi this is, also from inside a container, which hides the device tree."""

from __future__ import annotations

import re
from pathlib import Path

# Part of the model's name: its SoC's generation, and the config.txt sections that it reads.
_MODELS = (
    ("Pi 500", 5, ["pi5", "pi500"]),
    ("Pi 5", 5, ["pi5"]),
    ("Module 5", 5, ["pi5", "cm5"]),
    ("Pi 400", 4, ["pi4", "pi400"]),
    ("Pi 4", 4, ["pi4"]),
    ("Module 4S", 4, ["pi4", "cm4s"]),
    ("Module 4", 4, ["pi4", "cm4"]),
    ("Module 3 Plus", 3, ["pi3", "pi3+", "cm3+"]),
    ("Module 3", 3, ["pi3", "cm3"]),
    ("Pi 3 .*Plus", 3, ["pi3", "pi3+"]),
    ("Pi 3", 3, ["pi3"]),
    ("Zero 2", 3, ["pi0", "pi0w", "pi02"]),
    ("Zero W", 3, ["pi0", "pi0w"]),  # a first-generation SoC, but clocked as a Pi 3 is
    ("Zero", 3, ["pi0"]),
    ("Pi 2", 2, ["pi2"]),
    ("Module", 1, ["pi1", "cm1"]),
    ("", 1, ["pi1"]),
)


def read(root: Path, name: str) -> bytes:
    """A system file's bytes; empty if it cannot be read."""
    try:
        return (root / name.lstrip("/")).read_bytes()
    except OSError:
        return b""


def text(root: Path, name: str) -> str:
    return read(root, name).decode(errors="replace").strip("\0 \n")


def _cpuinfo(root: Path, field: str) -> str:
    match = re.search("^" + field + r"\s*: (.*)$", text(root, "proc/cpuinfo"), re.MULTILINE)
    return match[1] if match else ""


def model(root: Path) -> str:
    """The name of the board, of any make; empty on a PC."""
    return (
        text(root, "proc/device-tree/model")
        or text(root, "sys/firmware/devicetree/base/model")
        or _cpuinfo(root, "Model")
    )


def family(name: str) -> tuple[int, list[str]]:
    """A model's generation, or 0 if it is no Pi, and the config.txt sections that it reads."""
    if "Raspberry Pi" in name:
        for pattern, number, sections in _MODELS:
            if re.search(pattern, name):
                return number, list(sections)
    return 0, []


def generation(root: Path) -> int:
    return family(model(root))[0]


def revision(root: Path) -> int | None:
    """The board's revision code."""
    code = read(root, "proc/device-tree/system/linux,revision").hex() or _cpuinfo(root, "Revision")
    return int(code, 16) if re.fullmatch("[0-9a-f]+", code) else None


def serial(root: Path) -> str:
    return text(root, "proc/device-tree/serial-number") or _cpuinfo(root, "Serial")


def in_container(root: Path) -> bool:
    marks = (".dockerenv", "run/.containerenv", "run/systemd/container")
    hidden = bool(generation(root)) and not any(
        (root / tree).exists() for tree in ("proc/device-tree", "sys/firmware/devicetree")
    )
    return hidden or any((root / mark).exists() for mark in marks)


def boot_file(root: Path, name: str) -> str:
    """Where config.txt or cmdline.txt is. Newer systems leave a notice at the older place."""
    newer, older = "/boot/firmware/" + name, "/boot/" + name
    return older if (root / older[1:]).is_file() and not (root / newer[1:]).is_file() else newer


def next_boot_argument(root: Path, name: str) -> str:
    """The value that cmdline.txt gives a kernel argument. Only its first line counts."""
    line = text(root, boot_file(root, "cmdline.txt")).split("\n")[0]
    values = re.findall(r"(?<!\S)" + re.escape(name) + r"=(\S+)", line)
    return values[-1] if values else ""
