"""One show at a time, whatever interrupts it. ``thread_gate`` adds what threads need."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from .._pipeline import Pipeline

    Job = Callable[[Sequence[Pipeline]], None]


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
        #: The jobs that were put off: see ``backlog``.
        self.later: "list[tuple[Job, Sequence[Pipeline]]]" = []

    def is_busy(self) -> bool:
        """Whether the caller is inside a job."""
        return self._busy

    def run(self, job: "Job", pipelines: "Sequence[Pipeline]") -> None:
        """Call ``job(pipelines)``."""
        if self.successor:
            self.successor.run(job, pipelines)
            return
        if self._busy:
            from .backlog import put_off

            put_off(self, job, pipelines)
            return
        error = None
        try:
            self._busy = True
            job(pipelines)
        except (KeyboardInterrupt, SystemExit):
            from .backlog import keep_if_blank

            keep_if_blank(self, job, pipelines)
            raise
        finally:
            self._busy = False
            if self.later:
                from .backlog import catch_up

                try:
                    self._busy = True
                    error = catch_up(self)
                finally:
                    self._busy = False
        if error:
            raise error
