"""Where a picture's panels, key and caption go, on the screen or on a page of any size.

Text keeps its size in points, and the panels take the room that is left.
"""

import math
import warnings
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.legend import Legend
from matplotlib.text import Text

from .._numerics import checks
from ..plots import PAGE
from ._style import POINTS, SHARP, WIDTH, styled

Size = tuple[float, float]  # a page's width and height, in inches

SLIDE: Size = (6, 3.3)
_EDGE = 0.06  # inches: the clear rim of a page
_KEY = "atlib-key"
_SYMBOL, _PAD, _GAP = 1.4, 0.4, 0.9  # along a row of the key, in font sizes


def checked_size(size: Any) -> Size:
    try:
        width, height = size
        return checks.real(width, "width", 2, 40), checks.real(height, "height", 2, 40)
    except (TypeError, ValueError):
        raise ValueError(
            "size must be a width and a height in inches, each from 2 to 40, "
            f"such as (6, 3.3), and not {size!r}"
        ) from None


@dataclass(frozen=True)
class Shape:
    """The panels' relative heights and widths, and the picture's height and margin in inches."""

    rows: tuple[float, ...] = (1,)
    columns: tuple[float, ...] = (1,)
    height: float = 4.2
    margin: float = 0.9

    def lay_out(self, figure: Figure, page: Size | None = None) -> list[Axes]:
        """Empty panels, in reading order. On an upright page, each column goes under the last."""
        rows, columns = len(self.rows), len(self.columns)
        figure.set_size_inches(page or (WIDTH, self.height))
        if page:
            figure.set_gid(PAGE)
        else:
            self._fix_margins(figure)
        if page and page[0] < page[1]:
            grid = figure.add_gridspec(rows * columns, 1, height_ratios=self.rows * columns)
            places = [column * rows + row for row in range(rows) for column in range(columns)]
        else:
            ratios: Any = {"height_ratios": self.rows, "width_ratios": self.columns}
            grid, places = figure.add_gridspec(rows, columns, **ratios), [*range(rows * columns)]
        return [figure.add_subplot(grid[place]) for place in places]

    def _fix_margins(self, figure: Figure) -> None:
        """Measuring the labels is slow, and would make the axes jump during a drag."""
        wide, tall = WIDTH - self.margin - 0.25, self.height - 1.4

        def gap(inches: float, room: float, n: int) -> float:
            """Matplotlib wants a gap as a share of the mean size of the n panels."""
            return inches * n / (room - inches * (n - 1))

        figure.subplots_adjust(
            left=self.margin / WIDTH,
            right=(self.margin + wide) / WIDTH,
            bottom=1.08 / self.height,
            top=(1.08 + tall) / self.height,
            hspace=gap(0.75, tall, len(self.rows)),
            wspace=gap(0.85, wide, len(self.columns)),
        )


def has_extras(figure: Figure, panels: list[Axes]) -> bool:
    """Whether the figure holds more than its panels: a colorbar, a twin axis or a suptitle, say."""
    return set(figure.get_children()) != {figure.patch, *panels}


def fit(figure: Figure) -> bool:
    """Give the axes, with their labels, all the room above the key. Whether there was enough."""
    key, drawn = _key(figure), FigureCanvasAgg(figure).get_renderer()
    foot = key.get_window_extent(drawn).y1 / figure.bbox.height if key else 0
    with warnings.catch_warnings(record=True, action="always") as said:
        figure.subplots_adjust()  # a place that was set for the fixed margins no longer counts
        for _ in range(3):  # a label at a place in the data moves with its axes
            figure.tight_layout(pad=0.4, h_pad=0.5, w_pad=0.8, rect=(0, foot, 1, 1))
    FigureCanvasAgg(figure)  # the one that measured holds megabytes
    return not any("not applied" in str(warning.message) for warning in said)


def put_on_page(figure: Figure, page: Size, above: float) -> None:
    """Resize a drawn figure to fill the page, but for so many inches at the top."""
    width, height = page
    if height - above > 0.5:
        figure.set_size_inches(width, height - above)
        for text in figure.findobj(Text):
            text.set_fontsize(max(text.get_size(), POINTS))  # type: ignore[attr-defined]
        add_key(figure)
        if fit(figure):
            return
    raise ValueError(
        f"this picture does not fit on a page of {width:g} by {height:g} inches; "
        "try more room, or caption=False"
    )


@lru_cache(maxsize=1024)
def _width(text: str, points: float) -> float:
    measure = RendererAgg(1, 1, SHARP).get_text_width_height_descent
    with styled():
        return float(measure(text, FontProperties(size=points), ismath=False)[0] / SHARP)


def entries(figure: Figure) -> dict[str, Any]:
    """The labelled artists of all the panels, each label once."""
    found: dict[str, Any] = {}
    for ax in figure.axes:
        for handle, label in zip(*ax.get_legend_handles_labels()):
            found.setdefault(label, handle)
    return found


def _key(figure: Figure) -> Legend | None:
    return next((legend for legend in figure.legends if legend.get_gid() == _KEY), None)


def add_key(figure: Figure) -> None:
    """One key at the foot, where it can hide nothing, in as few rows as the width allows."""
    if old := _key(figure):
        figure.legends.remove(old)
    if not (named := entries(figure)):
        return
    em, widths = POINTS / 72, [_width(label, POINTS) for label in named]

    def fits(n: int) -> bool:
        columns = np.array_split(widths, n)  # as matplotlib deals them out
        needed = sum(column.max() + (_SYMBOL + _PAD + _GAP) * em for column in columns) - _GAP * em
        return bool(needed <= figure.get_figwidth() - 2 * _EDGE)

    most = max(filter(fits, range(1, len(named) + 1)), default=1)
    rows = math.ceil(len(named) / most)
    n = next(filter(fits, range(math.ceil(len(named) / rows), most)), most)
    spacing = {"handlelength": _SYMBOL, "handletextpad": _PAD, "columnspacing": _GAP}
    spacing |= {"labelspacing": 0.25, "borderpad": 0}
    key = figure.legend(named.values(), named, loc="lower center", ncols=n, **spacing)
    key.set(frame_on=False, gid=_KEY)


def find_key(figure: Figure) -> dict[str, Any] | None:
    """Where the key of a painted figure lies, so that a phone can show its columns larger.

    The `columns` are in pixels from the left, and the rest in pixels from the foot.
    """
    if not (key := _key(figure)):
        return None
    labels = [text.get_window_extent() for text in key.get_texts()]
    symbol = (_SYMBOL + _PAD) * POINTS / 72 * figure.dpi
    ends = {round(box.x0): box.x1 for box in sorted(labels, key=lambda box: box.x1)}
    return {
        "top": math.ceil(max(box.y1 for box in labels)),
        "bottom": math.floor(min(box.y0 for box in labels)),
        "columns": [[round(x0 - symbol), math.ceil(x1)] for x0, x1 in sorted(ends.items())],
    }


class Caption:
    """The live line and the settings, wrapped to stand above a picture so many inches wide."""

    def __init__(self, line: str, settings: str, width: float) -> None:
        size, self._row = (11.5, 0.21) if width >= WIDTH else (POINTS, 0.175)
        room = width - 2 * _EDGE
        rows = _wrapped(line, size, room)
        self._texts = [(0.0, i, text, size, "black") for i, text in enumerate(rows)]
        spare = room - _width(settings, POINTS)
        if rows and settings and _width(rows[-1], size) + 0.2 <= spare:  # room on the last row
            self._texts.append((spare, len(rows) - 1, settings, POINTS, "#555555"))
        else:
            more = enumerate(_wrapped(settings, POINTS, room), len(rows))
            self._texts += [(0, i, text, POINTS, "#555555") for i, text in more]
        self.height = _EDGE + self._row * (self._texts[-1][1] + 1) if self._texts else 0

    def write(self, figure: Figure, foot: float) -> None:
        """From `foot` inches above the figure's own foot, upwards."""
        inches: Any = {"transform": figure.dpi_scale_trans, "parse_math": False}
        for x, row, text, size, color in self._texts:
            y = foot + self.height - _EDGE - self._row * (row + 0.7)
            figure.text(_EDGE + x, y, text, size=size, color=color, **inches)


def _wrapped(text: str, points: float, room: float) -> list[str]:
    rows: list[str] = []
    for word in text.split():
        if rows and _width(f"{rows[-1]} {word}", points) <= room:
            rows[-1] += f" {word}"
        else:
            rows.append(word)
    return rows
