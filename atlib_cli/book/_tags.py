"""Jupyter Book's cell tags: what a cell's author removes from the book, or folds in it."""

import builtins
import copy
import symtable
from pathlib import Path
from typing import Any

import nbformat
from IPython.core.inputtransformer2 import TransformerManager

from .._notebooks import read

_REMOVING = {f"remove-{part}" for part in ("cell", "input", "output", "stdout", "stderr")}


def of(cell: Any) -> set[str]:
    """Jupyter Book takes remove_cell for remove-cell, and so do we."""
    return {tag.replace("_", "-") for tag in cell.metadata.get("tags", [])}


def removing(cell: Any) -> list[str]:
    return sorted(of(cell) & _REMOVING)


def published(notebook: Any) -> list[Any]:
    """Each cell without the parts that its tags remove; None where that is all of it."""
    gone = [cell.source for cell in notebook.cells if _loses_code(cell)]
    lines = {line.strip() for source in gone for line in source.splitlines()} - {""}
    return [_published(cell, lines) for cell in notebook.cells]


def _loses_code(cell: Any) -> bool:
    return cell.cell_type == "code" and bool(of(cell) & {"remove-cell", "remove-input"})


def _published(cell: Any, removed_lines: set[str]) -> Any:
    tags = removing(cell)
    if "remove-cell" in tags or ("remove-input" in tags and cell.cell_type != "code"):
        return None
    if cell.cell_type != "code" or not (tags or removed_lines):
        return cell
    cell = copy.deepcopy(cell)
    if "remove-input" in tags:
        cell.source = ""
    if "remove-output" in tags:
        cell.outputs = []
    cell.outputs = [out for out in cell.outputs if f"remove-{out.get('name')}" not in tags]
    for out in cell.outputs if removed_lines else ():  # an error or a warning quotes any cell
        if out.output_type == "error":
            out.traceback = [f"{out.ename}: {out.evalue}"]
        elif out.get("name") == "stderr":
            told = out.text.splitlines(keepends=True)
            out.text = "".join(line for line in told if line.strip() not in removed_lines)
    return cell


def check_removals(name: str, notebook: Any) -> None:
    """Refuse if code that stays uses a name that only removed code sets."""
    code = [(n, cell) for n, cell in enumerate(notebook.cells, 1) if cell.cell_type == "code"]
    if not (gone := [(n, cell) for n, cell in code if _loses_code(cell)]):
        return
    kept = {n: _names(cell.source) for n, cell in code if not _loses_code(cell)}
    known = set(dir(builtins)).union(*(sets for sets, _ in kept.values()))
    for n, cell in gone:
        lost = _names(cell.source)[0] - known
        for user, (_, reads) in kept.items():
            if lost & reads:
                raise ValueError(
                    f"{name}, cell {n}: its code is removed, but cell {user} needs its "
                    f"{min(lost & reads)}, so the zip would not run. Fold it with a hide- tag "
                    "instead, or set that name in a cell that stays"
                )


def _names(source: str) -> tuple[set[str], set[str]]:
    """The notebook's names that a cell sets, and those that it reads."""
    try:
        top = symtable.symtable(TransformerManager().transform_cell(source), "a cell", "exec")
    except SyntaxError:
        return set(), set()
    scopes = [top]
    for scope in scopes:
        scopes += scope.get_children()
    names = [each for scope in scopes for each in scope.get_symbols() if each.is_global()]
    sets = {each.get_name() for each in names if each.is_assigned() or each.is_imported()}
    return sets, {each.get_name() for each in names if each.is_referenced()}


def published_file(path: Path) -> bytes:
    """The file as readers may download it: as it is, unless it is a notebook with such tags."""
    try:
        notebook = read(path) if path.suffix.lower() == ".ipynb" else None
    except ValueError:  # a linked file need not be a valid notebook
        notebook = None
    if notebook is None or not any(map(removing, notebook.cells)):
        return path.read_bytes()
    check_removals(path.name, notebook)
    notebook.cells = list(filter(None, published(notebook)))
    notebook.metadata.pop("widgets", None)  # which may repeat a removed output
    return str(nbformat.writes(notebook)).encode()
