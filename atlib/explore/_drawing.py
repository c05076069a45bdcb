"""A picture drawn from nothing: its style, its panels, its key, and its pixels."""

import contextlib
import inspect
import re
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox, BboxTransform
from PIL import Image

WIDTH, DPI = 9.0, 100  # a picture is shown 900 pixels wide
SHARP = 2 * DPI
STYLE: Any = {
    "font.family": "DejaVu Sans",
    "font.size": 11,
    "figure.facecolor": "white",
    "axes.facecolor": "none",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#666666",
    "axes.titlesize": 11,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.axisbelow": True,
    "xtick.labelsize": 10,
    "ytick.labelsize": 10,
    "lines.linewidth": 1.8,
    "legend.fontsize": 10,
    "pdf.fonttype": 42,
}
# Under the style lie matplotlib's defaults, not the reader's settings. The backend stays theirs.
_SETTINGS = {k: v for k, v in dict.items(matplotlib.rcParamsDefault) if k != "backend"} | STYLE
DRAWING = threading.RLock()  # rcParams are global, so two threads must never style at once

Draw = Callable[..., str | None]


@contextlib.contextmanager
def styled() -> Iterator[None]:
    with DRAWING, matplotlib.rc_context():  # setting a value validates it, which is slow
        theirs = dict.copy(matplotlib.rcParams)
        matplotlib.rcParams.update({k: v for k, v in _SETTINGS.items() if v is not theirs[k]})
        yield


@dataclass(frozen=True)
class Shape:
    """The panels' relative heights and widths, and the picture's height and margin in inches."""

    rows: tuple[float, ...] = (1,)
    columns: tuple[float, ...] = (1,)
    height: float = 4.2
    margin: float = 0.9

    def lay_out(self, figure: Figure) -> list[Axes]:
        """Fixed margins: a layout engine is slow, and makes the axes jump during a drag."""
        figure.set_size_inches(WIDTH, self.height)
        wide, tall = WIDTH - self.margin - 0.25, self.height - 1.4

        def gap(inches: float, room: float, n: int) -> float:
            """Matplotlib wants a gap as a share of the mean size of the n panels."""
            return inches * n / (room - inches * (n - 1))

        grid = figure.add_gridspec(
            len(self.rows),
            len(self.columns),
            height_ratios=self.rows,
            width_ratios=self.columns,
            left=self.margin / WIDTH,
            right=(self.margin + wide) / WIDTH,
            bottom=1.08 / self.height,
            top=(1.08 + tall) / self.height,
            hspace=gap(0.75, tall, len(self.rows)),
            wspace=gap(0.85, wide, len(self.columns)),
        )
        return [figure.add_subplot(grid[i]) for i in range(len(self.rows) * len(self.columns))]


def call(draw: Draw, axes: list[Axes], values: dict[str, Any]) -> str:
    line = draw(axes[0] if len(axes) == 1 else axes, **values)
    return line if isinstance(line, str) else ""


def entries(figure: Figure) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for ax in figure.axes:
        for handle, label in zip(*ax.get_legend_handles_labels()):
            found.setdefault(label, handle)
    return found


def add_key(figure: Figure) -> None:
    """One key under all the panels, where it can hide nothing: a row if that fits, else two."""
    if named := entries(figure):
        fits = sum(0.078 * len(label) + 0.55 for label in named) < WIDTH  # letters, and a symbol
        figure.legend(
            named.values(),
            named,
            loc="center",
            bbox_to_anchor=(0.5, 0.28 / figure.get_figheight()),
            ncols=len(named) if fits else (len(named) + 1) // 2,
            frameon=False,
            columnspacing=1.3,
            handlelength=1.7,
            handletextpad=0.5,
            labelspacing=0.3,
        )


def find_key(picture: Image.Image) -> dict[str, Any] | None:
    """Where `add_key` put the key's columns, in pixels, so that a phone can show them larger.

    It reads the pixels, since a stored still has nothing else. None if there is no key, or if
    the drawing reaches down into the key's strip.
    """
    strip = picture.height - round(0.52 * SHARP)
    ink = np.asarray(picture.crop((0, strip, *picture.size)).convert("L")) < 250
    rows = (strip + np.flatnonzero(ink.any(axis=1))).tolist()
    if not rows or rows[0] == strip:
        return None
    # A column is a symbol (22 points, to the label's start), then ink with no gap over 9 points.
    column = f"#.{{{22 * SHARP // 72}}}(?:.{{0,{9 * SHARP // 72}}}#)*"
    across = "".join(np.where(ink.any(axis=0), "#", " "))
    columns = [match.span() for match in re.finditer(column, across)]
    return {"strip": strip, "top": rows[0], "bottom": rows[-1] + 1, "columns": columns}


def fresh(draw: Draw, shape: Shape, values: dict[str, Any], dpi: int = SHARP) -> tuple[Figure, str]:
    """A new figure, and its live line."""
    with styled():
        figure = Figure(dpi=dpi)
        FigureCanvasAgg(figure)
        axes = shape.lay_out(figure)
        line = call(draw, axes, values)
        if has_extras(figure, axes):
            _make_room(figure)
        add_key(figure)
    return figure, line


def has_extras(figure: Figure, panels: list[Axes]) -> bool:
    """Whether the figure holds more than its panels: a colorbar, a twin axis or a suptitle, say."""
    return set(figure.get_children()) != {figure.patch, *panels}


def _make_room(figure: Figure) -> None:
    """Shrink all the axes together, until their labels clear the edges and the suptitle."""
    if not (axes := [ax for ax in figure.axes if ax.get_visible()]):
        return
    unit, pad = figure.transFigure.inverted(), 0.01
    titles = [text for text in figure.texts if text.get_text() == figure.get_suptitle() != ""]
    top = min([1, *(text.get_window_extent().transformed(unit).y0 for text in titles)]) - pad
    labelled = Bbox.union([ax.get_tightbbox() or ax.bbox for ax in axes]).transformed(unit)
    old = Bbox.union([ax.get_position(original=True) for ax in axes])
    x0 = old.x0 + max(pad - labelled.x0, 0)  # each side moves in by as much as its labels spill
    x1 = old.x1 - max(labelled.x1 - 1 + pad, 0)
    y1 = old.y1 - max(labelled.y1 - top, 0)
    if x1 - x0 > old.width / 2 and y1 - old.y0 > old.height / 2:  # or a stray label is to blame
        shrink = BboxTransform(old, Bbox([[x0, old.y0], [x1, y1]]))
        for ax, place in [(ax, ax.get_position(original=True).frozen()) for ax in axes]:
            ax.set_position(place.transformed(shrink))


@lru_cache(maxsize=2)
def _renderer(width: int, height: int, dpi: float) -> RendererAgg:
    """Shared, since a dropped figure would hold its megabytes until Python next collects cycles."""
    return RendererAgg(width, height, dpi)


def pixels(figure: Figure) -> Image.Image:
    size = round(figure.bbox.width), round(figure.bbox.height)
    with styled():
        renderer = _renderer(*size, figure.dpi)
        renderer.clear()
        figure.draw(renderer)
        return Image.frombuffer("RGBA", size, renderer.buffer_rgba()).convert("RGB")


def describe(draw: Draw, figure: Figure) -> str:
    """What the picture shows: the opening of `draw`'s docstring, or else its own labels."""
    if inspect.isroutine(draw) and (doc := inspect.getdoc(draw)):
        return " ".join(doc.split("\n\n")[0].replace("`", "").split())
    parts = [figure.get_suptitle()]
    for ax in figure.axes:
        parts += [ax.get_title(side) for side in ("left", "center", "right")]
        parts.append(" against ".join(filter(None, (ax.get_ylabel(), ax.get_xlabel()))))
    parts.append(", ".join(entries(figure)))
    name = getattr(draw, "__name__", "").strip("_").replace("_", " ").replace("<lambda>", "")
    return f"A plot of {'; '.join(filter(None, parts)) or name or 'unlabelled data'}."
