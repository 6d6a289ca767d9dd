import contextlib
import itertools
import json
import random
import tracemalloc

import pytest
from fakes import python

from ws28xx_hal import Strip
from ws28xx_hal._views.map_file import read_rows
from ws28xx_hal.layout import Map, Matrix

_ = None
SHAPE = [[0, _, 1], [3, 2, _]]
LEDMAP = '{"n": "Café // 01,]", "width": 3, "height": 2,\n"map": [0, -1, 1,\n3, 2, -1]}\n'
XMODEL = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<custommodel name="Café" parm1="3" parm2="2" CustomModel="1,,2;4,3,">\n</custommodel>\n'
)


@pytest.fixture
def read(tmp_path):
    def read(content, count=6, **options):
        path = tmp_path / "misnamed.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return Map.from_file(Strip("mock", count), path, **options).rows

    return read


@pytest.mark.parametrize("text", [LEDMAP, XMODEL])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_files_as_editors_save_them(read, text, encoding):
    assert read(("\n" + text).replace("\n", "\r\n").encode(encoding)) == SHAPE


@pytest.mark.parametrize(
    "text",
    [
        '{"map": [0,-1,1, 3,2,-1,], "width": 3,}',
        '// sign\n{"height": 2, "map": [000,-01,001, /* top */ 003,002,-01]}',
        '{"Width": "3", "Map": [0.0, null, "1", 3, 2, -5]}',
        '{"map": [[0, -1, 1], [3, 2, -1]]}',
        '{"n": "a\\\\", "x": [{"]": "\\"}"}, /* ] */ []], "width":3, "map":[0,-1,\xa01,3,2,-1]}',
        XMODEL.replace("UTF-8", "UTF - 8"),
        XMODEL.replace('"1.0"', '"1,0"').replace("UTF-8", "Shift_JIS"),
        "<!-- saved -->" + XMODEL.replace('version="1.0" ', "").replace("Café", "&eacute;\x07"),
        '<custommodel name="A & B" CustomModel="1, 0, 2;\n4, 3"/>',
        '<custommodel parm1="2" parm2="1" CustomModel="1,,2;4,3"/>',
        '<custommodel CustomModel="9" CustomModelCompressed="1,0,0;2,0,2;3,1,1;4,1,0;"/>',
        '<models type="exported"><model DisplayAs="Custom" CustomWidth="3" CustomHeight="2" '
        'CustomModel="1,,2;4,3,"><subModel name="top"/></model></models>',
    ],
)
def test_other_spellings_of_the_same_shape(read, text):
    assert read(text) == SHAPE


def test_a_ledmap_without_a_size(read):
    assert read('{"map": [3, 2, 2, 0]}') == [[3, 2, 2, 0]]
    assert read('{"map": [3, 2, 2, 0]}', width=2) == [[3, 2], [2, 0]]


def test_places_after_a_short_ledmap_keep_their_own_pixel_if_it_is_free(read):
    assert read('{"width": 3, "height": 2, "map": [4, 1, 0]}', 5) == [[4, 1, 0], [3, _, _]]


def test_a_model_keeps_its_stated_size_and_its_layers_stand_side_by_side(read):
    assert read('<custommodel parm1="2" parm2="2" CustomModel="1"/>') == [[0, _], [_, _]]
    layered = [[0, _, 2, _], [_, 1, _, 2]]
    assert read('<custommodel Depth="2" CustomModel="1,;,2|3,;,3"/>') == layered
    assert read('<custommodel CustomModelCompressed="1,0,0,0;2,1,1,0;3,0,0,1;3,1,1,1"/>') == layered


@pytest.mark.parametrize("text", [LEDMAP, XMODEL, '{"width":3,"height":2,"map":[0,-1,1,3,2,-1,4]}'])
def test_pixels_past_the_strip_are_gaps_with_one_warning(read, text):
    with pytest.warns(RuntimeWarning, match="up to 3, but the strip ends at 1") as caught:
        assert read(text, 2) == [[0, _, 1], [_, _, _]]
    assert [warning.filename for warning in caught] == [__file__]


def test_gaps_count_unused_leds_and_skip_missing_ones(read):
    gaps = "[-1, 1, 1,\n 1, 0, 1]"
    assert read(gaps, width=3) == [[_, 0, 1], [2, _, 4]]
    assert read(gaps, width=3, serpentine=True) == [[_, 0, 1], [4, _, 2]]


@pytest.mark.parametrize("flags", list(itertools.product((False, True), repeat=4)))
def test_gaps_are_wired_as_a_matrix_is(read, flags):
    wiring = dict(zip(("serpentine", "columns", "flip_x", "flip_y"), flags))
    strip = Strip("mock", 12)
    strip[:] = list(range(12))
    expected = [blue for _r, _g, blue in Matrix(strip, 4, 3, **wiring)]
    assert list(itertools.chain(*read(json.dumps([1] * 12), 12, width=4, **wiring))) == expected


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (" \n", {}, "empty"),
        (b"PK\x03\x04\xff", {}, "neither WLED's JSON nor an xLights model"),
        pytest.param(" " * 8_000_001, {}, "limit of 8 MB", id="large"),
        pytest.param("[" * 100_000, {}, "nested|bad JSON", id="deep"),
        ('{"map": [0,\n1 2]}', {}, "line 2, near"),
        ('{"map": [0,,2,5,4,3]}', {}, "line 1, near .*expected a value"),
        ('{"map": [0, 1]} {"map": [2]}', {}, "more after its end"),
        ('{"map": [0, 1', {}, "expected a comma or ]"),
        ('{"n": "sign, "map": [0]}', {}, "bad JSON"),
        ('{"map": [0, 1_0]}', {}, "entry 2 must be a whole number"),
        ('{"map": [0, true]}', {}, "entry 2 must be a whole number"),
        ('{"map": [0, [1]]}', {}, "entry 2 must be a whole number"),
        ('{"map": [[0], 1]}', {}, "rows differ"),
        ('{"leds": [0]}', {}, 'no "map"'),
        ('{"map": []}', {}, "0 entries"),
        ('{"map": [-1]}', {}, "no LED"),
        ('{"map": [0, 1.5]}', {}, "entry 2 must be a whole number, not 1.5"),
        ('{"map": [[0, 1], [2]]}', {}, "rows differ"),
        ('{"map": [0], "width": "wide"}', {}, "width must be a whole number"),
        ('{"map": [0], "width": 99999, "height": 99999}', {}, "99999x99999.*limit"),
        (LEDMAP, {"width": 2}, "3 wide, not 2"),
        (LEDMAP, {"serpentine": True}, "its own wiring"),
        ("[1, 1]", {}, "width=16, serpentine=True"),
        ("[1, 1, 1]", {"width": 2}, "whole rows of 2"),
        ("[0, 1, 2]", {"width": 3}, "only -1, 0 and 1"),
        (
            '<treemodel DisplayAs="Tree 360"/>',
            {},
            "Tree 360, not a custom model.*'Export as Custom",
        ),
        ("<Cubemodel/>", {}, "'Export as 3D Custom"),
        ("<polylinemodel/>", {}, "cannot export this kind.*Segment"),
        ('<polylinemodel DisplayAs="Poly Line"/>', {}, "cannot export this kind"),
        ("<multipointmodel/>", {}, "cannot export this kind"),
        ("<dmxmodel/>", {}, "<dmxmodel>, not a custom model: draw"),
        ('<models><model DisplayAs="Star"/></models>', {}, "Star, not a custom model"),
        ("<a>" + '<model name="Elf" DisplayAs="Custom"/>' * 2 + "</a>", {}, "2 custom.*Elf"),
        ('<!DOCTYPE a [<!ENTITY b "1">]><custommodel CustomModel="&b;"/>', {}, "entities"),
        pytest.param("<a>" * 100_001, {}, "limit of 100000 tags", id="markup"),
        ("<!DOCTYPE html><html><br></html>", {}, "web page"),
        (XMODEL[:-9], {}, "bad XML.*line 3"),
        ('<custommodel CustomModel=",;,"/>', {}, "no nodes"),
        ('<custommodel CustomModel="1,x"/>', {}, "'x'"),
        ('<custommodel CustomModelCompressed="1,-1,0"/>', {}, "node,row,column"),
        ('<custommodel CustomModelCompressed="1,99999,99999"/>', {}, "limit"),
    ],
)
def test_the_error_names_the_file_and_the_cause(read, content, options, message):
    with pytest.raises(ValueError, match=f"cannot read .*misnamed.txt: .*({message})"):
        read(content, **options)


def test_a_long_list_is_read_as_json_reads_it(read):
    rng = random.Random(1)
    numbers = [rng.randrange(-1, 1000) for _ in range(3000)]
    spellings = ["{}"] * 200 + [" {} ", "\n{}", "{}.0", '"{}"', "/* , */{}", "{} // ]\n"]
    text = ",".join(rng.choice(spellings).format(each) for each in numbers)
    assert read('{"map": [' + text + "]}", 1000) == [[_ if n < 0 else n for n in numbers]]


def test_a_number_beyond_any_strip_is_a_gap(read):
    with pytest.warns(RuntimeWarning, match="those beyond are gaps"):
        assert read('{"map": [0, 4294967297, -4294967295, 1e99]}') == [[0, _, _, _]]


# What comes first, what is repeated to fill the file, and what comes last.
BULK = {
    "a string": ('{"map": [0], "n": "\U0001f600', "a", '"}'),
    "escapes": ('{"map": [0], "n": "', '\\"', '"}'),
    "comments": ('{"map": [0]', "/**/", "}"),
    "lists": ('{"map": [0], "x": [', "[],", "]}"),
    "depth": ('{"map": [0], "x": ', "[", "}"),
    "numbers": ('{"map": [', "300,", "]}"),
    "rows": ('{"map": [', "[300],", "]}"),
    "gaps": ("[", "1,", "]"),
    "a name": ('<custommodel CustomModel="1" name="\U0001f600', "a", '"/>'),
    "ampersands": ('<custommodel CustomModel="1" name="', "&", '"/>'),
    "a grid": ('<custommodel CustomModel="', "300;", '"/>'),
    "nodes": ('<custommodel CustomModelCompressed="', "1,0,0;", '"/>'),
    "fields": ('<custommodel CustomModelCompressed="', "10,", '"/>'),
}


@pytest.mark.filterwarnings("ignore:.*those beyond are gaps")
@pytest.mark.parametrize("name", BULK)
def test_memory_is_a_small_multiple_of_the_file(tmp_path, monkeypatch, read, name):
    size, path = 60_000, tmp_path / "bulk"
    first, bulk, last = BULK[name]
    path.write_text(first + bulk * (size // len(bulk)) + last, "utf-8")
    read(XMODEL)  # for the imports
    monkeypatch.setattr("ws28xx_hal._cpython.map_files._MOST_BYTES", 2 * size)
    tracemalloc.start()
    try:
        with contextlib.suppress(ValueError):
            read_rows(path, 1000, 1 if name == "gaps" else None, (False,) * 4)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert size < peak < 8 * size


def test_the_readers_load_only_when_used():
    script = (
        "import sys; from ws28xx_hal import Strip; from ws28xx_hal.layout import Map\n"
        "Map(Strip('mock', 1), [[0]]).load(b'abc'); print(*sys.modules)"
    )
    loaded = python("-c", script).split()
    assert not [name for name in loaded if "map_file" in name or name.startswith(("xml", "PIL"))]
