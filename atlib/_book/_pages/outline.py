"""Sphinx extension: one title a chapter, and the places that the search can lead to."""

import re
from contextlib import suppress
from typing import Any
from xml.etree import ElementTree

from docutils import nodes
from docutils.utils.math.latex2mathml import tex2mathml

_HTML = r"</?(b|i|u|em|strong|span|font|center|sub|sup|br|img|code|small|div)\b|<!--"
_FORMS = {"msup": "{}^{}", "msub": "{}_{}", "msubsup": "{}_{}^{}", "mfrac": "{}/{}", "msqrt": "√{}"}


def _flat(formula: ElementTree.Element) -> str:
    parts, tag = [_flat(part) for part in formula], formula.tag.rpartition("}")[2]
    if tag not in _FORMS:
        return "".join(parts) or formula.text or ""
    parts = ["".join(parts)] if tag == "msqrt" else parts
    return _FORMS[tag].format(*(p if len(p) == 1 or p.isdigit() else f"({p})" for p in parts))


def _plain(node: Any) -> str:
    """Text for a tab or a search result, where no formula can be typeset."""
    if node.tagname == "math":
        tex = node.astext().replace(r"\dots", r"\ldots")
        with suppress(Exception):  # docutils knows less TeX than MathJax
            return _flat(ElementTree.fromstring(re.sub(r"&[A-Z]\w+;", " ", tex2mathml(tex))))
        return re.sub(r"[\\{}]+", " ", tex).strip()
    if node.tagname == "raw":
        return ""
    return str(node) if node.tagname == "#text" else "".join(map(_plain, node.children))


def _one_title(app: Any, tree: Any) -> None:
    top, *others = (node for node in tree if node.tagname == "section")
    if others and not top.next_node(nodes.section):  # else the file's name stays as the title
        titled = others.pop(0)
        top[:], top["ids"] = [titled[0], *top[1:], *titled[1:]], titled["ids"]
    tree[:] = [top]
    top.extend(others)
    for raw in [raw for raw in tree.findall(nodes.raw) if raw.parent.tagname == "title"]:
        if re.match(r"</?a\b", raw.astext()):  # an anchor would cut short the sidebar's link
            raw.parent.parent.insert(2 if "</" in raw.astext() else 1, raw.deepcopy())
            raw.parent.remove(raw)
        elif not re.match(_HTML, raw.astext()):  # such as <T>
            raw.parent.replace(raw, nodes.Text(raw.astext()))
    for section in tree.findall(nodes.section):
        section["ids"].append(_plain(section[0]).replace(" ", "-"))  # as Jupyter names it
    app.config.html_context["titles"][app.env.docname] = _plain(top[0])


def _list_places(app: Any, tree: Any) -> None:
    """Headings, bold words and tables' rows, for search.js to choose among."""
    for node in tree.findall(lambda node: node.tagname in ("section", "strong", "row")):
        parts = {"row": node.children, "section": node[:1], "strong": [node]}[node.tagname]
        texts, link = [_plain(part) for part in parts], node.next_node(nodes.reference) or {}
        node["names"].append(f"at {texts[0]}")  # a bare word may be a picture's anchor
        tree.set_id(node)
        within = (node.parent.parent if node.tagname == "strong" else node.parent).tagname
        place = [app.env.docname, node["ids"][0], node.tagname, within, texts, link.get("refuri")]
        app.config.html_context["places"].append(place)


def setup(app: Any) -> None:
    app.set_html_assets_policy("always")  # any page's sidebar may have a formula
    app.connect("doctree-read", _one_title, priority=200)  # before Sphinx lists the headings
    app.connect("doctree-read", _list_places)
