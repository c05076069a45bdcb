"""The book's pictures as HTML: a still, an explorer with its controls, and the proof map."""

import base64
import io
import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

from jinja2 import Environment
from PIL import Image

from atlib.claims import CLAIMS
from atlib.explore._style import SHARP, WIDTH
from atlib.proofmap import PLACES, STATEMENTS

from ._frames import NARROW, store

# Without its line breaks and indents, which Markdown would take for code.
_SOURCE = re.sub(r"\n *", "", Path(__file__).with_suffix(".html").read_text("utf-8"))
MACROS: Any = Environment(autoescape=True).from_string(_SOURCE).module


def stored(kind: str, text: str, folder: Path) -> str:
    """Write a notebook's picture to `folder`, and return its address."""
    if is_svg := text.lstrip().startswith("<"):  # a file needs the namespace
        text = re.sub("<svg(?![^>]*xmlns=)", '<svg xmlns="http://www.w3.org/2000/svg"', text)
    data = text.encode() if is_svg else base64.b64decode(text)
    return "pictures/" + store(data, "." + re.findall(r"\w+", kind)[1], folder)


def still(output: Any, kind: str, is_live: bool, folder: Path) -> str:
    told = output.metadata.get(kind, {})
    # Like JupyterLab, take no notice of a size such as "50%".
    size = {k: round(told[k]) for k in ("width", "height") if isinstance(told.get(k), int | float)}
    alt = told.get("alt") or output.data.get("text/plain") or "A figure from the notebook"
    address = stored(kind, output.data[kind], folder)
    if kind != "image/png":
        return str(MACROS.image(address, alt, size))
    picture = Image.open(io.BytesIO(base64.b64decode(output.data[kind])))
    width = size.get("width", size.get("height", picture.height) * picture.width // picture.height)
    height = picture.height * width // picture.width
    from_explore = "alt" in told and picture.width == WIDTH * SHARP
    key = told.get("key") if from_explore else None
    text = output.data.get("text/plain", alt)  # the live line, if there is one
    line = text if from_explore and text != alt else ""
    return str(
        MACROS.still(address, alt, width, height, key, line, is_live, output.data.get(NARROW))
    )


def explorer(drawn: dict[str, Any]) -> str:
    """The frame at the defaults, under its controls, with the other frames listed in JSON."""
    frames, place = drawn["frames"], 0
    for control in drawn["controls"]:  # the frames count through the stops, the last fastest
        place = place * len(control["values"]) + control["start"]
    longest = max((frame["line"] for frame in frames), key=len)
    abouts = list(dict.fromkeys(frame["about"] for frame in frames))  # long, and much repeated
    brief = [frame | {"about": abouts.index(frame["about"])} for frame in frames]
    data = drawn | {"abouts": abouts, "frames": brief}
    return str(MACROS.explorer(drawn, frames[place], longest, data))


def proof_map(pages: Collection[str]) -> str:
    """The claims and their arrows, each box a link if its notebook is among `pages`."""
    top = max(y for _, y in PLACES.values())
    centres = {name: (105 + 210 * x, 36 + 92 * (top - y)) for name, (x, y) in PLACES.items()}
    return str(MACROS.proof_map(CLAIMS, STATEMENTS, centres, pages))
