"""What a board gets."""

import ast
import functools
import sys
from importlib.util import resolve_name

import pytest
from fakes import REPO

from ws28xx_hal._cli.main import main
from ws28xx_hal._install.manifest import BOARD_FOLDERS, CPYTHON_ONLY, PACKAGE
from ws28xx_hal._install.modules import board_files
from ws28xx_hal._install.shrink import shrink


def test_the_manifest_names_what_exists():
    assert [name for name in BOARD_FOLDERS + CPYTHON_ONLY if not (PACKAGE / name).exists()] == []


@functools.cache
def has_code(path):
    return path.is_file() and bool(shrink(path.read_text("utf-8")))


def imported_by(name, source):
    """The modules of ours that a board's file imports, at any depth, as paths with no suffix."""
    package = ".".join(["ws28xx_hal", *name.split("/")[:-1]])
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            modules = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            modules = [module] + [f"{module}.{alias.name}" for alias in node.names]
        else:
            continue
        yield from (each[11:].replace(".", "/") for each in modules if each[:11] == "ws28xx_hal.")


# Imports that a board never reaches, or whose failure is explained there.
NEVER_ON_A_BOARD = {
    ("_input/buffers.py", "_input/arrays.py"),
    ("backends/_named.py", "backends/gif.py"),
    ("backends/_named.py", "backends/spidev.py"),
    ("backends/_named.py", "backends/web.py"),
}


@pytest.mark.parametrize("minimal", [False, True])
def test_a_board_gets_all_that_its_files_import(minimal):
    files = board_files(minimal=minimal)
    folders = [PACKAGE / "_small", PACKAGE] if minimal else [PACKAGE]
    wanted = {
        (name, path)
        for name, source in files.items()
        for module in imported_by(name, source)
        for path in (module + ".py", module + "/__init__.py")
        for folder in folders
        if has_code(folder / path)
    }
    assert len(wanted) > 20
    assert {(name, path) for name, path in wanted if path not in files} <= NEVER_ON_A_BOARD


def test_only_the_boards_modules():
    files = board_files()
    assert "backends/bitbang.py" in files and all(files.values())
    assert not [name for name in files if any(word in name for word in ("host", "spidev", "gif"))]
    assert not [name for name, data in files.items() if b"typing" in data or b" .host" in data]


def test_shrinking():
    source = '''"""Doc."""
TYPE_CHECKING = False
if TYPE_CHECKING:
    import typing
class A:
    """Doc."""
    x: int
def f(a: "int" = 1) -> str:  # why
    b: str = "  # kept"
    if CPYTHON:
        return 1
    elif not TYPE_CHECKING:
        return 2 if CPYTHON else b
'''
    assert shrink(source) == "class A:\n pass\ndef f(a=1):\n b = '  # kept'\n return b\n"


def compiler(folder, body):
    path = folder / "my mpy-cross; x"
    path.write_text(f"#!{sys.executable}\nimport sys\n{body}\n")
    path.chmod(0o755)
    return str(path)


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in compiler is a script")
@pytest.mark.parametrize(
    ("body", "status", "said"),
    [
        ("open(sys.argv[2], 'w').write('C' + sys.argv[3])", 0, "Installed"),
        ("open(sys.argv[2], 'w').write('M')", 2, "MicroPython's mpy-cross"),
        ("sys.exit('SyntaxError')", 1, "SyntaxError"),
    ],
)
def test_a_named_compiler(tmp_path, capsys, body, status, said):
    drive = tmp_path / "drive"
    drive.mkdir()
    assert (
        main(["install", "--minimal", str(drive), "--mpy-cross", compiler(tmp_path, body)])
        == status
    )
    assert said in "".join(capsys.readouterr())
    if status:
        assert not list(drive.iterdir())
    else:
        assert (drive / "lib/ws28xx_hal/backends/spi.mpy").read_text() == "Cbackends/spi.py"
        assert not list(drive.glob("lib/ws28xx_hal/**/*.py"))


def test_the_bundle_tools_find_the_package():
    build = pytest.importorskip("circuitpython_build_tools.build", reason="needs Python 3.10")
    info = build.get_package_info(REPO, "ws28xx_hal")
    assert (info["is_package"], info["module_name"]) == (True, "ws28xx_hal")
    assert REPO / "ws28xx_hal/backends/spi.py" in info["package_files"]
