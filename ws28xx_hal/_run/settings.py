"""What the command line asks of a program's strips."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from .. import chips
from .._cpython.files import check_writable
from .._input.checks import number
from .._input.labels import read_supply
from .._power.supply import Supply
from .._strip import Strip
from ..backends._choose import backend_for
from ..backends._named import parse_output


class Settings(NamedTuple):
    """None leaves a choice to the program. Plain values, so that a child can be sent them."""

    output: str | None = None
    chip: str | None = None
    gamma: float | None = None
    volts: float | None = None
    milliamps: float | None = None
    watts: float | None = None

    @property
    def output_name(self) -> str | None:
        """The kind of output, such as "gif"."""
        return self.output and parse_output(self.output)[0]

    def supply_for(self, chip: chips.Chip) -> Supply | None:
        """A Supply with the limit, if there is one, whose first strip is of ``chip``."""
        if self.milliamps is None and self.watts is None:
            return None
        return Supply(self.volts or chip.volts, milliamps=self.milliamps, watts=self.watts)


def _checked_output(output: str) -> str:
    name, argument = parse_output(output)
    backend_for(output)  # this judges the text, and opens nothing
    if name == "gif":  # the program may change its folder
        path = Path(argument).expanduser().absolute()
        check_writable(path)
        return f"gif:{path}"
    return output


def read_settings(
    output: str | None,
    chip: str | None,
    gamma: str | None,
    max_milliamps: str | None,
    supply: str | None,
) -> Settings:
    """The options as they were typed. Whatever can be refused is, before the program starts."""
    rating = {} if supply is None else read_supply(supply)
    if max_milliamps is not None:
        cap = number("--max-milliamps", max_milliamps, 0.001, 1e9, "mA")
        rating["milliamps"] = min(cap, rating.get("milliamps", cap))
    settings = Settings(
        None if output is None else _checked_output(output),
        None if chip is None else chips.get(chip).name,
        None if gamma is None else number("--gamma", gamma, 0.01, 10),
        **rating,
    )
    profile = chips.get(chip or "WS2812B")
    trial = settings.supply_for(profile)
    if chip is not None:
        Strip("mock", 1, chip=profile, supply=trial)  # refuses a wrong voltage
    return settings
