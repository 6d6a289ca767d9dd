"""The life cycle that the built-in backends share."""

from .._platform import Guarded

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._chip import Chip


class Backend(Guarded):
    """Guards ``_open``, ``_write`` and ``_close``. Nothing is claimed before ``open``."""

    _line: object = None  # hashable, and equal for two open backends on one wire
    _failures = 0  # how many writes have failed after they returned
    _driver: object = None  # unless None, strips whose backends have the same one take turns

    _size = 0  # a frame's bytes while it is open, else 0
    __needs_closing = False  # still true after an interrupted deinit, which the next one finishes

    def open(self, chip: "Chip", size: int) -> None:
        """Get ready for frames of ``size`` bytes in ``chip.order``. A Strip calls this."""
        if self._size:
            raise ValueError("this backend already drives a strip: make one for each Strip")
        try:
            self._open(chip, size)
        except BaseException:
            self._close()
            raise
        self.__needs_closing = True
        self._size = size

    def write(self, frame: "bytes | bytearray") -> None:
        """Send one frame."""
        if not self._size:
            raise ValueError("this backend is not open: pass it to a new Strip")
        if len(frame) != self._size:
            raise ValueError(f"the frame has {len(frame)} bytes, but {self._size} are expected")
        self._write(frame)

    def deinit(self) -> None:
        """Release what ``open`` claimed. A second call does nothing, or finishes the first."""
        if self.__needs_closing:
            self._size = 0
            try:
                self._close()
            except Exception:  # unlike an interruption, an error would only come again
                self.__needs_closing = False
                raise
            self.__needs_closing = False

    def _open(self, chip: "Chip", size: int) -> None:
        raise NotImplementedError

    def _write(self, frame: "bytes | bytearray") -> None:
        raise NotImplementedError

    def _close(self) -> None:
        """Release whatever is held, also after an ``_open`` or a ``_close`` that was cut short."""
