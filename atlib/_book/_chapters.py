"""From a notebook to a chapter: the same cells, in the form that MyST-NB takes."""

import base64
import mimetypes
import re
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat
from nbformat.v4 import new_markdown_cell

from .._notebooks import packaged, read
from ..explore._ahead import FRAMES, store
from . import _markup

_OFFER = '\n\n<p class="atlib-offer"><a href="{}.html">Print this alone, as a handout</a></p>\n\n'
_METADATA = {"language_info": {"name": "python", "pygments_lexer": "ipython3"}}


def chapter(name: str, cells: list[Any], pictures: Path, handout: str = "") -> Any:
    """A new notebook. Of the metadata only the folds pass, so none can tell MyST-NB to run it."""
    new = [new_markdown_cell("# " + re.sub(r"[^\w ]|_", lambda c: f"&#{ord(c[0])};", name))]
    for cell in cells:
        if cell.cell_type == "markdown":
            text = _prose(cell, pictures)
            if tagged([cell], "handout") and handout:
                text = text.replace("\n", _OFFER.format(quote(handout)), 1)
            elif tagged([cell], "handout"):  # on the sheet itself, its heading is the title
                text = re.sub("^#+", "#", text)
            new.append(new_markdown_cell(text))
        elif cell.source.strip():
            new.append(_code(cell, pictures))
    return nbformat.v4.new_notebook(cells=new, metadata=_METADATA)


def tagged(cells: list[Any], tag: str) -> list[Any]:
    return [cell for cell in cells if tag in cell.metadata.get("tags", [])]


def _prose(cell: Any, pictures: Path) -> str:
    source: str = cell.source
    for name, attached in cell.get("attachments", {}).items():
        kind, text = next(iter(attached.items()))
        data = text.encode() if text.lstrip().startswith("<") else base64.b64decode(text)
        file = store(data, mimetypes.guess_extension(kind) or ".png", pictures)
        named = f"attachment:({re.escape(name)}|{re.escape(quote(name))})"
        source = re.sub(named, f"pictures/{file}", source)
    return source


@cache
def _our_code() -> set[str]:
    return {cell.source for path in packaged().glob("*.ipynb") for cell in read(path).cells}


def _code(cell: Any, pictures: Path) -> Any:
    outputs = []
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        if FRAMES in data:
            data = {"text/html": _markup.explorer(data[FRAMES])}
        elif "image/png" in data:
            data = {"text/html": _markup.still(output, pictures)}
        if "data" not in output:
            outputs.append(output)
        elif data := {k: v for k, v in data.items() if v and "widget" not in k}:
            outputs.append(nbformat.v4.new_output("display_data", data))
    new = nbformat.v4.new_code_cell(cell.source, outputs=outputs)
    if cell.metadata.get("jupyter", {}).get("source_hidden"):
        first = cell.source.partition("\n")[0]
        caption = f"{first[1:].strip()} (code)" if first.startswith("#") else "Code"
        prompts = {"code_prompt_show": caption, "code_prompt_hide": caption}
        own = ["own"] * (cell.source not in _our_code())  # homework is printed, folded or not
        new.metadata.update(tags=["hide-input", *own], mystnb=prompts)
    return new
