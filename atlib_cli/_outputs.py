"""A notebook's output in the form that we store: a still, with no widget and no HTML."""

from typing import Any

from atlib.explore._files import OPENING

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def is_live(output: Any) -> bool:
    """Whether the output stands for something that has controls in a running notebook."""
    told = output.get("metadata", {}).get("image/png", {})
    return bool(told.get("live")) or WIDGET_VIEW in output.get("data", {})


def as_stored(output: Any) -> None:
    """A widget dies with its kernel, and JupyterLab would then show "model not found"."""
    data = output.get("data", {})
    if "image/png" in data and "".join(data.get("text/html", "")).startswith(OPENING):
        del data["text/html"]
    if "image/png" in data or data.get("text/plain") == "":  # or a progress bar
        data.pop(WIDGET_VIEW, None)
