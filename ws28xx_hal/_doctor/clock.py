"""A Raspberry Pi's core clock, from which SPI's is divided."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .._linux.system import System
from .finding import OK, PROBLEM, WARNING, Finding

_LOWEST_CORE_MHZ = 250  # of a Pi 1 to 3: set to it, the clock has no lower step to take
_CLOCK_SETTINGS = re.compile("core_freq|gpu_freq|force_turbo|include")


def how_to_measure(node: str = "") -> str:
    """The command that measures a node's real clock."""
    return f"'ws28xx clock --output spidev:{node or '/dev/spidevB.D'}'"


def how_to_fix_at(system: System, mhz: int) -> str:
    lines = [f"core_freq={mhz}"]
    if mhz > _LOWEST_CORE_MHZ:
        lines.append(f"core_freq_min={mhz}")
    return system.config.how_to_add(*lines) + ", and reboot"


def how_to_hold_still(system: System) -> str:
    """The fix for a core clock that scales. A Pi 3 is held at its idle clock, and so stays cool."""
    busy, idle = system.core_mhz()
    return how_to_fix_at(system, idle if system.pi == 3 and idle == _LOWEST_CORE_MHZ else busy)


def _doubt(system: System) -> str:
    """Why the clock may be fixed though the settings that we can judge do not say so."""
    config = system.config
    if not config.found:
        return "config.txt may fix it"
    for line, section in config.undecided:
        if _CLOCK_SETTINGS.match(line):
            return f"{line} may fix it, if {section} held at boot"
    # With Bluetooth on the main UART, the console gets one that needs a steady clock.
    moved = any(re.search("(disable|miniuart)-bt", overlay.name) for overlay in config.overlays)
    if config.number("enable_uart") and re.search("Pi [34]|Zero.* W", system.model) and not moved:
        return "older documentation says that enable_uart=1 fixes it, and reports differ"
    return ""


def core_clock(system: System, node: str = "/dev/spidev0.0") -> Iterator[Finding]:
    busy, idle = system.core_mhz()
    if busy == idle:
        if system.pi in (3, 4):
            yield Finding(OK, f"the core clock is fixed at {busy} MHz")
        return
    span = f"from {idle} to {busy} MHz with load, and SPI's clock with it"
    fix, measure = how_to_hold_still(system), how_to_measure(node)
    doubt = _doubt(system)
    if doubt:
        advice = (
            f"run {measure}, or 'vcgencmd measure_clock core' at idle and under load; "
            f"if the clock moves, {fix}"
        )
        yield Finding(WARNING, f"the core clock may scale {span}; {doubt}", advice)
    else:
        advice = f"{fix}; then {measure} shows whether it holds still"
        yield Finding(PROBLEM, f"the core clock scales {span}", advice)
