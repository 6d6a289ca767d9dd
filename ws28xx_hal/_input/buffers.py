"""The check of a whole frame, as given to ``load``."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def frame_view(data: "Any", bpp: int, start: int, room: int) -> memoryview:
    """``data`` as flat bytes: whole pixels that fit in ``room`` pixels from ``start``."""
    try:
        view = memoryview(data)
    except TypeError:
        raise TypeError("load needs bytes, a bytearray or a uint8 array") from None
    if not hasattr(view, "strides"):  # a board's are flat
        if len(bytes(view[:1])) > 1:
            raise TypeError("load needs one byte per channel: convert the array to uint8")
    elif view.format != "B" or view.strides != (1,):
        from .arrays import flatten

        view = flatten(view, bpp, room)
    if start is True or not (isinstance(start, int) or hasattr(start, "__index__")):
        raise TypeError(f"start must be a whole number, not {start!r}")
    size = len(view)
    if size % bpp or not 0 <= start <= room - size // bpp:
        raise ValueError(
            f"{size} bytes from pixel {start} do not fit: "
            + f"give {bpp} bytes a pixel, for at most {room} pixels in all"
        )
    return view
