"""`explore` turns a drawing function and its controls into a widget, with a still for readers."""

import base64
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

import ipywidgets as widgets
from IPython.display import display

from ..controls import Control
from ..tables import _escape
from . import _canvas

_Item = TypeVar("_Item")
_STILL_DPI = 125
_PIXELS = round(_canvas.WIDTH * _canvas.DPI)


class Explorer:
    """A picture that follows its controls. `line` is its live line; `error`, what is wrong."""

    def __init__(self, draw: _canvas.Draw, shape: _canvas.Shape, arguments: dict[str, Any]) -> None:
        self._draw, self._shape, self._arguments = draw, shape, arguments
        self._controls = {k: v for k, v in arguments.items() if isinstance(v, Control)}
        self._busy = False
        self.error: Exception | None = None
        self.widget: Any = None
        self._values = self._read()
        self._picture: Any = None
        if self._controls:
            self._go_live()
        else:
            self._picture = self._still()

    def _go_live(self) -> None:
        self._canvas = _canvas.Canvas(self._shape)
        wide = {"width": f"{_PIXELS}px", "max_width": "100%"}
        self._image = widgets.Image(format="png", layout=wide)
        self._message = widgets.HTML(layout=wide)
        panel = [control.widget for control in self._controls.values()]
        self.widget = widgets.VBox(
            [widgets.HBox(panel, layout={"flex_flow": "wrap", **wide}), self._message, self._image],
            layout={"align_items": "flex-start"},
        )
        self.widget.add_class("atlib-explorer")
        self._show(self._values)  # a mistake at the defaults gets an ordinary traceback
        self._say(self.line)
        for control in self._controls.values():
            control.watch(self._redraw)

    def _read(self) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for name, given in self._arguments.items():
            values[name] = given.read(values) if isinstance(given, Control) else given
        return values

    def _redraw(self) -> None:
        if self._busy:  # reading one control may move another
            return
        self._busy = True
        try:
            self._show(self._read())
            self.error = None
            self._say(self.line)
        except Exception as error:  # raised in a callback, it would never reach the browser
            self.error = error
            self._say(str(error) if isinstance(error, ValueError) else repr(error))
        finally:
            self._busy = False

    def _say(self, text: str) -> None:
        style = "font-size:1.15em;line-height:1.35;min-height:2.7em;padding-top:.3em"
        if self.error:
            style += ";color:#b3261e;background:#fff4f2;font-weight:bold"
        self._message.value = f'<div role="status" style="{style}">{_escape(text)}</div>'
        self._image.layout.visibility = "hidden" if self.error else "visible"

    def _show(self, values: dict[str, Any]) -> None:
        self._image.value, self.line = self._canvas.frame(self._draw, values)
        self._values = values

    def _still(self) -> Any:
        captions = (control.caption(self._values[k]) for k, control in self._controls.items())
        settings = "  ·  ".join(filter(None, captions))
        figure, self.line = _canvas.still(self._draw, self._shape, self._values, settings)
        return figure

    def save(self, path: str | Path) -> None:
        """Write the picture as it stands to a new .png or .pdf file."""
        kind = Path(path).suffix.lower().lstrip(".")
        if kind not in ("png", "pdf"):
            raise ValueError(f"{path}: the name must end in .png or .pdf")
        data = _canvas.encode(self._picture or self._still(), kind, 200)
        try:
            with open(path, "xb") as file:
                file.write(data)
        except FileExistsError:
            raise ValueError(f"{path} exists already; choose another name") from None
        except OSError as error:
            raise ValueError(f"cannot write {path}: {error.strerror}") from None

    def __repr__(self) -> str:
        return self.line or "A picture"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        png = _canvas.encode(self._picture or self._still(), "png", _STILL_DPI)
        bundle = self.widget._repr_mimebundle_() if self.widget else {}
        bundle |= {"text/plain": repr(self), "image/png": base64.b64encode(png).decode()}
        return bundle, {"image/png": {"width": _PIXELS}}


def explore(
    draw: _canvas.Draw,
    /,
    *,
    rows: Sequence[float] = (1,),
    columns: Sequence[float] = (1,),
    height: float = 4.2,
    margin: float = 0.9,
    **arguments: Any,
) -> Explorer:
    """Show `draw(ax, **arguments)`, again whenever an argument that is a control moves.

    `draw` returns its live line, and labelled artists make the key. With several `rows` or
    `columns` (relative sizes) it gets a list of axes. With no controls the result is a still.
    """
    return Explorer(draw, _canvas.Shape(tuple(rows), tuple(columns), height, margin), arguments)


def progress(items: Sequence[_Item], label: str) -> Iterator[_Item]:
    """Yield `items` under a progress bar, which goes away at the end."""
    bar = widgets.IntProgress(max=len(items))
    box = widgets.HBox([bar, widgets.HTML(_escape(label))])
    display(box._repr_mimebundle_() | {"text/plain": ""}, raw=True)
    for item in items:
        yield item
        bar.value += 1
    box.layout.display = "none"
