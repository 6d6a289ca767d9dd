"""``ws28xx doctor``: why the LEDs may not light here, found by reading alone."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator

from .._linux import nodes
from .._linux import system as installed
from .._linux.system import System
from ..backends._choose import backend_for
from ..backends._named import parse_output
from ..chips import Chip
from . import packages, spi
from .bitbang import bitbang
from .finding import NOTE, OK, WARNING, refusal
from .finding import PROBLEM as PROBLEM
from .finding import Finding as Finding
from .overlays import MAY_HOLD
from .writer import neopixel_write

_BRIDGES = {"spi": "BLINKA_FT232H", "neopixel_write": "BLINKA_U2IF"}


def _routes(system: System) -> str:
    routes = ["spidev:" + node for node in nodes.nodes(system.root)[:4]]
    if system.pi:
        routes = ["spi", "spidev:" + spi.SPI0, "neopixel_write:D18"]
        routes += ["bitbang:D18"] if system.pi == 5 else []
    elif system.model and not routes:
        routes = ["spidev, once it is enabled"]
    return ", ".join(
        routes + ["ddp:HOST", "sacn:HOST", "artnet:HOST", "terminal", "web", "gif:FILE", "mock"]
    )


def _config(system: System) -> Iterator[Finding]:
    config = system.config
    for doubt in config.doubts:
        yield Finding(WARNING, *doubt)
    for line, section in config.undecided:
        if re.match("dtoverlay|dtparam|include", line):
            text = f"{line} is left out, as it applies only if {section} held at boot"
            yield Finding(WARNING, text, "'sudo vclog -m' shows what the firmware loaded")
    if system.pi and not config.found:
        fix = "mount the boot partition, or run with the right to read it"
        if system.in_container:
            fix = "start the container with --volume /boot/firmware:/boot/firmware:ro"
        yield Finding(WARNING, "cannot read config.txt, so default settings are assumed", fix)


def _output(system: System, output: str, chip: Chip, pixels: int) -> Iterator[Finding]:
    """Raises ValueError where a Strip would, for text that names no pin, bus or host."""
    name, argument = parse_output(output)
    if name in _BRIDGES:
        yield from packages.blinka(system)
    if os.environ.get(_BRIDGES.get(name, "")):
        yield Finding(NOTE, f"{_BRIDGES[name]} is set, and a USB bridge is not examined")
    elif name == "spi":
        path = spi.blinka_node(system, argument)
        if not path:
            text = "only Blinka knows whether this board has that bus, and which node it is"
            yield Finding(WARNING, text, "try it with 'ws28xx check', or name the node")
        yield from spi.spi(system, path, chip, pixels, PROBLEM)
    elif name == "spidev":
        if not argument:
            fix = f"name it, as in 'spidev:{spi.SPI0}'; {nodes.device_list(system.root)}"
            yield Finding(PROBLEM, "no SPI device is named, and none is ever guessed", fix)
        yield from spi.spi(system, nodes.node_path(argument), chip, pixels, "")
    elif name == "neopixel_write":
        yield from neopixel_write(system, argument, chip, pixels)
    elif name == "bitbang":
        yield from bitbang(system, argument, chip, pixels)
    elif name == "gif" and not installed.has_module("PIL"):
        yield Finding(PROBLEM, "the gif output needs Pillow", "pip install 'ws28xx-hal[gif]'")
    else:
        backend_for(output)  # this judges the text, and opens nothing
        yield Finding(OK, f"the {name} output needs nothing of this machine's hardware")


def _as_warnings(findings: Iterable[Finding]) -> Iterator[Finding]:
    return (each._replace(level=WARNING) if each.level == PROBLEM else each for each in findings)


def _usual_outputs(system: System, chip: Chip, pixels: int) -> Iterator[Finding]:
    yield from _as_warnings(packages.blinka(system))
    yield from spi.spi(system, spi.SPI0 if system.pi else "", chip, pixels, WARNING)
    if system.pi:
        yield from _as_warnings(neopixel_write(system, "D18", chip, pixels))


def _each_doubt_once(findings: Iterable[Finding]) -> Iterator[Finding]:
    """What is not known of an overlay is the same for every output."""
    said = set()
    for finding in findings:
        cause = finding.text.partition(MAY_HOLD)[0]
        if cause not in said:
            said.add(cause)
            yield finding


def examine(system: System, output: str | None, chip: Chip, pixels: int) -> Iterator[Finding]:
    """Findings on one output; or, with none named, on SPI and as warnings on the other routes."""
    if output is not None:
        parse_output(output)
    where = ", seen from a container" if system.in_container and system.model else ""
    yield Finding(NOTE, f"Board: {system.model or 'not a single-board computer'}{where}")
    yield Finding(NOTE, f"Outputs for it: {_routes(system)}")
    yield from _config(system)
    if output is not None:
        try:
            yield from _output(system, output, chip, pixels)
        except ValueError as error:
            yield refusal(error)
    elif system.model or nodes.nodes(system.root):
        yield from _each_doubt_once(_usual_outputs(system, chip, pixels))
