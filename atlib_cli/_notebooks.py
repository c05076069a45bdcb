"""Where our notebooks are, and how any notebook's file is read."""

import json
from pathlib import Path
from typing import Any

import nbformat


def packaged() -> Path:
    """The notebooks that came with this package: inside it in a wheel, beside it in a clone."""
    package = Path(__file__).resolve().parent
    inside = package / "notebooks"
    return inside if inside.is_dir() else package.parent / "notebooks"


def read(path: Path) -> Any:
    try:
        # Given bytes, json allows for the byte-order mark or the UTF-16 of a Windows editor.
        notebook = nbformat.reads(json.dumps(json.loads(path.read_bytes())), as_version=4)
        list(notebook.cells)
    except (ValueError, AttributeError, TypeError, AssertionError, nbformat.ValidationError) as why:
        raise ValueError(f"{path} is not a valid notebook: {why}".rstrip(": ")) from None
    return notebook
