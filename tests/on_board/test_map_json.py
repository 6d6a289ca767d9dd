"""A board reads WLED's files as CPython does, slips and all."""

import pytest

from ws28xx_hal import Strip
from ws28xx_hal.layout import Map

from . import harness

GOOD = [
    '{"n": "Café \\" ]", "width": 3, "map": [0, -1, 2, 5, 4, 3]}',
    '// sign\n{"height": 2.0, "map": [000,-01,010, /* top */ "3",null,5,],}',
    '{"map": [[0, 1], [2, 3]], "more": [{"a": []}]}',
    '{"width": 3, "height": 2, "map": [4, 1]}',
    '{"map": [0, -4294967295, -99999999999999999999]}',
    '{"map": [' + "7, 11,\n" * 300 + "0]}",
]
BAD = [
    '{"map": [0,,2,5,4,3]}',
    '{"map": [0, ,2]}',
    '{"map": [,0,2]}',
    '{"map": [0 1, 2]}',
    '{"map": [0:1]}',
    '{"map": [0-1, 2]}',
    '{"map": [0, -, 2]}',
    '{"map": [0, - 1, 2]}',
    '{"map": [0, 1}}',
    '{"map": [0x1]}',
    '{"map": [0, 1.5]}',
    '{"map": [0, ""]}',
    '{"map": [0, "."]}',
    '{"map": [0, 1e]}',
    '{"width" 2, "map": [0, 1]}',
    '{"width": , "map": [0, 1]}',
    '{"map": [0, 1]',
]
READ = """
result = []
for name in given:
    try:
        result.append(Map.from_file(Strip("mock", 12), name).rows)
    except ValueError as error:
        result.append(str(error))
"""


@pytest.mark.parametrize(("interpreter", "small"), [("unix", False), ("wasm", True)])
def test_the_same_shapes_and_the_same_refusals(tmp_path, monkeypatch, interpreter, small):
    drive = harness.make_drive(tmp_path, small)
    names = [f"{number}.json" for number in range(len(GOOD + BAD))]
    for name, text in zip(names, GOOD + BAD):
        (drive / name).write_text(text, "utf-8")
    monkeypatch.chdir(drive)
    exec(READ, here := {"Map": Map, "Strip": Strip, "given": names})
    assert [type(each) for each in here["result"]] == [list] * len(GOOD) + [str] * len(BAD)
    imports = "from ws28xx_hal import Strip\nfrom ws28xx_hal.layout import Map"
    assert harness.run(interpreter, drive, imports + READ, names) == here["result"]
