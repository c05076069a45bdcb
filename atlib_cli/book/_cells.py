"""From a notebook's cell to HTML, as JupyterLab shows it."""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from itertools import groupby
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from bs4 import BeautifulSoup
from nbconvert.filters import ansi2html

from .._outputs import as_stored, is_live
from . import _links, _markdown, _markup, _safe, _tags
from ._frames import FRAMES

_LANGUAGES = {"code": "ipython3", "raw": "text"}
_IMAGES = [f"image/{kind}" for kind in ("svg+xml", "png", "jpeg", "gif", "webp", "bmp")]
_RANKED = [FRAMES, "text/html", "text/markdown", "text/latex", *_IMAGES]  # as JupyterLab prefers
_UNTRUSTED = "as Jupyter does not trust this notebook; if you do, run `jupyter trust` on it"


@dataclass
class Converter:
    """For one cell. `pages` has each page's notebook; pictures and linked files go in `book`."""

    notebook: Path
    number: int
    pages: dict[str, Path]
    book: Path
    is_trusted: bool

    def html(self, cell: Any) -> str:
        """Of a cell as `_tags.published` leaves it."""
        try:
            html = self._whole(cell)
            return str(_markup.MACROS.fold("Cell", html)) if "hide-cell" in _tags.of(cell) else html
        except Exception as error:  # a cell may hold anything
            raise ValueError(f"{self.notebook.name}, cell {self.number}: {error}") from None

    def _whole(self, cell: Any) -> str:
        macros, tags = _markup.MACROS, _tags.of(cell)
        if cell.cell_type == "markdown":
            prose = macros.prose(self._prose(cell.source, cell.get("attachments")))
            return str(macros.fold("Text", prose) if "hide-input" in tags else prose)
        as_stored(cell)
        outputs = str(macros.outputs(list(self._outputs(cell.get("outputs", [])))))
        if outputs and "hide-output" in tags:
            outputs = macros.fold("Output", outputs)
        code = _markdown.coloured(cell.source, _LANGUAGES[cell.cell_type])
        is_folded = "hide-input" in tags or cell.metadata.get("jupyter", {}).get("source_hidden")
        return str(macros.cell(cell.source, code, outputs, is_folded, "atlib-fold" in tags))

    def warn(self, loss: str) -> None:
        print(f"atlib: warning: {self.notebook.name}, cell {self.number}: {loss}", file=sys.stderr)

    def _prose(self, text: str, attachments: Any = None) -> str:
        soup = self._linked(_markdown.rendered(text, self.warn), attachments or {})
        return self._cleaned(soup, "as it is in JupyterLab")

    def _cleaned(self, soup: BeautifulSoup, why: str) -> str:
        return _safe.cleaned(soup, lambda tag: self.warn(f"the tag <{tag}> is left out, {why}"))

    def _outputs(self, outputs: list[Any]) -> Iterator[str]:
        for stream, group in groupby(outputs, lambda output: output.get("name")):
            if stream:  # a progress bar returns to the start of its line, and writes over it
                text = re.sub(r"(?m)^.*\r(?=.)", "", "".join(output.text for output in group))
                yield f'<pre class="{escape(stream)}">\n{ansi2html(text)}</pre>'
                continue
            yield from map(self._shown, group)

    def _shown(self, output: Any) -> str:
        data = output.get("data") or {"text/plain": "\n".join(output.get("traceback", []))}
        kind = next((kind for kind in _RANKED if data.get(kind)), None)
        if kind is None:
            for lost in data.keys() - {"text/plain", *_RANKED}:
                self.warn(f"an output of type {lost} needs Jupyter, so only its text is kept")
            return f"<pre>\n{ansi2html(data['text/plain'])}</pre>" if data.get("text/plain") else ""
        if kind == FRAMES:
            return _markup.explorer(data[kind])
        if kind in _IMAGES:
            return _markup.still(output, kind, is_live(output), self.book / "pictures")
        if kind == "text/markdown":
            return self._prose(data[kind])
        html = escape(data[kind]) if kind == "text/latex" else data[kind]
        soup = self._linked(BeautifulSoup(f"<div>{html}</div>", "html.parser"), {})
        return str(soup) if self.is_trusted else self._cleaned(soup, _UNTRUSTED)

    def _linked(self, soup: BeautifulSoup, attachments: dict[str, Any]) -> BeautifulSoup:
        for tag in soup.select("a[href], [src]"):
            key, what = ("href", "link") if tag.name == "a" else ("src", "image")
            target = str(tag.attrs.pop(key, ""))
            for kind, text in attachments.get(unquote(target).partition(":")[2], {}).items():
                target = _markup.stored(kind, text, self.book / "pictures")
            try:
                tag[key] = _links.carry(
                    target, self.notebook.parent.resolve(), self.pages, self.book
                )
            except LookupError as why:
                self.warn(f"the {what} {unquote(target)} {why}")
            if tag.get(key) == _links.ZIP != target:
                tag.append(_links.IN_THE_ZIP)
        return soup
