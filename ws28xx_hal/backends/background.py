"""A wrapper that lets the program go on while a frame leaves."""

from .._twins import platform_courier
from ._base import Backend
from ._choose import backend_for
from ._named import line_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from .._contracts import Output
    from .._contracts.courier import Courier
    from .._power.reading import Power
    from ..chips import Chip

    #: A call to the output that belongs just before one frame's write.
    Note = Callable[[], object]

__all__ = ["BackgroundBackend"]

_PUBLIC_ATTRIBUTES = ("rgb_order", "timing", "pin")
_PRIVATE_ATTRIBUTES = ("_arrange", "_add_shape", "_controller_orders")  # of our own backends


class BackgroundBackend(Backend):
    """Writes to another output from a thread of its own, one frame at a time.

    ``write`` waits for the frame before, and returns while its own leaves. A write that fails
    is raised by the next ``write``, once that has started its frame, or by ``wait`` or
    ``deinit``. On a board, or wherever no thread can start, it writes at once.

    :param output: Any output, as :class:`~ws28xx_hal.Strip` takes it.
    """

    def __init__(self, output: "Output") -> None:
        self._given = output
        self._output: "Any" = backend_for(output)  # perhaps a user's own, with optional methods
        self._courier: "Courier | None" = None
        self.__notes: "dict[str, Note]" = {}
        self.__failures = 0
        # It has each optional method only if the output does, as a Strip works for those.
        if self.__offers("meter"):
            self.meter = self.__keep_reading
        if isinstance(self._output, Backend):
            if self.__offers("_meter_zones"):
                self._meter_zones = self.__keep_zones
            for name in _PRIVATE_ATTRIBUTES:
                if hasattr(self._output, name):
                    setattr(self, name, getattr(self._output, name))

    def __getattr__(self, name: str) -> "Any":
        if name in _PUBLIC_ATTRIBUTES:
            return getattr(self._output, name)
        raise AttributeError(f"a BackgroundBackend has no attribute {name!r}")

    def wait(self) -> None:
        """Return once the last frame is latched, or raise the error that its write met."""
        courier = self._courier
        if courier:
            courier.settle()
            self._latch()
            courier.report()

    @property
    def _failures(self) -> int:  # type: ignore[override]
        """A Supply watches this count, as the program's own ``wait`` may get the error."""
        inner = self._output._failures if isinstance(self._output, Backend) else 0
        return self.__failures + inner

    def __offers(self, method: str) -> bool:
        return callable(getattr(self._output, method, None))

    def __keep_reading(self, power: "Power", limit_milliamps: "float | None") -> None:
        self.__notes["reading"] = lambda: self._output.meter(power, limit_milliamps)

    def __keep_zones(self, zones: "Sequence[tuple[int, int, float, Power]]") -> None:
        kept = list(zones)
        self.__notes["zones"] = lambda: self._output._meter_zones(kept)

    def _open(self, chip: "Chip", size: int) -> None:
        courier = platform_courier().new_courier()
        self._output.open(chip, size)
        self._courier = courier
        self._line = line_of(self._given, self._output)
        self._wire: object = self._output  # unlike the line, never equal by its text alone
        if isinstance(self._output, Backend):
            self._driver = self._output._driver
            if self._output._line is not None:
                self._wire = self._output._line

    def _write(self, frame: "bytes | bytearray") -> None:
        notes, self.__notes = self.__notes, {}
        courier = self._courier
        # Strips on one driver take turns inside show, which a thread would outlast.
        if courier is None or not courier.threaded or self._driver is not None:
            self.__deliver(frame, notes)
            return

        def deliver(copy: "bytes | bytearray") -> None:
            self.__deliver(copy, notes)
            self._latch()  # so that no failure comes more than one frame late

        courier.send(deliver, frame)

    def __deliver(self, frame: "bytes | bytearray", notes: "dict[str, Note]") -> None:
        try:
            for note in notes.values():
                note()
            self._output.write(frame)
        except BaseException:
            self.__failures += 1
            raise

    def _latch(self) -> None:
        try:
            if self.__offers("wait"):
                self._output.wait()
        except BaseException:
            self.__failures += 1
            raise

    def _close(self) -> None:
        courier = self._courier
        if courier is None:
            return
        # An interruption, or a write that is stuck at exit, leaves the output open: it must not
        # close under a frame.
        courier.settle()
        failure = None
        try:
            self._latch()
            courier.report()
        except Exception as error:
            failure = error
        courier.stop()
        self._output.deinit()
        self._courier = None
        if failure:
            raise failure
