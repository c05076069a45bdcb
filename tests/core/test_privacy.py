"""No module of atlib, and no tool, reaches into another's underscored names."""

import ast
from pathlib import Path

import pytest

import atlib

ROOT = Path(atlib.__file__).parent
NAMED_TUPLE = {"_asdict", "_fields", "_make", "_replace"}  # public, despite their look


def private(name):
    # Python's __len__ and Jupyter's _repr_html_ are protocols, meant to be called.
    return name.startswith("_") and not name.endswith("_") and name not in NAMED_TUPLE


def is_self(node):
    return isinstance(node, ast.Name) and node.id in ("self", "cls")


def reaches(source, folder):
    """(line, name) for each underscored name that the source uses and does not define."""
    nodes, own, used = list(ast.walk(ast.parse(source))), set(), []
    for node in nodes:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            own.add(node.name)
        if isinstance(node, ast.ClassDef):
            fields = (line for line in node.body if isinstance(line, ast.Assign | ast.AnnAssign))
            own |= {n.id for line in fields for n in ast.walk(line) if isinstance(n, ast.Name)}
        if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            own |= {node.attr} if is_self(node.value) else set()
    for node in nodes:
        names = []
        if isinstance(node, ast.Attribute):
            names = [node.attr] if node.attr not in own else []
        elif isinstance(node, ast.ImportFrom):  # a private module may be imported
            home = (folder, *folder.parents)[node.level - 1] if node.level else ROOT.parent
            home = home.joinpath(*(node.module or "").split("."))
            names = [a.name for a in node.names if not (home / f"{a.name}.py").exists()]
        elif isinstance(node, ast.Call | ast.Subscript):
            text = ast.unparse(node)
            if text.startswith(("vars(", "getattr(", "setattr(")) or ".__dict__[" in text:
                keys = node.args if isinstance(node, ast.Call) else [node.slice]
                names = [str(k.value) for k in keys if isinstance(k, ast.Constant)]
        used += [(node.lineno, name) for name in names if private(name)]
    return sorted(used)


SOURCES = sorted([*ROOT.rglob("*.py"), *ROOT.with_name("tools").rglob("*.py")])


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: str(path.relative_to(ROOT.parent)))
def test_a_module_keeps_to_its_own_private_names(path):
    assert reaches(path.read_text(encoding="utf-8"), path.parent) == []


@pytest.mark.parametrize(
    "source",
    [
        "x._sums",
        "x._sums = 0",
        "vars(x)['_sums']",
        "getattr(x, '_sums')",
        "from .rewards import _sums",
        "class Child(Rewards):\n def f(self): return self._sums",
    ],
)
def test_each_way_of_reaching_is_seen(source):
    assert [name for _, name in reaches(source, ROOT)] == ["_sums"]


def test_every_file_at_the_top_of_the_package_is_public():
    assert [path.name for path in ROOT.glob("_[!_]*.py")] == []
