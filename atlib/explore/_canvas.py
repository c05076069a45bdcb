"""One matplotlib figure, drawn on again and again, fast enough to follow a slider.

Most of a frame's time goes on text that has not changed. So the axes are emptied, not rebuilt,
and the pixels of the key and of each axis are kept for as long as they stay right. That is
right for ordinary plots, and not for all; it lasts one drag, and a fresh figure follows it.
"""

from collections.abc import Callable
from typing import Any

from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.container import Container
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from ._drawing import DPI, Draw, Shape, add_key, call, entries, fresh, has_extras, pixels, styled
from ._lettering import Stamping


class Canvas:
    def __init__(self, shape: Shape) -> None:
        with styled():
            self._figure = Figure(dpi=DPI)
            FigureCanvasAgg(self._figure)
            self._axes = shape.lay_out(self._figure)
        self._size = round(self._figure.bbox.width), round(self._figure.bbox.height)
        self._renderer = Stamping(*self._size, DPI)
        self._shape, self._reusable = shape, True
        self._layers: list[tuple[object, Any]] = []  # what was drawn, and the pixels up to it

    def frame(self, draw: Draw, values: dict[str, Any]) -> tuple[Image.Image, str]:
        """The picture, and the live line."""
        with styled():
            if self._reusable:
                self._empty()
                line = call(draw, self._axes, values)
                self._reusable = not has_extras(self._figure, self._axes)
            if not self._reusable:
                figure, line = fresh(draw, self._shape, values, DPI)
                return pixels(figure), line
            self._paint()
        picture = Image.frombuffer("RGBA", self._size, self._renderer.buffer_rgba())
        return picture.convert("RGB"), line

    def _empty(self) -> None:
        self._figure.legends.clear()
        for ax in self._axes:
            if ax.xaxis.have_units() or ax.yaxis.have_units():
                ax.clear()
            drawn = [*ax.lines, *ax.collections, *ax.patches, *ax.texts, *ax.images, *ax.artists]
            for artist in (*drawn, *ax.tables, *ax.child_axes, *filter(None, [ax.get_legend()])):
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
        figure, renderer, layers = self._figure, self._renderer, self._layers
        shown = []
        for ax in figure.axes:
            ax.apply_aspect()
            shown += [ruler for ruler in (ax.xaxis, ax.yaxis) if ax.axison and ruler.get_visible()]

        key = [(label, _look(handle)) for label, handle in entries(figure).items()]
        wanted: list[tuple[object, Callable[[Any], None]]] = [
            (key, self._paint_key),
            *((_signature(ruler), ruler.draw) for ruler in shown),
        ]
        kept = 0
        while kept < min(len(wanted), len(layers)) and wanted[kept][0] == layers[kept][0]:
            kept += 1
        del layers[kept:]
        if kept:
            renderer.restore_region(layers[-1][1])
        for signature, paint in wanted[kept:]:
            paint(renderer)
            layers.append((signature, renderer.copy_from_bbox(figure.bbox)))

        try:
            for ruler in shown:
                ruler.set_visible(False)
            for ax in figure.axes:
                ax.draw(renderer)
        finally:
            for ruler in shown:
                ruler.set_visible(True)

    def _paint_key(self, renderer: Any) -> None:
        add_key(self._figure)
        renderer.clear()
        for artist in (self._figure.patch, *self._figure.legends):
            artist.draw(renderer)


def _look(handle: Any) -> object:
    """All that shows of an artist in the key."""
    handle = handle[0] if isinstance(handle, Container) and len(handle) else handle
    traits = ["color", "facecolor", "alpha", "linestyle", "linewidth"]
    traits += ["marker", "markersize", "markeredgewidth"]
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
