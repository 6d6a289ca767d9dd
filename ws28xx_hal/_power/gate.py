"""One show at a time, whatever interrupts it. ``thread_gate`` adds what threads need."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from .._pipeline import Pipeline

    Job = Callable[[Sequence[Pipeline]], None]

_MOST_ROUNDS = 8  # a backend that calls show from every write must not keep us for ever


class Gate:
    """Runs jobs on pipelines one after another.

    A job asked for from inside a job, as by a signal handler, runs when that one ends, even if it
    ends in an exception: running it at once would change bytes that are priced already, or on
    their way.
    """

    #: Whether it is being used in a child of the process that made it.
    forked = False
    #: The gate that runs its jobs, once two gates' strips have to take turns.
    successor: "Gate | None" = None

    def __init__(self) -> None:
        self._busy = False
        self._later: "list[tuple[Job, Sequence[Pipeline]]]" = []

    def is_busy(self) -> bool:
        """Whether the caller is inside a job."""
        return self._busy

    def last(self) -> "Gate":
        """The gate that runs its jobs in the end."""
        gate = self
        while gate.successor:
            gate = gate.successor
        return gate

    def run(self, job: "Job", pipelines: "Sequence[Pipeline]") -> None:
        """Call ``job(pipelines)``."""
        if self.successor:
            self.last().run(job, pipelines)
            return
        if self._busy:
            self._put_off(job, pipelines)
            return
        error = None
        try:
            self._busy = True
            job(pipelines)
        except (KeyboardInterrupt, SystemExit):
            self._keep_if_blank(job, pipelines)
            raise
        finally:
            self._busy = False
            if self._later:
                try:
                    self._busy = True
                    error = self._catch_up()
                finally:
                    self._busy = False
        if error:
            raise error

    def _put_off(self, job: "Job", pipelines: "Sequence[Pipeline]") -> None:
        if (job, pipelines) not in self._later[1:]:  # the first may be running
            self._later.append((job, pipelines))

    def _keep_if_blank(self, job: "Job", pipelines: "Sequence[Pipeline]") -> None:
        """Ctrl-C may cancel a picture, but not a blank."""
        if any(each.is_blanking() for each in pipelines):
            self._later.append((job, pipelines))

    def _catch_up(self) -> "Exception | None":
        """Run the jobs that were put off, and any that they ask for. Returns the first failure."""
        error = None
        for turn in range(2 * _MOST_ROUNDS):
            if not self._later:
                return error
            for job, pipelines in self._later[:]:
                try:
                    if self.successor:
                        self.last().run(job, pipelines)
                    elif turn < _MOST_ROUNDS or any(each.is_blanking() for each in pipelines):
                        job(pipelines)
                except Exception as failure:
                    error = error or failure
                del self._later[0]
        self._later.clear()
        return error


def merge(one: Gate, other: Gate) -> None:
    """From now on, the two gates' jobs take turns."""
    # Always towards the same one, so that two threads cannot make a circle.
    first, second = sorted((one.last(), other.last()), key=id)

    def hand_over(pipelines: object) -> None:
        if first.last() is not second.last():
            second.last().successor = first

    if first is not second:
        second.run(hand_over, ())
