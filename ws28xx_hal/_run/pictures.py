"""The outputs that can give each of several strips a picture of its own."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from ..backends._choose import backend_for
from ..backends._named import parse_output

if TYPE_CHECKING:
    from .._contracts import AnyBackend

PICTURES = ("mock", "terminal", "web", "gif")


def picture(output: str, name: str, number: int, in_child: bool) -> AnyBackend:
    """The backend, not yet open, for the picture with that ``number``, counted from 1."""
    kind, argument = parse_output(output)
    if kind == "gif":
        path = Path(argument)
        marks = [path.stem]
        if in_child:
            marks.append(f"process{os.getpid()}")
        if number > 1:
            marks.append(str(number))
        output = f"gif:{path.with_name('-'.join(marks) + path.suffix)}"
    elif kind == "web":
        from .._web import address
        from ..backends.web import WebBackend

        wanted = address.parse(argument)
        return WebBackend(wanted.port, host=str(wanted.ip), name=name)
    return backend_for(output)
