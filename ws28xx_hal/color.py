"""Making colours."""

__all__ = ["hsv"]

_MOST_TURNS = 1_000_000_000


def hsv(hue: float, saturation: float = 1, value: float = 1) -> int:
    """A colour as ``0xRRGGBB``. All three run from 0 to 1.

    :param hue: Red at 0, green at 1/3 and blue at 2/3. It wraps: 1.25 and -0.75 are both 0.25.
    :param saturation: From grey to the pure colour.
    :param value: From black to full.
    """
    try:
        sixths, top = hue % 1 * 6.0, value * 255.0
        sector = int(sixths)
        plain = 0 <= saturation <= 1 and 0 <= value <= 1
    except (TypeError, ValueError, OverflowError):
        plain = False
    if not plain:  # text, or a mistake: the checks are loaded only now
        from ._input.checks import number

        return hsv(
            number("hue", hue, -_MOST_TURNS, _MOST_TURNS),
            number("saturation", saturation, 0, 1),
            number("value", value, 0, 1),
        )
    span = top * saturation
    top += 0.5  # so that int() rounds
    high, low = int(top), int(top - span)
    # The third channel rises through the even sectors, and falls through the odd ones.
    middle = int(top - span * (sixths - sector if sector % 2 else sector + 1 - sixths))
    if sector == 1:
        return middle << 16 | high << 8 | low
    if sector == 2:
        return low << 16 | high << 8 | middle
    if sector == 3:
        return low << 16 | middle << 8 | high
    if sector == 4:
        return middle << 16 | low << 8 | high
    if sector == 5:
        return high << 16 | low << 8 | middle
    return high << 16 | middle << 8 | low  # 0, or 6: a hue a hair below 0 wraps to exactly 1
