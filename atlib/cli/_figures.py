"""The book's pictures as HTML: a still, an explorer with its controls, and the proof map."""

import base64
import io
import json
import textwrap
from collections.abc import Collection
from html import escape
from pathlib import Path
from typing import Any

from PIL import Image

from .._stills import is_live
from ..claims import CLAIMS
from ..explore._ahead import store
from ..proofmap import PLACES

_HOW = (
    "A still. Its controls work in the notebook: download it from the top of this page, or run "
    "<code>atlib lab</code>, and choose Run → Run All Cells."
)


def _picture(name: str, alt: str, width: int, height: int) -> str:
    return (
        f'<div class="atlib-frame"><img src="pictures/{name}" alt="{escape(alt)}" '
        f'width="{width}" height="{height}"></div>'
    )


def still(output: Any, folder: Path) -> str:
    """A stored PNG, as a file in `folder`."""
    data, told = base64.b64decode(output.data["image/png"]), output.metadata.get("image/png", {})
    full_width, full_height = Image.open(io.BytesIO(data)).size
    width = int(told.get("width", full_width))
    alt = told.get("alt") or output.data.get("text/plain") or "A figure from the notebook"
    picture = _picture(store(data, ".png", folder), alt, width, full_height * width // full_width)
    caption = f"<figcaption>{_HOW}</figcaption>" if is_live(output) else ""
    return f'<figure class="atlib-figure">{picture}{caption}</figure>'


def explorer(drawn: dict[str, Any]) -> str:
    """The frame at the defaults, under controls that book.js brings to life."""
    controls, frames, place = drawn["controls"], drawn["frames"], 0
    for control in controls:
        place = place * (len(control["stops"]) + control["tunable"]) + control["start"]
    first, longest = frames[place], max((frame["line"] for frame in frames), key=len)
    inputs = "".join(_control(c, first.get("tuned", {}).get(c["name"])) for c in controls)
    abouts = list(dict.fromkeys(frame["about"] for frame in frames))
    brief = [frame | {"about": abouts.index(frame["about"])} for frame in frames]
    data = json.dumps({"controls": controls, "abouts": abouts, "frames": brief})
    return (
        f'<figure class="atlib-figure atlib-sliders"><fieldset disabled>{inputs}</fieldset>'
        # The longest line, unseen, holds the room: the picture never jumps.
        f'<p class="atlib-line"><span role="status">{escape(first["line"])}</span>'
        f'<span aria-hidden="true">{escape(longest)}</span></p>'
        + _picture(first["file"], f"{first['about']} {first['line']}".strip(), *drawn["size"])
        + "<noscript><p>The controls need JavaScript.</p></noscript>"
        + '<script type="application/json">'
        + data.replace("<", "\\u003c")
        + "</script></figure>"
    )


def _control(control: dict[str, Any], tuned: str | None) -> str:
    stops, start, label = control["stops"], control["start"], escape(control["label"])
    name = f'name="{escape(control["name"])}" autocomplete="off"'
    if control["kind"] in ("menu", "seed"):
        options = (
            f"<option{' selected' * (i == start)}>{escape(s)}</option>" for i, s in enumerate(stops)
        )
        field = f"<label>{label} <select {name}>{''.join(options)}</select></label>"
        if control["button"] and len(stops) > 1:
            field += f'<button type="button">{escape(control["button"])}</button>'
    else:
        shown, room = escape(tuned or stops[start]), max(6 * control["tunable"], *map(len, stops))
        field = (
            f'<label>{label} <input type="range" {name} max="{len(stops) - 1}" '
            f'value="{min(start, len(stops) - 1)}" aria-valuetext="{shown}"></label>'
            f'<span class="atlib-value" aria-hidden="true" style="width:{room + 1}ch">'
            f"{shown}</span>"
        )
        if control["tunable"]:
            box = f'<input type="checkbox" autocomplete="off"{" checked" * bool(tuned)}>'
            field += f"<label>{box} tuned</label>"
    return f'<div class="atlib-control">{field}</div>'


def proof_map(pages: Collection[str]) -> str:
    """The claims and their arrows, each box a link if its notebook is among `pages`."""
    top = max(y for _, y in PLACES.values())
    centre = {name: (105 + 210 * x, 36 + 92 * (top - y)) for name, (x, y) in PLACES.items()}
    parts = []
    for claim in CLAIMS:
        x, y = centre[claim.name]
        for a, b in (centre[used] for used in claim.uses):
            line = f"M{a + 0.12 * (x - a):g} {b + 32:g}L{x + 0.2 * (a - x):g} {y - 33:g}"
            parts.append(f'<path d="{line}" stroke="#222" marker-end="url(#arrow)"/>')
        rows = textwrap.wrap(claim.title, 26)
        box = (
            f'<rect class="{claim.name.split()[0]}" x="{x - 99:g}" y="{y - 32:g}" width="198" '
            f'height="64" rx="5"/><text x="{x:g}" y="{y - 13:g}">'
            f'<tspan class="name">{claim.name} </tspan>'
            + "".join(f'<tspan x="{x:g}" dy="17">{escape(row)} </tspan>' for row in rows)
            + "</text>"
        )
        parts.append(
            f'<a href="{claim.notebook}.html">{box}</a>' if claim.notebook in pages else box
        )
    width, height = (max(side) + room for side, room in zip(zip(*centre.values()), (105, 36)))
    return (
        f'<div class="atlib-map"><svg viewBox="0 0 {width:g} {height:g}" role="group" '
        'aria-label="The proof map"><marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" '
        'markerWidth="9" markerHeight="9" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>'
        f"{''.join(parts)}</svg></div>"
    )
