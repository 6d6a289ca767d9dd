"""Getting a process ready for the program: the launcher's own, or a child that imports it anew."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Sequence
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

from . import drop_ins, no_board
from .ending import Ending
from .session import Session
from .settings import Settings

_THROUGH_BLINKA = (None, "spi", "neopixel_write")  # None is the pins that the program names
_SPAWN = "multiprocessing.spawn"


def prepare(settings: Settings, launcher: int | None = None) -> None:
    """Put the stand-ins in place. ``launcher`` is the launcher's process id, in a child."""
    session = Session(settings, launcher or os.getpid())
    Ending(session)
    drop_ins.install(session)
    if settings.output_name not in _THROUGH_BLINKA:
        no_board.install()
    sys.meta_path.insert(0, _SpawnHook(_Inheritance(settings, session.launcher)))


class _Inheritance:
    """Unpickling this prepares the process that does so."""

    def __init__(self, settings: Settings, launcher: int) -> None:
        self._arguments = settings, launcher

    def __reduce__(self) -> tuple[Callable[..., None], tuple[Settings, int]]:
        return prepare, self._arguments


class _SpawnHook:
    """Adds an _Inheritance to what multiprocessing sends a fresh interpreter, which would
    otherwise import the real driver, and light the LEDs with no budget.

    It waits for the program to import multiprocessing: doing so sooner would change the order of
    the exit handlers.
    """

    def __init__(self, inheritance: _Inheritance) -> None:
        self._inheritance = inheritance

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name == _SPAWN else None
        if spec and spec.loader:
            execute = spec.loader.exec_module

            def execute_and_extend(module: ModuleType) -> None:
                execute(module)
                self._extend(module)

            spec.loader.exec_module = execute_and_extend  # type: ignore[method-assign]
        return spec

    def _extend(self, spawn: ModuleType) -> None:
        plain = spawn.get_preparation_data

        def get_preparation_data(name: str) -> dict[str, Any]:
            data: dict[str, Any] = plain(name)
            if name == "ignore":  # the fork server, which would import the program unprepared
                data.pop("init_main_from_path", None)
            return data | {"ws28xx": self._inheritance}

        vars(spawn).update(get_preparation_data=get_preparation_data)
