"""Frames of LEDs as a GIF, written one picture at a time. Needs Pillow."""

from __future__ import annotations

from typing import BinaryIO

from PIL import GifImagePlugin, Image, ImageChops, ImageDraw

from .shuffle import picker

_WIDEST_PICTURE = 960
_SMALLEST_CELL, _LARGEST_CELL = 3, 16  # dots from one LED to the next
_LONGEST_MS = 655_350  # that one picture of a GIF can last
_UNLIT, _BOARD = 254, 255  # the palette's last two entries
_UNLIT_COLOR, _BOARD_COLOR = [34, 34, 40], [16, 16, 20]
_TRAILER = b";"


class Animation:
    """Draws round LEDs at ``places``: rows of pixel numbers, with None for a gap.

    Colours are chosen, and changes found, at one dot an LED. Only then is the picture enlarged.
    """

    def __init__(
        self, file: BinaryIO, places: list[list[int | None]], count: int, bpp: int
    ) -> None:
        self._file = file
        self._mode = "RGBA" if bpp == 4 else "RGB"
        self._size = width, height = len(places[0]), len(places)
        fitting = _WIDEST_PICTURE // max(width, height)
        self._cell = cell = max(_SMALLEST_CELL, min(_LARGEST_CELL, fitting))
        flat = [pixel for row in places for pixel in row + [None] * (width - len(row))]
        # A gap repeats some LED, so that it adds neither a colour nor a change.
        spare = next((pixel for pixel in flat if pixel is not None), 0)
        self._pick = picker([spare if pixel is None else pixel for pixel in flat], count, bpp)
        self._board = Image.new("1", (width * cell, height * cell), 1)
        pen = ImageDraw.Draw(self._board)
        inset = cell // 8
        span = cell - 2 * inset - 1
        for at, pixel in enumerate(flat):
            if pixel is not None:
                left, top = at % width * cell + inset, at // width * cell + inset
                pen.ellipse((left, top, left + span, top + span), 0)
        # The last picture, which waits to learn how long it lasts.
        self._held: Image.Image | None = None
        # Where it differs from the one before; None for the first.
        self._changes: Image.Image | None = None
        self._milliseconds = 0

    def add(self, frame: bytes, milliseconds: int) -> None:
        """Show ``frame`` next, for so long."""
        dots = Image.frombytes(self._mode, self._size, bytes(self._pick(memoryview(frame))))
        if self._mode == "RGBA":
            dots = ImageChops.add(dots.convert("RGB"), dots.getchannel("A").convert("RGB"))
        if self._held is not None:
            changes = ImageChops.difference(dots, self._held)
            if changes.getbbox() or self._milliseconds + milliseconds > _LONGEST_MS:
                self._flush(self._held, self._changes)
                self._changes = changes
        self._held = dots
        self._milliseconds += milliseconds

    def finish(self) -> None:
        """Write the last picture and the GIF's end."""
        if self._held is not None:
            self._flush(self._held, self._changes)
        self._file.write(_TRAILER)

    def _flush(self, held: Image.Image, changes: Image.Image | None) -> None:
        if changes is None:
            box = (0, 0) + self._size
        else:
            box = changes.getbbox() or (0, 0, 1, 1)  # a picture cannot be empty
        dots = held.crop(box)
        indexed = dots.quantize(_UNLIT)
        chosen = bytes(indexed.getpalette() or [])[: 3 * _UNLIT].ljust(3 * _UNLIT, b"\0")
        palette = list(chosen) + _UNLIT_COLOR + _BOARD_COLOR
        indexed.paste(_UNLIT, mask=_black(dots))
        options = {"duration": self._milliseconds, "disposal": 1, "include_color_table": True}
        if changes is not None:  # the board is there already, so its entry now means "as before"
            indexed.paste(_BOARD, mask=_black(changes.crop(box)))
            options["transparency"] = _BOARD
        left, top, right, bottom = (side * self._cell for side in box)
        board = self._board.crop((left, top, right, bottom))
        picture = indexed.resize(board.size, Image.Resampling.NEAREST)
        picture.paste(_BOARD, mask=board)
        picture.putpalette(palette)
        if changes is None:
            self._file.writelines(GifImagePlugin.getheader(picture.copy(), info={"loop": 0})[0])
            options["loop"] = 0  # where Pillow 9.1 looks for it
        pieces = GifImagePlugin.getdata(picture, (left, top), **options)
        self._file.writelines(pieces)
        pieces.clear()  # Pillow keeps this list until the next garbage collection
        self._milliseconds = 0


def _black(image: Image.Image) -> Image.Image:
    """A mask of the pixels that are 0 in every channel."""
    red, green, blue = image.split()
    return ImageChops.lighter(ImageChops.lighter(red, green), blue).point([255] + [0] * 255)
