"""A survey in words, with the fix."""

from __future__ import annotations

from collections.abc import Iterator

from .._doctor.clock import how_to_fix_at, how_to_hold_still
from .._linux.system import System
from .._linux.transfer import STOCK_BUFSIZ
from .._waveform.spi_symbols import reset_bytes
from ..host._windows import describe
from .estimate import WORST_UNCERTAINTY
from .fit import Fit, Widths, is_hurried, judged_windows
from .search import Remedy
from .survey import BUSY, IDLE, Cause, Survey

Row = tuple[str, str]

_MARKS = {Fit.INSIDE: "", Fit.ON_THE_EDGE: " on the edge", Fit.OUTSIDE: " OUTSIDE"}
_COLUMN = 24


def _cause(survey: Survey) -> str:
    if survey.cause is Cause.MOVING:
        rates = sorted(survey.measured())
        idle, busy = survey.rates[IDLE], survey.rates[BUSY]
        when = "with the load" if idle and busy and not idle.agrees_with(busy) else "by itself"
        return f"moves {when}, by a factor of {rates[-1].hz / rates[0].hz:.2f}"
    steady = "steady under load"
    if survey.clock_hz:
        pause_ns = 8e9 / survey.best().hz - 8e9 / survey.clock_hz
        pauses = f"pauses for {pause_ns:.0f} ns a byte at {survey.clock_hz / 1e6:.3f} MHz"
        if survey.cause is Cause.PAUSES:
            return f"{steady}, but the controller {pauses}"
        return (
            f"{steady}, but under what it should make: either the controller {pauses}, or its "
            "source clock is slower than the driver thinks. Only a capture can tell which"
        )
    if survey.cause is Cause.DIVIDER:
        return f"{steady}; the controller's divider rounds the request down"
    if survey.cause is Cause.FAST_SOURCE:
        return f"{steady}, and faster than the request"
    return f"{steady}, and as asked"


def rates(survey: Survey, path: str) -> Iterator[Row]:
    choice = survey.choice
    yield "Node", path
    symbols = f"{choice.symbol.length} SPI bits for each bit of {survey.chip.name}"
    yield "Asked for", f"{choice.request / 1e6:.3f} MHz, with {symbols}"
    for condition, rate in survey.rates.items():
        yield condition, str(rate or "too noisy to tell")
    if survey.cause is not Cause.UNKNOWN:
        yield "Clock", _cause(survey)


def _cell(widths: Widths, kind: str) -> str:
    shortest, longest = (round(width) for width in widths.ranges_ns[kind])
    span = str(shortest) if shortest == longest else f"{shortest} to {longest}"
    return span + _MARKS[widths.fits[kind]]


def _columns(cells: list[str]) -> str:
    return " ".join(cell.ljust(_COLUMN) for cell in cells)


def width_table(survey: Survey) -> Iterator[Row]:
    outcomes = survey.outcomes()
    if not outcomes:
        return
    titles = [f"{name.capitalize()}, ns" for name in outcomes]
    yield "Pulse", _columns(titles + [f"{survey.chip.name} allows"])
    for kind, window in judged_windows(survey.chip).items():
        yield kind, _columns([_cell(each, kind) for each in outcomes.values()] + [describe(window)])


def _stating(remedy: Remedy, survey: Survey, path: str, invert: bool) -> str:
    options = f"frequency={remedy.frequency:_}" + (", invert=True" if invert else "")
    where = "inside" if remedy.fit is Fit.INSIDE else "inside or on the edge of"
    text = (
        f"give the Strip SpidevBackend({path!r}, {options}), from ws28xx_hal.backends.spidev. "
        f"That ran at {remedy.rate}, with every pulse {where} its window"
    )
    chip, choice = survey.chip, remedy.choice
    if choice.symbol.length > survey.choice.symbol.length:
        room = STOCK_BUFSIZ - reset_bytes(chip, choice.rate) * (2 if invert else 1)
        pixels = room // (choice.symbol.length * len(chip.order))
        text += f". A transfer of the stock {STOCK_BUFSIZ} bytes then holds {pixels} pixels"
    return text


def _core_clock_fix(survey: Survey, system: System) -> str:
    """What to set on a Pi whose core clock may be at fault; empty on any other machine."""
    if system.pi in (0, 5) or survey.cause is Cause.PAUSES:
        return ""
    busy, idle = system.core_mhz()
    if busy != idle:
        return how_to_hold_still(system)
    if busy != system.stock_core_mhz():
        return how_to_fix_at(system, system.stock_core_mhz())
    if survey.cause in (Cause.MOVING, Cause.PAUSES_OR_SLOW_SOURCE):
        return (
            f"the core clock should already be fixed at {busy} MHz: reboot if config.txt has "
            "changed, and see whether 'vcgencmd get_throttled' shows heat or low voltage"
        )
    return ""


def _other_ways(survey: Survey, system: System) -> str:
    if survey.cause is Cause.MOVING:
        return (
            "no frequency can suit a clock that moves. Hold it still, as by writing 'performance' "
            "to /sys/devices/system/cpu/cpufreq/policy*/scaling_governor, and measure again"
        )
    if system.pi == 5:
        other = "use the output bitbang:D18"
    elif survey.clock_hz is None:
        other = "use another bus or output, or correct the bus's clock in the device tree"
    elif system.pi:
        other = "use /dev/spidev0.0, which has DMA, or the output neopixel_write:D18"
    else:
        other = "use a bus that has DMA, or send to a network controller"
    return f"no frequency was measured to work: {other}"


def _fixes(
    survey: Survey, system: System, remedy: Remedy | None, path: str, invert: bool
) -> Iterator[Row]:
    fixes = [_core_clock_fix(survey, system), remedy and _stating(remedy, survey, path, invert)]
    found = [fix for fix in fixes if fix] or [_other_ways(survey, system)]
    yield from zip(("Fix", "Or"), found)


def verdict(
    survey: Survey, system: System, remedy: Remedy | None, path: str, invert: bool
) -> Iterator[Row]:
    fit, name = survey.fit(), survey.chip.name
    if survey.cause is Cause.UNKNOWN:
        yield (
            "Result",
            f"this machine is too noisy to tell the rate within {WORST_UNCERTAINTY:.0%}. Stop "
            "other programs, above all any that use this bus, and run this again; or capture the "
            "line for 'ws28xx decode'",
        )
        return
    if fit is Fit.INSIDE:
        yield "Result", f"every pulse is inside {name}'s windows"
    elif fit is Fit.ON_THE_EDGE:
        yield "Result", f"the pulses fit {name}'s windows, as far as the uncertainty lets one tell"
    else:
        are = "are" if fit is Fit.OUTSIDE else "may be"
        yield "Result", f"pulses {are} outside {name}'s windows"
        yield from _fixes(survey, system, remedy, path, invert)
        return
    if is_hurried(survey.chip, survey.choice, max(survey.measured())):
        yield (
            "Note",
            "the bits are shorter than the library means to send, and LEDs may misread them",
        )
    if system.pi and len(set(system.core_mhz())) > 1:
        risk = "config.txt does not seem to fix the core clock, so it may move at other times"
        yield "Note", f"{risk}: {how_to_hold_still(system)}"
