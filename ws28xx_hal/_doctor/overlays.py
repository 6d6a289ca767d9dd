"""The overlays and settings in config.txt that hold an output's pin, or the block that it needs."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

from .._linux import overlay_table
from .._linux.config_txt import Config, Entry
from .._linux.system import System
from .finding import NOTE, PROBLEM, WARNING, Finding

MAY_HOLD = ", so it may hold "
_NAMES_A_PIN = re.compile(r"pin2?|gpio|gpiopin|interrupt|.*_(pin|gpio)")
# Settings with which the firmware itself takes pins.
_SETTINGS = {"enable_uart": (14, 15), "enable_jtag_gpio": range(22, 28)}
_LOADED_LATER = "sys/kernel/config/device-tree/overlays"


def _taken(claims: Collection[str], gpios: Collection[int], block: str) -> str:
    """What of an output's is among ``claims``, in words; empty if nothing is."""
    taken = [f"the {block} block"] if block in claims else []
    # What switches our own SPI bus on gives the bus its pins, and so does not keep them from us.
    if block.replace("SPI", "bus") not in claims or not block.startswith("SPI"):
        taken += [f"GPIO{pin}" for pin in gpios if str(pin) in claims]
    return " and ".join(taken)


def _how_to_check(name: str, gpios: Collection[int], block: str) -> str:
    pins = ",".join(map(str, gpios))
    check = f"after a reboot and before any LED program, 'pinctrl get {pins}' should show "
    if block.startswith("SPI"):
        check += (
            f"{block}_MOSI, and 'cat /sys/bus/spi/devices/{block.lower()}.*/modalias' only spidev"
        )
    else:
        check += "'ip' or 'no', and 'gpioinfo' no user of the pin"
    if re.fullmatch(r"[\w.+-]+", name):
        check += f"; 'dtoverlay -h {name}' or its maker's notes list its pins"
    return check


def _needs(gpios: Collection[int], block: str) -> str:
    pins = " or ".join(f"GPIO{pin}" for pin in gpios)
    return pins if block == "PIO" else f"{pins} or the {block} block"


def _overlay(system: System, entry: Entry, gpios: Collection[int], block: str) -> Iterator[Finding]:
    known = overlay_table.overlay(entry.name, system.pi)
    if known is None:
        # An overlay from elsewhere still says so when it is given a pin.
        pins = (value for name, value in entry.values.items() if _NAMES_A_PIN.fullmatch(name))
        claims = {str(overlay_table.integer(value)) for value in pins}
        doubt = "is not an overlay that the doctor knows"
    else:
        claims = known.claims(entry.values)
        unclear = [
            name
            for name, value in entry.values.items()
            if not (known.is_harmless or known.understands(name, value))
        ]
        doubt = f"has a setting that the doctor does not know ({', '.join(unclear)})"
        doubt = doubt if unclear else ""
    taken = _taken(claims, gpios, block)
    if taken:
        yield Finding(
            PROBLEM,
            f"{entry.text} holds {taken}, which this output needs",
            f"remove {entry.place} and reboot, or move the LEDs to another output",
        )
    elif doubt:
        yield Finding(
            WARNING,
            f"{entry.text}, on {entry.place}, {doubt}{MAY_HOLD}{_needs(gpios, block)}",
            _how_to_check(entry.name, gpios, block),
        )


def _parameters(system: System, gpios: Collection[int], block: str) -> Iterator[Finding]:
    """The base tree's interfaces. Their pins are often free in fact, with nothing wired there."""
    config, base = system.config, overlay_table.overlay(overlay_table.BASE, system.pi)
    assert base is not None
    for name, entry in config.parameters.items():
        taken = _taken(base.claims(entry.values), gpios, block)
        if taken and "N" in base.parameters[name]:
            text = f"dtparam={name} holds {taken}, which this output needs"
            yield Finding(PROBLEM, text, f"give it another pin on {entry.place}, and reboot")
        elif taken:
            yield Finding(
                WARNING,
                f"dtparam={name}=on gives {taken} to another interface",
                f"if nothing is wired to that, {config.how_to_set(name, 'off')}, and reboot",
            )


def _settings(config: Config, gpios: Collection[int], block: str) -> Iterator[Finding]:
    for name, pins in _SETTINGS.items():
        taken = _taken([str(pin) for pin in pins], gpios, block)
        if taken and config.number(name):
            yield Finding(
                WARNING,
                f"{name}=1 may give {taken} to another interface",
                f"if nothing is wired to that, {config.how_to_add(name + '=0')}, and reboot",
            )


def _beyond_config_txt(system: System, gpios: Collection[int], block: str) -> Iterator[Finding]:
    for folder in sorted(system.path(_LOADED_LATER).glob("*")):
        name = re.sub(r"^\d+_", "", folder.name)
        known = overlay_table.overlay(name, system.pi)
        if known is None or not known.is_harmless:
            text = f"the overlay {name} was loaded after boot{MAY_HOLD}{_needs(gpios, block)}"
            yield Finding(WARNING, text, _how_to_check(name, gpios, block))
    hat = system.text("proc/device-tree/hat/product")
    if hat:
        text = f"the HAT {hat!r} may load an overlay that config.txt does not list"
        yield Finding(NOTE, text, _how_to_check("", gpios, block))


def holders(system: System, gpios: Collection[int], block: str) -> Iterator[Finding]:
    """What holds one of ``gpios``, or ``block``: "PWM", "PCM", "SPI0" and so on, or "PIO"."""
    for entry in system.config.overlays:
        yield from _overlay(system, entry, gpios, block)
    yield from _parameters(system, gpios, block)
    yield from _settings(system.config, gpios, block)
    yield from _beyond_config_txt(system, gpios, block)


def switches_on(system: System, bus: int) -> bool:
    """Whether config.txt enables an SPI bus."""
    for entry in system.config.overlays:
        known = overlay_table.overlay(entry.name, system.pi)
        if known and f"bus{bus}" in known.claims(entry.values):
            return True
    return bus == 0 and system.config.is_on("spi")


def unknown(system: System) -> list[str]:
    """The names of the overlays in config.txt that the table lacks."""
    names = (entry.name for entry in system.config.overlays)
    return [name for name in names if overlay_table.overlay(name, system.pi) is None]
