"""A program's own names never meet ours, on any interpreter."""

import pytest

from . import harness
from .drive import subclasses

WHITE = [255, 255, 255]
EXPECTED = {
    "own attributes": [[WHITE, True, "accurate", [20, 30, 10, 0], [10, 20, 0, 10]]] * 4,
    "early modes": [WHITE, "spatial", [10, 20, 0, 10]],
    "own power": True,
    "backend": [[765, 0, "released"]] * 2,
    "class cap": [True, True],
}


def check(result):
    assert all(300 * 16 <= total <= 300 * 17 for total in result.pop("private names"))
    assert result == EXPECTED


def test_on_cpython():
    check(subclasses.everything())


@pytest.mark.parametrize("interpreter", ["unix", "wasm"])
def test_on_micropython(drive, interpreter):
    check(harness.run(interpreter, drive, "import subclasses\nresult = subclasses.everything()"))
