"""One strip's way from stored pixels to the backend: colour stages, then budget, then a write."""

from ._frame.levels import FULL, allowance
from ._platform import engine_for
from ._power import new_gate, tenancies
from .backends._base import Backend
from .backends._choose import backend_for

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any, Literal

    from ._chip import Chip
    from ._contracts import AnyBackend, Codes, Dimmed, Engine, Frame, Output
    from ._frame.dither import Phase
    from ._power.account import Account
    from ._power.gate import Job
    from ._power.lines import Tenancy
    from ._power.zones import Zones
    from ._views.patches import Patches

    #: "open" shows frames. From "closing" on, every frame is dark. "dark" has only to release the
    #: backend. "closed" holds nothing: before ``open`` too.
    State = Literal["open", "closing", "dark", "closed"]
    #: While a view makes a change of many steps, shows are "held"; one that was asked is "owed".
    Hold = Literal["free", "held", "owed"]


class Pipeline:
    """Holds a Strip's settings, as the ``Look`` of ``_contracts``, and shows it through a Gate.

    Each setting is one attribute, so a signal handler's change cannot be lost in another.
    """

    brightness = 1.0
    gamma: "float | tuple[float, ...]" = 1.0
    balance: "tuple[float, ...] | None" = None
    max_milliamps: "float | None" = None
    dither: "str | None" = None
    white: "str | None" = None
    tint: "tuple[float, ...]" = (1, 1, 1)

    # What a Supply, views and temporal dithering add. A strip that has none pays for none.
    account: "Account | None" = None
    ties: "list[Pipeline] | None" = None  #: The strips that show at one level, itself included.
    together: "Job | None" = None  #: Shows it, if others have a say in its level.
    tenancy: "Tenancy | None" = None
    zones: "Zones | None" = None
    patches: "Patches | None" = None
    dimmable = False
    dimmed: "Dimmed" = ()
    reorder: "Callable[[bytearray], bytearray] | None" = None
    phase: "Phase | None" = None
    offset = 0

    state: "State" = "closed"
    hold: "Hold" = "free"
    automatic = False  #: Whether its last show was with ``auto_write`` on.
    _engine: "Engine | None" = None
    _edits = 0
    _report: "Callable[[Pipeline], None] | None" = None
    _failed = False

    def __init__(self, output: "Output", chip: "Chip", order: str) -> None:
        self.backend: "AnyBackend" = backend_for(output)
        self.chip = chip
        #: The order of the LEDs, and that of the stored pixels and the frames.
        self.led_order = self.order = order
        if getattr(self.backend, "rgb_order", False):
            self.order = "RGBW"[: len(order)]
        self.gate = new_gate()

    def attach(self, stored: bytearray) -> None:
        """Take the strip's own buffer as the pixels to show."""
        self.stored = stored
        self._next: "Codes" = stored
        self.idle = len(stored) // len(self.order) * self.chip.idle_milliamps

    def open(self, output: "Output", supply: object) -> None:
        """Open the backend, which ``output`` stands for, and join ``supply``."""
        if supply is not None:
            from ._power.supply import enrol

            enrol(self, supply)
        #: The last frame taken, and the highest level that its own limits allow it.
        self.frame: "Frame" = self._tune().take(self.stored, self)
        self.ceiling: float = FULL
        #: The last frame written, and its level.
        self.sent: "tuple[Frame, float]" = self.frame, FULL
        if self.method("meter"):
            from ._power.reading import report

            self._report = report
        chip = self.chip if self.order == self.chip.order else self.chip.replace(order=self.order)
        self.backend.open(chip, len(self.stored))
        self.state = "open"
        if self.hook("_driver") is not None:
            from ._power.thread_gate import take_turns

            take_turns(self.gate, self.hook("_driver"))
        if self.account:
            from .backends._named import line_of

            self.account.join(line_of(output, self.backend))
        elif tenancies:
            from ._power.lines import replace_earlier

            replace_earlier(self)

    def method(self, name: str) -> "Callable[..., None] | None":
        """One of the backend's optional methods, if it has it."""
        found = getattr(self.backend, name, None)
        return found if callable(found) else None

    def hook(self, name: str) -> "Any":
        """A private part of one of our own backends. A program's may use the name otherwise."""
        return getattr(self.backend, name, None) if isinstance(self.backend, Backend) else None

    def wire(self) -> object:
        """What is equal for two strips that drive the same LEDs."""
        for wire in (self.hook("_wire"), self.hook("_line")):
            if wire is not None:
                return wire
        return self.backend

    def retune(self, name: str, value: object) -> None:
        """Change one of the settings that an engine is made for."""
        old = getattr(self, name)
        if value != old:
            self._engine = None  # if this is interrupted, the next frame makes one
            setattr(self, name, value)
            self._edits += 1
            try:
                if self.state == "open":
                    self._tune()  # now, so that no frame waits for it
            except MemoryError:
                setattr(self, name, old)
                raise

    def _tune(self) -> "Engine":
        while True:  # again, if a handler changed a setting meanwhile
            edits = self._edits
            if self.dither == "temporal":
                from ._frame.dither import Phase

                self.phase = Phase()
            else:
                self.phase, self.offset = None, 0
            self._engine = engine = engine_for(self)
            if edits == self._edits:
                return engine

    def show(self, pixels: "Codes", automatic: bool) -> None:
        """Send the stored pixels, or a subclass's own in wire order."""
        if self.state == "closed":
            raise ValueError("this strip has been deinitialised: create a new Strip")
        if pixels is not self.stored:
            pixels, size = bytes(pixels), len(self.stored)
            if len(pixels) != size:
                raise ValueError(f"_transmit needs the strip's {size} bytes, not {len(pixels)}")
        self._next = pixels
        self.automatic = automatic
        if self.hold == "free":
            self.gate.run(self._show, (self,))
        else:
            self.hold = "owed"

    def close(self, blank: bool = True) -> None:
        """Blank the LEDs, wait until they have latched, and release the backend."""
        if blank:
            if self.state == "open":
                self.state = "closing"
            self.stored[:] = bytes(len(self.stored))
        self.gate.run(self._close, (self,))

    def is_live(self) -> bool:
        """Whether frames may still be sent to it."""
        return self.state in ("open", "closing")

    def take(self) -> None:
        """Make the pixels the next frame. ``assess`` must follow."""
        pixels, self._next = self._next, self.stored
        if self.state != "open":  # another thread may have filled them again
            pixels = bytes(len(pixels))
        engine = self._engine or self._tune()
        if self.phase:
            self.offset = self.phase.advance(pixels, self.brightness)
        self.frame = engine.take(pixels, self)

    def assess(self) -> None:
        """Find the highest level that its cap and its zones now allow its frame."""
        cap = self.max_milliamps
        level = FULL if cap is None else self.frame.brightest(allowance(cap, self.idle))
        if self.zones:
            level = self.zones.ceiling(self.frame, level)
        self.ceiling = self.phase.steady("own", level) if self.phase else level

    def send(self, level: float) -> None:
        """Write the frame at ``level``."""
        self.sent = self.frame, level
        if self._report:
            self._report(self)
        codes = self.frame.render(level)
        if self.reorder:
            codes = self.reorder(codes)
        self._failed = True
        self.backend.write(codes)
        self._failed = False

    def _show(self, pipelines: "Sequence[Pipeline]") -> None:
        if self.together:
            self.together(pipelines)
        elif self.state in ("open", "closing"):  # it may have closed since this was asked for
            self.take()
            self.assess()
            self.send(self.ceiling)

    def _close(self, pipelines: "Sequence[Pipeline]") -> None:
        errors: "list[Exception]" = []
        if self.is_live():
            reported = self._failed  # then the caller has had the output's error already
            # The first wait keeps an earlier frame's failure from being taken for the blank's.
            _attempt(self._wait, errors)
            if self.state == "closing":
                try:
                    self._show(pipelines)
                except Exception as error:
                    errors.append(error)
                _attempt(self._wait, errors)
            if reported:
                errors.clear()
            self.state = "dark"
        if self.state == "dark":
            if self.account:
                self.account.leave()
            _attempt(self.backend.deinit, errors)
            self.state = "closed"
        if errors:
            raise errors[0]

    def _wait(self) -> None:
        wait = self.account.wait if self.account else self.method("wait")
        if wait:
            wait()


def _attempt(step: "Callable[[], None]", errors: "list[Exception]") -> None:
    try:
        step()
    except Exception as error:
        errors.append(error)
