"""Images into pixel order, with no Python loop over the pixels."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._bytes.bulk import with_white
from .._input.buffers import frame_view

if TYPE_CHECKING:
    from .._contracts import Codes, Picture


def as_rgbw(rgb: Codes, greys_to_white: bool) -> bytearray:
    """RGB pixels with a fourth channel."""
    rgb = bytes(rgb)
    if greys_to_white:
        return with_white(rgb)
    rgbw = bytearray(len(rgb) // 3 * 4)
    for channel in range(3):
        rgbw[channel::4] = rgb[channel::3]
    return rgbw


def gather(data: Codes, bpp: int, runs: list[range]) -> memoryview:
    """The pixels of ``data`` that each of ``runs`` numbers, one run after another."""
    source = bytearray(data)
    cuts = [slice(run.start, run.stop if run.stop >= 0 else None, run.step) for run in runs]
    out = bytearray(bpp * sum(map(len, runs)))
    for channel in range(bpp):
        out[channel::bpp] = bytearray().join(map(source[channel::bpp].__getitem__, cuts))
    return memoryview(out)


def image_bytes(image: Picture, width: int, height: int, bpp: int) -> Codes:
    """A Pillow image, an array or a buffer as bytes: 3 or ``bpp`` for each pixel."""
    if hasattr(image, "getpixel"):
        from .pillow import rgb_bytes

        data = rgb_bytes(image, width, height)
    else:
        shape = tuple(getattr(image, "shape", ()))
        if len(shape) > 1 and (
            shape[:-1] not in ((height, width), (height * width,)) or shape[-1] not in (3, bpp)
        ):
            raise ValueError(
                f"the array's shape is {shape}, but a {width}x{height} matrix needs "
                + f"{(height, width, bpp)}"
            )
        try:
            size = memoryview(image).nbytes // memoryview(image).itemsize
        except TypeError:
            raise TypeError("load needs bytes, a uint8 array or a Pillow image") from None
        # Before any copy: a strided array can stand for more bytes than there is memory.
        if size not in (3 * width * height, bpp * width * height):
            raise ValueError(
                f"the image has {size} bytes, but a {width}x{height} matrix "
                + f"needs {width * height * bpp}"
            )
        data = bytes(frame_view(image, shape[-1] if len(shape) > 1 else 1, 0, size))
    return data
