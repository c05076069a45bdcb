"""The notebooks, as saved, turned into a folder of HTML that needs no kernel and no network."""

import html
import re
from importlib.metadata import distribution
from pathlib import Path
from string import Template
from urllib.parse import quote

import nbformat
from bs4 import BeautifulSoup
from nbconvert import HTMLExporter
from pygments.formatters import HtmlFormatter
from traitlets.config import Config

_MATHJAX = {
    "mathjax/tex-svg-full.js": "mathjax/static/mathjax/es5/tex-svg-full.js",  # fonts are inside
    "mathjax/LICENSE": "mathjax/static/mathjax/LICENSE",
}
_INTRODUCTION = """<h1>Apple tasting with switching costs: a proof companion</h1>
<p>To be read beside Tommaso Cesari and Roberto Colomboni, <i>Two-Action Apple Tasting with
Switching Costs</i>, arXiv:2606.03851. The pictures here are stills, each with its settings written
on it. In the notebooks themselves they have sliders.</p>"""


class _Page(Template):
    delimiter = "@"  # $ belongs to the formulas


def export(notebooks: Path, out: Path) -> Path:
    """Write the book to the new or empty folder `out`, and return the path of its index."""
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise ValueError(f"{out} exists and is not an empty folder; choose another name")
    sources = sorted(notebooks.glob("*.ipynb"))
    if not sources:
        raise ValueError(f"there are no notebooks in {notebooks}")
    if notebooks / "index.ipynb" in sources:
        raise ValueError("index.ipynb would replace the book's index; rename it")

    # Everything is made before anything is written, so a failure leaves no half a book.
    renderer = distribution("django-static-mathjax")
    files = {to: Path(str(renderer.locate_file(at))).read_bytes() for to, at in _MATHJAX.items()}
    priority = ["image/png", "image/svg+xml", "text/html", "text/markdown", "text/plain"]
    config = Config({"NbConvertBase": {"display_data_priority": priority}})
    exporter = HTMLExporter(config=config, template_name="basic")
    contents = []
    for source in sources:
        title, body = _chapter(source, exporter)
        files[f"{source.stem}.html"] = _page(title, body)
        contents.append(f'<a href="{quote(source.stem)}.html">{html.escape(title)}</a><br>')
    files["index.html"] = _page("Contents", f"{_INTRODUCTION}<p>{''.join(contents)}</p>")

    (out / "mathjax").mkdir(parents=True)
    for name, content in files.items():
        (out / name).write_bytes(content)
    return out / "index.html"


def _chapter(source: Path, exporter: HTMLExporter) -> tuple[str, str]:
    try:
        notebook = nbformat.read(source, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError):
        raise ValueError(f"{source} is not a valid notebook") from None
    for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
        data = output.get("data", {})
        data.pop("application/vnd.jupyter.widget-view+json", None)
        if "image/png" in data:  # the live line describes the picture
            output.metadata.setdefault("image/png", {})["alt"] = data.get("text/plain", "")
    notebook.metadata.pop("widgets", None)
    page = BeautifulSoup(exporter.from_notebook_node(notebook)[0], "html.parser")
    for anchor in page.select("a.anchor-link"):
        anchor.decompose()
    for link in page.select("a[href]"):
        link["href"] = re.sub(r"^([^/:]+)\.ipynb(?=#|$)", r"\1.html", str(link["href"]))
    return (page.h1.get_text() if page.h1 else source.stem), str(page)


def _page(title: str, body: str) -> bytes:
    template = (Path(__file__).parent / "_pages" / "book.html").read_text(encoding="utf-8")
    style = HtmlFormatter().get_token_style_defs(".highlight")
    fields = {"title": html.escape(title), "body": body, "code_style": "\n".join(style)}
    return _Page(template).safe_substitute(fields).encode()
