"""Reading a shape's file on a board, which has no XML parser."""

import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from os import PathLike

    from .._contracts.map_files import Table

MOST_CELLS = 16384
_MOST_BYTES = 64000
_SIZE = 6  # its place in what os.stat returns
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"


def read_bytes(path: "str | PathLike[str]") -> bytes:
    """The file's text, without a byte-order mark or outer spaces."""
    with open(str(path), "rb") as file:
        if os.stat(str(path))[_SIZE] > _MOST_BYTES:
            raise ValueError(f"it is over a board's limit of {_MOST_BYTES // 1000} kB")
        data = file.read()
    if b"\0" in data:  # as in UTF-16
        raise ValueError("a board reads only UTF-8 text: save it as that")
    return data.replace(b"\xc2\xa0", b" ").strip(_BYTE_ORDER_MARK + b"\x1a \t\r\n")


def parse_xmodel(data: bytes) -> "Table":
    """Refuses."""
    raise RuntimeError(
        "a board cannot read an xLights model, which is XML: on a computer, "
        + "print Map.from_file(strip, path).rows, and give those to Map"
    )


def warn(message: str) -> None:
    """Tell the user, on the console."""
    print("Warning:", message)
