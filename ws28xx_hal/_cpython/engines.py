"""Which engine CPython renders with. Each of their frames has buffers of its own."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .table_engine import TableEngine
from .word_engine import WordEngine

if TYPE_CHECKING:
    from .._contracts import Engine, Look


def engine_for(look: Look) -> Engine:
    """The quickest engine that can give ``look``."""
    return WordEngine(look) if look.dither or look.white else TableEngine(look)
