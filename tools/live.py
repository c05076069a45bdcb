"""Run a notebook's code in this process, to get at its explorers and move their controls."""

import ast
import contextlib
import io
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from atlib.explore import Explorer
from atlib_cli.book import _grid

from .notebooks import read

NAMED_STOPS: dict[Explorer, dict[str, list[Any]]] = {}  # from its cell's metadata


@dataclass
class Live:
    names: dict[str, Any] = field(default_factory=dict)
    outputs: dict[int, tuple[str, Any]] = field(default_factory=dict)  # by cell number
    pictures: dict[int, Explorer] = field(default_factory=dict)
    key: Explorer | None = None  # from the cell tagged key-figure

    def named(self, name: str) -> Explorer:
        """The explorer, or else the first still, whose drawing function has this name."""
        shown = [*self.explorers, *self.pictures.values()]
        return next(picture for picture in shown if picture.recipe.draw.__name__ == name)

    @property
    def explorers(self) -> list[Explorer]:
        return [picture for picture in self.pictures.values() if picture.widget]


def run(source: str, names: dict[str, Any]) -> tuple[str, Any]:
    """What a cell prints, and the value that Jupyter would display under it."""
    tree = ast.parse(source)
    if isinstance(last := tree.body[-1], ast.Expr):
        tree.body[-1] = ast.Assign([ast.Name("_", ast.Store())], last.value)
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(compile(ast.fix_missing_locations(tree), "a cell", "exec"), names)
    return printed.getvalue(), names.pop("_", None)


@cache
def load(path: Path) -> Live:
    live = Live()
    for i, cell in enumerate(read(path).cells):
        if cell.cell_type != "code":
            continue
        live.outputs[i] = run(cell.source, live.names)
        if isinstance(shown := live.outputs[i][1], Explorer):
            live.pictures[i] = shown
            NAMED_STOPS[shown] = cell.metadata.get("atlib", {}).get("stops", {})
            if "key-figure" in cell.metadata.get("tags", []):
                live.key = shown
    return live


def parts(widget: Any, kind: Any) -> list[Any]:
    """Every widget of that kind, at any depth, but for those that save the picture."""
    if widget and "atlib-saving" in widget.get_state("_dom_classes")["_dom_classes"]:
        return []
    inner = [part for child in getattr(widget, "children", ()) for part in parts(child, kind)]
    return [widget, *inner] if isinstance(widget, kind) else inner


def sliders(explorer: Explorer) -> list[Any]:
    kinds = (
        widgets.IntSlider,
        widgets.FloatSlider,
        widgets.SelectionSlider,
    )
    return parts(explorer.widget, kinds)


def ends(slider: Any) -> tuple[Any, Any]:
    if isinstance(slider, widgets.SelectionSlider):
        return slider.options[0][1], slider.options[-1][1]
    return slider.min, slider.max


@contextlib.contextmanager
def _put_back(explorer: Explorer) -> Iterator[None]:
    """Afterwards each control returns to where it stood, and nothing is drawn."""
    others = (widgets.Dropdown, widgets.BoundedIntText)
    controls = sliders(explorer) + parts(explorer.widget, others)
    # Boxes go back last, since moving p unticks "tuned".
    saved = [(c, c.value) for c in controls + parts(explorer.widget, widgets.Checkbox)]
    games = [(c, c.setting()) for c in explorer.recipe.controls.values() if c.kind == "moves"]
    try:
        yield
    finally:
        with explorer.paused():
            for control, value in saved:
                control.value = value
            for game, so_far in games:
                game.set(so_far)
            explorer.recipe.values()  # reading a control also sets its readout


@contextlib.contextmanager
def _undrawn(explorer: Explorer) -> Iterator[None]:
    """Controls move and the picture does not follow, as drawing it is most of a test's time."""
    with _put_back(explorer), explorer.paused():
        yield


@contextlib.contextmanager
def restored(explorer: Explorer) -> Iterator[None]:
    """The picture follows the controls, and afterwards all go back, with one more drawing."""
    try:
        with _put_back(explorer):
            yield
    finally:
        explorer.redraw()


def at(explorer: Explorer, **settings: Any) -> str:
    """The live line once these controls are moved from their defaults; p=None is the tuned p.

    The book must offer the settings too, so that its readers can follow every prompt.
    """
    grid = _grid.choose(explorer.recipe.controls, NAMED_STOPS[explorer])
    if missing := {name: value for name, value in settings.items() if value not in grid[name]}:
        raise ValueError(f"the book would lack {missing}: add it to the cell's stops")
    with _undrawn(explorer):
        for name, value in settings.items():
            explorer.recipe.controls[name].set(value)
        return explorer.recipe.figure(explorer.recipe.values())[1]


def tour(explorer: Explorer) -> Iterator[tuple[str, dict[str, Any], bool]]:
    """Both ends of each slider, every corner, each option and each button. Nothing is drawn.

    Each stop comes as its name, the drawing function's arguments, and whether only sliders moved.
    """
    every, widget = sliders(explorer), explorer.widget
    corners = product(*map(ends, every)) if len(every) > 1 else ()
    stops = [list(zip(every, corner)) for corner in corners]
    stops += [[(slider, end)] for slider in every for end in ends(slider)]
    for menu in parts(widget, widgets.Dropdown):  # the workbench's has names, and not pairs
        stops += [[(menu, o[1] if isinstance(o, tuple) else o)] for o in menu.options]
    stops += [[(box, not box.value)] for box in parts(widget, widgets.Checkbox)]
    for stop in stops:
        with _undrawn(explorer):
            for control, value in stop:
                control.value = value
            values = explorer.recipe.values()
        yield ", ".join(f"{c.description} = {v}" for c, v in stop), values, stop[0][0] in every
    for button in parts(widget, widgets.Button):
        with _undrawn(explorer):
            button.click()
            values = explorer.recipe.values()
        yield button.description, values, False
