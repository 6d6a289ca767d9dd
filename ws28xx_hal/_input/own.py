"""Telling our settings from a program's own attributes, where a name may be either."""


def is_ours(thing: object) -> bool:
    """Whether its class is one of this library's, and not a program's subclass."""
    return type(thing).__module__.startswith("ws28xx_hal.")


def is_mode(thing: object, name: str, value: object) -> bool:
    """Whether ``value``, assigned to ``dither`` or ``white``, is meant as our setting.

    Programs that know of neither use those names: a subclass for anything, and others for a colour.
    """
    if value is None or isinstance(value, str):
        return True
    is_color = isinstance(value, (tuple, list, int)) and not isinstance(value, bool)
    return is_ours(thing) and not (name == "white" and is_color)
