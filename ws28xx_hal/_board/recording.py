"""Where the mock keeps its frames, on a board."""

MOST_BYTES = 8000


def frame_list(most: int) -> "list[bytes]":
    """An empty list. A board cannot hold so many frames that dropping the first is slow."""
    return []


def keep_latest(frames: "list[bytes]", most: int) -> None:
    """Drop the older frames."""
    del frames[:-most]
