"""Notebook 14's workbench: type or upload a sequence, and see every claim on it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import ipywidgets as widgets

from .claims import check
from .controls import Control, new_path, probability
from .explore import Explorer
from .explore._kept import Output
from .explore._layout import Shape
from .explore._picture import Draw
from .reading import HOW_TO_CHOOSE, Reading, TableError, read
from .rewards import Rewards, spell
from .tables import escape
from .trajectory import play

__all__ = ["sandbox"]

_SHORT = 32  # rounds whose coins can be turned by hand
_SPELLED = 2000  # rounds that the line of Python writes out
_CELL = {"width": "52px", "margin": "1px", "padding": "0"}
_AUTOMATIC = "(automatic)"
# The server drops a larger upload before the kernel hears of it, so all we can do is say so.
_LIMIT = "Up to 10 MiB, or 256 MiB under <code>atlib lab</code>."
_NOTE = '<div style="line-height:1.4;overflow-wrap:anywhere">{}</div>'


class _Sequence(Control):
    """The text box or the uploaded file, whichever was touched last."""

    def __init__(self, text: str) -> None:
        self.text = widgets.Textarea(
            text, rows=2, continuous_update=False, tooltip="rewards", layout={"width": "99%"}
        )
        self._upload = widgets.Box([self._new_upload()])
        self.column = widgets.Dropdown(
            options=[_AUTOMATIC],
            description="column",
            style={"description_width": "initial"},
            layout={"width": "190px"},
        )
        self._account = widgets.HTML(layout={"width": "99%"})
        use_text = widgets.Button(description="Use the text", layout={"width": "auto"})
        use_text.on_click(lambda _: self._use_text())
        buttons = use_text, self.column, self._upload, widgets.HTML(_LIMIT)
        super().__init__("x", self.text, *buttons, self._account)
        self.widget.layout.width = "100%"
        self._file: Any = None
        self._example = {"name": None, "content": text.encode()}
        self._reading: Reading | None = None

    def changed(self, change: Any = None) -> None:
        if change and change.owner in (self.text, self.column):
            self._choose(self._file if change.owner is self.column else None)
        else:
            super().changed()

    def reset(self) -> None:
        """Back to the example. What the reader typed stays in the box, for "Use the text"."""
        self.column.index, self._upload.children[0].value = 0, ()
        typed = self.text.value.encode() != self._example["content"]
        self._choose(self._example if typed else None)

    def _new_upload(self) -> Any:
        button = widgets.FileUpload(description="Upload a file", layout={"width": "150px"})
        button.observe(lambda c: self._choose(c["new"][0] if c["new"] else None), "value")
        return button

    def _use_text(self) -> None:
        # A button whose file was dropped waits for an answer for ever, and sends nothing more.
        (old,), self._upload.children = self._upload.children, [self._new_upload()]
        old.close()
        self._choose(None)

    def _choose(self, file: Any) -> None:
        self._file, self._reading = file, None
        if file is None:
            self._upload.children[0].value = ()  # or the same file again would change nothing
        self.changed()

    def read(self, earlier: Mapping[str, Any]) -> Rewards:
        source = f"the file {self._file['name']}" if self._file else "the text box"
        if self._file is self._example:
            source = "the example (your own text is still in the box)"
        if self._reading is None:
            self._tell(f"Nothing was read from {source}.")
            self._reading = self._load(self._column())
            self._tell(f"In {source}, {self._reading}.")
        return self._reading.rewards

    def _column(self) -> str | None:
        return str(self.column.value) if self.column.index else None

    def _load(self, column: str | None) -> Reading:
        """Read the source and offer its columns. The choice of a column that it lacks lapses."""
        try:
            reading = read(bytes(self._file["content"]) if self._file else self.text.value, column)
        except ValueError as error:
            names = error.names if isinstance(error, TableError) else ()
            if column is not None and column not in names:
                return self._load(None)
            self._offer(names, column)
            raise ValueError(str(error).replace(HOW_TO_CHOOSE, "in the column menu")) from None
        self._offer(reading.names, reading.columns[0] if column else None)
        return reading

    def _offer(self, names: tuple[str, ...], column: str | None) -> None:
        with self.column.hold_sync():
            self.column.options = (_AUTOMATIC, *names)
            self.column.index = names.index(column) + 1 if column else 0

    def _tell(self, account: str) -> None:
        self._account.value = _NOTE.format(escape(account))

    def code(self, x: Rewards) -> str:
        column = f", column={self._column()!r}" if self._column() else ""
        if self._file not in (None, self._example) and len(x) > _SHORT:
            return f"atlib.load_rewards({self._file['name']!r}{column})"
        if len(x) > _SPELLED:  # save the text under this name
            return f"atlib.load_rewards('rewards.txt'{column})"
        return f"atlib.parse_rewards({' '.join(map(spell, x))!r})"

    def caption(self, value: Rewards) -> str:
        return f"T: {len(value):,}"

    def unspelled(self, x: Rewards | None) -> str:
        """What the reader typed, unless `code(x)` holds its rewards."""
        is_spelled = x is not None and self._file is None and len(x) <= _SPELLED
        is_ours = self.text.value.encode() == self._example["content"]
        return "" if is_spelled or is_ours else self.text.value


class _Rounds(Control):
    """A column for each round of a short sequence: its number and its probe."""

    def __init__(self) -> None:
        self.toggles = [
            widgets.ToggleButton(tooltip=f"probe of round {t}", layout=_CELL)
            for t in range(1, _SHORT + 1)
        ]
        self.by_hand = widgets.Checkbox(
            description="probes by hand", indent=False, layout={"width": "130px"}
        )
        self._columns = [
            widgets.VBox([widgets.HTML(_NOTE.format(f"t = {t}"), layout=_CELL), toggle])
            for t, toggle in enumerate(self.toggles, 1)
        ]
        self._grid = widgets.HBox(layout={"flex_flow": "wrap", "max_width": "100%"})
        super().__init__("probes", self._grid, self.by_hand)
        self.widget.layout.align_items = "flex-end"
        self._filling = False
        for toggle in self.toggles:
            toggle.observe(self._clicked, "value")

    def _clicked(self, _: Any) -> None:
        if self.by_hand.value:
            self.changed()
        elif not self._filling:
            self.by_hand.value = True  # which redraws

    def read(self, earlier: Mapping[str, Any]) -> Any:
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
        if not self.by_hand.value:
            return None
        return "".join(f"{toggle.value:d}" for toggle in self.toggles[:T])

    def caption(self, value: str | None) -> str:
        return f"probes: {value}" if value else ""


@dataclass(frozen=True)
class _Game:
    """What the workbench's four controls give."""

    x: Rewards
    p: float
    seed: int
    probes: str | None


class _Sandbox(Explorer):
    def __init__(self, draw: Draw, text: str, seed: int) -> None:
        self._sequence, self._below = _Sequence(text), widgets.HTML(layout={"max_width": "900px"})
        self._rounds = _Rounds()
        controls = {"x": self._sequence, "p": probability(low=1e-4)}
        controls |= {"seed": new_path(seed, "New probes"), "probes": self._rounds}
        super().__init__(draw, Shape(height=3.5), controls)
        self.widget.children += (self._below,)

    def after_drawing(self) -> None:
        game = _Game(**self.values)
        by_hand = f", probes={game.probes!r}" if game.probes else ""
        run = f"atlib.play({self._sequence.code(game.x)}, {game.p!r}, seed={game.seed}{by_hand})"
        self.code = f"explore(plots.annotated, run={run})"
        report = check(game.x, game.p, seed=game.seed, probes=game.probes)
        self._below.value = (
            f'<div class="jp-RenderedHTMLCommon">{report._repr_html_()}'
            '<p>To draw this again:</p><pre style="white-space:pre-wrap;max-height:9em">'
            f"{escape(self.code)}</pre></div>"
        )

    def outputs(self) -> list[Output]:
        still, lines = super().outputs(), []
        if not self.error:
            lines += ["To draw this again:", self.code]
        if typed := self._sequence.unspelled(None if self.error else self.values["x"]):
            lines += ["The text box held:", typed]
        return [*still, ({"text/plain": "\n".join(lines)}, {})]

    def after_telling(self) -> None:
        self._below.layout.visibility = "hidden" if self.error else "visible"


def sandbox(draw: Draw, text: str, seed: int = 0) -> Explorer:
    """An explorer for `draw(ax, x, p, seed, probes)` on the reader's sequence, at first `text`."""
    return _Sandbox(draw, text, seed)
