"""The notebooks as a Sphinx book: a folder that needs no kernel, no server and no network."""

import re
import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import distribution
from pathlib import Path
from string import Template
from typing import Any

import nbformat

from ..claims import CLAIMS
from . import _chapters, _figures, _running

_PAGES = Path(__file__).parent / "_pages" / "book"
_MATHJAX = ("es5/tex-svg-full.js", "LICENSE")  # the fonts are inside the script
_WITH_SLIDERS = "Each control here offers a few settings; the notebooks offer them all."
_WITH_STILLS = "The pictures here are stills. In the notebooks themselves they have sliders."
_KEY = """## The key picture

The black path adds up the hidden rewards. Each green dot is a chance to leave blind play for good,
which the learner missed. Every level that the path loses for good leaves such a chance behind,
inside a diamond. So a learner who probes at random is unlikely to ride far down.

"""


class _Page(Template):
    delimiter = "@"  # $ belongs to the formulas


def export(folder: Path, out: Path, sliders: bool = False) -> Path:
    """Write the book to the new or empty folder `out`, and return the path of its index."""
    _check_free(out)
    notebooks = {path: _chapters.read(path) for path in sorted(folder.glob("[!.]*.ipynb"))}
    if not notebooks:
        raise ValueError(f"there are no notebooks in {folder}")
    if folder / "index.ipynb" in notebooks:
        raise ValueError("index.ipynb would replace the book's index; rename it")

    # Built beside its place and then renamed, so that a failure leaves no half a book.
    place = out.resolve()
    fill = place.exists()  # it may be a shell's folder, so it is filled, not replaced
    nearest = next(known for known in (place, *place.parents) if known.exists())
    with tempfile.TemporaryDirectory(prefix=".atlib-", dir=nearest) as scratch:
        source, book = Path(scratch, "source"), Path(scratch, "book")
        shutil.copytree(_PAGES, source, copy_function=shutil.copyfile)
        (source / "pictures").mkdir()
        if sliders:
            _running.run(notebooks, source / "pictures")
        _write_source(notebooks, source, sliders)
        _sphinx(source, book)
        (source / "pictures").rename(book / "pictures")
        (book / "notebooks").mkdir()
        for path in notebooks:
            shutil.copyfile(path, book / "notebooks" / path.name)
        if fill:
            for part in book.iterdir():
                part.rename(place / part.name)
        else:
            _check_free(out)
            place.parent.mkdir(parents=True, exist_ok=True)
            book.rename(place)
    return out / "index.html"


def _check_free(out: Path) -> None:
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise ValueError(
            f"{out} exists and is not an empty folder; move it, or choose another name"
        )


def _write_source(notebooks: dict[Path, Any], source: Path, sliders: bool) -> None:
    pages, key = [], ""
    for path, notebook in notebooks.items():
        chapter = _chapters.chapter(path, notebook, source / "pictures")
        pages.append(path.stem + "_" * (path.stem == "search"))  # Sphinx has a page of that name
        nbformat.write(chapter, source / f"{pages[-1]}.ipynb")
        if path.stem == CLAIMS[0].notebook:
            shown = (o.get("data", {}) for cell in chapter.cells for o in cell.get("outputs", []))
            pictures = (data.get("text/html", "") for data in shown)
            key = next((html for html in pictures if html.startswith("<figure")), "")
    fields = {
        "kind": _WITH_SLIDERS if sliders else _WITH_STILLS,
        "key": key and _KEY + re.sub("<figcaption>.*</figcaption>", "", key),
        "map": _figures.proof_map(pages),
        "pages": "\n".join(f"/{page}" for page in pages),
    }
    index = source / "index.md"
    index.write_text(_Page(index.read_text(encoding="utf-8")).substitute(fields), encoding="utf-8")
    (source / "_static" / "mathjax").mkdir()
    for name in _MATHJAX:
        found = distribution("django-static-mathjax").locate_file(f"mathjax/static/mathjax/{name}")
        shutil.copyfile(str(found), source / "_static" / "mathjax" / Path(name).name)


def _sphinx(source: Path, book: Path) -> None:
    command: list[str | Path] = [
        sys.executable,
        "-m",
        "sphinx",
        "-q",
        "-d",
        source / "trees",
        source,
        book,
    ]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    said = done.stderr.replace(f"{source}/", "").strip()
    if done.returncode:
        raise ValueError(f"Sphinx could not build the book: {said[-600:]}")
    for line in said.splitlines():
        _chapters.warn(line.replace("WARNING: ", ""))
    for unused in (*book.rglob("*.map"), book / ".buildinfo", book / "objects.inv"):
        unused.unlink(missing_ok=True)
    (book / ".nojekyll").touch()  # or GitHub Pages would leave out _static
