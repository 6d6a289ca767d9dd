"""Writes the tables, plots and help texts that the manual takes from the code."""

from __future__ import annotations

import contextlib
import io
import os
import textwrap
from pathlib import Path
from unittest import mock

from matplotlib.figure import Figure
from sphinx.application import Sphinx

from ws28xx_hal import chips
from ws28xx_hal._cli.main import COMMANDS, main
from ws28xx_hal._linux.clocks import choose
from ws28xx_hal._waveform.fixed import WIDTHS
from ws28xx_hal._waveform.solver import timing

PULSES = ("t0h", "t0l", "t1h", "t1l")
PLOT_NS = 2300


def table(head: list[str], rows: list[list[str]]) -> str:
    lines = [".. list-table::", "   :header-rows: 1", ""]
    for row in [head, *rows]:
        lines += [f"   {' ' if index else '*'} - {cell}" for index, cell in enumerate(row)]
    return "\n".join(lines) + "\n"


def cell(chip: chips.Chip, field: str) -> str:
    value = getattr(chip, field)
    if field == "channel_milliamps":
        text = f"{value[0]:g}" + "".join(f", W {white:g}" for white in value[3:])
    elif isinstance(value, tuple):
        text = f"{value[0]:g}\N{EN DASH}{value[1]:g}" if value[1] else f"{value[0]:g}+"
    else:
        text = value if isinstance(value, str) else "" if value is None else f"{value:g}"
    if text == "0+":
        return ""
    second_hand = field.endswith(("_ns", "_us")) and "timing second-hand" in chip.source
    return text + "\N{DAGGER}" * (field in chip.assumed) + "\N{DOUBLE DAGGER}" * second_hand


def chip_table(**columns: str) -> str:
    rows = [[chip.name] + [cell(chip, field) for field in columns] for chip in chips.ALL]
    return table(["Chip", *columns.values()], rows)


def writer_table() -> str:
    rows = []
    for platform, *widths, _ in WIDTHS:
        inside = [
            chip.name
            for chip in chips.ALL[:5]
            if sum(widths[:2]) >= chip.period_ns[0]
            and all(
                getattr(chip, pulse + "_ns")[0] <= width <= getattr(chip, pulse + "_ns")[1]
                for pulse, width in zip(PULSES, widths)
            )
        ]
        name = {"MicroChip SAM": "SAMD51", "RP2": "RP2040, RP2350"}.get(platform, platform)
        rows.append([name, *map(str, widths), ", ".join(inside) or "none"])
    return table(["Platform", "T0H", "T0L", "T1H", "T1L", "Inside the windows of"], rows)


def plot(path: Path) -> None:
    figure = Figure(figsize=(8, 8), layout="constrained")
    grid = figure.subplots(2, 2, sharex=True, sharey=True)
    choices = [choose(chip, None, False) for chip in chips.ALL]
    sent = [timing(choice.symbol, choice.rate, 0) for choice in choices]
    names = [chip.name for chip in chips.ALL]
    for axes, pulse in zip(grid.flat, PULSES):
        lows, highs = zip(*(getattr(chip, pulse + "_ns") for chip in chips.ALL))
        widths = [high - low for low, high in zip(lows, highs)]
        axes.barh(names, widths, left=lows, height=0.6, color="#9ecae1")
        axes.plot([getattr(each, pulse + "_ns") for each in sent], names, "o", color="#b30000")
        axes.set(title=pulse.upper(), xlim=(0, PLOT_NS))
        axes.grid(axis="x", alpha=0.3)
    grid[0, 0].invert_yaxis()
    figure.supxlabel("ns")
    figure.savefig(path, metadata={"Date": None})


def console(line: str) -> str:
    printed = io.StringIO()
    with (
        mock.patch.dict(os.environ, COLUMNS="80", NO_COLOR="1", WS28XX_OUTPUT=""),
        contextlib.redirect_stdout(printed),
        contextlib.suppress(SystemExit),
    ):
        main(line.split())
    text = f"$ ws28xx {line}\n{printed.getvalue()}"
    return ".. code-block:: text\n\n" + textwrap.indent(text, "   ") + "\n"


def generate(app: Sphinx) -> None:
    folder = Path(app.srcdir, "_generated")
    folder.mkdir(exist_ok=True)
    windows = {pulse + "_ns": pulse.upper() for pulse in PULSES}
    parts = {
        "timing": chip_table(**windows, period_ns="Period", reset_us="Reset"),
        "currents": chip_table(
            volts="Volts",
            volt_range="Range",
            channel_milliamps="mA a channel",
            idle_milliamps="Idle mA",
            model="Model",
            order="Order",
        ),
        "signal": chip_table(
            logic_high_volts="Logic high, V", hop_meters="Longest hop, m", pwm_hz="PWM, Hz"
        ),
        "sources": chip_table(source="Source"),
        "writers": writer_table(),
        "plan-5v": console("plan --chip ws2812b --pixels 300"),
        "plan-12v": console("plan --chip ws2815f --pixels 300 --supply 36W"),
        "help": "".join(
            f"{name}\n{'-' * len(name)}\n\n{console(name + ' --help')}" for name in COMMANDS
        ),
    }
    for name, text in parts.items():
        (folder / f"{name}.rst").write_text(text, encoding="utf-8")
    plot(folder / "windows.svg")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", generate)
    return {"parallel_read_safe": True}
