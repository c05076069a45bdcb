"""The kernel's time for a frame, against the way of `interact`."""

import asyncio
import gc
from collections.abc import Callable, Iterator
from functools import partial
from statistics import median
from typing import Any

import ipywidgets as widgets
import matplotlib
import numpy as np

from atlib.explore import Explorer, _layout, _picture, _style
from atlib.tables import Table

from ..live import ends, load, restored, sliders
from ..notebooks import NOTEBOOKS
from . import ms, verdict


def _stock(explorer: Explorer) -> None:
    """What `interact` does with the inline backend: a new pyplot figure, encoded for display."""
    from IPython.core.pylabtools import print_figure
    from matplotlib import pyplot

    with matplotlib.rc_context(_style.STYLE):
        figure = pyplot.figure(dpi=_style.DPI)
        _picture.call(explorer.recipe.draw, explorer.recipe.shape.lay_out(figure), explorer.values)
        _layout.add_key(figure)
        print_figure(figure, "png", base64=True)
        pyplot.close(figure)


def _nudges(control: Any) -> Iterator[Callable[[], None]]:
    """Moves of one step, out from the default and back."""
    if isinstance(control, widgets.SelectionSlider):
        trait, stops = "index", list(range(len(control.options)))
    else:
        trait, stops = "value", np.arange(control.min, control.max + 1e-9, control.step).tolist()
    here = int(np.abs(np.array(stops) - getattr(control, trait)).argmin())
    way = 1 if here < len(stops) / 2 else -1
    route = [i for i in (here + way * k for k in range(4)) if 0 <= i < len(stops)]
    for i in (route[1:] + route[-2::-1]) * 2:
        yield partial(setattr, control, trait, stops[i])


async def _measure() -> None:
    """Under an event loop, as in a kernel, so that sliders draw quick frames."""
    matplotlib.use("agg")
    rows = []
    for path in NOTEBOOKS:
        for explorer in load(path).explorers:
            if not sliders(explorer):
                continue
            timings, at_ends = [], [0.0]
            for control in sliders(explorer):
                with restored(explorer):
                    pairs = [(ms(move), ms(partial(_stock, explorer))) for move in _nudges(control)]
                ours, stock = map(median, zip(*pairs))
                timings.append((ours / stock, ours))
            gc.collect()  # or the baseline's discarded figures are swept up during one of our moves
            for slider in sliders(explorer):
                for end in ends(slider):
                    with restored(explorer):
                        at_ends.append(ms(partial(setattr, slider, "value", end)))
            assert explorer.error is None
            ratio, slowest = map(max, zip(*timings))
            fresh = median(ms(explorer.redraw) for _ in range(3))
            met = verdict(ratio <= 0.5, slowest <= 100, max(at_ends) <= 300, fresh <= 300)
            name = f"{path.name[:2]} {explorer.recipe.draw.__name__}"
            rows.append(
                (name, f"{ratio:.2f}×", round(slowest), round(max(at_ends)), round(fresh), met)
            )
    print(
        Table(("explorer", "of stock", "median ms", "ms at an end", "ms afresh", "targets"), rows),
        end="\n\n",
    )


def main() -> None:
    asyncio.run(_measure())
