"""From each notebook to its page, and from those to the handout, the sheet and the proofs."""

import re
from collections import defaultdict
from pathlib import Path
from typing import Any

from . import _markup, _names, _proofs, _safe, _tags
from ._cells import Converter
from ._outline import outlined
from ._sheet import Cell, sheet


def chapters(notebooks: dict[Path, Any], book: Path, were_run: bool = False) -> dict[str, Any]:
    """By page: its HTML, its title and its places. Pictures and linked files go in `book`."""
    pages, made, cells = _names.pages(notebooks), {}, defaultdict[str, list[Cell]](list)
    for page, path in pages.items():
        notebook, parts, by_tag = notebooks[path], [], defaultdict[str, str](str)
        is_trusted = were_run or _safe.is_trusted(notebook)
        offer = page + _names.HANDOUT, "Print this alone, as a handout"
        for number, (whole, cell) in enumerate(zip(notebook.cells, _tags.published(notebook)), 1):
            converter = Converter(path, number, pages, book, is_trusted)
            if removed := _tags.removing(whole):
                converter.warn(f"{', '.join(removed)} is obeyed on the page, and in the zip too")
            if cell is None:
                continue
            html = converter.html(cell)
            cells[page].append(Cell(html, converter.warn))
            tags = cell.metadata.get("tags", [])
            for tag in tags:
                by_tag[tag] += html
            parts.append(_with_offer(html, *offer) if html and "handout" in tags else html)
        made[page] = outlined("".join(parts), path.stem)
        made[page] |= {"kind": "notebook", "key": by_tag["key-figure"]}
        if handout := by_tag["handout"]:
            made[page + _names.HANDOUT] = outlined(_with_title(handout), "Handout")
            made[page + _names.HANDOUT]["kind"] = "handout"
    if problems := sheet(made, cells):
        title = dict.fromkeys(("title", "typed", "text"), "Problem sheet")
        made[_names.free("exercises", made)] = title | {
            "kind": "sheet",
            "html": problems,
            "places": {},
        }
    if chapter := made.get(_proofs.CHAPTER):
        guide = _names.free("proofs", made)
        made[guide] = outlined(_proofs.page(made), guide) | {"kind": "guide"}
        chapter["html"] = _with_offer(chapter["html"], guide, "Read the guide and the Lean source")
    return made


def _with_offer(html: str, page: str, words: str) -> str:
    """With a link to that page, under the first heading or else at the end."""
    return re.sub(r"</h\d>|$", rf"\g<0>{_markup.MACROS.offer(page, words)}", html, count=1)


def _with_title(html: str) -> str:
    """With its first heading raised to level 1."""
    return re.sub(r"(?s)<h(\d)(.*?)</h\1>", r"<h1\2</h1>", html, count=1)
