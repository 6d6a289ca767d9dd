"""The settings that name a mode, ``dither`` and ``white``, and the white die's tint."""

from .checks import number

_MODES = {"dither": ("spatial", "temporal"), "white": ("accurate", "brighter")}


def mode(name: str, value: object, bpp: int) -> "str | None":
    """The mode that ``value`` names, or None for off."""
    modes = _MODES[name]
    word = str(value).strip().lower()
    if value is False or word in ("none", "off"):
        return None
    if word not in modes:
        raise ValueError(f"{name} must be '{modes[0]}', '{modes[1]}' or None, not {value!r}")
    if name == "white" and bpp == 3:
        raise ValueError("white needs an RGBW strip: give order='GRBW'")
    return word


def tint(white_kelvin: "float | str", bpp: int) -> "tuple[float, ...]":
    """The red, green and blue that a white die of this colour temperature stands for."""
    from .kelvin import balance_for_kelvin

    if bpp == 3:
        raise ValueError("white_kelvin needs an RGBW strip: give order='GRBW'")
    return balance_for_kelvin(number("white_kelvin", white_kelvin, 1000, 40000, "K"))
