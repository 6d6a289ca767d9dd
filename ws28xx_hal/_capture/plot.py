"""The widths' histograms, drawn over the chip's windows. Needs matplotlib."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..host._windows import Window, describe, limits, windows
from .bits import Legibility
from .decoding import Decoding
from .line import Floats
from .rates import megahertz

_INSIDE, _OUTSIDE, _WINDOW, _SAMPLING = "#1f4e79", "#c62828", "#b7dfb9", "#fdf0c4"
_MOST_BARS = 200


def check_destination(path: Path) -> None:
    formats = FigureCanvasBase.get_supported_filetypes()
    if path.suffix[1:].lower() not in formats:
        raise ValueError(f"--plot cannot write {path.name}: end the name in .png, .svg or .pdf")
    if not path.parent.is_dir():
        raise ValueError(f"--plot cannot write {path}: there is no folder {path.parent}")


def _draw(axes: Axes, widths: Floats, window: Window, decoding: Decoding, reach: float) -> None:
    least, greatest = limits(window, decoding.sampling.error_ns)
    axes.axvspan(least, min(greatest, reach), color=_SAMPLING, linewidth=0)
    axes.axvspan(window[0], min(window[1] or reach, reach), color=_WINDOW, linewidth=0)
    shown = widths[widths <= reach]
    grain = reach / _MOST_BARS
    wrong = ((shown < least) | (shown > greatest)) & (decoding.legibility is Legibility.CLEAR)
    for members, color in ((shown[~wrong], _INSIDE), (shown[wrong], _OUTSIDE)):
        counts = np.bincount((members / grain).astype(int))
        sums = np.bincount((members / grain).astype(int), members)
        used = counts > 0
        axes.bar(sums[used] / counts[used], counts[used], width=1.5 * grain, color=color)
    # Logarithmic, as one bad pulse in a million spoils a frame.
    axes.set_ylim(0.5, max(10, 3 * len(widths)))
    axes.set_yscale("log")
    axes.minorticks_off()
    if len(shown) < len(widths):
        beyond = f"{len(widths) - len(shown):,} longer, up to {widths.max() / 1000:,.1f} \u00b5s"
        color = _OUTSIDE if widths.max() > greatest else _INSIDE
        axes.set_title(beyond, loc="right", fontsize=9, color=color)


def _reach_ns(decoding: Decoding) -> float:
    """How far the axis runs: past the usual bits, but not out to a pause."""
    chip, periods = decoding.chip, decoding.widths.of("period")
    usual = float(np.median(periods)) if len(periods) else 0
    return 1.6 * max(usual, chip.t0h_ns[0] + chip.t0l_ns[0], chip.t1h_ns[1])


def plot(decoding: Decoding, title: str, path: Path) -> None:
    kinds, reach = windows(decoding.chip), _reach_ns(decoding)
    figure = Figure(figsize=(8, 8), layout="constrained")
    rows = figure.subplots(len(kinds), sharex=True)
    for axes, (kind, window) in zip(rows, kinds.items()):
        _draw(axes, decoding.widths.of(kind), window, decoding, reach)
        axes.set_title(f"{kind}: {describe(window)}", loc="left", fontsize=10)
        axes.set_ylabel("pulses")
    rows[-1].set(xlim=(0, reach), xlabel="width, ns")
    rate = decoding.sampling.hz
    heading = f"{title}, {decoding.channel}" + (f" at {megahertz(rate)}" if rate else "")
    if decoding.too_coarse:
        heading += "\nsampled too coarsely to judge"
    figure.suptitle(heading, parse_math=False)
    legend = {
        f"{decoding.chip.name}'s window": _WINDOW,
        "within a sample of it": _SAMPLING,
        "pulses": _INSIDE,
        "violations": _OUTSIDE,
    }
    patches = [Patch(color=color, label=label) for label, color in legend.items()]
    figure.legend(handles=patches, loc="outside lower center", ncols=len(patches), frameon=False)
    try:
        figure.savefig(path, dpi=110)
    except OSError as error:
        raise OSError(f"cannot write {path}: {error.strerror or error}") from None
