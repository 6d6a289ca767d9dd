"""The parts that only boards use, and the choice of a board's engine."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._contracts import Engine, Look

_MOST_FOR_PLAIN = 144  # bytes, beyond which ulab is quicker


def engine_for(look: "Look") -> "Engine":
    """The usual strip loads only the plain engine."""
    currents = look.chip.channel_milliamps
    alike = min(currents) == max(currents) and not (look.balance or isinstance(look.gamma, tuple))
    special = look.dither or look.white or look.dimmable or look.chip.model == "capped"
    if alike and not special and len(look.stored) <= _MOST_FOR_PLAIN:
        from .plain_engine import PlainEngine

        return PlainEngine(look)
    from .engines import general_engine

    return general_engine(look)
