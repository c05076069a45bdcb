"""What an explorer puts on the page: its controls, its live line and its picture."""

import base64
import html
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from ..tables import escape

_STYLE, _SCRIPT = (
    Path(__file__).with_suffix(suffix).read_text(encoding="utf-8") for suffix in (".css", ".js")
)
# An HTML widget runs no <script>, but does run a handler. So no front-end extension is needed,
# and where scripts are refused the explorer loses only what _view.js adds.
_HEAD = (
    f'<style>{_STYLE}</style><atlib-access></atlib-access><img hidden alt="" src="data:," '
    f'onerror="{html.escape(_SCRIPT)}"><p class="atlib-gone" role="alert">The kernel has stopped, '
    "so this picture is frozen. Choose Run → Run All Cells, or if presenting, reload.</p>"
)


def _saving(save: Callable[[str], None]) -> Any:
    kind = widgets.Dropdown(options=[("PDF", "pdf"), ("PNG", "png")], tooltip="File type to save")
    button = widgets.Button(description="Save", tooltip="Download the picture, at slide size")
    button.on_click(lambda _: save(kind.value))
    return widgets.HBox([kind, button]).add_class("atlib-saving")


class View:
    def __init__(
        self, controls: list[Any], reset: Callable[[], None], save: Callable[[str], None]
    ) -> None:
        self._image = widgets.Image(format="png").add_class("atlib-picture")
        self._message = widgets.HTML().add_class("atlib-line")
        head = widgets.HTML(_HEAD).add_class("atlib-head")
        panel = widgets.HBox(controls).add_class("atlib-controls")
        button = widgets.Button(description="Reset", tooltip="Put every control at its default")
        button.on_click(lambda _: reset())
        line = widgets.HBox([self._message, _saving(save), button]).add_class("atlib-row")
        self._download = widgets.HTML().add_class("atlib-download")
        self.widget = widgets.VBox([head, panel, line, self._download, self._image])
        self.widget.add_class("atlib-explorer")

    def show(self, picture: bytes, kind: str) -> None:
        with self._image.hold_sync():
            self._image.format, self._image.value = kind, picture

    def say(self, text: str, alt: str, clues: str | None) -> None:
        """A failure comes with `clues`, and hides the picture, which is of other settings."""
        failed, self._download.value = clues is not None, ""
        marks = f'role="status" data-alt="{html.escape(alt)}"'
        if failed:
            marks += ' class="atlib-error"'
        below = f"<pre>{escape(clues)}</pre>" if clues else ""
        self._message.value = f"<div {marks}>{escape(text)}{below}</div>"
        self._image.layout.visibility = "hidden" if failed else "visible"

    def offer(self, name: str, data: bytes) -> None:
        """A link to the file, which _view.js follows at once."""
        kind = "application/pdf" if name.endswith(".pdf") else "image/png"
        address = f"data:{kind};base64,{base64.b64encode(data).decode()}"
        self._download.value = ""  # or the same file again would be no change
        self._download.value = f'<a download="{name}" href="{address}">Download {name}</a>'

    def refuse(self, why: str) -> None:
        self._download.value = f'<span role="alert">{escape(why)}</span>'
