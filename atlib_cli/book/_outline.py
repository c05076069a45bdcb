"""A page's title, and its headings, bold words and tables' rows, for the menus and the search."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from xml.etree import ElementTree

from bs4 import BeautifulSoup, Tag
from docutils.nodes import make_id
from docutils.utils.math.latex2mathml import tex2mathml

_HEADINGS = ".atlib-prose :is(h1, h2, h3, h4, h5, h6)"
_FORMS = {"msup": "{}^{}", "msub": "{}_{}", "msubsup": "{}_{}^{}", "mfrac": "{}/{}", "msqrt": "√{}"}


def _flat(formula: ElementTree.Element) -> str:
    parts, tag = [_flat(part) for part in formula], formula.tag.rpartition("}")[2]
    if tag not in _FORMS:
        return "".join(parts) or formula.text or ""
    parts = ["".join(parts)] if tag == "msqrt" else parts
    return _FORMS[tag].format(*(p if len(p) == 1 or p.isdigit() else f"({p})" for p in parts))


def _spelled(formula: re.Match[str]) -> str:
    tex = (formula[1] or formula[2]).replace(r"\dots", r"\ldots")
    with suppress(Exception):  # docutils knows less TeX than MathJax
        return _flat(ElementTree.fromstring(re.sub(r"&[A-Z]\w+;", " ", tex2mathml(tex))))
    return re.sub(r"[\\{}]+", " ", tex).strip()


def _plain(tag: Tag) -> str:
    """Its text, for a tab or a search result, where no formula can be typeset."""
    return re.sub(r"\$+(.+?)\$+|\\\((.+?)\\\)", _spelled, " ".join(tag.text.split()))


def _places(page: Tag) -> Iterator[tuple[Tag, dict[str, Any]]]:
    for tag in page.select(_HEADINGS):
        tag.attrs.setdefault("id", tag.text.replace(" ", "-"))  # as Jupyter names it
        yield tag, {"kind": "heading", "text": _plain(tag), "typed": tag.text, "tag": tag.name}
    for tag in page.select(".atlib-prose strong"):
        kind = "quoted" if tag.css.match("blockquote > p > *") else "bold"
        yield tag, {"kind": kind, "text": _plain(tag)}
    for table in page.select(".atlib-prose table"):
        header = [_plain(cell) for cell in table.select("th")]
        for tag in table.select("tr:has(> td:nth-of-type(2))"):
            text, meaning, *_ = map(_plain, tag.select("td"))
            row = {"text": text, "meaning": meaning, "header": header}
            yield tag, {"kind": "row", "links": [a["href"] for a in tag.select("[href]")], **row}


def outlined(html: str, name: str) -> dict[str, Any]:
    """The page with its anchors. Its title is `name`, unless its first heading is of level 1."""
    page = BeautifulSoup(f"<div>{html}</div>", "html.parser")
    title = page.select_one(_HEADINGS)
    if not (title and title.name == "h1" and title.text.strip()):
        page.insert(0, title := page.new_tag("h1", string=name))
    places: dict[str, Any] = {}
    for tag, place in _places(page):  # with "at", as a bare word may be a picture's anchor
        anchor = str(tag.get("id") or make_id(f"at {place['text']}"))
        tag["id"] = anchor = f"{anchor}-{len(places)}" if anchor in places else anchor
        places[anchor] = place
    whole = {"html": str(page), "text": page.get_text(" ")}
    return {"title": _plain(title), "typed": title.text, "places": places, **whole}
