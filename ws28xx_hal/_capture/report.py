"""A decoding in words, and as JSON."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, islice

from ..host._windows import describe
from .bits import Legibility
from .decoding import Decoding
from .frames import Frame, frame_rate
from .rates import megahertz
from .timing import rate_needed_hz

Row = tuple[str, str]

_LISTED = 5  # of frames, colours, lengths, pauses and violations


def _moment(time_ns: float) -> str:
    return f"{time_ns / 1e6:.4f} ms"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def sampling_verdict(decoding: Decoding) -> str:
    """Why the sample rate is too low to judge, and what rate is not; empty if it is not."""
    if not decoding.too_coarse:
        return ""
    reason = {
        Legibility.LOST: "whole pulses can fall between samples, so no frames are given",
        Legibility.DOUBTFUL: "some bits cannot be read for sure, so colours may be wrong",
        Legibility.CLEAR: "the bits can be read, but a pulse could be "
        + f"{decoding.sampling.error_ns:.0f} ns outside its window and not show it",
    }[decoding.legibility]
    needed = math.ceil(rate_needed_hz(decoding.chip) / 1e6)
    if decoding.sampling.step_ns * needed <= 1000:
        return f"The high times do not fall into two kinds: {reason}. Is this the LEDs' line?"
    return f"The sample rate is too low to judge: {reason}. Capture at {needed} MHz or more."


def _sampling(decoding: Decoding) -> str:
    sampling = decoding.sampling
    if sampling.hz is None:
        return (
            "not stated, and the edges show none, so the times are taken as exact to "
            f"{sampling.step_ns:g} ns; if an analyser made this file, give --sample-rate"
        )
    source = ", worked out from the edges" if sampling.source == "inferred" else ""
    return f"{megahertz(sampling.hz)}{source}: widths are good to {sampling.error_ns:.0f} ns"


def _frame_rows(decoding: Decoding) -> Iterator[Row]:
    frames = decoding.frames
    rate = frame_rate(frames)
    yield "Frames", f"{len(frames):,}" + (f", at {rate:.1f} a second" if rate else "")
    if not frames:
        return
    lengths = Counter(len(frame.pixels) for frame in frames).most_common()
    if len(lengths) == 1:
        yield "Pixels", f"{lengths[0][0]:,} in each, as {decoding.order}"
    else:
        listed = [f"{size:,} in {_counted(count, 'frame')}" for size, count in lengths[:_LISTED]]
        listed += ["others in the rest"] if len(lengths) > _LISTED else []
        yield "Pixels", f"{', '.join(listed)}, as {decoding.order}"
    draws = [frame.milliamps for frame in frames]
    mean = sum(draws) / len(draws)
    yield "Current", f"{max(draws):.0f} mA at most and {mean:.0f} on average, by the chip's model"


def summary(decoding: Decoding) -> Iterator[Row]:
    yield "Line", f"{decoding.channel}, for {decoding.duration_ns / 1e6:,.1f} ms"
    yield "Sampling", _sampling(decoding)
    if decoding.legibility is not Legibility.LOST:
        yield from _frame_rows(decoding)


def _colours(frame: Frame, most: int | None) -> str:
    colours = (bytes(pixel).hex() for pixel in frame.pixels)
    runs = ((colour, sum(1 for _ in run)) for colour, run in groupby(colours))
    words = [
        f"#{colour}" if count == 1 else f"{count}x#{colour}" for colour, count in islice(runs, most)
    ]
    return " ".join(words + ["..."] if next(runs, None) else words)


def frame_list(decoding: Decoding, everything: bool) -> Iterator[Row]:
    most = None if everything else _LISTED
    for number, frame in enumerate(decoding.frames[:most]):
        figures = f"{_counted(len(frame.pixels), 'pixel')}, {frame.milliamps:.0f} mA"
        yield f"Frame {number}", f"{_moment(frame.time_ns)}, {figures}: {_colours(frame, most)}"
    if most and len(decoding.frames) > most:
        yield "", f"and {len(decoding.frames) - most:,} more: --all or --json gives them"


def width_table(decoding: Decoding) -> Iterator[Row]:
    if decoding.spreads:
        yield "Pulse", f"{'Seen, ns':<18}{'Mean':<8}{decoding.chip.name} allows"
    for kind, spread in decoding.spreads.items():
        seen = f"{spread.min_ns:.0f} to {spread.max_ns:.0f}"
        outside = f"{spread.violations:,} outside" if spread.violations else ""
        yield kind, f"{seen:<17} {spread.mean_ns:<7.0f} {describe(spread.window_ns):<15}{outside}"


def _pause_rows(decoding: Decoding) -> Iterator[Row]:
    if not decoding.pause_count:
        yield "Pauses", "none that would latch a frame early"
        return
    yield "Pauses", f"{decoding.pause_count:,} that would latch a frame early"
    for pause in decoding.pauses[:_LISTED]:
        pixel, bit = divmod(pause.after_bits, 8 * len(decoding.order))
        effect = "reaches the reset" if pause.latches else "some dies latch this soon"
        where = f"{_moment(pause.time_ns)}, before bit {bit} of pixel {pixel}"
        yield "", f"{pause.width_ns / 1000:.1f} us at {where}: {effect}"


def _violation_rows(decoding: Decoding) -> Iterator[Row]:
    count = f"{decoding.violation_count:,}" if decoding.violation_count else "none"
    yield "Violations", f"{count} that sampling cannot explain"
    for each in decoding.violations[:_LISTED]:
        allowed = describe(each.window_ns)
        yield "", f"{each.kind} of {each.width_ns:.0f} ns at {_moment(each.time_ns)} ({allowed})"
    label = "May fit" if decoding.too_coarse else "Fits"
    yield label, ", ".join(decoding.fits) or "no chip that 'ws28xx chips' lists"


def _notes(decoding: Decoding) -> list[str]:
    return [note for note in [sampling_verdict(decoding)] + decoding.notes if note]


def verdicts(decoding: Decoding) -> Iterator[Row]:
    if decoding.legibility is not Legibility.LOST:
        yield from _pause_rows(decoding)
    if decoding.legibility is Legibility.CLEAR:
        yield from _violation_rows(decoding)
    for note in _notes(decoding):
        yield "Note", note


def as_json(decoding: Decoding) -> dict[str, object]:
    frames = decoding.frames
    return {
        "channel": decoding.channel,
        "chip": decoding.chip.name,
        "order": decoding.order,
        "duration_ns": round(decoding.duration_ns, 3),
        "sample_rate_hz": decoding.sampling.hz and round(decoding.sampling.hz),
        "sample_rate_source": decoding.sampling.source,
        "error_ns": round(decoding.sampling.error_ns, 3),
        "too_coarse": decoding.too_coarse,
        "bits": decoding.legibility.value,
        "frame_rate": frame_rate(frames),
        "widths": {kind: spread._asdict() for kind, spread in decoding.spreads.items()},
        "fits": decoding.fits,
        "notes": _notes(decoding),
        "violation_count": decoding.violation_count,
        "violations": [violation._asdict() for violation in decoding.violations],
        "pause_count": decoding.pause_count,
        "pauses": [pause._asdict() for pause in decoding.pauses],
        "frame_times_ns": [round(frame.time_ns, 3) for frame in frames],
        "frame_milliamps": [round(frame.milliamps, 3) for frame in frames],
        "cut_frames": [number for number, frame in enumerate(frames) if frame.cut],
        "frames": [frame.pixels.tolist() for frame in frames],
    }
