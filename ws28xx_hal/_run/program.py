"""Running a script or a module in this process, as ``python`` itself would."""

from __future__ import annotations

import builtins
import io
import os
import pkgutil
import runpy
import sys
from collections.abc import Sequence
from importlib.machinery import SourceFileLoader
from importlib.util import find_spec
from types import ModuleType, TracebackType


class Program:
    """What follows ``python`` on a command line: a file or ``-m`` and a module, and arguments."""

    def __init__(self, words: Sequence[str]) -> None:
        words = list(words)
        self._is_module = bool(words) and words[0].startswith("-m")
        if self._is_module:
            words[:1] = [words[0][2:]] if words[0][2:] else []
        elif words[:1] == ["--"]:
            del words[0]
        if not words:
            raise ValueError(
                "name a program to run, as in 'ws28xx run app.py' or '-m some.package'"
            )
        self._name, self._arguments = words[0], words[1:]
        self._source = b""
        self._replaced_main: ModuleType | None = None
        if self._is_module:
            self._folder = os.getcwd()
            self._main_module = self._name
        elif os.path.exists(self._name) and pkgutil.get_importer(self._name):  # a folder or a zip
            self._folder = os.path.abspath(self._name)
            self._main_module = "__main__"
        else:
            self._folder = os.path.dirname(os.path.realpath(self._name))
            self._main_module = ""
            self._source = self._read()

    def _read(self) -> bytes:
        try:
            with io.open_code(os.path.abspath(self._name)) as file:
                return file.read()
        except OSError as error:
            fix = "name a Python file, or a module after -m"
            if os.path.basename(self._name).startswith("python"):
                fix = f"leave out {self._name!r}, and name only its program"
            raise ValueError(f"cannot open {self._name} ({error.strerror}): {fix}") from None

    def enter(self) -> None:
        """Give it its ``sys.path`` and ``sys.argv``."""
        if not (sys.flags.isolated or getattr(sys.flags, "safe_path", False)):
            sys.path[0] = self._folder
        elif self._main_module == "__main__":
            sys.path.insert(0, self._folder)
        sys.argv[:] = ["-m" if self._is_module else self._name] + self._arguments
        top = self._name.partition(".")[0]
        if self._is_module and not (top and find_spec(top)):
            raise ValueError(f"there is no module {self._name!r}: install it, or run in its folder")

    def run(self) -> int:
        """Its exit status, unless it leaves by SystemExit or Ctrl-C, which are for Python."""
        main = ModuleType("__main__")
        vars(main).update(__builtins__=builtins, __annotations__={})
        # It stays __main__ after it returns, for its threads and exit handlers.
        self._replaced_main, sys.modules["__main__"] = sys.modules["__main__"], main
        try:
            if self._main_module:
                # What "python -m" calls. runpy's public functions discard the module afterwards.
                runpy._run_module_as_main(self._main_module, self._is_module)  # type: ignore[attr-defined]
            else:
                path = os.path.abspath(self._name)
                loader = SourceFileLoader("__main__", path)
                vars(main).update(__file__=path, __cached__=None, __loader__=loader)
                code = pkgutil.read_code(io.BytesIO(self._source))  # if it is a .pyc
                exec(code or compile(self._source, path, "exec", dont_inherit=True), vars(main))
        except SystemExit:
            raise
        except BaseException as error:
            uncaught = error.with_traceback(_after_ours(error.__traceback__))
        else:
            return 0
        sys.last_type, sys.last_value = type(uncaught), uncaught
        sys.last_traceback = uncaught.__traceback__
        sys.excepthook(type(uncaught), uncaught, uncaught.__traceback__)
        if type(uncaught) is KeyboardInterrupt:
            # Python ends by SIGINT itself, so that a shell's loop stops too.
            sys.excepthook = lambda *error: None
            raise uncaught
        return 1


def _after_ours(traceback: TracebackType | None) -> TracebackType | None:
    while traceback and traceback.tb_frame.f_globals is globals():
        traceback = traceback.tb_next
    return traceback
