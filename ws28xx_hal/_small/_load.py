"""``Strip.load``: whole frames from bytes."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._strip import Strip


def load(strip: "Strip", data: "Any", start: int) -> None:
    from ws28xx_hal._input.buffers import frame_view  # here, as imports nest deeply on the stack

    bpp = strip.bpp
    view = frame_view(data, bpp, start, len(strip))
    if not hasattr(strip, "_ws28xx_pixels"):  # the native store takes flat channels in a slice
        strip[start : start + len(view) // bpp] = view
        return
    pixels = strip._ws28xx_pixels
    for place, letter in enumerate(strip.byteorder):
        channel = "RGBW".find(letter)
        shift = start * bpp + place - channel
        for at in range(channel, len(view), bpp):
            pixels[at + shift] = view[at]
    if strip.auto_write:
        strip.show()
