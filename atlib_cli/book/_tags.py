"""Jupyter Book's cell tags: what a cell's author removes from the book, or folds in it."""

import copy
from pathlib import Path
from typing import Any

import nbformat

from .._notebooks import read

_REMOVING = {f"remove-{part}" for part in ("cell", "input", "output", "stdout", "stderr")}


def of(cell: Any) -> set[str]:
    """Jupyter Book takes remove_cell for remove-cell, and so do we."""
    return {tag.replace("_", "-") for tag in cell.metadata.get("tags", [])}


def removing(cell: Any) -> list[str]:
    return sorted(of(cell) & _REMOVING)


def published(cell: Any) -> Any:
    """The cell without the parts that its tags remove; None if that is all of it."""
    tags = removing(cell)
    if "remove-cell" in tags or ("remove-input" in tags and cell.cell_type != "code"):
        return None
    if not tags or cell.cell_type != "code":
        return cell
    cell = copy.deepcopy(cell)
    if "remove-input" in tags:
        cell.source = ""
    if "remove-output" in tags:
        cell.outputs = []
    cell.outputs = [out for out in cell.outputs if f"remove-{out.get('name')}" not in tags]
    return cell


def published_file(path: Path) -> bytes:
    """The file as readers may download it: as it is, unless it is a notebook with such tags."""
    try:
        notebook = read(path) if path.suffix.lower() == ".ipynb" else None
    except ValueError:  # a linked file need not be a valid notebook
        notebook = None
    if notebook is None or not any(map(removing, notebook.cells)):
        return path.read_bytes()
    notebook.cells = list(filter(None, map(published, notebook.cells)))
    notebook.metadata.pop("widgets", None)  # which may repeat a removed output
    return str(nbformat.writes(notebook)).encode()
