"""What the mock asks of both platforms' ``recording`` modules."""

from typing import Protocol


class Recording(Protocol):
    MOST_BYTES: int  #: That the frames may take, unless the user says how many to keep.

    def frame_list(self, most: int) -> list[bytes]:
        """An empty list from which the oldest of ``most`` frames can be dropped cheaply."""

    def keep_latest(self, frames: list[bytes], most: int) -> None:
        """Drop the older frames."""
