"""What LEDs would have made of a line."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from ..chips import Chip
from ..host._windows import threshold_ns
from ..host.virtual import Violation
from .bits import Legibility, read_bits
from .frames import Bursts, Frame, Pause, describe_pause, find_frames, find_pauses
from .line import Line
from .pulses import PAUSE_NS, Pulses, find_pulses
from .sampling import Sampling, find_sampling
from .timing import MOST_VIOLATIONS_LISTED, Spread, Widths, fitting_chips, rate_needed_hz


@dataclass
class Decoding:
    """With no clear bits there are no violations or fits, and with pulses lost no frames."""

    channel: str
    duration_ns: float
    chip: Chip
    order: str
    sampling: Sampling
    legibility: Legibility
    widths: Widths
    spreads: dict[str, Spread] = field(default_factory=dict)
    frames: list[Frame] = field(default_factory=list)
    violations: list[Violation] = field(default_factory=list)
    pauses: list[Pause] = field(default_factory=list)
    pause_count: int = 0
    fits: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def violation_count(self) -> int:
        return sum(spread.violations for spread in self.spreads.values())

    @property
    def too_coarse(self) -> bool:
        """Whether a pulse could be well outside its window, and not show it."""
        too_slow = self.sampling.step_ns > 1e9 / rate_needed_hz(self.chip)
        return too_slow or self.legibility is not Legibility.CLEAR

    @property
    def found_problems(self) -> bool:
        unread = self.legibility is not Legibility.CLEAR or not self.frames
        return unread or bool(self.violation_count or self.pause_count)


def _line_notes(line: Line, pulses: Pulses, invert: bool) -> Iterator[str]:
    if line.has_gaps:
        yield "The file gives this line no level for a time. That is read as low."
    long_highs = pulses.highs_ns[pulses.highs_ns >= PAUSE_NS].sum()
    if long_highs > pulses.lows_ns[pulses.lows_ns >= PAUSE_NS].sum():
        advice = (
            "leave --invert out" if invert else "if an inverter follows the probe, give --invert"
        )
        yield f"The line is high between frames, with no reset: {advice}."
    elif pulses.rests_high:
        yield "The line rests high between frames. A reset follows each time, so that is harmless."


def _frame_notes(bursts: Bursts, order: str) -> Iterator[str]:
    if bursts.skips_first:
        yield "The capture begins inside a frame, which is left out."
    elif bursts.cut_at_start:
        yield "No reset is seen before the first frame, so its start may be missing."
    if bursts.cut_at_end:
        yield "No reset is seen after the last frame, so its end may be missing."
    ragged = int(bursts.ragged().sum())
    if bursts.suit_other_pixels():
        other = "RGBW: try --chip SK6812_RGBW" if len(order) == 3 else "RGB: try --order GRB"
        yield f"The frames are not whole {order} pixels, but would be as {other}."
    elif ragged:
        yield f"Bits that make no whole pixel are left over at {ragged:,} of the resets."


def _reading_notes(spreads: dict[str, Spread], chip: Chip, error_ns: float) -> Iterator[str]:
    threshold = threshold_ns(chip)
    if "T0H" in spreads and spreads["T0H"].min_ns - error_ns > threshold:
        yield f"The 0s are so long that {chip.name} would read them as 1s, and show white."
    if "T1H" in spreads and spreads["T1H"].max_ns + error_ns < threshold:
        yield f"The 1s are so short that {chip.name} would read them as 0s, and stay dark."


def decode(line: Line, chip: Chip, order: str, invert: bool = False) -> Decoding:
    pulses = find_pulses(line, invert)
    if not len(pulses.highs_ns):
        raise ValueError(f"{line.name} has no whole pulse: capture while the program calls show()")
    sampling = find_sampling(line, pulses)
    error_ns = sampling.error_ns
    bits = read_bits(pulses, sampling.step_ns, chip)
    widths = Widths(pulses, bits.ones, chip.reset_us * 1000, error_ns)
    result = Decoding(line.name, line.end_ns, chip, order, sampling, bits.legibility, widths)
    result.notes += _line_notes(line, pulses, invert)
    if bits.legibility is Legibility.LOST:
        return result

    bursts = Bursts(pulses, widths.latches, 8 * len(order))
    result.frames = find_frames(pulses, bits.ones, bursts, chip, order)
    result.notes += _frame_notes(bursts, order)
    paused = find_pauses(pulses, bursts, chip, error_ns)
    result.pause_count = len(paused)
    result.pauses = [describe_pause(pulses, bursts, at) for at in paused[:MOST_VIOLATIONS_LISTED]]
    if bits.legibility is Legibility.CLEAR:
        result.spreads = widths.spreads(chip)
        result.violations = widths.violations(chip)
        result.fits = fitting_chips(pulses, bits.ones, error_ns)
        result.notes += _reading_notes(result.spreads, chip, error_ns)
    return result
