"""A picture that stands alone, with its live line and its settings written above it."""

import base64
import io
import os
import textwrap
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from PIL import Image

from .._jupyter.outputs import SERVED, add_alt_text
from ._drawing import pixels
from ._style import DPI, SHARP, WIDTH, styled

_ROW = 0.24  # inches


def _rows(line: str, settings: str) -> list[tuple[str, float, str]]:
    rows = [(text, 11.5, "black") for text in textwrap.wrap(line, 96)]
    return rows + [(text, 9.5, "#555555") for text in textwrap.wrap(settings, 118)]


def _write(figure: Figure, top: float, rows: list[tuple[str, float, str]]) -> list[Any]:
    inches: Any = {"transform": figure.dpi_scale_trans, "parse_math": False}
    return [
        figure.text(0.11, top - 0.2 - _ROW * i, text, size=size, color=color, **inches)
        for i, (text, size, color) in enumerate(rows)
    ]


def document(figure: Figure, line: str, settings: str, kind: str) -> bytes:
    """A PNG or PDF file. The page grows upwards, so nothing in the figure moves."""
    rows, buffer = _rows(line, settings), io.BytesIO()
    top = figure.get_figheight() + _ROW * len(rows)
    metadata = {"CreationDate": None} if kind == "pdf" else {"Software": None}  # same bytes again
    with styled():
        written = _write(figure, top, rows)
        try:
            page = Bbox.from_bounds(0, 0, figure.get_figwidth(), top)
            options: Any = {"bbox_inches": page, "metadata": metadata, "transparent": False}
            figure.savefig(buffer, format=kind, dpi=SHARP, **options)
        finally:
            for text in written:
                text.remove()
    return buffer.getvalue()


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


def bundle(
    png: bytes, line: str, settings: str, alt: str, live: bool
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The data and metadata of a notebook's output."""
    picture: Image.Image = Image.open(io.BytesIO(png))
    if rows := _rows(line, settings):
        with styled():
            heading = Figure((picture.width / SHARP, _ROW * len(rows)), dpi=SHARP)
            _write(heading, heading.get_figheight(), rows)
        picture = Image.fromarray(np.vstack([np.asarray(pixels(heading)), np.asarray(picture)]))
    told = {"width": round(WIDTH * DPI), "alt": alt} | ({"live": True} if live else {})
    data = {"image/png": base64.b64encode(encode(reduced(picture), "png")).decode()}
    if os.getenv(SERVED):
        add_alt_text({"data": data, "metadata": {"image/png": told}})
    return data, {"image/png": told}
