"""Linux's spidev nodes: finding them, and what to do when one will not open."""

from __future__ import annotations

import errno
import os
import re
from pathlib import Path

from . import pi
from .gpio import spi_pins

ROOT = Path("/")

_PI_5_FLASH_BUS = 10

ENABLE_FIX = (
    "enable SPI and reboot (Raspberry Pi: 'sudo raspi-config nonint do_spi 0'; "
    "other boards: the spidev overlay)"
)
PERMISSION_FIX = (
    "join the group that owns it ('sudo usermod -aG spi $USER' on Raspberry Pi OS) and log in "
    'again, or add the udev rule SUBSYSTEM=="spidev", GROUP="spi", MODE="0660"'
)


def kernel_bufsiz(root: Path | None = None) -> int | None:
    """The longest transfer that spidev takes, or None if that cannot be read."""
    setting = pi.text(root or ROOT, "sys/module/spidev/parameters/bufsiz")
    return int(setting) if setting.isdecimal() else None


def is_allwinner(root: Path | None = None) -> bool:
    return b"allwinner," in pi.read(root or ROOT, "proc/device-tree/compatible")


def bus_number(path: str | Path, root: Path | None = None) -> int | None:
    """The bus behind a node, even one that a link or a container has renamed."""
    names = [os.path.realpath(path)]
    if Path(path).is_char_device():
        device = os.stat(path).st_rdev
        entry = (root or ROOT) / f"sys/dev/char/{os.major(device)}:{os.minor(device)}"
        names.insert(0, os.path.realpath(entry))
    for name in names:
        match = re.search(r"spidev(\d+)\.\d+$", name)
        if match:
            return int(match[1])
    return None


def flash_problem(path: str | Path, root: Path | None = None) -> str:
    """Why a node must not be written to, with the fix; empty if nothing speaks against it."""
    if bus_number(path, root) == _PI_5_FLASH_BUS and pi.generation(root or ROOT) == 5:
        return (
            f"{Path(path).name} is SPI bus {_PI_5_FLASH_BUS}, the flash chip that a Pi 5 boots "
            "from: use /dev/spidev0.0, on GPIO10"
        )
    return ""


def signal(path: str) -> str:
    """A name for the wire that a node drives. All the nodes of a bus share its MOSI."""
    bus = bus_number(path)
    if bus is None:
        return os.path.realpath(path)
    pins = spi_pins(pi.generation(ROOT)).get(bus)
    return f"GPIO{pins[1]}" if pins else f"SPI bus {bus}"


def nodes(root: Path | None = None) -> list[str]:
    """The nodes that could have LEDs on them."""
    found = ((root or ROOT) / "dev").glob("spidev*")
    return sorted("/dev/" + node.name for node in found if not flash_problem(node, root))


def device_list(root: Path | None = None) -> str:
    return "this machine has " + (", ".join(nodes(root)) or "no spidev nodes for LEDs")


def container_fix(path: str) -> str:
    return f"enable it on the host, and start the container with --device {path}"


def node_path(text: str) -> str:
    """A node's path from its usual spellings: "0.0", "spidev0.0", "/DEV/SPIDEV0.0"."""
    match = re.fullmatch(r"(?:(?:/?dev/)?spidev)?(\d+\.\d+)", "".join(text.lower().split()))
    return "/dev/spidev" + match[1] if match else text


def open_error(error: OSError, path: str) -> OSError:
    """An error from opening a node, with its fix."""
    if isinstance(error, PermissionError):
        return PermissionError(error.errno, f"no permission to write {path}: {PERMISSION_FIX}")
    if error.errno in (None, errno.ENOENT):  # PureIO's "does not exist" has no errno
        fix = container_fix(path) if pi.in_container(ROOT) else ENABLE_FIX
        return FileNotFoundError(errno.ENOENT, f"{path} does not exist ({device_list()}): {fix}")
    return OSError(error.errno, f"cannot open {path} ({error.strerror}); {device_list()}")
