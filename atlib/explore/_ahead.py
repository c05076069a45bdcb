"""Explorers drawn ahead of time, in a kernel that `atlib export --sliders` has started."""

import hashlib
import json
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

from ..controls import Control
from ..tables import number
from . import _figure, _grid, _still

FRAMES = "application/vnd.atlib.frames+json"


@dataclass
class Order:
    folder: Path | None = None  # where the pictures go; None outside such a kernel
    stops: str = "{}"  # those that the running cell names, as JSON


ORDER = Order()


def bundle(draw: _figure.Draw, shape: _figure.Shape, arguments: dict[str, Any]) -> dict[str, Any]:
    """What to add to an explorer's output: nothing, unless it is wanted and can be drawn ahead."""
    controls = {k: v for k, v in arguments.items() if isinstance(v, Control)}
    if not (ORDER.folder and controls and all(c.stops() for c in controls.values())):
        return {}
    where = ""
    try:
        grid, frames = _grid.choose(controls, json.loads(ORDER.stops)), []
        for mix in product(*grid.values()):
            setting = dict(zip(grid, mix))
            where = " at " + ", ".join(
                f"{k} = {'tuned' if v is None else v}" for k, v in setting.items()
            )
            values: dict[str, Any] = {}
            for name, given in arguments.items():
                values[name] = given.argument(setting[name], values) if name in grid else given
            figure, line = _figure.fresh(draw, shape, values)
            frame = {"file": store(_webp(figure), ".webp", ORDER.folder), "line": line}
            frame["about"] = _figure.describe(draw, figure)
            tuned = {
                k: f"{values[k]:.3g}"
                for k in grid
                if controls[k].kind == "probability" and setting[k] is None
            }
            frames.append(frame | ({"tuned": tuned} if tuned else {}))
    except Exception as error:  # IPython would print it, and carry on
        return {FRAMES: {"error": f"{getattr(draw, '__name__', 'an explorer')}{where}: {error!r}"}}
    described = [_described(name, controls[name], stops) for name, stops in grid.items()]
    size = [round(side * _figure.DPI) for side in (_figure.WIDTH, shape.height)]
    return {FRAMES: {"controls": described, "frames": frames, "size": size}}


def store(data: bytes, suffix: str, folder: Path) -> str:
    """A picture is named by its content, so that settings which look alike share a file."""
    name = hashlib.sha256(data).hexdigest()[:14] + suffix
    (folder / name).write_bytes(data)
    return name


def _webp(figure: Any) -> bytes:
    picture = _still.reduced(_figure.pixels(figure), coarse=True)
    return _still.encode(picture, "webp", lossless=True, quality=30, method=3)


def _described(name: str, control: Control, stops: list[Any]) -> dict[str, Any]:
    tunable = control.kind == "probability" and None in stops
    spell = str if control.kind in ("seed", "menu", "probability") else number
    return {
        "name": name,
        "label": "probe rate p" if control.kind == "probability" else control.label,
        "kind": control.kind,
        "button": control.button,
        "stops": [spell(stop) for stop in stops[: -1 if tunable else None]],
        "tunable": tunable,  # the tuned p then counts as one more stop, the last
        "start": stops.index(control.setting()),
    }
