"""The settings at which the book draws an explorer: a few stops of each control, in every mix."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from atlib.controls import Control

_AIM = 70  # frames; sliders gain stops for as long as an explorer stays within this
_FEW = 4  # stops; a slider with fewer may take its explorer to three times that
_MOST = 1200  # frames; past this, controls lose the stops that nobody asked for
_PATHS = 3
_STEPS = 40  # a counter with more steps than this is thinned, unless it is the round t

Grid = dict[str, list[Any]]  # lists, not sets: an option may be a list itself


def choose(controls: Mapping[str, Control], named: Mapping[str, Sequence[Any]]) -> Grid:
    """Argument → its stops, in the control's order. For p, None is the tuned value."""
    if unknown := ", ".join(sorted(set(named) - set(controls))):
        raise ValueError(f"the cell names stops for {unknown}, which is no control")
    grid, needed = {}, {}
    for name, control in controls.items():
        for value in named.get(name, ()):
            tuned = value is None and control.kind == "probability"
            if not (tuned or value == control.setting() or value in control.stops()):
                raise ValueError(
                    f"the cell names the stop {name} = {value!r}, which its control lacks"
                )
        needed[name] = _in_order([control.setting(), *named.get(name, ())], control)
        grid[name] = _in_order([*needed[name], *_usual(name, control, name in named)], control)
    for name in sorted(grid, key=lambda name: controls[name].kind != "seed"):  # seeds go first
        if _size(grid) > _MOST and name != "t":
            grid[name] = needed[name]
    _fill(grid, {name: control for name, control in controls.items() if control.slides})
    return grid


def _size(grid: Grid) -> int:
    return math.prod(map(len, grid.values()))


def _usual(name: str, control: Control, is_named: bool) -> Sequence[Any]:
    """What a control offers unasked: the next seeds, every option or step, or else its ends."""
    stops = control.stops()
    if control.kind == "seed":
        return () if is_named else range(control.setting(), control.setting() + _PATHS)
    counts = isinstance(stops, range) and stops.step == 1 and name != "T" and len(stops) <= _STEPS
    return stops if control.kind == "menu" or name == "t" or counts else (stops[0], stops[-1])


def _fill(grid: Grid, sliders: dict[str, Control]) -> None:
    """While there is room, halve the widest gap of the slider that has the fewest stops."""
    while sliders:
        name = min(sliders, key=lambda name: len(grid[name]))
        stops, n = sliders[name].stops(), len(grid[name])
        held = sorted({0, len(stops) - 1} | {stops.index(v) for v in grid[name] if v in stops})
        low, high = max(pairwise(held), key=lambda gap: gap[1] - gap[0], default=(0, 0))
        room = _AIM if n >= _FEW else 3 * _AIM
        if high - low < 2 or _size(grid) // n * (n + 1) > room:
            del sliders[name]
        else:
            grid[name] = _in_order([*grid[name], stops[(low + high) // 2]], sliders[name])


def _in_order(values: list[Any], control: Control) -> list[Any]:
    """Each once, and as the control's own objects, so that a named 1 becomes its 1.0."""
    stops = control.stops()
    listed = [stops[i] for i in sorted({stops.index(v) for v in values if v in stops})]
    if between := {v for v in values if v is not None and v not in stops}:  # a default may be
        listed = sorted([*listed, *between])
    tuned = control.kind == "probability" and None in values
    return [*listed, None] if tuned else listed
