"""Notebook 14's workbench: type, upload or edit a sequence, and see every claim on it."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

import ipywidgets as widgets

from .claims import check
from .controls import Control, _button, new_path, probability
from .explore import Explorer
from .explore._figure import Draw, Shape
from .reading import _read, parse_rewards
from .rewards import Rewards, spell
from .tables import _escape
from .trajectory import play

__all__ = ["sandbox"]

_SHORT = 32  # rounds that can be edited one by one
_SPELLED = 2000  # rounds that the line of Python writes out
_CELL = {"width": "54px", "margin": "1px", "padding": "0"}


class _Sequence(Control):
    """The text box or the uploaded file, whichever was touched last, with edits on top."""

    def __init__(self, text: str) -> None:
        self.text = widgets.Textarea(
            text, rows=3, continuous_update=False, layout={"width": "860px", "max_width": "98%"}
        )
        self.upload = widgets.FileUpload(description="Upload a file", layout={"width": "170px"})
        self.column = widgets.Text(
            description="column", placeholder="if there are several", continuous_update=False
        )
        self.cells = [widgets.Text(continuous_update=False, layout=_CELL) for _ in range(_SHORT)]
        self._source = widgets.HTML()
        use_text = _button("Use the text", lambda: self._choose(None))
        super().__init__("x", self.text, use_text, self.upload, self.column, self._source)
        self._file: Any = None
        self._loaded: Rewards | None = None
        self._redraw: Callable[[], None] = lambda: None

    def watch(self, redraw: Callable[[], None]) -> None:
        self._redraw = redraw
        self.text.observe(lambda _: self._choose(None), "value")
        self.upload.observe(lambda c: self._choose(c["new"][0] if c["new"] else None), "value")
        self.column.observe(lambda _: self._choose(self._file), "value")
        for cell in self.cells:
            cell.observe(lambda _: redraw(), "value")

    def _choose(self, file: Any) -> None:
        self._file, self._loaded = file, None
        if file is None:
            self.upload.value = ()  # or choosing the same file again would change nothing
        self._redraw()

    def read(self, earlier: Mapping[str, Any]) -> Rewards:
        if self._loaded is None:
            name = f"the file {self._file['name']}" if self._file else "the text box"
            self._source.value = f"Reading {_escape(name)}."
            data = bytes(self._file["content"]) if self._file else self.text.value
            self._loaded = _read(data, self.column.value.strip() or None)
            if len(self._loaded) <= _SHORT:
                for cell, x_t in zip(self.cells, self._loaded):
                    cell.value = spell(x_t)
        if len(self._loaded) > _SHORT:
            return self._loaded
        return Rewards([self._edited(t) for t in range(1, len(self._loaded) + 1)])

    def _edited(self, t: int) -> Fraction:
        try:
            x_t, *others = parse_rewards(self.cells[t - 1].value)
            if others:
                raise ValueError("give one number")
        except ValueError as error:
            raise ValueError(f"round {t}: {str(error).removeprefix('line 1: ')}") from None
        return x_t

    def code(self, x: Rewards) -> str:
        column = f", column={self.column.value.strip()!r}" if self.column.value.strip() else ""
        if self._file and len(x) > _SHORT:
            return f"atlib.load_rewards({self._file['name']!r}{column})"
        if len(x) > _SPELLED:  # save the text under this name
            return f"atlib.load_rewards('rewards.txt'{column})"
        return f"atlib.parse_rewards({' '.join(map(spell, x))!r})"

    def caption(self, value: Rewards) -> str:
        return f"T: {len(value):,}"


class _Rounds(Control):
    """A column for each round of a short sequence: its number, its reward and its probe."""

    def __init__(self, cells: list[Any]) -> None:
        self.toggles = [widgets.ToggleButton(layout=_CELL) for _ in cells]
        self.by_hand = widgets.Checkbox(description="probes by hand", indent=False)
        self._columns = [
            widgets.VBox([widgets.HTML(f"t = {t}", layout=_CELL), cell, toggle])
            for t, (cell, toggle) in enumerate(zip(cells, self.toggles), 1)
        ]
        self._grid = widgets.HBox(layout={"flex_flow": "wrap", "width": "100%"})
        super().__init__("probes", self.by_hand, self._grid)
        self._filling = False

    def watch(self, redraw: Callable[[], None]) -> None:
        def clicked(_: Any) -> None:
            if self._filling:
                return
            if self.by_hand.value:
                redraw()
            else:
                self.by_hand.value = True  # which redraws

        self.by_hand.observe(lambda _: redraw(), "value")
        for toggle in self.toggles:
            toggle.observe(clicked, "value")

    def read(self, earlier: Mapping[str, Any]) -> str | None:
        T = len(earlier["x"])
        self.widget.layout.display = "none" if T > _SHORT else "flex"
        if T > _SHORT:
            return None
        self._grid.children = self._columns[:T]
        if not self.by_hand.value:
            self._filling = True
            drawn = play(earlier["x"], earlier["p"], seed=earlier["seed"]).probes
            for toggle, Z_t in zip(self.toggles, drawn):
                toggle.value = bool(Z_t)
            self._filling = False
        for toggle in self.toggles[:T]:
            toggle.description = f"Z = {toggle.value:d}"
            toggle.button_style = "primary" if toggle.value else ""
        return "".join(f"{t.value:d}" for t in self.toggles[:T]) if self.by_hand.value else None

    def caption(self, value: str | None) -> str:
        return f"probes: {value}" if value else ""


class _Sandbox(Explorer):
    def __init__(self, draw: Draw, text: str, seed: int) -> None:
        self._sequence, self._below = _Sequence(text), widgets.HTML(layout={"max_width": "900px"})
        self._rounds = _Rounds(self._sequence.cells)
        controls = {"x": self._sequence, "p": probability(low=1e-4)}
        controls |= {"seed": new_path(seed, "New probes"), "probes": self._rounds}
        super().__init__(draw, Shape(), controls)
        self.widget.children += (self._below,)

    def _draw_afresh(self) -> None:
        super()._draw_afresh()
        x, p, seed, probes = self._values.values()
        by_hand = f", probes={probes!r}" if probes else ""
        run = f"atlib.play({self._sequence.code(x)}, {p!r}, seed={seed}{by_hand})"
        self.code = f"explore(plots.annotated, run={run})"
        report = check(x, p, seed=seed, probes=probes)
        self._below.value = (
            f'<div class="jp-RenderedHTMLCommon">{report._repr_html_()}'
            '<p>To draw this again:</p><pre style="white-space:pre-wrap;max-height:9em">'
            f"{_escape(self.code)}</pre></div>"
        )

    def _say(self, text: str) -> None:
        super()._say(text)
        self._below.layout.visibility = "hidden" if self.error else "visible"


def sandbox(draw: Draw, text: str, seed: int = 0) -> Explorer:
    """An explorer for `draw(ax, x, p, seed, probes)` on the reader's sequence, at first `text`."""
    return _Sandbox(draw, text, seed)
