"""The one key under a picture's panels."""

import re
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from ._style import SHARP, WIDTH


def entries(figure: Figure) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for ax in figure.axes:
        for handle, label in zip(*ax.get_legend_handles_labels()):
            found.setdefault(label, handle)
    return found


def add_key(figure: Figure) -> None:
    """One key under all the panels, where it can hide nothing: a row if that fits, else two."""
    if named := entries(figure):
        fits = sum(0.078 * len(label) + 0.55 for label in named) < WIDTH  # letters, and a symbol
        figure.legend(
            named.values(),
            named,
            loc="center",
            bbox_to_anchor=(0.5, 0.28 / figure.get_figheight()),
            ncols=len(named) if fits else (len(named) + 1) // 2,
            frameon=False,
            columnspacing=1.3,
            handlelength=1.7,
            handletextpad=0.5,
            labelspacing=0.3,
        )


def find_key(picture: Image.Image) -> dict[str, Any] | None:
    """Where `add_key` put the key's columns, in pixels, so that a phone can show them larger.

    It reads the pixels, since a stored still has nothing else. None if there is no key, or if
    the drawing reaches down into the key's strip.
    """
    strip = picture.height - round(0.52 * SHARP)
    ink = np.asarray(picture.crop((0, strip, *picture.size)).convert("L")) < 250
    rows = (strip + np.flatnonzero(ink.any(axis=1))).tolist()
    if not rows or rows[0] == strip:
        return None
    # A column is a symbol (22 points, to the label's start), then ink with no gap over 9 points.
    column = f"#.{{{22 * SHARP // 72}}}(?:.{{0,{9 * SHARP // 72}}}#)*"
    across = "".join(np.where(ink.any(axis=0), "#", " "))
    columns = [match.span() for match in re.finditer(column, across)]
    return {"strip": strip, "top": rows[0], "bottom": rows[-1] + 1, "columns": columns}
