"""A picture laid out afresh for a page of any size, such as a slide or a phone's screen.

Text keeps its size in points, and the panels take the room that is left. A crowded diagram
leaves out detail on a small page.
"""

import math
import warnings
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text

from .._numerics import checks
from ..diagrams._page import FITTED
from ._drawing import call
from ._key import entries
from ._layout import Shape
from ._recipe import Recipe
from ._style import SHARP, styled

Size = tuple[float, float]  # the page's width and height, in inches

SLIDE: Size = (6, 3.3)
_POINTS = 10  # the least size of any text
_ROW, _EDGE = 0.175, 0.06  # inches: a line of the caption, and the clear rim of the page
_STYLE = {"font.size": _POINTS, "axes.titlesize": _POINTS, "axes.titlepad": 4, "axes.labelpad": 2}


def checked_size(size: Any) -> Size:
    try:
        width, height = size
        return checks.real(width, "width", 2, 40), checks.real(height, "height", 2, 40)
    except (TypeError, ValueError):
        raise ValueError(
            "size must be a width and a height in inches, each from 2 to 40, "
            f"such as (6, 3.3), and not {size!r}"
        ) from None


def phone_size(shape: Shape) -> Size:
    """On a screen 390 pixels wide, 10 points are then over 12 pixels."""
    panels = len(shape.rows) * len(shape.columns)
    return 4, 1.7 + 1.6 * panels


def fitted(recipe: Recipe, values: dict[str, Any], size: Size, settings: str | None) -> Figure:
    """The figure, under its live line and `settings`; or under nothing, if those are None."""
    with styled(_STYLE):
        figure = Figure(size, dpi=SHARP)
        figure.set_gid(FITTED)
        FigureCanvasAgg(figure)
        panels = _panels(figure, recipe.shape)
        line = call(recipe.draw, panels, values)
        for text in figure.findobj(Text):
            text.set_fontsize(max(text.get_size(), _POINTS))  # type: ignore[attr-defined]
        above = 0.0 if settings is None else _add_caption(figure, line, settings)
        _fill(figure, panels, above, below=_add_key(figure))
    return figure


def _panels(figure: Figure, shape: Shape) -> list[Axes]:
    """In the usual order. On an upright page, each column goes under the one before."""
    rows, columns = len(shape.rows), len(shape.columns)
    if figure.get_figwidth() >= figure.get_figheight():
        grid = figure.add_gridspec(
            rows, columns, height_ratios=shape.rows, width_ratios=shape.columns
        )
        return [figure.add_subplot(grid[i]) for i in range(rows * columns)]
    grid = figure.add_gridspec(rows * columns, 1, height_ratios=shape.rows * columns)
    places = (column * rows + row for row in range(rows) for column in range(columns))
    return [figure.add_subplot(grid[place]) for place in places]


def _add_caption(figure: Figure, line: str, settings: str) -> float:
    """Returns its height. The settings follow on the live line's last row, if they fit there."""
    room = figure.get_figwidth() - 2 * _EDGE
    rows = _wrapped(figure, line, room)
    placed = [(0.0, i, text, "black") for i, text in enumerate(rows)]
    if rows and settings and _width(figure, f"{rows[-1]}    {settings}") <= room:
        placed.append((room - _width(figure, settings), len(rows) - 1, settings, "#555555"))
    else:
        more = _wrapped(figure, settings, room)
        placed += [(0, i, text, "#555555") for i, text in enumerate(more, len(rows))]
    top, inches = figure.get_figheight() - _EDGE - 0.12, figure.dpi_scale_trans
    for x, row, text, color in placed:
        figure.text(_EDGE + x, top - _ROW * row, text, c=color, transform=inches, parse_math=False)
    return _EDGE + _ROW * (placed[-1][1] + 1) if placed else 0


def _width(figure: Figure, text: str) -> float:
    renderer = figure.canvas.get_renderer()  # type: ignore[attr-defined]
    width, *_ = renderer.get_text_width_height_descent(text, FontProperties(), ismath=False)
    return float(width / figure.dpi)


def _wrapped(figure: Figure, text: str, room: float) -> list[str]:
    rows: list[str] = []
    for word in text.split():
        if rows and _width(figure, f"{rows[-1]} {word}") <= room:
            rows[-1] += f" {word}"
        else:
            rows.append(word)
    return rows


def _add_key(figure: Figure) -> float:
    """At the foot, in as few rows as the width allows. Returns its height."""
    named = entries(figure)
    if not named:
        return 0
    room, widths = figure.get_figwidth() - 2 * _EDGE, [_width(figure, label) for label in named]
    tight = {"columnspacing": 0.9, "handlelength": 1.3, "handletextpad": 0.4, "labelspacing": 0.25}
    each, last = (0.9 + 1.3 + 0.4) * _POINTS / 72, 0.9 * _POINTS / 72

    def fits(n: int) -> bool:
        columns = np.array_split(widths, n)  # as matplotlib deals them out
        return bool(sum(column.max() + each for column in columns) - last <= room)

    most = max(filter(fits, range(1, len(named) + 1)), default=1)
    rows = math.ceil(len(named) / most)
    n = next((n for n in range(math.ceil(len(named) / rows), most) if fits(n)), most)
    key = figure.legend(
        named.values(), named, loc="lower center", ncols=n, frameon=False, borderpad=0, **tight
    )
    return float(key.get_window_extent().y1 / figure.dpi) + 0.03


def _fill(figure: Figure, panels: list[Axes], above: float, below: float) -> None:
    """Give the panels, with their labels, all the page between the caption and the key."""
    height = figure.get_figheight()
    for ax in panels:
        ax.set_in_layout(True)  # a place that was set for the usual size no longer counts
    between = (0, below / height, 1, 1 - (above + below) / height)
    engine = ConstrainedLayoutEngine(w_pad=_EDGE, h_pad=0.03, hspace=0, wspace=0.03, rect=between)
    page = f"{figure.get_figwidth():g} by {height:g} inches"
    too_small = f"this picture does not fit on a page of {page}; try more room, or caption=False"
    if height - above - below < 0.5:
        raise ValueError(too_small)
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "constrained_layout not applied")
        try:
            engine.execute(figure)
        except UserWarning:
            raise ValueError(too_small) from None
