"""What one strip on a Supply draws above idle, as far as can be known."""

from .._bytes.repeats import ALL
from .._frame.levels import FULL
from .lines import vacate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._pipeline import Pipeline
    from .ledger import Ledger


class Account:
    """A strip's entry in a ledger.

    ``_in_doubt`` is set before anything that may change the LEDs, and cleared after the figures
    are right again. So wherever an exception lands, ``reckon`` can charge for the worst.
    """

    held = 0.0  #: The price of what the LEDs show, or will once the last write has left.
    peak = 0.0  #: The price of the dearest frame that a background write may not have replaced.
    target = 0.0  #: Its share at the common level.
    stuck = False  #: Whether its last write failed, so that it may not give any current back.
    seated = False  #: Whether the ledger counts its idle current, as its own.
    revived = False  #: Whether the program has gone on showing it since it was replaced.
    wire: object = None  #: Equal for two strips on the same LEDs.
    line: object = None  #: The same, but also for two on one output that has no LEDs.
    demand_changed = False  #: Whether its last frame asked for other than the one before.
    _demand = 0.0
    _in_doubt = False

    def __init__(self, ledger: "Ledger", pipeline: "Pipeline") -> None:
        self.ledger, self.pipeline = ledger, pipeline
        self.idle = pipeline.idle
        self._wait = pipeline.method("wait")
        self._failures = pipeline.hook("_failures")
        # Each LED has a code from one of the frames last written, which are here, newest last.
        # A background write's failure is known only a frame later.
        self._recent = [bytearray(len(pipeline.stored)) for _ in range(3 if self._wait else 2)]

    def join(self, line: object) -> None:
        """Enter the ledger, now that the backend is open on ``line``."""
        pipeline = self.pipeline
        self.line = line
        self.wire = pipeline.wire()
        pipeline.gate.run(lambda pipelines: self.ledger.join(self), (pipeline,))

    def leave(self) -> None:
        """Its strip is closed."""
        vacate(self.pipeline)
        self.ledger.leave(self)

    def may_drive_the_leds_of(self, other: "Account") -> bool:
        """Whether it could turn out to, judged before its backend is open."""
        ours, theirs = self.pipeline.backend, other.pipeline.backend
        return ours is theirs or (other.wire is not theirs and type(ours) is type(theirs))

    def note_demand(self) -> None:
        """It has a new frame."""
        before, self._demand = self._demand, self.pipeline.frame.price(FULL)
        self.demand_changed = self._demand != before

    def inherit(self, other: "Account") -> None:
        """Take on what ``other`` left lit on the same LEDs, as far as our frames will cover it."""
        ours, theirs = self._recent[-1], other._recent[-1]
        shared = min(len(ours), len(theirs))
        self._recent[0][:shared] = theirs[:shared]
        self._charge_the_worst()
        for codes in other._recent:
            codes[:shared] = bytes(shared)
        other.held = other.peak = other.pipeline.frame.cost(theirs)

    def level(self, common: float) -> float:
        """What a ``common`` level comes to for its frame."""
        pipeline = self.pipeline
        if common >= pipeline.ceiling:
            return pipeline.ceiling
        return common - common % pipeline.frame.step

    def price(self, common: float) -> float:
        """The price of its frame at a ``common`` level."""
        return self.pipeline.frame.price(self.level(common))

    def send(self, level: float) -> None:
        """Write its frame at ``level``."""
        frame, recent = self.pipeline.frame, self._recent
        price = frame.price(level)
        self._in_doubt = True
        recent[0][ALL] = frame.render(level)
        self._recent = recent[1:] + recent[:1]
        try:
            self.pipeline.send(level)
        except Exception:
            self.reckon()
            raise
        self.held = price
        self.peak = max(self.peak, price) if self._wait else price
        self.stuck = self._in_doubt = False

    def follow(self, others: "list[Account]") -> bool:
        """Ask its output to keep the next frame behind theirs, so that we need not wait."""
        follow = self.pipeline.hook("_ws28xx_follow")
        return bool(follow and follow([each.pipeline.backend for each in others]))

    def wait(self) -> None:
        """Return once the LEDs have latched the last write."""
        self.reckon()
        if self._wait:
            self._in_doubt = True
            self._wait()
            self._in_doubt = False
            self.reckon()
            for older in self._recent[:-1]:
                older[ALL] = self._recent[-1]
            self.peak = self.held

    def reckon(self) -> None:
        """Bring its figures up to date after a failure or an interruption."""
        # A background backend counts its failures, as the program's own wait() may get the error.
        failures = self.pipeline.hook("_failures") if self._wait else self._failures
        if self._in_doubt or failures != self._failures:
            self._in_doubt = self.stuck = True
            self._failures = failures
            self._charge_the_worst()
            self._in_doubt = False

    def _charge_the_worst(self) -> None:
        """Charge for the highest code that each LED may have."""
        worst = self._recent[-1]
        for older in self._recent[:-1]:
            for i, code in enumerate(older):
                if code > worst[i]:
                    worst[i] = code
        for older in self._recent[:-1]:
            older[ALL] = worst
        self.held = self.pipeline.frame.cost(worst)
        self.peak = max(self.peak, self.held)
