"""Images into pixel order, on a board."""

from .._input.buffers import frame_view

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .._contracts import Codes, Picture

_ANY_SIZE = 10**9


def gather(data: "Codes", bpp: int, runs: "Sequence[Sequence[int]]") -> memoryview:
    """The pixels of ``data`` that each of ``runs`` numbers, one run after another."""
    out = bytearray(bpp * sum(len(run) for run in runs))
    at = 0
    for run in runs:
        for pixel in run:
            for i in range(pixel * bpp, pixel * bpp + bpp):
                out[at] = data[i]
                at += 1
    return memoryview(out)


def image_bytes(image: "Picture", width: int, height: int, bpp: int) -> "Codes":
    """A buffer that has 3 or ``bpp`` bytes for each pixel."""
    count = width * height
    data = frame_view(image, 1, 0, _ANY_SIZE)
    if len(data) not in (count * bpp, count * 3):
        raise ValueError(
            f"the image has {len(data)} bytes, but a {width}x{height} matrix needs {count * bpp}"
        )
    return data


def as_rgbw(rgb: "Codes", greys_to_white: bool) -> bytearray:
    """RGB pixels with a fourth channel."""
    rgbw = bytearray(len(rgb) // 3 * 4)
    for pixel in range(len(rgb) // 3):
        red, green, blue = color = rgb[3 * pixel : 3 * pixel + 3]
        if greys_to_white and red == green == blue:
            rgbw[4 * pixel + 3] = red
        else:
            rgbw[4 * pixel : 4 * pixel + 3] = color
    return rgbw
