"""The rules of docs/architecture.rst: imports run one way, and the platform is chosen once."""

import ast
import graphlib
import re
from importlib.util import resolve_name

from fakes import REPO

PACKAGE = REPO / "ws28xx_hal"
LAYERS = [
    "__main__",
    "_cli",
    "_capture _clock _run",
    "_doctor _install _small",
    "host pi5neo",
    "neopixel rpi_ws281x layout color",
    "__init__",
    "_views",
    "_strip",
    "_modes _pipeline",
    "backends",
    "_web",
    "_power",
    "_twins",
    "_platform",
    "_cpython",
    "_board",
    "_linux",
    "_frame _pixels _waveform",
    "chips",
    "_chip",
    "_currents _datasheets",
    "_input _bytes",
]
DEPTH = {name: depth for depth, names in enumerate(LAYERS) for name in names.split()}
MODULES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


def running(node):
    """All that is under ``node``, but for what only type checkers read."""
    for child in ast.iter_child_nodes(node):
        if not (isinstance(child, ast.If) and ast.unparse(child.test) == "TYPE_CHECKING"):
            yield child
            yield from running(child)
        else:
            yield from running(ast.Module(child.orelse, []))


def imports(path):
    """The modules that a file imports, at once or late."""
    package = ".".join(path.relative_to(REPO).parts[:-1])
    for node in running(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            module = resolve_name("." * node.level + (node.module or ""), package)[11:]
            inner = [f"{module}.{alias.name}".lstrip(".") for alias in node.names]
            yield from (name if name in MODULES else module or "__init__" for name in inner)


# Nothing loads the contracts, which may name types from any layer.
GRAPH = {
    name: set() if name.startswith("_contracts") else set(imports(path))
    for name, path in MODULES.items()
}


def test_late_imports_are_ordinary_statements_of_modules_that_exist():
    assert set().union(*GRAPH.values()) - MODULES.keys() == set()
    assert [
        name for name, path in MODULES.items() if "__import__(" in path.read_text("utf-8")
    ] == []


def test_imports_run_down_the_layers():
    def top(name):
        return name.split(".")[0]

    upward = [
        (name, other)
        for name, others in GRAPH.items()
        for other in others
        if top(name) != top(other) and DEPTH[top(other)] <= DEPTH[top(name)]
    ]
    assert upward == []


def test_there_are_no_circles():
    # The small package picks Strip's base itself: a Trinket's stack allows no deeper import.
    graph = {**GRAPH, "_small._strip": GRAPH["_small._strip"] - {"_small"}}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(MODULES)


def test_the_platform_is_recognised_in_one_place():
    names = [
        name for name, path in MODULES.items() if "implementation.name" in path.read_text("utf-8")
    ]
    assert [name for name in names if not name.startswith("_small")] == ["_platform"]


def test_every_folder_is_packaged():
    listed = re.findall(r'"(ws28xx_hal[\w.]*)",', (REPO / "pyproject.toml").read_text("utf-8"))
    folders = {".".join(path.parent.relative_to(REPO).parts) for path in MODULES.values()}
    assert set(listed) == folders
