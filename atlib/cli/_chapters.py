"""From a notebook to a chapter: the same cells, in the form that MyST-NB takes."""

import base64
import mimetypes
import re
import sys
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

import nbformat

from ..explore._ahead import FRAMES, store
from . import _figures

_CODE = r"(?P<code>(?P<fence>`+).*?(?P=fence))"
_IMAGE = r"""(?P<before>!\[[^]]*\]\(\s*|<img\b[^>]*?\bsrc=["'])"""
_IMAGE += r"""(?P<target><[^>]+>|(?<=["'])[^"']+|[^)\s]+)"""
_METADATA = {"language_info": {"name": "python", "pygments_lexer": "ipython3"}}


def read(path: Path) -> Any:
    try:
        notebook = nbformat.read(path, as_version=4)
        list(notebook.cells)
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError):
        raise ValueError(f"{path} is not a valid notebook") from None
    return notebook


def chapter(path: Path, notebook: Any, pictures: Path) -> Any:
    """A new notebook. Of the metadata only the folds pass, so none can tell MyST-NB to run it."""
    cells = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cells.append(nbformat.v4.new_markdown_cell(_prose(cell, path, pictures)))
        elif cell.cell_type == "code" and cell.source.strip():
            cells.append(_code(cell, pictures))
    opening = cells[0].source if cells and cells[0].cell_type == "markdown" else ""
    title, _, rest = opening.lstrip().partition("\n")
    if title.startswith("# "):
        cells[0].source = rest
    else:
        title = f"# {path.stem}"
    link = f'<a href="notebooks/{escape(quote(path.name))}" download>Download this notebook</a>'
    head = nbformat.v4.new_markdown_cell(f'{title}\n\n<p class="atlib-download">{link}</p>')
    return nbformat.v4.new_notebook(cells=[head, *cells], metadata=_METADATA)


def _prose(cell: Any, path: Path, pictures: Path) -> str:
    def carry(match: re.Match[str]) -> str:
        """Copy in an image that is attached to the cell, or lies on this machine."""
        target = unquote((match["target"] or "").strip("<>"))
        attached = cell.get("attachments", {}).get(target.removeprefix("attachment:"))
        if attached:
            kind, text = next(iter(attached.items()))
            data = text.encode() if text.lstrip().startswith("<") else base64.b64decode(text)
            suffix = mimetypes.guess_extension(kind) or ".png"
        elif match["code"] or re.match(r"(?:https?:|data:|//)", target):
            return match[0]
        elif (file := path.parent / target).is_file():
            data, suffix = file.read_bytes(), file.suffix
        else:
            warn(f"{path.name} shows the image {target}, which is not there")
            return match[0]
        return f"{match['before']}pictures/{store(data, suffix, pictures)}"

    text = re.sub(f"{_CODE}|{_IMAGE}", carry, cell.source, flags=re.S)
    return re.sub(r"""(<a\b[^>]*?\bhref=["'][^"':]+)\.ipynb""", r"\1.html", text)


def warn(text: str) -> None:
    print(f"atlib: warning: {text}", file=sys.stderr)


def _code(cell: Any, pictures: Path) -> Any:
    outputs = []
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        if FRAMES in data:
            data = {"text/html": _figures.explorer(data[FRAMES])}
        elif "image/png" in data:
            data = {"text/html": _figures.still(output, pictures)}
        if "data" not in output:
            outputs.append(output)
        elif data := {k: v for k, v in data.items() if v and "widget" not in k}:
            outputs.append(nbformat.v4.new_output("display_data", data))
    new = nbformat.v4.new_code_cell(cell.source, outputs=outputs)
    if cell.metadata.get("jupyter", {}).get("source_hidden"):
        first = cell.source.partition("\n")[0]
        caption = f"{first[1:].strip()} (code)" if first.startswith("#") else "Code"
        caption = escape(caption).replace("{", "{{").replace("}", "}}")
        prompts = {"code_prompt_show": caption, "code_prompt_hide": caption}
        new.metadata.update(tags=["hide-input"], mystnb=prompts)
    return new
