"""A picture drawn from nothing: its figure, its pixels, and its description."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from PIL import Image

from ..controls import Control
from ._layout import Caption, Shape, Size, add_key, entries, fit, has_extras, put_on_page
from ._style import ON_A_PAGE, SHARP, styled

Draw = Callable[..., str | None]


@dataclass(frozen=True)
class Recipe:
    """All that is needed to draw an explorer's picture, at any setting of its controls."""

    draw: Draw
    shape: Shape
    arguments: dict[str, Any]  # controls, and values that pass through

    @property
    def controls(self) -> dict[str, Control]:
        return {name: given for name, given in self.arguments.items() if isinstance(given, Control)}

    def values(self, stops: dict[str, Any] | None = None) -> dict[str, Any]:
        """What `draw` gets, with the controls at these stops, or else as they stand."""
        values: dict[str, Any] = {}
        for name, given in self.arguments.items():
            if not isinstance(given, Control):
                values[name] = given
            elif stops:
                values[name] = given.argument(stops[name], values)
            else:
                values[name] = given.read(values)
        return values

    def figure(self, values: dict[str, Any], dpi: int = SHARP) -> tuple[Figure, str]:
        """A new figure for the screen, and its live line."""
        with styled():
            figure = FigureCanvasAgg(Figure(dpi=dpi)).figure
            panels = self.shape.lay_out(figure)
            line = call(self.draw, panels, values)
            needs_room = has_extras(figure, panels)
            add_key(figure)
            if needs_room:
                fit(figure)
        return figure, line

    def page(self, values: dict[str, Any], size: Size, caption: Caption | None = None) -> Figure:
        """A new figure that fills a page, under room for the caption."""
        with styled(ON_A_PAGE):
            figure = FigureCanvasAgg(Figure(dpi=SHARP)).figure
            call(self.draw, self.shape.lay_out(figure, size), values)
            put_on_page(figure, size, caption.height if caption else 0)
        return figure


def call(draw: Draw, axes: list[Axes], values: dict[str, Any]) -> str:
    line = draw(axes[0] if len(axes) == 1 else axes, **values)
    return line if isinstance(line, str) else ""


@lru_cache(maxsize=16)
def _renderer(width: int, height: int, dpi: float) -> RendererAgg:
    """Shared, since a figure's texts hold on to the megabytes of whatever last painted them."""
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
