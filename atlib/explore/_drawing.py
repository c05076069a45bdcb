"""A picture drawn from nothing: its figure, its pixels, and its description."""

import inspect
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from PIL import Image

from ._key import add_key, entries
from ._layout import Shape, has_extras, make_room
from ._style import SHARP, styled

Draw = Callable[..., str | None]


def call(draw: Draw, axes: list[Axes], values: dict[str, Any]) -> str:
    line = draw(axes[0] if len(axes) == 1 else axes, **values)
    return line if isinstance(line, str) else ""


def fresh(draw: Draw, shape: Shape, values: dict[str, Any], dpi: int = SHARP) -> tuple[Figure, str]:
    """A new figure, and its live line."""
    with styled():
        figure = Figure(dpi=dpi)
        FigureCanvasAgg(figure)
        axes = shape.lay_out(figure)
        line = call(draw, axes, values)
        if has_extras(figure, axes):
            make_room(figure)
        add_key(figure)
    return figure, line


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
