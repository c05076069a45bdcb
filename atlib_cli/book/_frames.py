"""Explorers drawn ahead of time, in a kernel that `atlib export --sliders` has started."""

import hashlib
import json
from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from PIL import Image

from atlib.controls import Control
from atlib.explore import _files
from atlib.explore._explorer import add_to_outputs
from atlib.explore._layout import Shape, Size, find_key
from atlib.explore._picture import Recipe, describe, pixels
from atlib.explore._style import DPI, WIDTH
from atlib.tables import number

from . import _grid

FRAMES = "application/vnd.atlib.frames+json"
NARROW = "application/vnd.atlib.narrow+json"  # a still's form for a phone
_GAMES = 36


def prepare(folder: str, stops: str, for_phones: bool) -> None:
    """Have explorers draw their frames into `folder`, with the stops (JSON) that a cell names."""
    add_to_outputs(partial(_bundle, Path(folder), json.loads(stops), for_phones))


def draw_none() -> None:
    add_to_outputs(None)


class _SettingError(Exception):
    """The drawing failed at one setting of the controls. Its text says which, and why."""


def _bundle(folder: Path, named: Any, for_phones: bool, recipe: Recipe) -> dict[str, Any]:
    """What to add to an explorer's output: nothing, unless it can be drawn ahead."""
    name, controls = getattr(recipe.draw, "__name__", "picture"), recipe.controls.values()
    kinds = [control.kind for control in controls]
    try:
        if kinds == ["moves"] and callable(recipe.arguments.get("deal")):
            drawn = _playable(recipe, folder)
        elif controls and all(control.stops() for control in controls):
            drawn = _with_sliders(recipe, named, folder, for_phones)
        elif for_phones and not controls:
            return {NARROW: _narrow(recipe, recipe.values(), folder)}
        else:
            return {}
    except _SettingError as error:  # IPython would print an error, and carry on
        return {FRAMES: {"error": f"{name} at {error}"}}
    except Exception as error:
        return {FRAMES: {"error": f"{name}: {error!r}"}}
    size = [round(side * DPI) for side in (WIDTH, recipe.shape.height)]
    return {FRAMES: {"name": name, "size": size, **drawn}}


def _playable(recipe: Recipe, folder: Path) -> dict[str, Any]:
    """A game has too many positions to draw. So the page gets the first, and the games."""
    ((name, moves),) = recipe.controls.items()
    _, first_seed = start = moves.setting()
    games = [_game(recipe.arguments["deal"], first_seed + i) for i in range(_GAMES)]
    return {"controls": [], "frames": [_frame(recipe, {name: start}, folder)], "games": games}


def _with_sliders(recipe: Recipe, named: Any, folder: Path, for_phones: bool) -> dict[str, Any]:
    """A frame for every mix of the controls' stops."""
    controls = recipe.controls
    grid = _grid.choose(controls, named)
    settings = (dict(zip(grid, mix)) for mix in product(*grid.values()))
    return {
        "controls": [_described(name, controls[name], stops) for name, stops in grid.items()],
        "frames": [_frame(recipe, setting, folder, for_phones) for setting in settings],
    }


def store(data: bytes, suffix: str, folder: Path) -> str:
    """A picture is named by its content, so that settings which look alike share a file."""
    name = hashlib.sha256(data).hexdigest()[:14] + suffix
    (folder / name).write_bytes(data)
    return name


def _frame(
    recipe: Recipe, setting: dict[str, Any], folder: Path, for_phones: bool = False
) -> dict[str, Any]:
    controls = recipe.controls
    try:
        values = recipe.values(setting)
        figure, line = recipe.figure(values)
        _, file = _stored(figure, folder)
        narrow = {"narrow": _narrow(recipe, values, folder)} if for_phones else {}
    except Exception as error:
        where = (f"{name} = {_typed(controls[name], stop)}" for name, stop in setting.items())
        raise _SettingError(f"{', '.join(where)}: {error!r}") from error
    tuned = [name for name, stop in setting.items() if _is_tuned(controls[name], stop)]
    return {
        "file": file,
        "line": line,
        "about": describe(recipe.draw, figure),
        "key": find_key(figure),
        "tuned": {name: f"{values[name]:.3g}" for name in tuned},
        **narrow,
    }


def phone_size(shape: Shape) -> Size:
    """On a screen 390 pixels wide, 10 points are then over 12 pixels."""
    return 4, 1.7 + 1.6 * len(shape.rows) * len(shape.columns)


def _narrow(recipe: Recipe, values: dict[str, Any], folder: Path) -> dict[str, Any]:
    picture, file = _stored(recipe.page(values, phone_size(recipe.shape)), folder)
    return {"file": file, "size": picture.size}


def _stored(figure: Figure, folder: Path) -> tuple[Image.Image, str]:
    picture = _files.reduced(pixels(figure), coarse=True)
    webp = _files.encode(picture, "webp", lossless=True, quality=30, method=3)
    return picture, store(webp, ".webp", folder)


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
