"""The one check of each of a Strip's settings."""

from .checks import check_idle, is_sequence, number, per_channel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


def brightness(value: "float | str") -> float:
    return number("brightness", value, 0, 1)


def gamma(value: "float | str | Sequence[float]", bpp: int) -> "float | tuple[float, ...]":
    if is_sequence(value):
        return per_channel("gamma", value, (bpp,), 0.01, 10)
    return number("gamma", value, 0.01, 10)


def balance(value: "Sequence[float] | None", bpp: int) -> "tuple[float, ...] | None":
    return None if value is None else per_channel("balance", value, (3, bpp), 0, 1)


def max_milliamps(value: "float | str | None", idle: float) -> "float | None":
    if value is None:
        return None
    cap = number("max_milliamps", value, 0, 1e9, "mA")
    check_idle(idle, cap, "max_milliamps")
    return cap
