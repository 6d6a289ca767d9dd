"""This platform's module of each pair in ``_cpython`` and ``_board``, imported when asked for.

Both modules of a pair are returned as one protocol, so mypy holds each of them to it.
"""

from ._platform import CPYTHON

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._contracts.bitbang import Bitbang
    from ._contracts.console import Console
    from ._contracts.courier import Couriers
    from ._contracts.images import Images
    from ._contracts.map_files import MapFiles
    from ._contracts.pins import Pins
    from ._contracts.recording import Recording
    from ._contracts.sender import Senders
    from ._contracts.shuffle import Shuffle
    from ._contracts.spi import Spi
    from ._contracts.writer import Writers


def platform_bitbang() -> "Bitbang":
    if CPYTHON:
        from ._cpython import bitbang as on_cpython

        return on_cpython
    from ._board import bitbang as on_board

    return on_board


def platform_console() -> "Console":
    if CPYTHON:
        from ._cpython import console as on_cpython

        return on_cpython
    from ._board import console as on_board

    return on_board


def platform_courier() -> "Couriers":
    if CPYTHON:
        from ._cpython import courier as on_cpython

        return on_cpython
    from ._board import courier as on_board

    return on_board


def platform_images() -> "Images":
    if CPYTHON:
        from ._cpython import images as on_cpython

        return on_cpython
    from ._board import images as on_board

    return on_board


def platform_map_files() -> "MapFiles":
    if CPYTHON:
        from ._cpython import map_files as on_cpython

        return on_cpython
    from ._board import map_files as on_board

    return on_board


def platform_pins() -> "Pins":
    if CPYTHON:
        from ._cpython import pins as on_cpython

        return on_cpython
    from ._board import pins as on_board

    return on_board


def platform_recording() -> "Recording":
    if CPYTHON:
        from ._cpython import recording as on_cpython

        return on_cpython
    from ._board import recording as on_board

    return on_board


def platform_shuffle() -> "Shuffle":
    if CPYTHON:
        from ._cpython import shuffle as on_cpython

        return on_cpython
    from ._board import shuffle as on_board

    return on_board


def platform_spi() -> "Spi":
    if CPYTHON:
        from ._cpython import spi as on_cpython

        return on_cpython
    from ._board import spi as on_board

    return on_board


def platform_writer() -> "Writers":
    if CPYTHON:
        from ._cpython import writer as on_cpython

        return on_cpython
    from ._board import writer as on_board

    return on_board


def platform_sender() -> "Senders":
    if CPYTHON:
        from ._cpython import sender as on_cpython

        return on_cpython
    from ._board import sender as on_board

    return on_board
