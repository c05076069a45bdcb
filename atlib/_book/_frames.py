"""Explorers drawn ahead of time, in a kernel that `atlib export --sliders` has started."""

import hashlib
import json
from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from ..controls import Control
from ..explore import _drawing, _explorer, _files, _key, _layout, _style
from ..tables import number
from . import _grid

FRAMES = "application/vnd.atlib.frames+json"
_GAMES = 36


def prepare(folder: str, stops: str) -> None:
    """Have explorers draw their frames into `folder`, with the stops (JSON) that a cell names."""
    _explorer.draw_ahead = partial(_bundle, Path(folder), json.loads(stops))


def draw_none() -> None:
    _explorer.draw_ahead = None


def _bundle(
    folder: Path, named: Any, draw: _drawing.Draw, shape: _layout.Shape, arguments: dict[str, Any]
) -> dict[str, Any]:
    """What to add to an explorer's output: nothing, unless it can be drawn ahead."""
    controls = {k: v for k, v in arguments.items() if isinstance(v, Control)}
    is_game = [c.kind for c in controls.values()] == ["moves"] and callable(arguments.get("deal"))
    if not (controls and (is_game or all(c.stops() for c in controls.values()))):
        return {}
    name, where = getattr(draw, "__name__", "picture"), ""
    size = [round(side * _style.DPI) for side in (_style.WIDTH, shape.height)]
    drawn: dict[str, Any] = {"name": name, "size": size, "controls": [], "frames": []}
    try:
        if is_game:  # too many positions to draw, so the page gets the first, and the games
            grid = {k: [control.setting()] for k, control in controls.items()}
            [[(_, first)]] = grid.values()
            drawn["games"] = [_game(arguments["deal"], first + i) for i in range(_GAMES)]
        else:
            grid = _grid.choose(controls, named)
            drawn["controls"] = [_described(k, controls[k], stops) for k, stops in grid.items()]
        for mix in product(*grid.values()):
            setting = dict(zip(grid, mix))
            where = " at " + ", ".join(f"{k} = {_typed(controls[k], setting[k])}" for k in grid)
            values = _explorer.values_of(arguments, setting)
            tuned = {k: f"{values[k]:.3g}" for k in grid if _is_tuned(controls[k], setting[k])}
            drawn["frames"].append(_frame(draw, shape, values, folder) | {"tuned": tuned})
    except Exception as error:  # IPython would print it, and carry on
        return {FRAMES: {"error": f"{name}{where}: {error!r}"}}
    return {FRAMES: drawn}


def store(data: bytes, suffix: str, folder: Path) -> str:
    """A picture is named by its content, so that settings which look alike share a file."""
    name = hashlib.sha256(data).hexdigest()[:14] + suffix
    (folder / name).write_bytes(data)
    return name


def _frame(draw: _drawing.Draw, shape: _layout.Shape, values: Any, folder: Path) -> dict[str, Any]:
    figure, line = _drawing.fresh(draw, shape, values)
    picture = _files.reduced(_drawing.pixels(figure), coarse=True)
    webp = _files.encode(picture, "webp", lossless=True, quality=30, method=3)
    return {
        "file": store(webp, ".webp", folder),
        "line": line,
        "about": _drawing.describe(draw, figure),
        "key": _key.find_key(picture),
    }


def _game(deal: Callable[[int], Any], seed: int) -> dict[str, Any]:
    """`deal(seed)` is Algorithm 1's game on that seed's rewards, and its mean regret on them."""
    rival, mean = deal(seed)
    return {
        "seed": seed,
        "numerators": rival.x.numerators.tolist(),
        "denominator": rival.x.denominator,
        "total": number(rival.x.total),
        "rival": {"actions": rival.actions, "regret": number(rival.regret), "mean": f"{mean:.2f}"},
    }


def _is_tuned(control: Control, stop: Any) -> bool:
    return control.kind == "probability" and stop is None


def _typed(control: Control, stop: Any) -> str:
    """A stop as it is written in an address."""
    return "tuned" if _is_tuned(control, stop) else str(stop)


def _described(name: str, control: Control, stops: list[Any]) -> dict[str, Any]:
    spell = number if control.kind == "slider" else str
    return {
        "name": name,
        "label": "probe rate p" if control.kind == "probability" else control.label,
        "kind": control.kind,
        "button": control.widget.children[-1].description if control.kind == "seed" else "",
        "values": [_typed(control, stop) for stop in stops],
        "stops": [spell(stop) for stop in stops if not _is_tuned(control, stop)],
        "tunable": _is_tuned(control, stops[-1]),  # the last value, which is a box and not a stop
        "start": stops.index(control.setting()),
    }
