"""Colour temperature to channel balance."""

from .checks import number

_LED_WHITE_KELVIN = 6500


def _linear_rgb(kelvin: float) -> "tuple[float, float, float]":
    # Krystek's rational fit of the black-body locus in CIE 1960 (u, v).
    t = kelvin / 1000
    u = (0.860118 + 0.154118 * t + 0.128641 * t * t) / (1 + 0.842420 * t + 0.708145 * t * t)
    v = (0.317399 + 0.042281 * t + 0.042048 * t * t) / (1 - 0.028974 * t + 0.161456 * t * t)
    # Then to CIE XYZ with Y = 1, and through sRGB's matrix.
    x, z = 1.5 * u / v, (2 - 0.5 * u) / v - 5
    return (
        3.2406 * x - 1.5372 - 0.4986 * z,
        -0.9689 * x + 1.8758 + 0.0415 * z,
        0.0557 * x - 0.2040 + 1.0570 * z,
    )


def balance_for_kelvin(kelvin: "float | str") -> "tuple[float, ...]":
    """The ``balance`` that tints white to a colour temperature, from 1000 to 40,000 K.

    It takes the LEDs' own white to be 6500 K and their primaries to be sRGB's, so 6500 gives
    ``(1, 1, 1)``. The largest factor is always 1.
    """
    wanted = _linear_rgb(number("kelvin", kelvin, 1000, 40000, "K"))
    ratios = [max(0.0, a / b) for a, b in zip(wanted, _linear_rgb(_LED_WHITE_KELVIN))]
    return tuple(ratio / max(ratios) for ratio in ratios)
