"""A picture that stands alone under its caption: as a file, or as a notebook's still.

A still is stored once, as a PNG whose metadata has its `alt` text and the place of its `key`,
and `live` if it stands for an explorer. Some renderers prefer HTML, and then drop its images.
"""

import base64
import io
import os
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from PIL import Image

from ._layout import Caption
from ._picture import pixels
from ._style import DPI, SHARP, WIDTH, styled

WITH_HTML = "ATLIB_HTML_STILLS"  # in the environment, it asks for `add_alt_text` on each still
OPENING = '<div class="atlib-still">'
_HOW_TO_WAKE = "This is a still. To move its controls, choose <b>Run → Run All Cells</b>."


def document(figure: Figure, caption: Caption, kind: str) -> bytes:
    """A PNG or PDF file. The page grows upwards for the caption, so nothing in the figure moves."""
    (width, height), buffer = figure.get_size_inches(), io.BytesIO()
    metadata = {"CreationDate": None} if kind == "pdf" else {"Software": None}  # same bytes again
    with styled():
        caption.write(figure, height)
        page = Bbox.from_bounds(0, 0, width, height + caption.height + 1e-9)  # pixels round down
        options: Any = {"bbox_inches": page, "metadata": metadata, "transparent": False}
        figure.savefig(buffer, format=kind, dpi=SHARP, **options)
    return buffer.getvalue()


def holds(path: Path, data: bytes) -> bool:
    """Whether a file is there with just these bytes."""
    try:
        return path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data
    except OSError:
        return False


def write_new(path: Path, data: bytes) -> None:
    """Write a file that is not there yet: all of it, or none."""
    is_ours = False
    try:
        with open(path, "xb") as file:
            is_ours = True
            file.write(data)
    except BaseException as error:  # a full disk, or Ctrl+C
        if is_ours:
            path.unlink()
        if isinstance(error, FileExistsError):
            raise ValueError(f"{path} exists already; choose another name") from None
        if isinstance(error, OSError):
            raise ValueError(f"cannot write {path}: {error.strerror}") from None
        raise


def encode(picture: Image.Image, kind: str, **options: Any) -> bytes:
    buffer = io.BytesIO()
    picture.save(buffer, kind, **options)
    return buffer.getvalue()


def reduced(picture: Image.Image, coarse: bool = False) -> Image.Image:
    """With a palette, which makes a file a third of the size.

    The colour whose absence does most harm joins next, so fills and lines keep theirs exactly.
    Pillow's own methods merge a pale fill with the white round it.
    """
    counted = picture.getcolors(20_000)
    if counted is None:  # a photograph, say
        return picture
    counts, found = (np.array(side) for side in zip(*counted))
    error, nearest = np.full(len(found), 3 * 255**2), np.zeros(len(found), np.uint8)
    palette: list[Any] = []
    while len(palette) < 256 and (harm := counts * error).max() > (12_000 if coarse else 1000):
        palette.append(found[harm.argmax()])
        distance = ((found - palette[-1]) ** 2).sum(axis=1)
        nearest[distance < error], error = len(palette) - 1, np.minimum(distance, error)
    table = np.zeros(2**24, np.uint8)  # by a colour's three bytes
    table[found @ [1, 2**8, 2**16]] = nearest
    codes = np.frombuffer(picture.tobytes("raw", "RGBX"), "<u4") & 2**24 - 1
    result = Image.frombytes("P", picture.size, table.take(codes).tobytes())
    result.putpalette(np.array(palette, np.uint8).tobytes())
    return result


def still(png: bytes, caption: Caption, told: dict[str, Any]) -> dict[str, Any]:
    """A notebook's output, with `told` in its metadata."""
    picture: Image.Image = Image.open(io.BytesIO(png))
    if caption.height:
        with styled():
            heading = Figure((WIDTH, caption.height), dpi=SHARP)
            caption.write(heading, 0)
        picture = Image.fromarray(np.vstack([np.asarray(pixels(heading)), np.asarray(picture)]))
    output = {
        "data": {"image/png": base64.b64encode(encode(reduced(picture), "png")).decode()},
        "metadata": {"image/png": {"width": round(WIDTH * DPI), **told}},
    }
    if os.getenv(WITH_HTML):
        add_alt_text(output)
    return output


def add_alt_text(output: Any) -> None:
    """Jupyter gives a bare PNG no alt text, so this wraps the still in HTML as well."""
    data, told = output.get("data", {}), output.get("metadata", {}).get("image/png", {})
    if "image/png" in data and "text/html" not in data and {"alt", "width"} <= told.keys():
        alt, width, png = (escape(str(v)) for v in (told["alt"], told["width"], data["image/png"]))
        hint = f'<p style="margin:0"><small>{_HOW_TO_WAKE}</small></p>' if told.get("live") else ""
        data["text/html"] = (
            f'{OPENING}<img alt="{alt}" width="{width}" style="max-width:100%;height:auto" '
            f'src="data:image/png;base64,{png}">{hint}</div>'
        )
