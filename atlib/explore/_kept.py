"""What a saved notebook keeps of a live explorer.

A widget dies with its kernel. So the still is an output of its own, under the widget, which hides
it by its style for as long as it lives.
"""

from typing import Any
from uuid import uuid4

import ipywidgets as widgets
from IPython.display import display

Output = tuple[dict[str, Any], dict[str, Any]]  # its data and its metadata

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
OURS = {"atlib": "live"}  # the metadata of a widget's output that a file can do without
_UNLINKED = (
    "Saving would keep an older picture, as happens once the page has been reloaded. "
    "To mend that, copy anything that you typed here, and run the cell again."
)


class Kept:
    def __init__(self, widget: Any, count: int) -> None:
        self._ids = [uuid4().hex for _ in range(count)]
        self._outputs: list[Output] = []
        self._check = widgets.HTML().add_class("atlib-check")
        self._box = widgets.VBox([widget, self._check]).add_class(f"atlib-hides-{count}")

    def display(self, outputs: list[Output]) -> None:
        view = self._box._repr_mimebundle_()[WIDGET_VIEW]
        display({WIDGET_VIEW: view}, raw=True, metadata=OURS)
        for name, (data, metadata) in zip(self._ids, outputs):
            display(data, raw=True, metadata=metadata, display_id=name)
        self._outputs = outputs

    def update(self, outputs: list[Output]) -> None:
        for name, old, (data, metadata) in zip(self._ids, self._outputs, outputs):
            if old != (data, metadata):
                display(data, raw=True, metadata=metadata, display_id=name, update=True)
        self._outputs = outputs
        # Jupyter drops an update with no word, so _view.js looks for the end of the new picture.
        end = outputs[0][0].get("image/png", "")[-40:]
        self._check.value = f'<p role="alert" data-end="{end}" hidden>{_UNLINKED}</p>'
