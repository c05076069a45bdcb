"""A picture that follows its controls: quickly while a slider moves, and afresh once it rests."""

import asyncio
import contextlib
import io
import traceback
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from .._jupyter.files import write_new
from ..controls import Control
from . import _drawing, _files, _kernel, _style
from ._canvas import Canvas
from ._drawing import Draw
from ._layout import Shape
from ._view import View

_YIELD = 0.003  # seconds, for the answer to leave before the drawing takes the interpreter
_REST = 0.15  # seconds with no move, after which a slider counts as resting

# Set in the book's kernels, where an explorer's output also lists its frames.
draw_ahead: Callable[[Draw, Shape, dict[str, Any]], dict[str, Any]] | None = None


def values_of(arguments: dict[str, Any], stops: dict[str, Any] | None = None) -> dict[str, Any]:
    """What the drawing function gets, with the controls at these stops, or else as they stand."""
    values: dict[str, Any] = {}
    for name, given in arguments.items():
        if isinstance(given, Control):
            given = given.argument(stops[name], values) if stops else given.read(values)
        values[name] = given
    return values


class Explorer:
    """A picture that follows its controls. `line` is its live line; `error`, what is wrong."""

    def __init__(self, draw: Draw, shape: Shape, arguments: dict[str, Any]) -> None:
        self._draw, self._shape, self._arguments = draw, shape, arguments
        self._controls = {k: v for k, v in arguments.items() if isinstance(v, Control)}
        panel = [control.widget for control in self._controls.values()]
        self._view = View(panel, self._reset) if panel else None
        self.widget: Any = self._view.widget if self._view else None
        self.error: BaseException | None = None
        self._loop = _kernel.running_loop()
        self._busy = self._queued = self._resetting = False
        self._printed = io.StringIO()
        self._timer: asyncio.TimerHandle | None = None
        self._canvas: Canvas | None = None  # only during a drag: it holds megabytes
        self._png: bytes | None = None  # the fresh picture, unless a quick one has replaced it
        self._kept: Figure | None = None  # a still's figure, as its arguments may change later

        self._values = values_of(self._arguments)
        self._draw_afresh()  # a mistake at the defaults gets an ordinary traceback
        self._say(self.line)
        for control in self._controls.values():
            control.watch(partial(self._moved, control.slides))

    def _reset(self) -> None:
        self._resetting = True  # `_follow` does it, so that no mix on the way back is drawn
        self._moved(sliding=False)

    def _moved(self, sliding: bool) -> None:
        """A move in the browser is drawn later, on the thread that runs the cells.

        The browser sends the next move only once this one is answered, so answering first lets it
        travel during the drawing. And on another thread our style would reach a cell's figures.
        """
        home = self._loop if self._loop and self._loop.is_running() else None
        at_home = _kernel.running_loop() is home
        if not home or at_home and (self._busy or not _kernel.answering_browser()):
            self._attempt(partial(self._follow, sliding))
        elif not self._queued:
            self._queued = True
            home.call_soon_threadsafe(home.call_later, _YIELD, self._catch_up, sliding)

    def _catch_up(self, sliding: bool) -> None:
        self._queued = False
        with _kernel.interruptible():
            self._attempt(partial(self._follow, sliding))

    def _rest(self) -> None:
        if not self._queued:
            with _kernel.interruptible():
                self._attempt(self._draw_afresh)

    def _attempt(self, work: Callable[[], None]) -> None:
        with _style.DRAWING:
            if self._busy:  # reading one control may move another
                return
            try:
                self._busy, self._printed = True, io.StringIO()
                if self._timer:
                    self._timer.cancel()
                work()
                self.error = None
                self._say(self.line)
            except Exception as error:  # raised in a callback, it would never reach the browser
                self.error, self._canvas = error, None
                self._say(str(error) if isinstance(error, ValueError) else repr(error))
            except KeyboardInterrupt as error:
                self.error, self._canvas = error, None
                self._say("Drawing was interrupted. Move a control to draw again.")
                raise
            finally:
                self._busy = False

    def _follow(self, sliding: bool) -> None:
        if self._resetting:
            self._resetting = False
            for control in self._controls.values():
                control.reset()
        self._values, self._png = values_of(self._arguments), None
        loop = _kernel.running_loop()
        if sliding and loop and self._view:  # with no loop, nothing could draw again at rest
            with contextlib.suppress(Exception):  # a fresh figure decides what is an error
                self._canvas = self._canvas or Canvas(self._shape)
                picture, self.line = self._canvas.frame(self._draw, self._values)
                self._view.show(_files.encode(picture, "jpeg", quality=80), "jpeg")
                self._timer = loop.call_later(_REST, self._rest)
                return
        self._draw_afresh()

    def _draw_afresh(self) -> None:
        self._canvas = None
        try:
            with contextlib.redirect_stdout(self._printed):  # a copy, to show beside an error
                figure, self.line = _drawing.fresh(self._draw, self._shape, self._values)
        finally:
            print(self._printed.getvalue(), end="")
        self._about = _drawing.describe(self._draw, figure)
        self._png = _files.encode(_drawing.pixels(figure), "png", compress_level=1)
        if self._view:
            self._view.show(self._png, "png")
        else:
            self._kept = figure

    def _say(self, text: str) -> None:
        if self._view:
            self._view.say(text, self._alt(), self._clues(self.error) if self.error else None)

    def _clues(self, error: BaseException) -> str:
        """The reader's own lines that led to an error, and what they printed."""
        trace = error.__traceback__
        theirs = "__main__", getattr(self._draw, "__module__", "")
        clues = [
            f"In {call.name}, line {call.lineno}:  {call.line}"
            for (frame, _), call in zip(traceback.walk_tb(trace), traceback.extract_tb(trace))
            if frame.f_globals.get("__name__") in theirs
        ][-3:]
        if printed := self._printed.getvalue()[-2000:].splitlines():
            clues += ["The last that it printed:", *printed[-10:]]
        return "\n".join(clues)

    def _alt(self) -> str:
        return f"{self._about} {self.line}".strip()

    def _settings(self) -> str:
        if self.error:
            raise ValueError(f"there is no picture at these settings: {self.error!r}")
        captions = (control.caption(self._values[k]) for k, control in self._controls.items())
        return "  ·  ".join(filter(None, captions))

    def save(self, path: str | Path) -> None:
        """Write the picture as it stands to a new .png or .pdf file."""
        kind = Path(path).suffix.lower().lstrip(".")
        if kind not in ("png", "pdf"):
            raise ValueError(f"{path}: the name must end in .png or .pdf")
        settings = self._settings()
        figure = self._kept or _drawing.fresh(self._draw, self._shape, self._values)[0]
        write_new(Path(path), _files.document(figure, self.line, settings, kind))

    def __repr__(self) -> str:
        return self.line or self._about

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data = (self.widget._repr_mimebundle_() if self.widget else {}) | {"text/plain": repr(self)}
        if self._png is None:
            self._attempt(self._draw_afresh)
        if self._png is None or self.error:
            return data, {}
        live = self.widget is not None
        still, metadata = _files.bundle(self._png, self.line, self._settings(), self._alt(), live)
        frames = draw_ahead(self._draw, self._shape, self._arguments) if draw_ahead else {}
        return data | still | frames, metadata


def explore(
    draw: Draw,
    /,
    *,
    rows: Sequence[float] = (1,),
    columns: Sequence[float] = (1,),
    height: float = 4.2,
    margin: float = 0.9,
    **arguments: Any,
) -> Explorer:
    """Show `draw(ax, **arguments)`, again whenever an argument that is a control moves.

    `draw` returns its live line, its docstring is the alt text, and labelled artists make the key.
    With several `rows` or `columns` (relative sizes) it gets a list of axes. With no controls the
    result is a still.
    """
    return Explorer(draw, Shape(tuple(rows), tuple(columns), height, margin), arguments)
