"""The outputs "spi" and "spidev": the node, the transfer's length and the clock."""

from __future__ import annotations

import os
from collections.abc import Iterator

from .._linux import clocks, nodes
from .._linux.gpio import spi_bus, spi_pins
from .._linux.system import System
from .._linux.transfer import STOCK_BUFSIZ, length_problem
from .._waveform.solver import timing
from .._waveform.spi_symbols import transfer_bytes
from ..backends._spi_named import pin_names
from ..chips import Chip
from .clock import core_clock, how_to_fix_at, how_to_measure
from .finding import NOTE, OK, PROBLEM, WARNING, Finding, refusal, widths
from .overlays import holders, switches_on, unknown

SPI0 = "/dev/spidev0.0"
_USE_SPI0 = f"use {SPI0}, on GPIO10"


def _missing(system: System, path: str, bus: int | None) -> Finding:
    config, found = system.config, nodes.nodes(system.root)
    text = f"{path or '/dev/spidev*'} does not exist"
    text += f"; there are {', '.join(found)}" if found else ", so SPI is not enabled"
    if system.in_container:
        text = f"{path or '/dev/spidev*'} does not exist in this container"
        return Finding(PROBLEM, text, nodes.container_fix(path or "/dev/spidevB.D"))
    if not system.pi:
        other = "name the one on your MOSI pin, or " if found else ""
        return Finding(PROBLEM, text, other + nodes.ENABLE_FIX)
    if bus not in spi_pins(system.pi) or not path.endswith(".0"):
        return Finding(PROBLEM, text, _USE_SPI0)
    assert bus is not None
    if switches_on(system, bus):
        text = f"SPI{bus} is on in {config.path}, but {path} does not exist yet"
        suspects = " or ".join(unknown(system))
        fix = f"reboot; if this stays, {suspects} may have taken it" if suspects else "reboot"
        return Finding(PROBLEM, text, fix)
    edit = config.how_to_add(f"dtoverlay=spi{bus}-1cs") if bus else config.how_to_set("spi", "on")
    return Finding(PROBLEM, text, edit + ", and reboot")


def _dma(system: System, bus: int) -> Iterator[Finding]:
    if system.pi < 5 and bus in (1, 2):
        text = "SPI1 and SPI2 have no DMA on this Pi, so their frames have gaps"
        yield Finding(PROBLEM, text, _USE_SPI0)
    elif system.pi == 4 and bus > 2:
        channels = f"/sys/class/spi_master/spi{bus}/of_node/dmas"
        if not system.path(channels).exists():
            text = f"the stock device tree gives SPI{bus} no DMA, so its frames may have gaps"
            yield Finding(WARNING, text, f"it has DMA only if {channels} exists; or {_USE_SPI0}")


def node(system: System, path: str) -> Iterator[Finding]:
    """Whether a node is there, fit for LEDs and free."""
    flash = nodes.flash_problem(system.path(path), system.root)
    if flash:
        yield refusal(flash)
        return
    bus = nodes.bus_number(system.path(path), system.root)
    held: list[Finding] = []
    if bus is not None and bus in spi_pins(system.pi):
        held += holders(system, [spi_pins(system.pi)[bus][1]], f"SPI{bus}")
        yield from _dma(system, bus)
    yield from held
    if not system.path(path).exists():
        if all(finding.level != PROBLEM for finding in held):  # an overlay takes the node away
            yield _missing(system, path, bus)
    elif bus is None:
        listing = nodes.device_list(system.root)
        yield Finding(PROBLEM, f"{path} is not a spidev node", f"name one; {listing}")
    elif not system.may_write(path):
        yield Finding(PROBLEM, f"no permission to write {path}", nodes.PERMISSION_FIX)
    else:
        yield Finding(OK, f"SPI is enabled: {path}")


def _any_node(system: System) -> Iterator[Finding]:
    found = nodes.nodes(system.root)
    if not found:
        yield _missing(system, "", None)
        return
    yield Finding(
        NOTE,
        f"SPI nodes: {', '.join(found)}. One may be the boot flash, so none is ever guessed",
        "find the one on the header's MOSI pin, and name it: spidev:/dev/spidevB.D",
    )
    if not any(system.may_write(each) for each in found):
        yield Finding(PROBLEM, f"no permission to write {' or '.join(found)}", nodes.PERMISSION_FIX)


def blinka_node(system: System, argument: str) -> str:
    """The node that "spi:" and ``argument`` opens; empty if only Blinka can tell."""
    names = pin_names(argument)
    if not system.pi:
        return ""
    return f"/dev/spidev{spi_bus(system.pi, *names)}.0" if names else SPI0


def spi(system: System, path: str, chip: Chip, pixels: int, split: str) -> Iterator[Finding]:
    """``split`` is the level for a frame that only Blinka would split; empty without Blinka."""
    yield from node(system, path) if path else _any_node(system)
    allwinner = nodes.is_allwinner(system.root)
    choice = clocks.choose(chip, None, allwinner)
    needed = transfer_bytes(chip, choice, pixels * len(chip.order), 1)
    kernel = nodes.kernel_bufsiz(system.root) or STOCK_BUFSIZ
    setting = os.environ.get("SPI_BUFSIZE", "").strip()
    chunk = int(setting) if setting.isdecimal() else STOCK_BUFSIZ
    problem = length_problem(system.root, pixels, needed, kernel, chunk if split else None)
    if problem:
        too_long = length_problem(system.root, pixels, needed, kernel, None)
        yield refusal(problem, PROBLEM if too_long else split)
    else:
        limits = f"bufsiz is {kernel}" + (f" and Blinka's chunk {chunk}" if split else "")
        yield Finding(OK, f"{pixels} pixels need {needed} bytes a transfer; {limits}")

    route, rate = "SPI, if it runs at the clock asked for,", float(choice.request)
    fix = f"run {how_to_measure(path)}, which finds a frequency= that works"
    if system.pi:
        yield from core_clock(system, path)
        fix = how_to_fix_at(system, system.stock_core_mhz())
    if system.pi or allwinner:
        source = system.core_mhz()[0] * 1_000_000 if system.pi else clocks.ALLWINNER_SOURCE_HZ
        rate = clocks.real_rate(source, choice.request)
        route = f"SPI at {rate / 1e6:.3f} MHz"
    yield widths(route, chip, timing(choice.symbol, rate, 0), PROBLEM, fix)
    if not system.pi:
        yield Finding(
            NOTE, f"Linux cannot report the real SPI clock: {how_to_measure(path)} measures it"
        )
