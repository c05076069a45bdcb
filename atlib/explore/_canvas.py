"""One matplotlib figure, drawn on again and again, fast enough to follow a slider.

Most of a frame's time goes on text that has not changed. So the axes are emptied, not rebuilt,
and the pixels of the key and of each axis are kept for as long as they stay right.
"""

import io
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

WIDTH, DPI = 9.0, 100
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

Draw = Callable[..., str | None]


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


def _entries(figure: Figure) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for ax in figure.axes:
        for handle, label in zip(*ax.get_legend_handles_labels()):
            entries.setdefault(label, handle)
    return entries


def add_key(figure: Figure) -> None:
    """One key under all the panels, where it can hide nothing: a row if that fits, else two."""
    if entries := _entries(figure):
        fits = sum(0.078 * len(label) + 0.55 for label in entries) < WIDTH
        figure.legend(
            entries.values(),
            entries,
            loc="center",
            bbox_to_anchor=(0.5, 0.28 / figure.get_figheight()),
            ncols=len(entries) if fits else (len(entries) + 1) // 2,
            frameon=False,
            columnspacing=1.3,
            handlelength=1.7,
            handletextpad=0.5,
            labelspacing=0.3,
        )


def still(draw: Draw, shape: Shape, values: dict[str, Any], settings: str) -> tuple[Figure, str]:
    """A fresh figure with the live line and the settings written on it, and that line."""
    with matplotlib.rc_context(STYLE):
        figure = Figure(dpi=DPI)
        axes = shape.lay_out(figure)
        line = call(draw, axes, values)
        add_key(figure)
        lines = [(text, 11.5, "black") for text in textwrap.wrap(line, 96)]
        lines += [(text, 9.5, "#555555") for text in textwrap.wrap(settings, 118)]
        height = shape.height + 0.24 * len(lines)
        figure.set_figheight(height)
        for ax in axes:  # keep every panel's size in inches, and put the new room on top
            left, bottom, wide, tall = ax.get_position(original=True).bounds
            scale = shape.height / height
            ax.set_position((left, bottom * scale, wide, tall * scale))
        for legend in figure.legends:
            legend.set_bbox_to_anchor((0.5, 0.28 / height))
        for i, (text, size, color) in enumerate(lines):
            y = 1 - (0.22 + 0.24 * i) / height
            figure.text(0.012, y, text, size=size, color=color, parse_math=False)
    return figure, line


def encode(figure: Figure, kind: str, dpi: int) -> bytes:
    """The figure as a PNG or PDF file, with no date in it, so that reruns give the same bytes."""
    buffer = io.BytesIO()
    with matplotlib.rc_context(STYLE):
        metadata = {"CreationDate": None} if kind == "pdf" else {"Software": None}
        figure.savefig(buffer, format=kind, dpi=dpi, metadata=metadata)
    return buffer.getvalue()


class Canvas:
    def __init__(self, shape: Shape) -> None:
        with matplotlib.rc_context(STYLE):
            self._figure = Figure(dpi=DPI)
            self._agg = FigureCanvasAgg(self._figure)
            self._axes = shape.lay_out(self._figure)
        self._layers: list[tuple[object, Any]] = []  # what was drawn, and the pixels up to it

    def frame(self, draw: Draw, values: dict[str, Any]) -> tuple[bytes, str]:
        """The picture as a PNG, and the live line."""
        with matplotlib.rc_context(STYLE):
            self._empty()
            line = call(draw, self._axes, values)
            self._paint()
        pixels = Image.frombuffer(
            "RGBA", self._agg.get_width_height(), self._agg.buffer_rgba(), "raw", "RGBA", 0, 1
        )
        buffer = io.BytesIO()
        pixels.convert("RGB").save(buffer, "png", compress_level=1)
        return buffer.getvalue(), line

    def _empty(self) -> None:
        for ax in self._figure.axes:
            if ax not in self._axes:
                ax.remove()
        for ax in self._axes:
            if ax.xaxis.have_units() or ax.yaxis.have_units():
                ax.clear()
            drawn = [*ax.lines, *ax.collections, *ax.patches, *ax.texts, *ax.images, *ax.artists]
            for artist in (*drawn, *ax.child_axes, *filter(None, [ax.get_legend()])):
                artist.remove()
            ax.containers.clear()
            ax.relim()
            ax.set_prop_cycle(None)
            ax.set_axis_on()
            ax.set_subplotspec(ax.get_subplotspec())  # type: ignore[arg-type]  # back in its place
            for title in (child for child in ax.get_children() if isinstance(child, Text)):
                title.set_text("")
            ax.xaxis.label.set_text("")
            ax.yaxis.label.set_text("")
            ax.set_xscale("linear")  # restores the default ticks too
            ax.set_yscale("linear")
            ax.set_xlim(0, 1, auto=True)
            ax.set_ylim(0, 1, auto=True)

    def _paint(self) -> None:
        figure, renderer = self._figure, self._agg.get_renderer()
        rulers = []
        for ax in figure.axes:
            ax.apply_aspect()
            rulers += [ax.xaxis, ax.yaxis] if ax.axison else []
        shown = [ruler for ruler in rulers if ruler.get_visible()]

        key = [(label, _look(handle)) for label, handle in _entries(figure).items()]
        wanted: list[tuple[object, Callable[[Any], None]]] = [
            (key, self._paint_key),
            *((_signature(ruler), ruler.draw) for ruler in shown),
        ]
        kept = 0
        while kept < min(len(wanted), len(self._layers)):
            if wanted[kept][0] != self._layers[kept][0]:
                break
            kept += 1
        del self._layers[kept:]
        if kept:
            self._agg.restore_region(self._layers[-1][1])
        for signature, paint in wanted[kept:]:
            paint(renderer)
            self._layers.append((signature, self._agg.copy_from_bbox(figure.bbox)))

        try:
            for ruler in shown:
                ruler.set_visible(False)
            for ax in figure.axes:
                ax.draw(renderer)
        finally:
            for ruler in shown:
                ruler.set_visible(True)

    def _paint_key(self, renderer: Any) -> None:
        self._figure.legends.clear()
        add_key(self._figure)
        renderer.clear()
        for artist in (self._figure.patch, *self._figure.legends):
            artist.draw(renderer)


def _look(handle: Any) -> object:
    """All that shows of an artist in the key."""
    traits = ("color", "facecolor", "marker", "markersize", "markeredgewidth", "linewidth")
    return [str(getattr(handle, f"get_{trait}", lambda: None)()) for trait in traits]


def _signature(axis: Axis) -> object:
    """All that a drawing function is likely to change about an axis."""
    ticks = list(axis.get_majorticklocs())
    return (
        axis.axes.get_position().bounds,
        axis.get_scale(),
        tuple(axis.get_view_interval()),
        tuple(ticks),
        tuple(axis.get_major_formatter().format_ticks(ticks)),
        type(axis.get_minor_locator()),
        axis.get_label_text(),
    )
