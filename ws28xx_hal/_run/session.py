"""The lines of one run, and the one Supply that they share."""

from __future__ import annotations

import atexit
import gc
import os
import threading
import warnings
from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING

from .._power.supply import Supply
from .._strip import Strip
from ..backends._choose import backend_for
from ..chips import Chip
from .line import Line, Tap
from .peak import Peak
from .pictures import PICTURES, picture
from .places import Place
from .settings import Settings

if TYPE_CHECKING:
    from .._contracts import AnyBackend, Output


class Session:
    """Gives each strip that the program makes its line.

    :param launcher: The id of the process that ``ws28xx run`` started in.
    """

    def __init__(self, settings: Settings, launcher: int) -> None:
        self.settings = settings
        self.launcher = launcher
        self.peak = Peak()
        self.refusal = ""  #: Why the last line that failed to open did, as programs may hide it.
        self.on_open: Callable[[], None] = lambda: None  #: Called whenever a line has opened.
        self._draws = settings.output_name in PICTURES
        self._records = settings.output_name == "gif"
        self._lines: dict[Hashable, Line] = {}
        self._numbers: dict[Line, int] = {}
        self._supply: Supply | None = None
        self._lock = threading.RLock()

    @property
    def in_child(self) -> bool:
        return os.getpid() != self.launcher

    def tap(self, place: Place, source: Output) -> Tap:
        """The backend for a strip that the program gave ``source`` as its output."""
        return Tap(self, place, source, backend_for(self.settings.output or source))

    def line_for(
        self, place: Place, source: Output, backend: AnyBackend, chip: Chip, size: int
    ) -> Line:
        """The open line at ``place``. If it has to be opened, that is on ``backend``."""
        with self._lock:
            line = self._lines.get(place.key) or Line(place.name, source, self._draws)
            # A pin stays the same, but the program may have closed a bus and made another.
            new_bus = hasattr(source, "try_lock") and source is not line.source
            if not line.fits(chip, size) or (new_bus and not self.settings.output):
                try:
                    self._open(line, backend, chip, size)
                except Exception as error:
                    self.refusal = str(error)
                    raise
                line.source = source
                self._lines = self._lines | {place.key: line}  # a copy, as other threads read it
            return line

    def note_frame(self) -> None:
        lines = self._lines.values()
        asked, sent = sum(line.asked for line in lines), sum(line.sent for line in lines)
        if self._supply is not None:  # which may have dimmed the other lines just now
            sent = self._supply.power.milliamps
        self.peak.note(max(asked, sent), sent)

    def wait(self) -> list[str]:
        """Let the last frames leave. Returns any errors."""
        return self._for_own_lines(Line.wait)

    def save(self) -> list[str]:
        """Write the GIFs, blanking nothing. Returns any errors."""
        return self._for_own_lines(Line.save) if self._records else []

    def _for_own_lines(self, step: Callable[[Line], None]) -> list[str]:
        errors = []
        for line in self._lines.values():
            if line.process == os.getpid():
                try:
                    step(line)
                except Exception as error:
                    errors.append(str(error))
        return errors

    def _open(self, line: Line, backend: AnyBackend, chip: Chip, size: int) -> None:
        output = self.settings.output
        if output and self._draws:
            backend = picture(output, line.name, self._number(line), self.in_child)
            vars(backend)["_line"] = line  # so that its Supply knows these LEDs if they open anew
        elif output:
            self._free_the_wire(line)
        supply = self._supply or self._new_supply(chip)
        line.open(lambda count: Strip(backend, count, chip=chip, supply=supply), chip, size)
        self._supply = supply
        if self._records:
            atexit.unregister(backend.deinit)  # the program's own exit handlers may still draw
        self.on_open()

    def _number(self, line: Line) -> int:
        """A line that opens anew gets the next picture, unless its last one is still empty."""
        if line not in self._numbers or line.shown:
            self._numbers[line] = max(self._numbers.values(), default=0) + 1
            line.shown = False
        return self._numbers[line]

    def _free_the_wire(self, newcomer: Line) -> None:
        for line in self._lines.values():
            if line is newcomer or line.strip is None:
                continue
            if line.taps:
                gc.collect()  # a dropped strip may linger in a reference cycle
            if line.taps:
                raise RuntimeError(
                    f"--output {self.settings.output} is one wire, and the strip on {line.name} "
                    f"has it, so the second strip, on {newcomer.name}, would overwrite it: leave "
                    "out --output to give each its own pin, or use terminal, web or gif"
                )
            line.close()

    def _new_supply(self, chip: Chip) -> Supply | None:
        supply = self.settings.supply_for(chip)
        if supply is not None and self.in_child:
            warnings.warn(
                "this child process has a budget of its own, as large as the whole one: if other "
                "processes light LEDs too, give 'ws28xx run' the share of one",
                RuntimeWarning,
                stacklevel=1,
            )
        return supply
