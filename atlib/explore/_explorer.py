"""A picture that follows its controls: quickly while a slider moves, and afresh once it rests."""

import asyncio
import contextlib
import copy
import io
import traceback
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from IPython.display import display
from matplotlib.figure import Figure

from .._numerics import checks
from ..controls import as_control
from . import _files, _kernel, _layout, _style
from ._canvas import Canvas
from ._kept import Kept, Output
from ._layout import Caption, Shape, Size
from ._picture import Draw, Recipe, describe, pixels
from ._view import View

_YIELD = 0.003  # seconds, for the answer to leave before the drawing takes the interpreter
_REST = 0.15  # seconds with no move, after which a slider counts as resting
_KEEP = 0.3  # seconds more, after which the still that a notebook saves is made again

ExtraOutput = Callable[[Recipe], dict[str, Any]]
_extra_output: ExtraOutput | None = None


def add_to_outputs(extra: ExtraOutput | None) -> None:
    """From now on each explorer's output also holds `extra(recipe)`. The book lists frames so."""
    global _extra_output
    _extra_output = extra


class Explorer:
    """A picture that follows its controls. `line` is its live line; `error`, what is wrong.

    Those two, `widget` and `save` are for readers. The other attributes serve the workbench, the
    book and our tools, and may change.
    """

    def __init__(self, draw: Draw, shape: Shape, arguments: dict[str, Any]) -> None:
        self.recipe = Recipe(draw, shape, arguments)
        panel = [control.widget for control in self.recipe.controls.values()]
        self._view = View(panel, self._reset, self._save_pressed) if panel else None
        self.widget: Any = self._view.widget if self._view else None
        self.error: BaseException | None = None
        self._loop = _kernel.running_loop()
        self._busy = self._queued = self._resetting = False
        self._printed = io.StringIO()
        self._timer: asyncio.TimerHandle | None = None
        self._kept: Kept | None = None  # once it has been displayed
        self._canvas: Canvas | None = None  # only during a drag: it holds megabytes
        self._png: bytes | None = None  # the fresh picture, unless a quick one has replaced it

        self.values = self.recipe.values()  # those of the picture on the screen
        self._draw_afresh()  # a mistake at the defaults gets an ordinary traceback
        self._say(self.line)
        for control in self.recipe.controls.values():
            control.watch(partial(self._moved, control.slides))

    def after_drawing(self) -> None:
        """For a subclass: a fresh picture is up. An error raised here is shown as the picture's."""

    def after_telling(self) -> None:
        """For a subclass: the live line, or `error`, has just been shown."""

    def outputs(self) -> list[Output]:
        """What a saved notebook holds of it. A subclass may add one output."""
        return [self._repr_mimebundle_()]

    @contextlib.contextmanager
    def paused(self) -> Iterator[None]:
        """Meanwhile the controls may move, and the picture does not follow."""
        was_busy, self._busy = self._busy, True
        try:
            yield
        finally:
            self._busy, self._resetting = was_busy, False

    def redraw(self) -> None:
        """A fresh picture at once, with the controls as they stand."""
        self._attempt(partial(self._follow, sliding=False))

    def _reset(self) -> None:
        self._resetting = True  # `_follow` does it, so that no mix on the way back is drawn
        self._moved(sliding=False)

    def _moved(self, sliding: bool) -> None:
        if not self._should_wait():
            self._attempt(partial(self._follow, sliding))
        elif self._loop and not self._queued:
            self._queued = True
            self._loop.call_soon_threadsafe(self._loop.call_later, _YIELD, self._catch_up, sliding)

    def _should_wait(self) -> bool:
        """Whether to draw this move a moment later, on the thread that runs the cells."""
        if not (self._loop and self._loop.is_running()):
            return False  # there is no kernel, so nothing would draw later
        if _kernel.running_loop() is not self._loop:
            return True  # on this other thread, our style would reach a cell's figures
        if self._busy:
            return False  # reading one control has moved another
        # The browser sends the next move only once this one is answered. So answering first lets
        # it travel during the drawing.
        return _kernel.answering_browser()

    def _catch_up(self, sliding: bool) -> None:
        self._queued = False
        with _kernel.interruptible():
            self._attempt(partial(self._follow, sliding))

    def _rest(self) -> None:
        if not self._queued:
            with _kernel.interruptible():
                self._attempt(self._draw_afresh)

    def _keep(self) -> None:
        if self._kept and not self._queued:
            with _kernel.interruptible():
                self._kept.update(self.outputs())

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
                is_at_rest = self._png or self.error
                if self._kept and is_at_rest and (loop := _kernel.running_loop()):
                    self._timer = loop.call_later(_KEEP, self._keep)

    def _follow(self, sliding: bool) -> None:
        if self._resetting:
            self._resetting = False
            for control in self.recipe.controls.values():
                control.reset()
        self.values, self._png = self.recipe.values(), None
        loop = _kernel.running_loop()
        if sliding and loop and self._view:  # with no loop, nothing could draw again at rest
            with contextlib.suppress(Exception):  # a fresh figure decides what is an error
                self._canvas = self._canvas or Canvas(self.recipe)
                picture, self.line = self._canvas.frame(self.values)
                self._view.show(_files.encode(picture, "jpeg", quality=80), "jpeg")
                self._timer = loop.call_later(_REST, self._rest)
                return
        self._draw_afresh()

    def _draw_afresh(self) -> None:
        self._canvas = None
        try:
            with contextlib.redirect_stdout(self._printed):  # a copy, to show beside an error
                figure, self.line = self.recipe.figure(self.values)
        finally:
            print(self._printed.getvalue(), end="")
        self._about, self._png = describe(self.recipe.draw, figure), _png(figure)
        self._figure = figure  # for `save`, as the arguments may change later
        if self._view:
            self._view.show(self._png, "png")
        self.after_drawing()

    def _say(self, text: str) -> None:
        if self._view:
            self._view.say(text, self.alt, self._clues(self.error) if self.error else None)
        self.after_telling()

    def _clues(self, error: BaseException) -> str:
        """The reader's own lines that led to an error, and what they printed."""
        trace = error.__traceback__
        theirs = "__main__", getattr(self.recipe.draw, "__module__", "")
        clues = [
            f"In {call.name}, line {call.lineno}:  {call.line}"
            for (frame, _), call in zip(traceback.walk_tb(trace), traceback.extract_tb(trace))
            if frame.f_globals.get("__name__") in theirs
        ][-3:]
        if printed := self._printed.getvalue()[-2000:].splitlines():
            clues += ["The last that it printed:", *printed[-10:]]
        return "\n".join(clues)

    @property
    def alt(self) -> str:
        return f"{self._about} {self.line}".strip()

    def _caption(self, width: float) -> Caption:
        controls = self.recipe.controls
        settings = (control.caption(self.values[name]) for name, control in controls.items())
        return Caption(self.line, "  ·  ".join(filter(None, settings)), width)

    def save(self, path: str | Path, *, size: Size | None = None, caption: bool = True) -> None:
        """Write the picture as it stands to a .png or .pdf file. Another file is never replaced.

        `size` is the page's width and height in inches, such as (6, 3.3) for a slide. The picture
        is laid out afresh for it. `caption=False` leaves out the live line and the settings.
        """
        file, kind = Path(path), checks.picture_kind(path)
        page = None if size is None else _layout.checked_size(size)
        data = self._document(kind, page, checks.flag(caption, "caption"))
        if not _files.holds(file, data):
            _files.write_new(file, data)

    def _finish_drag(self) -> None:
        """A fresh picture in place of a quick one, if that is what is shown."""
        if self._png is None and not self.error:
            self._attempt(self._draw_afresh)

    def _document(self, kind: str, page: Size | None, has_caption: bool) -> bytes:
        self._finish_drag()
        if self.error:
            raise ValueError(f"there is no picture at these settings: {self.error!r}")
        width = page[0] if page else _style.WIDTH
        caption = self._caption(width) if has_caption else Caption("", "", width)
        if page and self._repeats():  # so that a crowded diagram can suit itself to the page
            return _files.document(self.recipe.page(self.values, page, caption), caption, kind)
        with _style.styled():
            figure = copy.deepcopy(self._figure)
            if page:
                _layout.put_on_page(figure, page, caption.height)
        return _files.document(figure, caption, kind)

    def _repeats(self) -> bool:
        """Whether `draw` still gives the picture that is shown. Its data may have changed since."""
        try:
            return _png(self.recipe.figure(self.values)[0]) == self._png
        except Exception:
            return False

    def _save_pressed(self, kind: str) -> None:
        if self._loop and self._should_wait():  # and so after any move that is still to be drawn
            self._loop.call_soon_threadsafe(self._loop.call_later, _YIELD, self._download, kind)
        else:
            self._download(kind)

    def _download(self, kind: str) -> None:
        assert self._view
        name = getattr(self.recipe.draw, "__name__", "")
        try:
            with _kernel.interruptible():
                data = self._document(kind, _layout.SLIDE, has_caption=True)
                self._view.offer(f"{name if name.isidentifier() else 'picture'}.{kind}", data)
        except Exception as error:  # raised in a callback, it would never reach the browser
            self._view.refuse(f"Not saved: {error}")

    def __repr__(self) -> str:
        return self.line or self._about

    def _ipython_display_(self) -> None:
        outputs = self.outputs()
        if self.widget and not _extra_output:  # the book has no widgets
            self._kept = self._kept or Kept(self.widget, len(outputs))
            self._kept.display(outputs)
            return
        for data, metadata in outputs:
            display(data, raw=True, metadata=metadata)

    def _repr_mimebundle_(self, **_: Any) -> Output:
        """The still."""
        self._finish_drag()
        if self._png is None or self.error:
            return {"text/plain": f"The picture could not be drawn: {self.error!r}"}, {}
        told = {"alt": self.alt, "key": _layout.find_key(self._figure), "live": bool(self.widget)}
        still = _files.still(self._png, self._caption(_style.WIDTH), told)
        frames = _extra_output(self.recipe) if _extra_output else {}
        return {"text/plain": repr(self)} | still["data"] | frames, still["metadata"]


def _png(figure: Figure) -> bytes:
    return _files.encode(pixels(figure), "png", compress_level=1)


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

    Args:
        draw: Draws on the axes that it is given, and returns the live line that stands above the
            picture. Its docstring is the alt text, and its labelled artists make the key.
        rows, columns: The panels' relative heights and widths. With more than one panel, `draw`
            gets a list of axes.
        height, margin: In inches, the picture's height and the room left of its panels.
        **arguments: Controls, from `atlib.controls` or ipywidgets, or values that pass through.

    Returns:
        An `Explorer`, which a notebook displays. With no controls it is a still.

    Raises:
        Exception: Whatever `draw` raises at the default settings. After a move, an error is shown
            in the widget.

    Example:
        >>> from atlib import play, plots
        >>> from atlib.controls import slider
        >>> def fall(ax, T):
        ...     "A steady fall, with a probe in round 3."
        ...     game = play([-1] * T, probes="001".ljust(T, "0"))
        ...     plots.annotated(ax, game)
        ...     return f"The depth is {game.depth}."
        >>> explore(fall, T=slider("rounds T", 3, 20, 10)).line
        'The depth is 2.'
    """
    arguments = {name: as_control(name, given) for name, given in arguments.items()}
    return Explorer(draw, Shape(tuple(rows), tuple(columns), height, margin), arguments)
