"""A backend that records frames, for tests."""

from .._input.checks import whole
from .._twins import platform_recording
from ._base import Backend

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..chips import Chip

__all__ = ["MockBackend"]

_recording = platform_recording()
_DEFAULT_FRAMES = 1000
_FRAME_OVERHEAD_BYTES = 32  # of a bytes object


class MockBackend(Backend):
    """Keeps the latest frames.

    :param max_frames: How many to keep. By default 1000, or fewer if they would take more than
        16 MB (8 kB on a board).
    """

    def __init__(self, max_frames: "int | None" = None) -> None:
        self._most = None if max_frames is None else whole("max_frames", max_frames, 1, 10**9)
        #: Copies of the frames, oldest first, as ``bytes`` in wire order.
        self.frames: "list[bytes]" = _recording.frame_list(self._most or 0)
        #: How many frames were written in all, those no longer kept too.
        self.frame_count = 0

    def _open(self, chip: "Chip", size: int) -> None:
        fitting = _recording.MOST_BYTES // (size + _FRAME_OVERHEAD_BYTES)
        self._keep = self._most or max(2, min(_DEFAULT_FRAMES, fitting))

    def _write(self, frame: "bytes | bytearray") -> None:
        self.frame_count += 1
        self.frames.append(bytes(frame))
        _recording.keep_latest(self.frames, self._keep)
