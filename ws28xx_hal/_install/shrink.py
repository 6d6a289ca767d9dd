"""Board modules made small: no docstrings, comments or annotations, and one-space indents."""

from __future__ import annotations

import ast
from typing import Any

# Names whose value on a board is known, so that branches on them can be settled here.
_FALSE_ON_A_BOARD = ("TYPE_CHECKING", "CPYTHON")


def _known(test: ast.expr) -> bool | None:
    if isinstance(test, ast.Name) and test.id in _FALSE_ON_A_BOARD:
        return False
    if isinstance(test, ast.UnaryOp) and isinstance(test.op, ast.Not):
        inner = _known(test.operand)
        return None if inner is None else not inner
    return None


class _Shrinker(ast.NodeTransformer):
    def generic_visit(self, node: ast.AST) -> ast.AST:
        super().generic_visit(node)
        if not isinstance(node, ast.Module) and getattr(node, "body", None) == []:
            node.body = [ast.Pass()]  # type: ignore[attr-defined]
        return node

    def visit_Expr(self, node: ast.Expr) -> Any:
        return None if isinstance(node.value, ast.Constant) else self.generic_visit(node)

    def visit_If(self, node: ast.If) -> Any:
        known = _known(node.test)
        if known is None:
            return self.generic_visit(node)
        taken = ast.Module(node.body if known else node.orelse, [])
        self.generic_visit(taken)
        return taken.body

    def visit_IfExp(self, node: ast.IfExp) -> Any:
        known = _known(node.test)
        if known is None:
            return self.generic_visit(node)
        return self.visit(node.body if known else node.orelse)

    def visit_Assign(self, node: ast.Assign) -> Any:
        target = node.targets[0]
        if isinstance(target, ast.Name) and target.id == "TYPE_CHECKING":
            return None
        return self.generic_visit(node)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> Any:
        if node.value is None:
            return None
        return ast.copy_location(ast.Assign([node.target], self.visit(node.value)), node)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> Any:
        node.returns = None
        return self.generic_visit(node)

    def visit_arg(self, node: ast.arg) -> Any:
        node.annotation = None
        return node


def shrink(source: str) -> str:
    """``source`` with only what a board runs."""
    lines = []
    for line in ast.unparse(_Shrinker().visit(ast.parse(source))).splitlines():
        code = line.lstrip(" ")
        if code:
            lines.append(" " * ((len(line) - len(code)) // 4) + code + "\n")
    return "".join(lines)
