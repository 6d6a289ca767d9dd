"""Whether a strip that others send for it, by a Supply or a tie, is still the last on its wire."""

from . import tenancies

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._pipeline import Pipeline


class Tenancy:
    """A hold on a wire, which ends when another strip is opened there."""

    replaced = False


def _key(wire: object) -> object:
    if isinstance(wire, tuple):
        return tuple([_key(part) for part in wire])
    return wire if isinstance(wire, (str, int)) else ("object", id(wire))


def replace_earlier(pipeline: "Pipeline") -> None:
    """It has been opened on its wire."""
    tenancies.pop(_key(pipeline.wire()), Tenancy()).replaced = True


def watch(pipeline: "Pipeline") -> None:
    """Let it learn when it is replaced in turn."""
    if not pipeline.tenancy:
        pipeline.tenancy = tenancies.setdefault(_key(pipeline.wire()), Tenancy())


def vacate(pipeline: "Pipeline") -> None:
    """It is closing."""
    if pipeline.tenancy and not pipeline.tenancy.replaced:
        tenancies.pop(_key(pipeline.wire()), None)


def is_in_use(pipeline: "Pipeline") -> bool:
    """Whether its frames may be sent unasked."""
    return pipeline.is_live() and not (pipeline.tenancy and pipeline.tenancy.replaced)
