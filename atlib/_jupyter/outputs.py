"""The two forms of a still in a notebook's output: as it is stored, and as our servers show it.

It is stored once, as a PNG whose metadata has its `alt` text, and `live` if it stands for an
explorer. Jupyter gives a bare PNG no alt text, so `atlib lab` and `present` wrap it in HTML.
"""

from html import escape
from typing import Any

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
SERVED = "ATLIB_SERVED"  # in the environment of our servers' kernels

_OPENING = '<div class="atlib-still">'
_HOW_TO_WAKE = "This is a still. To move its controls, choose <b>Run → Run All Cells</b>."


def is_live(output: Any) -> bool:
    """Whether the output stands for an explorer. Release 0.2 said so only in its HTML."""
    data, told = output.get("data", {}), output.get("metadata", {}).get("image/png", {})
    return bool(told.get("live")) or WIDGET_VIEW in data or _HOW_TO_WAKE in _html(output)


def _html(output: Any) -> str:
    return "".join(output.get("data", {}).get("text/html", ""))


def as_stored(output: Any) -> None:
    """A widget dies with its kernel, and JupyterLab would then show "model not found"."""
    data = output.get("data", {})
    if "image/png" in data and _html(output).startswith(_OPENING):
        if is_live(output):
            output["metadata"].setdefault("image/png", {})["live"] = True
        del data["text/html"]
    if "image/png" in data or data.get("text/plain") == "":  # or a progress bar
        data.pop(WIDGET_VIEW, None)


def add_alt_text(output: Any) -> None:
    data, told = output.get("data", {}), output.get("metadata", {}).get("image/png", {})
    if "image/png" in data and "text/html" not in data and {"alt", "width"} <= told.keys():
        alt, width, png = (escape(str(v)) for v in (told["alt"], told["width"], data["image/png"]))
        hint = f'<p style="margin:0"><small>{_HOW_TO_WAKE}</small></p>' if is_live(output) else ""
        data["text/html"] = (
            f'{_OPENING}<img alt="{alt}" width="{width}" style="max-width:100%;height:auto" '
            f'src="data:image/png;base64,{png}">{hint}</div>'
        )
