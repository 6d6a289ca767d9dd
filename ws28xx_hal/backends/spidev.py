"""SPI straight onto a Linux device node, with the standard library alone. Not for boards."""

from __future__ import annotations

import os
from collections.abc import Callable

from .._chip import Chip
from .._linux import claims
from .._linux.nodes import device_list, kernel_bufsiz, node_path, signal
from .._linux.spi_node import SpiNode
from .._linux.transfer import STOCK_BUFSIZ, Link
from .spi import _SymbolBackend

__all__ = ["SpidevBackend"]


class SpidevBackend(_SymbolBackend):
    """Sends on the MOSI pin of a spidev node. Needs neither Blinka nor root.

    :param path: The node, such as ``"/dev/spidev0.0"``.
    :param frequency: The controller's real clock, if you know it.
    :param invert: Complement the signal, for a one-transistor level shifter.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        *,
        frequency: float | str | None = None,
        invert: bool = False,
    ) -> None:
        super().__init__(frequency, invert)
        self._path = os.fspath(path)
        if not self._path:
            # Another node may be the flash chip that the machine boots from.
            raise ValueError(f"name the SPI device, as in 'spidev:/dev/spidev0.0'; {device_list()}")
        self._close_node: Callable[[], None] | None = None

    def _open(self, chip: Chip, size: int) -> None:
        self.__node = SpiNode(self._path)
        self._close_node = self.__node.close
        bufsiz = kernel_bufsiz() or STOCK_BUFSIZ
        self._link = Link(chip, size, self._frequency, self._invert, bufsiz)
        self._prepare(chip, size, self._link.choice, self._link.resets)
        self.__node.configure(self._request)
        self._line = line = signal(self._path)
        claims.claim(line, self, "SPI")

    def _write(self, frame: bytes | bytearray) -> None:
        transfer = self._encoder.encode(frame)
        self.__node.configure(self._request)
        try:
            self.__node.write(transfer)
        except OSError as error:
            self._link.explain(error)
            raise
        self._link.await_latch()

    def _close(self) -> None:
        claims.release(self)
        if self._close_node:
            self._close_node()


def _from_output(argument: str) -> SpidevBackend:
    return SpidevBackend(node_path(argument))
