"""The book's pictures as HTML: a still, an explorer with its controls, and the proof map."""

import base64
import io
import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

from jinja2 import Environment
from PIL import Image

from .._outputs import is_live
from ..claims import CLAIMS
from ..explore._drawing import SHARP, WIDTH, find_key
from ..proofmap import PLACES
from ._frames import store

# Without its line breaks and indents, which Markdown would take for code.
_SOURCE = re.sub(r"\n *", "", Path(__file__).with_suffix(".html").read_text("utf-8"))
_MACROS: Any = Environment(autoescape=True).from_string(_SOURCE).module


def still(output: Any, folder: Path) -> str:
    """A stored PNG, as a file in `folder`."""
    data, told = base64.b64decode(output.data["image/png"]), output.metadata.get("image/png", {})
    picture = Image.open(io.BytesIO(data))
    width = int(told.get("width", picture.width))
    height = picture.height * width // picture.width
    alt = told.get("alt") or output.data.get("text/plain") or "A figure from the notebook"
    from_explore = "alt" in told and picture.width == WIDTH * SHARP
    key = find_key(picture) if from_explore else None
    text = output.data.get("text/plain", alt)  # the live line, if there is one
    line = text if from_explore and text != alt else ""
    file = store(data, ".png", folder)
    return str(_MACROS.still(file, alt, width, height, key, line, is_live(output)))


def explorer(drawn: dict[str, Any]) -> str:
    """The frame at the defaults, under its controls, with the other frames listed in JSON."""
    frames, place = drawn["frames"], 0
    for control in drawn["controls"]:  # the frames count through the stops, the last fastest
        place = place * len(control["values"]) + control["start"]
    longest = max((frame["line"] for frame in frames), key=len)
    abouts = list(dict.fromkeys(frame["about"] for frame in frames))  # long, and much repeated
    brief = [frame | {"about": abouts.index(frame["about"])} for frame in frames]
    data = drawn | {"abouts": abouts, "frames": brief}
    return str(_MACROS.explorer(drawn, frames[place], longest, data))


def proof_map(pages: Collection[str]) -> str:
    """The claims and their arrows, each box a link if its notebook is among `pages`."""
    top = max(y for _, y in PLACES.values())
    centres = {name: (105 + 210 * x, 36 + 92 * (top - y)) for name, (x, y) in PLACES.items()}
    return str(_MACROS.proof_map(CLAIMS, centres, pages))
