"""Sphinx extension: make links and images work in the book, or say why one cannot."""

import os
import re
import shutil
import sys
from html import escape, unescape
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from docutils import nodes

_ZIP = "apple-tasting.zip"
_READY = rf"#|$|\w+://|(data|mailto|tel):|({_ZIP}|index.html|pictures/[0-9a-f]{{14}}\.\w+)$"
_IN_HTML = r"""(<(a|img)\b[^>]*?\s)(href|src)=("[^"]*"|'[^']*'|[^\s>]+)"""
_ADDRESS = {"reference": "refuri", "image": "uri", "download_reference": "reftarget"}


def _carry(app: Any, kind: str, target: str) -> str | None:
    """The target's address in the book. A file is copied only from the notebooks' own folder."""
    if re.match(_READY, target := re.sub("^//", "https://", target)):
        return target
    notebook = Path(app.config.chapters[app.env.docname])
    name, mark, heading = (unquote(part) for part in target.partition("#"))
    file = Path(os.path.realpath(notebook.parent / name.partition("?")[0]))
    for page, path in app.config.chapters.items():
        if kind == "link" and (file == Path(path).resolve() or name in (page, f"{page}.html")):
            return quote(f"{page}.html") + mark + quote(heading)
    inside = file.is_relative_to(notebook.parent)
    if not inside or not os.path.isfile(file):
        why = "is not there" if inside else "lies outside the notebooks' folder, and was not copied"
        print(f"{notebook.name} has the {kind} {unquote(target)}, which {why}", file=sys.stderr)
        return None
    place = "files" / file.relative_to(notebook.parent)
    (app.srcdir / place).parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(file, app.srcdir / place)
    # A browser would show a notebook as raw JSON. The zip holds it too.
    return _ZIP if file.suffix == ".ipynb" else quote(place.as_posix()) + mark + heading


def _mend(app: Any, tree: Any) -> None:
    def in_html(found: re.Match[str]) -> str:
        new = _carry(app, "link" if found[2] == "a" else "image", unescape(found[4].strip("\"'")))
        return found[1] + (f'{found[3]}="{escape(new)}"' if new else "")

    for node in list(tree.findall(nodes.Element)) if app.env.docname != "index" else []:
        if node.tagname == "raw":
            node[:] = [nodes.Text(re.sub(_IN_HTML, in_html, node.astext()))]
        elif (key := _ADDRESS.get(node.tagname, "")) in node:
            new = _carry(app, "image" if key == "uri" else "link", node[key])
            if new is None:
                node.parent.replace(node, node.children or nodes.Text(node.get("alt", "")))
            else:  # Sphinx takes a file to copy by its name, and not by its address
                node[key] = unquote(new) if key != "refuri" and new.startswith("files/") else new


def setup(app: Any) -> None:
    app.add_config_value("chapters", {}, "")
    app.connect("doctree-read", _mend, priority=100)  # before Sphinx copies any image
