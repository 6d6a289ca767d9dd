"""The jobs that a gate has put off, and how two gates become one."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .._pipeline import Pipeline
    from .gate import Gate, Job

_MOST_ROUNDS = 8  # a backend that calls show from every write must not keep us for ever


def put_off(gate: "Gate", job: "Job", pipelines: "Sequence[Pipeline]") -> None:
    if (job, pipelines) not in gate.later[1:]:  # the first may be running
        gate.later.append((job, pipelines))


def keep_if_blank(gate: "Gate", job: "Job", pipelines: "Sequence[Pipeline]") -> None:
    """Ctrl-C may cancel a picture, but not a blank."""
    if _any_blank(pipelines):
        gate.later.append((job, pipelines))


def catch_up(gate: "Gate") -> "Exception | None":
    """Run the jobs that were put off, and any that they ask for. Returns the first failure."""
    error = None
    for turn in range(2 * _MOST_ROUNDS):
        if not gate.later:
            return error
        for job, pipelines in gate.later[:]:
            try:
                if gate.successor:
                    gate.successor.run(job, pipelines)
                elif turn < _MOST_ROUNDS or _any_blank(pipelines):
                    job(pipelines)
            except Exception as failure:
                error = error or failure
            del gate.later[0]
    gate.later.clear()
    return error


def in_charge(gate: "Gate") -> "Gate":
    """The gate that runs its jobs in the end."""
    while gate.successor:
        gate = gate.successor
    return gate


def merge(one: "Gate", other: "Gate") -> None:
    """From now on, the two gates' jobs take turns."""
    # Always towards the same one, so that two threads cannot make a circle.
    first, second = sorted((in_charge(one), in_charge(other)), key=id)

    def hand_over(_: object) -> None:
        if in_charge(first) is not in_charge(second):
            in_charge(second).successor = in_charge(first)

    if first is not second:
        second.run(hand_over, ())


def _any_blank(pipelines: "Sequence[Pipeline]") -> bool:
    for each in pipelines:
        dark = not (each.brightness and any(each.stored))
        if each.state in ("closing", "dark") or (each.state == "open" and dark):
            return True
    return False
