"""The ``ws28xx`` command: choosing what to run, and how it ends."""

from __future__ import annotations

import argparse
import contextlib
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import NoReturn, Protocol

from .. import __version__

COMMANDS = ("demo", "run", "plan", "chips", "doctor", "check", "clock", "decode", "install")
_FAILED, _BAD_INPUT, _SIGNALLED = 1, 2, 128


class _Command(Protocol):
    """A command's module."""

    SUMMARY: str
    EXAMPLE: str

    def add_arguments(self, parser: argparse.ArgumentParser) -> None: ...

    def run(self, args: argparse.Namespace) -> int | Callable[[], int]:
        """The exit status; or a user's program to call, whose errors and signals are its own."""


def _command(name: str) -> _Command:
    """Each is imported only when it is wanted, as all together take seconds on a small Pi."""
    if name == "demo":
        from . import demo

        return demo
    if name == "run":
        from . import run

        return run
    if name == "plan":
        from . import plan

        return plan
    if name == "chips":
        from . import chips

        return chips
    if name == "doctor":
        from . import doctor

        return doctor
    if name == "check":
        from . import check

        return check
    if name == "clock":
        from . import clock

        return clock
    if name == "decode":
        from . import decode

        return decode
    from . import install

    return install


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(_BAD_INPUT, f"{self.prog}: {message} (see '{self.prog} --help')\n")


def build_parser(names: Sequence[str] = COMMANDS) -> argparse.ArgumentParser:
    parser = _Parser(
        prog="ws28xx",
        description="Plan, check, try out and run WS2812 and WS2815 LED strips.",
        epilog="Exit status: 0 done, 1 failed or problems found, 2 bad input, 130 interrupted, "
        "143 terminated.",
    )
    parser.add_argument("--version", action="version", version=f"ws28xx {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name in names:
        command = _command(name)
        summary = command.SUMMARY
        sub = commands.add_parser(
            name,
            help=summary,
            description=summary[0].upper() + summary[1:] + ".",
            epilog=f"Example: ws28xx {name} {command.EXAMPLE}".strip(),
        )
        sub.set_defaults(run=command.run)
        command.add_arguments(sub)
    return parser


@contextlib.contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    """Let SIGTERM and a closed terminal unwind as Ctrl-C does, so that the LEDs end dark."""

    def stop(number: int, frame: object) -> None:
        for each in taken:  # a second signal must not cut the blanking short
            signal.signal(each, lambda *_: None)
        sys.exit(_SIGNALLED + number)

    taken = [
        each
        for each in signal.Signals
        if each.name in ("SIGTERM", "SIGHUP", "SIGBREAK")
        and signal.getsignal(each) == signal.SIG_DFL  # nohup's choice stands
        and threading.current_thread() is threading.main_thread()
    ]
    try:
        for each in taken:
            signal.signal(each, stop)
        yield
    finally:
        for each in taken:
            signal.signal(each, signal.SIG_DFL)


@contextlib.contextmanager
def _without_blinkas_prompts() -> Iterator[None]:
    """Blinka may otherwise offer to install packages."""
    name = "BLINKA_SKIP_DEPENDENCY_CHECK"
    was_set = name in os.environ
    os.environ.setdefault(name, "1")
    try:
        yield
    finally:
        if not was_set:
            del os.environ[name]


def _carry_out(args: argparse.Namespace) -> int | Callable[[], int]:
    try:
        with _unwinding_on_signals(), _without_blinkas_prompts():
            outcome: int | Callable[[], int] = args.run(args)
        if sys.stdout is not None:
            sys.stdout.flush()
        return outcome
    except KeyboardInterrupt:
        return _SIGNALLED + signal.SIGINT
    except BrokenPipeError:  # as under `| head`; Python would complain again when it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (OSError, RuntimeError, TypeError, ValueError) as error:
        message = str(error)
        if isinstance(error, OSError) and error.strerror and not error.filename:
            message = error.strerror  # without the "[Errno 2]"
        print("ws28xx: " + " ".join(message.split()), file=sys.stderr)
        return _FAILED if isinstance(error, (OSError, RuntimeError)) else _BAD_INPUT


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    first = words[0] if words else ""
    if first == "--version":
        parser = build_parser(())
    else:
        parser = build_parser((first,) if first in COMMANDS else COMMANDS)
    if first == "run":
        from .run import parse

        args = parse(parser, words)
    else:
        args = parser.parse_args(words)
    if "run" not in args:
        parser.print_help()
        return _BAD_INPUT
    outcome = _carry_out(args)
    return outcome() if callable(outcome) else outcome
