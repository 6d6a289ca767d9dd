"""Why no waveform fits a chip. A board loads this only when none does."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._chip import Chip

_NO_LIMIT_NS = 1e9


def _contradiction(chip: "Chip", floor_ns: float) -> str:
    """The fields that leave no period at any clock, with the fix; empty if there is a period."""
    limits = [
        (chip.t0h_ns[0] + chip.t0l_ns[0], chip.t0h_ns[1] + chip.t0l_ns[1], "t0h_ns + t0l_ns"),
        (chip.t1h_ns[0] + chip.t1l_ns[0], chip.t1h_ns[1] + chip.t1l_ns[1], "t1h_ns + t1l_ns"),
        (chip.period_ns[0], chip.period_ns[1] or _NO_LIMIT_NS, "period_ns"),
    ]
    least, _, asks = max(limits)
    _, most, allows = min(limits, key=lambda limit: limit[1])
    if least > most:
        return (
            f"{asks} makes a bit at least {least:.0f} ns, but {allows} at most {most:.0f}: "
            + f"change {'period_ns' if 'period_ns' in (asks, allows) else 'one of them'} too"
        )
    if floor_ns > most:
        return (
            f"{allows} makes a bit at most {most:.0f} ns, but real LEDs misread bits much under "
            + f"{floor_ns}, so none is sent: raise {allows}"
        )
    return ""


def explain(chip: "Chip", floor_ns: float, where: str, fix: str) -> str:
    """``fix`` is the advice if the clock is at fault, and ``floor_ns`` the shortest bit sent."""
    period = "" if tuple(chip.period_ns) == (0, None) else f", period_ns {chip.period_ns}"
    return (
        f"no waveform {where} fits {chip.name} (T0H {chip.t0h_ns}, T0L {chip.t0l_ns}, "
        + f"T1H {chip.t1h_ns}, T1L {chip.t1l_ns} ns{period}): "
        + (_contradiction(chip, floor_ns) or fix)
    )
