"""Checks of the arguments that several classes take."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def number(name: str, value: "Any", low: float, high: float, unit: str = "") -> float:
    """``value``, a number or text such as "2,5 A", as a float between two bounds."""
    if isinstance(value, str):
        from .units import parse

        value = parse(name, value, unit)
    try:
        result = float(value)
    except TypeError:
        raise TypeError(f"{name} must be a number, not {value!r}") from None
    # A fade that adds 0.1 ten times ends a hair outside its range.
    if not low - 1e-6 <= result <= high + 1e-6:
        raise ValueError(f"{name} must be from {low} to {high}, not {value}")
    return float(min(max(result, low), high))


def whole(name: str, value: "Any", low: int, high: int) -> int:
    """``value`` as an int between two bounds."""
    if isinstance(value, str):
        digits = value.strip().isdigit()
    else:
        digits = isinstance(value, int) or hasattr(value, "__index__")
    if not digits or value is True:
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    if not low <= int(value) <= high:
        raise ValueError(f"{name} must be from {low} to {high}, not {value}")
    return int(value)


def per_channel(
    name: str, values: "Any", sizes: "tuple[int, ...]", low: float, high: float, unit: str = ""
) -> "tuple[float, ...]":
    """``values`` as a tuple with one number for each of red, green, blue and perhaps white."""
    if not is_sequence(values) or len(values) not in sizes:
        raise ValueError(f"{name} needs {sizes[-1]} numbers, one per channel, not {values!r}")
    return tuple(number(name, value, low, high, unit) for value in values)


def is_sequence(value: object) -> bool:
    """Whether ``value`` has items and is not text."""
    try:
        len(value)  # type: ignore[arg-type]
    except TypeError:
        return False
    return not isinstance(value, str)


def color_order(value: object) -> str:
    """``value`` as a colour order such as "GRB"."""
    order = "".join(str(value).upper().split())
    if "".join(sorted(order)) not in ("BGR", "BGRW"):
        raise ValueError(f"order must be R, G, B and perhaps W, such as 'GRB', not {value!r}")
    return order


def check_idle(idle: float, cap: float, what: str) -> None:
    """Refuse a cap that even dark pixels exceed."""
    if idle > cap * (1 + 1e-12):
        text = "the pixels draw %g mA when dark, more than the %g mA of %s: raise it or use fewer"
        raise ValueError(text % (idle, cap, what))
