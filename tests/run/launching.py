"""Running a program under ``ws28xx run``, and seeing what reached its LEDs."""

import json
import os
import re
import subprocess
import sys
import textwrap

from fakes import REPO

# The real command, but each frame that a mock is sent is also logged, with that mock's number.
LOGGED = """
import json, os, sys
from ws28xx_hal._cli.main import main
from ws28xx_hal.backends.mock import MockBackend

log, mocks = os.open(sys.argv.pop(1), os.O_WRONLY | os.O_CREAT | os.O_APPEND), []

def write(self, frame):
    if self not in mocks:
        mocks.append(self)
    os.write(log, json.dumps([mocks.index(self), frame.hex()]).encode() + b"\\n")

MockBackend._write = write
exec(os.environ.pop("BEFORE", ""))
sys.exit(main())
"""


class Launcher:
    """Writes ``app.py`` into a folder, and runs it there."""

    def __init__(self, folder):
        self.folder, self.log = folder, folder / "frames.log"

    def write(self, source, name="app.py"):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(source))

    def python(self, *words, stdin="", **environment):
        paths = os.pathsep.join([str(REPO), str(REPO / "tests")])
        return subprocess.run(
            [sys.executable, *words],
            cwd=self.folder,
            input=stdin,
            capture_output=True,
            text=True,
            timeout=60,
            env={**os.environ, "PYTHONPATH": paths, **environment},
        )

    def command(self, *words, **how):
        return self.python("-m", "ws28xx_hal", "run", *words, **how)

    def __call__(self, source, options="--output mock", status=0, before=""):
        """The finished process, with ``frames``: for each mock, the frames that it was sent."""
        self.write(source)
        self.log.write_text("")
        words = "-c", LOGGED, self.log, "run", *options.split(), "app.py"
        run = self.python(*words, BEFORE=textwrap.dedent(before))
        assert run.returncode == status, run.stdout + run.stderr
        run.writes = [(at, bytes.fromhex(text)) for at, text in map(json.loads, self.log.open())]
        run.frames = {}
        for at, frame in run.writes:
            run.frames.setdefault(at, []).append(frame)
        return run


def closing_figures(run):
    """The mA asked for and sent, from the last line on standard error."""
    pattern = r"ws28xx run: the LEDs asked for up to (\d+) mA and were sent at most (\d+) mA"
    return tuple(map(int, re.fullmatch(pattern, run.stderr.splitlines()[-1]).groups()))
