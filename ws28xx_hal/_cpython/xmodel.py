"""The custom model in an xLights file."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING
from xml.parsers import expat

if TYPE_CHECKING:
    from .._contracts.map_files import Table

_MOST_MARKUP = 100_000  # tags and attributes: the parser keeps some 200 bytes for each
_MOST_DIGITS = 9
_NAMES_SHOWN = 3
_SHORT_TEXT = 4096
# xLights opens files that XML forbids: with any declaration, a bare &, or control characters.
_DECLARATION = re.compile(rb"<\?xml\s[^<>]*>", re.IGNORECASE)
_BARE_AMPERSAND = re.compile(rb"&(?!(?:amp|lt|gt|quot|apos|#\d{1,7}|#x[0-9a-fA-F]{1,6});)")
_PLAIN_ASCII = bytes(
    byte if 32 <= byte < 128 or byte in b"\t\r\n" else ord("_") for byte in range(256)
)
_BLANKS = bytes(byte if byte in b"\r\n" else ord(" ") for byte in range(256))

# By a word in a kind's name. xLights has each export only for some kinds.
_ADVICE = (
    (
        "arch|cane|circle|icicle|matrix|single ?line|sphere|spinner|star|tree|window|wreath",
        "in xLights, right-click the model and use 'Export as Custom xLights Model'",
    ),
    ("cube", "in xLights, right-click the model and use 'Export as 3D Custom xLights Model'"),
    (
        "poly ?line|multi ?point",
        "xLights cannot export this kind as one. Use the Strip as it is, with a Segment for each "
        "stretch; or draw the shape as a Custom model in xLights, and export that",
    ),
)
_OTHER_ADVICE = "draw the shape as a Custom model in xLights and export that, or give rows to Map"

#: A node's number from 1, and its row, column and layer.
_Node = tuple[int, int, int, int]


def parse(data: bytes, most_cells: int) -> Table:
    """Its width and pixels. Layers stand side by side, as xLights renders them."""
    model = _custom_model(data)
    # Its nodes are read twice, for the size and then to place them, as a list would be large.
    height = width = depth = 0
    for _, row, column, layer in _nodes(model, most_cells):
        if row >= height:
            height = row + 1
        if column >= width:
            width = column + 1
        if layer >= depth:
            depth = layer + 1
    if not height:
        raise ValueError("its custom model has no nodes")
    height = max(height, _whole(model.get("CustomHeight") or model.get("parm2", "")))
    width = max(width, _whole(model.get("CustomWidth") or model.get("parm1", "")))
    depth = max(depth, _whole(model.get("Depth", "")))
    if height * width * depth > most_cells:
        raise ValueError(f"it is {width * depth}x{height}, and the limit is {most_cells} places")
    cells = array("i", [-1]) * (height * width * depth)
    for number, row, column, layer in _nodes(model, most_cells):
        cells[(row * depth + layer) * width + column] = number - 1
    return width * depth, cells


class _Search:
    """What the parser has met: custom models, at the root or in a list of exports, and others."""

    def __init__(self) -> None:
        self.model: dict[str, str] | None = None
        self.names: list[str] = []
        self.other_kind = ""

    def element(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "custommodel" or attributes.get("DisplayAs") == "Custom":
            self.model = attributes
            self.names.append(attributes.get("name", "")[:40])
        elif "DisplayAs" in attributes or not self.other_kind:
            self.other_kind = attributes.get("DisplayAs", "")[:40] or f"<{tag[:40]}>"

    def doctype(self, name: str, system: str | None, public: str | None, inner: bool) -> None:
        if system or inner:
            raise ValueError("it has a DOCTYPE that can declare XML entities: remove that")


def _custom_model(data: bytes) -> dict[str, str]:
    """The attributes of the file's one custom model."""
    if re.match(rb"<(!doctype )?html", data, re.IGNORECASE):
        raise ValueError("it is a web page: download the model file itself")
    attributes = min(data.count(b"="), (data.count(b'"') + data.count(b"'")) // 2)
    if data.count(b"<") + attributes > _MOST_MARKUP:
        raise ValueError(f"it is over the limit of {_MOST_MARKUP} tags and attributes")
    search, parser = _Search(), expat.ParserCreate()
    parser.StartElementHandler, parser.StartDoctypeDeclHandler = search.element, search.doctype
    try:
        parser.Parse(_mended(data), True)
    except expat.ExpatError as error:
        raise ValueError(f"bad XML: {error}") from None
    if search.model is None:
        kind = search.other_kind
        fitting = (advice for words, advice in _ADVICE if re.search(words, kind, re.IGNORECASE))
        raise ValueError(f"it holds {kind}, not a custom model: {next(fitting, _OTHER_ADVICE)}")
    if len(search.names) > 1:
        names = ", ".join(map(repr, search.names[:_NAMES_SHOWN]))
        raise ValueError(
            f"it holds {len(search.names)} custom models, such as {names}: export just one"
        )
    return search.model


def _mended(data: bytes) -> bytearray:
    """XML that the parser accepts, with every line and column where it was."""
    plain = data.translate(_PLAIN_ASCII)
    mended = bytearray(plain)
    for found in _DECLARATION.finditer(plain):
        mended[found.start() : found.end()] = found[0].translate(_BLANKS)
    for found in _BARE_AMPERSAND.finditer(plain):
        mended[found.start()] = ord("+")
    return mended


def _nodes(model: dict[str, str], most_cells: int) -> Iterator[_Node]:
    # Where a model has both, xLights believes the compressed form.
    listed, grid = model.get("CustomModelCompressed", ""), model.get("CustomModel", "")
    if listed.strip():
        return _listed(listed)
    if sum(map(grid.count, ",;|")) >= most_cells:
        raise ValueError(f"its grid is over the limit of {most_cells} places")
    return _drawn(grid)


def _drawn(grid: str) -> Iterator[_Node]:
    """The cells of "1,,2;,3,|..." that are not empty."""
    for layer, lines in enumerate(_split(grid, "|")):
        for row, line in enumerate(_split(lines, ";")):
            for column, cell in enumerate(_split(line, ",")):
                if cell.strip():
                    yield _whole(cell), row, column, layer


def _listed(entries: str) -> Iterator[_Node]:
    """The entries of "node,row,column[,layer];..."."""
    for entry in filter(str.strip, _split(entries, ";")):
        fields = [_whole(field) for field in entry.split(",")] if entry.count(",") in (2, 3) else []
        if not fields or min(fields[1:]) < 0:
            raise ValueError(f"its model has {entry[:40]!r} where node,row,column belongs")
        yield fields[0], fields[1], fields[2], fields[3] if len(fields) > 3 else 0


def _split(text: str, separator: str) -> Iterable[str]:
    """``text.split(separator)``, but one part at a time if the list could be large."""
    return text.split(separator) if len(text) < _SHORT_TEXT else _parts(text, separator)


def _parts(text: str, separator: str) -> Iterator[str]:
    start = 0
    stop = text.find(separator)
    while stop >= 0:
        yield text[start:stop]
        start = stop + 1
        stop = text.find(separator, start)
    yield text[start:]


def _whole(text: str) -> int:
    digits = text.strip() or "0"
    if len(digits) <= _MOST_DIGITS:
        try:
            return int(digits)
        except ValueError:
            pass
    raise ValueError(
        f"its model has {text[:40]!r} where a whole number of up to {_MOST_DIGITS} digits belongs"
    )
