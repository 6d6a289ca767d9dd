"""A backend of your own: this one prints each frame as hex."""

from ws28xx_hal import Strip, chips


class HexBackend:
    def open(self, chip: chips.Chip, size: int) -> None:
        print(f"{size} bytes a frame, in {chip.order} order")

    def write(self, frame: bytearray) -> None:
        print(frame.hex())

    def deinit(self) -> None:
        print("done")


with Strip(HexBackend(), 2, brightness=0.5) as strip:
    strip[0] = (255, 0, 0)
    strip.show()
