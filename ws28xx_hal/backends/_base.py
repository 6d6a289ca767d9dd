"""The life cycle that the built-in backends share."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..chips import Chip


class Backend:
    """Guards ``_open``, ``_write`` and ``_close``. Nothing is claimed before ``open``."""

    _size = 0

    def open(self, chip: "Chip", size: int) -> None:
        """Get ready for frames of ``size`` bytes in ``chip.order``. A Strip calls this."""
        if self._size:
            raise ValueError("this backend already drives a strip: make one for each Strip")
        try:
            self._open(chip, size)
        except BaseException:
            self._close()
            raise
        self._size = size

    def write(self, frame: "bytes | bytearray") -> None:
        """Send one frame."""
        if not self._size:
            raise ValueError("this backend is not open: pass it to a new Strip")
        if len(frame) != self._size:
            raise ValueError(f"the frame has {len(frame)} bytes, but {self._size} are expected")
        self._write(frame)

    def deinit(self) -> None:
        """Release what ``open`` claimed. A second call does nothing."""
        if self._size:
            self._size = 0
            self._close()

    def _open(self, chip: "Chip", size: int) -> None:
        raise NotImplementedError

    def _write(self, frame: "bytes | bytearray") -> None:
        raise NotImplementedError

    def _close(self) -> None:
        """Release whatever is held, also after an ``_open`` that failed part-way."""
