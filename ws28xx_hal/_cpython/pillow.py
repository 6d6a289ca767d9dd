"""A Pillow image of any mode as the RGB that a viewer would show on black."""

from __future__ import annotations

import math
import struct
from typing import TYPE_CHECKING

from PIL import Image

if TYPE_CHECKING:
    from .._contracts import Picture

_EXIF_ORIENTATION = 0x0112
# From that to Image.Transpose, whose names older Pillows keep elsewhere.
_TURNS = {2: 0, 3: 3, 4: 1, 5: 5, 6: 4, 7: 6, 8: 2}
_SIDEWAYS = (2, 4, 5, 6)  # those of Image.Transpose that swap width and height
_DEEP = {"I;16": "<H", "I;16L": "<H", "I;16B": ">H", "I;16N": "=H", "I": "=i", "F": "=f"}
_PNG_GREY_STEPS = {"1": 255, "L;2": 85, "L;4": 17}


def rgb_bytes(image: Picture, width: int, height: int) -> bytes:
    """``image``, which must be of this size when upright, row by row."""
    turn = None
    if sorted(image.size) == sorted((width, height)):  # or it is refused without being decoded
        _widen_grey_key(image)
        image.load()  # a PNG may have its EXIF at the end
        turn = _turn(image)
    sideways = turn in _SIDEWAYS
    across, down = image.size[::-1] if sideways else image.size
    if (across, down) != (width, height):
        upright = "PIL.ImageOps.exif_transpose(image)" if sideways else "image"
        raise ValueError(
            f"the image is {across}x{down}{' when upright' if sideways else ''}, "
            + f"but the matrix is {width}x{height}: use {upright}.resize(({width}, {height}))"
        )
    image = _grey(image) if image.mode in _DEEP else _on_black(image)
    return (image if turn is None else image.transpose(turn)).tobytes()


def _widen_grey_key(image: Picture) -> None:
    """Pillow widens a PNG's greys of 1 to 4 bits to 8, but not always its transparent one."""
    if image.mode in ("1", "L") and image.format == "PNG" and image.tile:
        step = _PNG_GREY_STEPS.get(image.tile[0][3])
        if step and image.info.get("transparency", 255) * step <= 255:
            image.info["transparency"] *= step


def _turn(image: Picture) -> int | None:
    if not image.info or image.format == "TIFF":  # which has turned itself as it loaded
        return None
    try:
        return _TURNS.get(image.getexif().get(_EXIF_ORIENTATION))
    except (SyntaxError, ValueError, TypeError, struct.error):
        return None  # viewers, too, show a picture with damaged EXIF as it is stored


def _on_black(image: Picture) -> Picture:
    key = image.info.get("transparency")
    if image.mode == "RGB" and key is None:
        return image
    if image.mode == "RGB" and isinstance(key, tuple) and max(key) > 255:
        image = image.copy()  # a 16-bit PNG, of whose pixels Pillow keeps the upper bytes
        image.info["transparency"] = tuple(channel >> 8 for channel in key)
    elif image.mode in ("La", "LAB"):
        image = image.convert("LA" if image.mode == "La" else "RGB")
    black = Image.new("RGBA", image.size, (0, 0, 0, 255))
    return Image.alpha_composite(black, image.convert("RGBA")).convert("RGB")


def _grey(image: Picture) -> Picture:
    """Pillow would clip these modes at 255, where they need scaling."""
    order, code = _DEEP[image.mode][0], _DEEP[image.mode][1]
    values = struct.unpack(f"{order}{image.width * image.height}{code}", image.tobytes())
    values = tuple(0 if math.isnan(value) else value for value in values)
    if code == "H":
        whites = [4095 if getattr(image, "tag_v2", {}).get(258) == (12,) else 65535]
    elif code == "i":
        whites = [65535] if image.format in ("PNG", "PPM") else [255, 65535]
    else:
        whites = [1, 255, 65535]
    # Modes I and F do not say what white is. The margin is for the overshoot of a resize.
    low, high = min(values), max(values)
    white = next((each for each in whites if high <= 1.5 * each), None)
    if white is None or low < -max(white, 255) / 2:
        raise ValueError(
            f"the image's mode is {image.mode}, with values from {low} to {high}: "
            "scale them to run from 0 to 255"
        )
    key = image.info.get("transparency")
    codes = (0 if each == key else min(255, max(0, round(each * 255 / white))) for each in values)
    return Image.frombytes("L", image.size, bytes(codes)).convert("RGB")
