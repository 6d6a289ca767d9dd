"""What stands between a strip and a Pi 5's PIO. The doctor and the backend both ask here."""

from __future__ import annotations

import errno
import os
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from .._chip import Chip
from .._waveform.lanes import MOST_LANES, lane_problem
from .._waveform.pio_program import Program, assemble
from .._waveform.pio_words import words_per_pixel
from .pio_device import CLOCK_HZ, LAST_GPIO, NODE, STATE_MACHINES, Device

_MOST_WORDS = 65532 // 4  # a transfer's length has 16 bits
_LONGEST_FRAME_NS = 0.95e9  # older drivers give up on a transfer after a second

_MISSING_FIX = (
    "update the kernel and the bootloader ('sudo apt full-upgrade', 'sudo rpi-eeprom-update -a') "
    f"and reboot; in a container, pass it in with '--device {NODE}'"
)
_PERMISSION_FIX = (
    "join the group that owns it ('sudo usermod -aG gpio $USER') and log in again; if that is "
    'root, first add the udev rule SUBSYSTEM=="*-pio", GROUP="gpio", MODE="0660" and reboot'
)
_BUSY_FIX = (
    f"deinit another strip, stop a program that holds one ('sudo fuser -v {NODE}') or remove an "
    "overlay that uses PIO; lanes drive up to 8 strips from one state machine"
)


class _Finding(NamedTuple):
    what: str
    fix: str
    errno: int | None = None  # if the machine is at fault, and not the request


def _length(program: Program, lanes: int, chip: Chip, size: int) -> _Finding | None:
    bpp = len(chip.order)
    pixels = size // bpp // lanes
    pixel_ns = 8 * bpp * program.timing.period_ns
    most = min(_MOST_WORDS // words_per_pixel(bpp, lanes), int(_LONGEST_FRAME_NS / pixel_ns))
    if pixels <= most:
        return None
    each = " a lane" if lanes > 1 else ""
    more = "more lanes or " if 1 < lanes < MOST_LANES else ""
    return _Finding(
        f"{pixels} pixels{each} are too long a frame: {NODE} sends at most {most}{each} "
        "without a pause",
        f"divide the pixels among {more}several strips",
    )


def _access(root: Path) -> _Finding | None:
    path = root / NODE.lstrip("/")
    if not path.exists():
        return _Finding(f"{NODE} does not exist", _MISSING_FIX, errno.ENOENT)
    if not os.access(path, os.R_OK | os.W_OK):
        return _Finding(f"no permission to write {NODE}", _PERMISSION_FIX, errno.EACCES)
    return None


def _room(root: Path, program: Program) -> _Finding | None:
    # These two questions change nothing. If they go unanswered, opening a strip will tell.
    with suppress(OSError, ImportError), closing(Device(root)) as device:
        if device.all_claimed():
            what = f"all {STATE_MACHINES} PIO state machines are in use"
            return _Finding(what, _BUSY_FIX, errno.EBUSY)
        if not device.has_room(program):
            what = "PIO's instruction memory, which holds three different timings, is full"
            return _Finding(what, _BUSY_FIX, errno.EBUSY)
    return None


def _findings(
    root: Path, gpios: Sequence[int], chip: Chip, size: int, invert: bool
) -> list[_Finding | None]:
    access = _access(root)
    problem = lane_problem(gpios, LAST_GPIO, chip, size)
    if problem:
        return [_Finding(*problem), access]
    try:
        program = assemble(chip, size, CLOCK_HZ, invert, len(gpios))
    except ValueError as error:
        what, _, fix = str(error).rpartition(": ")
        return [_Finding(what, fix), access]
    length = _length(program, len(gpios), chip, size)
    return [length, access] if length or access else [_room(root, program)]


def problems(root: Path, gpios: Sequence[int], chip: Chip, size: int) -> list[tuple[str, str]]:
    """Each reason why frames of ``size`` bytes cannot leave on ``gpios``, with its fix."""
    return [(each.what, each.fix) for each in _findings(root, gpios, chip, size, False) if each]


def check(root: Path, gpios: Sequence[int], chip: Chip, size: int, invert: bool) -> None:
    """Raise the first of the problems."""
    first = next(filter(None, _findings(root, gpios, chip, size, invert)), None)
    if first:
        message = f"{first.what}: {first.fix}"
        raise OSError(first.errno, message) if first.errno else ValueError(message)
