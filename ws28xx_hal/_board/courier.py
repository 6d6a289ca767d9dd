"""Background writes on a board, which has no thread to spare: each frame is written at once."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


def new_courier() -> "DirectCourier":
    return DirectCourier()


class DirectCourier:
    threaded = False

    def send(
        self, deliver: "Callable[[bytes | bytearray], None]", frame: "bytes | bytearray"
    ) -> None:
        deliver(frame)

    def settle(self) -> None:
        """No frame is ever on its way."""

    def report(self) -> None:
        """``send`` has raised any failure already."""

    def stop(self) -> None:
        """There is no thread to end."""
