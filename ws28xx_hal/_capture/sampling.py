"""How finely a line was sampled, which Saleae's exports and most VCD files do not say."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .line import Floats, Line
from .pulses import Pulses

_PULSES_EXAMINED = 100_000
_MOST_WIDTHS = 2000
_FLOAT_ERROR_NS = 0.01
_LONGEST_LEAP = 100  # over a greater one, as across a reset, the steps could be miscounted
_MOST_STEPS_APART = 8  # of the two nearest widths
_COARSEST_LIKELY_STEP_NS = 251  # 4 MHz, under which a line of even bits would look uneven


@dataclass(frozen=True)
class Sampling:
    #: The time from one sample to the next; or, with no ``source``, the step of the file's times.
    step_ns: float
    #: How far a width may be from the truth: a step, and the rounding of the file's times.
    error_ns: float
    #: "stated", "inferred", or None where the edges show no sign of sampling.
    source: str | None

    @property
    def hz(self) -> float | None:
        return 1e9 / self.step_ns if self.source else None


def _distinct(widths: Floats, rounding: float) -> Floats:
    """The different widths, in order. Those that only rounding parts count as one."""
    values = np.unique(widths)
    return values[np.diff(values, prepend=-np.inf) > 1.5 * rounding]


def _common_step(widths: Floats, rounding: float) -> float | None:
    """The longest step of which every width is a multiple, if there is one."""
    if not 2 <= len(widths) <= _MOST_WIDTHS or widths[0] <= 0:
        return None
    nearest = float(np.diff(widths, prepend=0).min())
    for parts in range(1, _MOST_STEPS_APART + 1):
        step = nearest / parts
        if parts > 1 and step < 10 * rounding:  # so fine a grid would fit by chance
            break
        for width in widths:  # each longer width gives the step more exactly
            step = width / max(1, round(width / step))
        if np.abs(widths - np.rint(widths / step) * step).max() <= min(2 * rounding, step / 4):
            return float(step)
    return None


def _shows_sampling(highs: Floats, lows: Floats, step: float) -> bool:
    """The sender's own clock makes a grid too. Only an analyser's makes like bits differ."""
    periods, kinds = np.unique(np.rint((highs + lows) / step)), np.unique(np.rint(highs / step))
    if len(periods) > 2 or (np.diff(periods) == 1).any():
        return True
    return len(kinds) > 2 and bool((np.diff(kinds) == 1).any())


def _inferred_step(line: Line, pulses: Pulses) -> float | None:
    rounding = max(line.resolution_ns, _FLOAT_ERROR_NS)
    inside = np.flatnonzero(~pulses.before_pauses()[:_PULSES_EXAMINED])
    if pulses.first_is_cut:
        inside = inside[1:]
    highs, lows = pulses.highs_ns[inside], pulses.lows_ns[inside]
    step = _common_step(_distinct(np.append(highs, lows), rounding), rounding)
    if step is None:
        return None
    likely = line.surely_sampled and step <= _COARSEST_LIKELY_STEP_NS
    return (
        _refined(step, pulses, rounding) if likely or _shows_sampling(highs, lows, step) else None
    )


def _refined(step: float, pulses: Pulses, rounding: float) -> float:
    """``step``, measured over 1, 2, 4 and more bits, so that rounding no longer shows in it."""
    elapsed = pulses.rises_ns[1:_PULSES_EXAMINED] - pulses.rises_ns[0]
    reach = float(elapsed[0])
    for doubling in range(len(elapsed).bit_length()):
        span = float(elapsed[2**doubling - 1])
        count = round(span / step)
        countable = 0 < count and span <= _LONGEST_LEAP * reach
        if not countable or abs(span - count * step) > step / 4 + rounding:
            break
        step, reach = span / count, span
    return step


def find_sampling(line: Line, pulses: Pulses) -> Sampling:
    rounding = line.resolution_ns
    if line.sample_hz:
        step, source = 1e9 / line.sample_hz, "stated"
    else:
        inferred = _inferred_step(line, pulses)
        if inferred is None:
            return Sampling(rounding, rounding, None)
        step, source = inferred, "inferred"
    if rounding and abs(step / rounding - round(step / rounding)) < 1e-3:
        rounding = 0  # every sample falls on a time that the file can write
    return Sampling(max(step, rounding), step + rounding, source)
