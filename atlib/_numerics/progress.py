"""A progress bar for a notebook or a terminal."""

import contextlib
import sys
from collections.abc import Iterator, Sequence
from typing import TypeVar

_Item = TypeVar("_Item")


def progress(items: Sequence[_Item], label: str) -> Iterator[_Item]:
    """Yield `items` under a progress bar, which goes away at the end."""
    if "ipykernel" not in sys.modules or not hasattr(
        sys.modules["IPython"].get_ipython(), "kernel"
    ):
        with contextlib.suppress(ImportError):  # the zip does not ask for it
            from tqdm import tqdm

            items = tqdm(items, label, leave=False, disable=None)  # silent unless on a terminal
        yield from items
        return
    import ipywidgets as widgets  # `import atlib` loads only NumPy
    from IPython.display import display

    bar = widgets.IntProgress(max=len(items))
    box = widgets.HBox([bar, widgets.Label(label)])
    nothing = {"text/plain": ""}
    shown = display(box._repr_mimebundle_() | nothing, raw=True, display_id=True)
    try:
        for item in items:
            yield item
            bar.value += 1
    finally:
        box.layout.display = "none"  # Voilà takes no update
        shown.update(nothing, raw=True)  # a saved notebook is to hold no dead widget
