"""A cell's outputs in the form that we store: stills, with no widget and no HTML."""

from typing import Any

from atlib.explore._files import OPENING
from atlib.explore._kept import OURS, WIDGET_VIEW


def is_live(output: Any) -> bool:
    """Whether the output stands for something that has controls in a running notebook."""
    return bool(output.get("metadata", {}).get("image/png", {}).get("live"))


def as_stored(cell: Any) -> None:
    """A widget dies with its kernel, and JupyterLab would then show "model not found"."""
    outputs = cell.get("outputs", [])
    outputs[:] = [output for output in outputs if output.get("metadata") != OURS]
    for data in (output.get("data", {}) for output in outputs):
        if "image/png" in data and "".join(data.get("text/html", "")).startswith(OPENING):
            del data["text/html"]
        if "image/png" in data or data.get("text/plain") == "":  # or a progress bar
            data.pop(WIDGET_VIEW, None)
