"""Running ``ws28xx decode`` on a file, a text or a capture."""

import json
from pathlib import Path

import pytest
from analyser import Capture, write_sr

from ws28xx_hal._cli.main import main


class Decoder:
    def __init__(self, folder, capsys):
        self._path, self._capsys = folder / "capture", capsys

    def run(self, source, arguments=()):
        if isinstance(source, Capture):
            source = write_sr(self._path, source, chunk=1 << 20)
        elif not isinstance(source, Path):
            self._path.write_bytes(source.encode() if isinstance(source, str) else source)
            source = self._path
        self.status = main(["decode", str(source), *map(str, arguments)])
        return self._capsys.readouterr()

    def __call__(self, source, *arguments):
        output = self.run(source, (*arguments, "--json"))
        assert not output.err
        return json.loads(output.out)

    def text(self, source, *arguments):
        return " ".join(self.run(source, arguments).out.split())

    def refusal(self, source, *arguments):
        output = self.run(source, arguments)
        assert self.status and not output.out and output.err.count("\n") == 1
        return output.err


@pytest.fixture(name="decode")
def decode_fixture(tmp_path, capsys):
    return Decoder(tmp_path, capsys)
