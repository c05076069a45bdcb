"""One matplotlib figure, drawn on again and again, fast enough to follow a slider.

Most of a frame's time goes on text that has not changed. So the axes are emptied, not rebuilt,
and each text, axis and key is drawn once and then stamped. That is right for ordinary plots,
and not for all; it lasts one drag, and a fresh figure follows it.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.container import Container
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from PIL import Image

from ._layout import add_key, entries, has_extras
from ._picture import Recipe, call, pixels
from ._style import DPI, styled

Stamp = tuple[int, int, Any]  # left, bottom, and the pixels from the bottom row up


class Canvas:
    def __init__(self, recipe: Recipe) -> None:
        with styled():
            self._figure = Figure(dpi=DPI)
            FigureCanvasAgg(self._figure)
            self._axes = recipe.shape.lay_out(self._figure)
        self._size = round(self._figure.bbox.width), round(self._figure.bbox.height)
        self._renderer = Stamping(*self._size, DPI)
        self._recipe, self._reusable = recipe, True
        self._stamps: dict[object, Stamp] = {}

    def frame(self, values: dict[str, Any]) -> tuple[Image.Image, str]:
        """The picture, and the live line."""
        with styled():
            if self._reusable:
                self._empty()
                line = call(self._recipe.draw, self._axes, values)
                self._reusable = not has_extras(self._figure, self._axes)
            if not self._reusable:
                figure, line = self._recipe.figure(values, DPI)
                return pixels(figure), line
            self._paint()
        picture = Image.frombuffer("RGBA", self._size, self._renderer.buffer_rgba())
        return picture.convert("RGB"), line

    def _empty(self) -> None:
        self._figure.legends.clear()
        for ax in self._axes:
            _remove_artists(ax)
            _restore_settings(ax)

    def _paint(self) -> None:
        looks = str([(label, _look(handle)) for label, handle in entries(self._figure).items()])
        key = self._stamp(looks, self._paint_key)
        for ax in self._axes:
            ax.apply_aspect()
            if ax.axison:
                self._replace_by_stamp(ax, ax.xaxis)
                self._replace_by_stamp(ax, ax.yaxis)
        self._renderer.clear()
        for artist in (self._figure.patch, *self._axes, Stamped(key)):
            artist.draw(self._renderer)

    def _replace_by_stamp(self, ax: Axes, axis: Axis) -> None:
        """At the axis's own depth, so that its grid lies over the face colour."""
        stamped = Stamped(self._stamp(_signature(axis), axis.draw))
        stamped.set_zorder(axis.get_zorder())
        ax.add_artist(stamped)
        axis.set_visible(False)

    def _stamp(self, name: object, paint: Any) -> Stamp:
        if name not in self._stamps:
            if len(self._stamps) > 100:  # an axis with a grid takes a megabyte
                self._stamps.clear()
            self._renderer.clear()
            paint(self._renderer)
            self._stamps[name] = cut(self._renderer)
        return self._stamps[name]

    def _paint_key(self, renderer: Any) -> None:
        add_key(self._figure)
        for key in self._figure.legends:
            key.draw(renderer)


def _remove_artists(ax: Axes) -> None:
    if ax.xaxis.have_units() or ax.yaxis.have_units():  # dates or names on an axis
        ax.clear()
    drawn = [*ax.lines, *ax.collections, *ax.patches, *ax.texts, *ax.images, *ax.artists]
    for artist in (*drawn, *ax.tables, *ax.child_axes, *filter(None, [ax.get_legend()])):
        artist.remove()
    ax.containers.clear()
    ax.relim()


def _restore_settings(ax: Axes) -> None:
    ax.set_prop_cycle(None)
    ax.set_axis_on()
    ax.set_subplotspec(ax.get_subplotspec())  # type: ignore[arg-type]  # back in its place
    for title in (child for child in ax.get_children() if isinstance(child, Text)):
        title.set_text("")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set(label_text="", visible=True)
        for which in ("major", "minor"):
            if axis.get_tick_params(which).get("gridOn"):  # or a bare ax.grid() would turn it off
                axis.grid(False, which=which)
    ax.set_xscale("linear")  # restores the default ticks too
    ax.set_yscale("linear")
    ax.set_xlim(0, 1, auto=True)
    ax.set_ylim(0, 1, auto=True)


def _look(handle: Any) -> object:
    """All that shows of an artist in the key."""
    handle = handle[0] if isinstance(handle, Container) and len(handle) else handle
    traits = ["color", "facecolor", "alpha", "linestyle", "linewidth"]
    traits += ["marker", "markersize", "markeredgewidth"]
    return [str(getattr(handle, f"get_{trait}", lambda: None)()) for trait in traits]


class _Signature(NamedTuple):
    """All that a drawing function is likely to change about an axis."""

    axis: Axis
    visible: bool
    place: tuple[float, ...]
    scale: str
    limits: tuple[float, ...]
    ticks: tuple[float, ...]
    tick_labels: tuple[str, ...]
    minor_locator: type
    grid_and_ticks_style: str
    label: str


def _signature(axis: Axis) -> _Signature:
    ticks = list(axis.get_majorticklocs())
    styles = [sorted(axis.get_tick_params(which).items()) for which in ("major", "minor")]
    return _Signature(
        axis=axis,
        visible=axis.get_visible(),
        place=axis.axes.get_position().bounds,
        scale=axis.get_scale(),
        limits=tuple(axis.get_view_interval()),
        ticks=tuple(ticks),
        tick_labels=tuple(axis.get_major_formatter().format_ticks(ticks)),
        minor_locator=type(axis.get_minor_locator()),
        grid_and_ticks_style=str(styles),
        label=axis.get_label_text(),
    )


def cut(sheet: RendererAgg) -> Stamp:
    """All the ink on a transparent sheet."""
    picture = Image.frombuffer("RGBA", (sheet.width, sheet.height), sheet.buffer_rgba())
    left, _, _, foot = box = picture.getbbox() or (0, 0, 1, 1)  # a space has none
    return left, sheet.height - foot, np.asarray(picture.crop(box))[::-1].copy()


class Stamped(Artist):
    """Draws a stamp, in its turn among the other artists."""

    def __init__(self, stamp: Stamp) -> None:
        super().__init__()
        self._stamp = stamp

    def draw(self, renderer: Any) -> None:
        renderer.draw_image(renderer.new_gc(), *self._stamp)


class Stamping(RendererAgg):
    """Text lands on whole pixels, so it may be half a pixel from where a fresh figure has it."""

    def draw_text(self, gc: Any, *what: Any, **how: Any) -> None:
        x, y, s, prop, angle = what
        if how.get("ismath") or angle not in (0, 90) or len(s) > 200 or gc.get_rgb()[3] < 1:
            super().draw_text(gc, *what, **how)
            return
        left, bottom, ink = _lettered(s, prop.copy(), angle, tuple(gc.get_rgb()[:3]), self.dpi)
        self.draw_image(gc, round(x) + left, self.height - round(y) + bottom, ink)


@lru_cache(maxsize=1024)
def _lettered(s: str, prop: FontProperties, angle: float, color: Any, dpi: float) -> Stamp:
    """Its corner is measured from the text's origin."""
    pad = round(1.5 * prop.get_size_in_points() * dpi / 72) + 2
    size = ((len(s) + 2) * pad, 2 * pad)
    sheet = RendererAgg(*(size[::-1] if angle else size), dpi)
    pen = sheet.new_gc()
    pen.set_foreground(color)
    sheet.draw_text(pen, pad, sheet.height - pad, s, prop, angle)
    left, bottom, ink = cut(sheet)
    return left - pad, bottom - pad, ink
