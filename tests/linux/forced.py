"""Runs a snippet on real Blinka, forced to a board, with only the kernel and native code faked.

Usage: forced.py ROOT SNIPPET. Prints what reached the fakes as JSON on its last line.
"""

import ctypes
import errno
import json
import os
import struct
import sys
from pathlib import Path
from unittest import mock

import gpiod
from adafruit_blinka.agnostic import detector
from Adafruit_PureIO import spi as pureio

from ws28xx_hal._linux import nodes as _linux_nodes

sys.path.insert(0, str(Path(__file__).parent.parent))
from ws281x_model import Driver

root = _linux_nodes.ROOT = Path(sys.argv[1])
seen = {"transfers": [], "frames": [], "inits": 0, "error": None, "descriptors": []}
faults = {"bufsiz": 1 << 20, "init": 0, "open": None}
speed = [0]
driver = Driver()


def ioctl(descriptor, request, argument, *rest):
    if request == 0x40046B04:
        (speed[0],) = struct.unpack("=I", argument)
    elif request == 0x40206B00:
        address, _, length = struct.unpack_from("=QQI", argument)
        if length > faults["bufsiz"]:
            raise OSError(errno.EMSGSIZE, "Message too long")
        seen["transfers"].append((ctypes.string_at(address, length).hex(), speed[0]))


def open_node(path, flags):
    if faults["open"]:
        raise OSError(faults["open"], os.strerror(faults["open"]), path)
    seen["descriptors"].append(os.open(root / path[1:], flags))
    return seen["descriptors"][-1]


pureio.ioctl = ioctl
pureio.os = mock.Mock(wraps=os, O_RDWR=os.O_RDWR, environ=os.environ, open=open_node)
pureio.os.path = mock.Mock(exists=lambda path: (root / path[1:]).exists())


def pi_5_write(gpio, buffer):
    if faults["init"]:
        seen["inits"] += 1
        raise RuntimeError("Failed to open PIO device")
    seen["frames"].append(bytes(buffer).hex())


def fake_pi(revision):
    detector.board._pi_rev_code = lambda: revision
    sys.modules["_rpi_ws281x"] = driver
    name = "adafruit_raspberry_pi5_neopixel_write"
    sys.modules[name] = mock.Mock(__name__=name, __spec__=mock.Mock(), neopixel_write=pi_5_write)
    mock.patch("adafruit_blinka.importing.check_platform_dependency").start()
    chip = mock.MagicMock()
    chip.get_info.return_value = mock.Mock(label="pinctrl-bcm2711", num_lines=54)
    gpiod.Chip = lambda path: chip
    pins = "adafruit_blinka.microcontroller.generic_linux.raspberry_pi_pin"
    mock.patch(pins + "._chip_paths", lambda: [Path("gpiochip0")]).start()


revision = {"RASPBERRY_PI_4B": "c03111", "RASPBERRY_PI_5": "d04170"}.get(detector.board.id)
if revision:
    fake_pi(revision)
else:
    gpiod.Chip = mock.MagicMock()

try:
    exec("from ws28xx_hal import Strip\n" + sys.argv[2])
except Exception as error:
    seen["error"] = f"{type(error).__name__}: {error}"
    seen["cause"] = repr(error.__cause__)
seen["inits"] += len(driver.started)
seen["frames"] += [frame.hex() for each in driver.transfers for frame in each.frames.values()]
seen["faults"] = driver.faults
seen["open"] = [each for each in seen["descriptors"] if os.path.exists(f"/proc/self/fd/{each}")]
print(json.dumps(seen))
