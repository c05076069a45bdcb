"""The settings at which the book draws an explorer: a few stops of each control, in every mix."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from ..controls import Control

_AIM = 70  # frames; sliders gain stops for as long as an explorer stays within this
_FEW = 4  # stops; a slider with fewer may take its explorer to three times that
_MOST = 1200  # frames; past this, controls lose the stops that nobody asked for
_PATHS = 3
_STEPS = 40  # a counter with more steps than this is thinned, unless it is the round t

Grid = dict[str, list[Any]]


def choose(controls: Mapping[str, Control], named: Mapping[str, Sequence[Any]]) -> Grid:
    """Argument → its stops, in the control's order. For p, None is the tuned value."""
    if unknown := set(named) - set(controls):
        raise ValueError(
            f"the cell names stops for {', '.join(sorted(unknown))}, which is no control"
        )
    grid, needed = {}, {}
    for name, control in controls.items():
        stops, start = control.stops(), control.setting()
        needed[name] = {start, *named.get(name, ())}
        for value in needed[name] - {start}:
            if value not in stops and not (value is None and control.kind == "probability"):
                raise ValueError(
                    f"the cell names the stop {name} = {value!r}, which its control lacks"
                )
        if control.kind == "seed":
            extra: Sequence[Any] = () if name in named else range(start, start + _PATHS)
        elif control.kind == "menu" or _is_stepping(name, stops):
            extra = stops
        else:
            extra = stops[0], stops[-1]
        grid[name] = needed[name] | set(extra)

    def size() -> int:
        return math.prod(map(len, grid.values()))

    for name in sorted(grid, key=lambda name: (name == "t", controls[name].kind != "seed")):
        if size() > _MOST and name != "t":
            grid[name] = needed[name]
    sliders = [name for name, control in controls.items() if control.slides]
    while sliders:
        name = min(sliders, key=lambda name: len(grid[name]))
        stops, n = controls[name].stops(), len(grid[name])
        held = sorted({0, len(stops) - 1} | {stops.index(v) for v in grid[name] if v in stops})
        low, high = max(zip(held, held[1:]), key=lambda gap: gap[1] - gap[0], default=(0, 0))
        if high - low < 2 or size() // n * (n + 1) > (_AIM if n >= _FEW else 3 * _AIM):
            sliders.remove(name)
        else:
            grid[name].add(stops[(low + high) // 2])
    return {name: _in_order(grid[name], control.stops()) for name, control in controls.items()}


def _is_stepping(name: str, stops: Sequence[Any]) -> bool:
    counts = isinstance(stops, range) and stops.step == 1
    return name == "t" or counts and name != "T" and len(stops) <= _STEPS


def _in_order(values: set[Any], stops: Sequence[Any]) -> list[Any]:
    """With the control's own objects, so that a named 1 becomes its 1.0."""
    listed = [
        stops[i] for i in sorted(stops.index(v) for v in values if v is not None and v in stops)
    ]
    if between := [
        v for v in values if v is not None and v not in stops
    ]:  # a default off the steps
        listed = sorted([*listed, *between])
    return listed + [None] * (None in values)
