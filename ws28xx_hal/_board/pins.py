"""Pins by name, on a board."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import ModuleType
    from typing import Any

_NUMBER_PREFIXES = ("GP", "IO", "D")


def board_module() -> "ModuleType":
    """CircuitPython's ``board``."""
    try:
        import board
    except ImportError:
        raise RuntimeError("no board module: on MicroPython, use 'bitbang:PIN'") from None
    return board


def pin_names(board: "ModuleType") -> "list[str]":
    return [name for name in dir(board) if name.isupper() and not callable(getattr(board, name))]


def _numbered_pin(board: "ModuleType", number: str, means_gpio: bool) -> "Any":
    """The chip's GPIO of that number, or else the board's pin; None if there is neither."""
    import microcontroller

    gpios = microcontroller.pin
    found = getattr(gpios, "GPIO" + number, None) or getattr(gpios, "GP" + number, None)
    if found and means_gpio:
        return found
    # A board's D5 need not be the chip's GPIO5, so a bare number may mean two pins.
    for prefix in _NUMBER_PREFIXES:
        other = getattr(board, prefix + number, found)
        if found and other is not found:
            raise ValueError(f"pin {number} is ambiguous: {prefix}{number} or GPIO{number}?")
        found = other
    return found


def find_pin(pin: "Any", board: "ModuleType | None" = None) -> "Any":
    """The pin for a name such as "d5", "board.GP2" or "GPIO18". Pins pass through."""
    if not isinstance(pin, str):
        return pin
    board = board or board_module()
    name = "".join(pin.upper().split()).replace("BOARD.", "")
    found = getattr(board, name, None)
    number = name.replace("GPIO", "")
    if number.isdigit() and not found:
        found = _numbered_pin(board, number, means_gpio=name != number)
    if not found or callable(found):
        raise ValueError(f"no pin named {pin!r}: choose one of " + ", ".join(pin_names(board)))
    return found
