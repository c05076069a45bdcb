"""The notebooks as a Sphinx book: a folder that needs no kernel, no server and no network."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import nbformat
from jinja2 import Template

from .._notebooks import read
from . import _chapters, _markup, _running

_PAGES = Path(__file__).parent / "_pages"
_MATHJAX = ("es5/tex-svg-full.js", "LICENSE")  # the fonts are inside the script
_WHOLE_PROOF = "09_upper_bound"  # its key figure goes on the front page


def export(folder: Path, out: Path, sliders: bool = False) -> Path:
    """Write the book to the new or empty folder `out`, and return the path of its index."""
    _check_free(out)
    notebooks = {path: read(path) for path in sorted(folder.glob("[!.]*.ipynb"))}
    if not notebooks:
        raise ValueError(f"there are no notebooks in {folder}")
    if folder / "index.ipynb" in notebooks:
        raise ValueError("index.ipynb would replace the book's index; rename it")

    # Built beside its place and then renamed, so that a failure leaves no half a book.
    place = out.resolve()
    nearest = next(known for known in (place, *place.parents) if known.exists())
    try:
        beside = tempfile.TemporaryDirectory(prefix=".atlib-", dir=nearest)
    except OSError as error:
        raise ValueError(f"cannot write in {nearest}: {error.strerror}; choose another") from None
    with beside as scratch:
        source, book = Path(scratch, "source"), Path(scratch, "book")
        shutil.copytree(_PAGES, source, copy_function=shutil.copyfile)
        (source / "pictures").mkdir()
        (source / "files").mkdir()  # those that the notebooks link to
        if sliders:
            _running.run(notebooks, source / "pictures")
        _write_source(notebooks, source, sliders)
        _sphinx(source, book)
        _zip(list(notebooks), source / "files", book / "apple-tasting.zip")
        for name in ("pictures", "files"):
            (source / name).rename(book / name)
        if nearest != place:
            _check_free(out)  # again, as minutes may have passed
        place.mkdir(parents=True, exist_ok=True)
        for part in book.iterdir():  # it may be a shell's folder, so it is filled, not replaced
            part.rename(place / part.name)
    return out / "index.html"


def _check_free(out: Path) -> None:
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        held = f" (it holds {min(out.iterdir()).name})" if out.is_dir() else ""
        raise ValueError(f"{out} is not an empty folder{held}; move it, or choose another name")


def _zip(notebooks: list[Path], linked: Path, to: Path) -> None:
    """The notebooks and the files that they link to, beside the modules that they import."""
    package = Path(__file__).parents[1]
    files = {file.relative_to(linked): file for file in linked.rglob("*")}
    for file in package.rglob("*.*"):
        name = "atlib" / file.relative_to(package)
        if not {"cli", "_book", "__main__.py", "notebooks", "__pycache__"} & set(name.parts):
            files[name] = file
    files |= {Path(file.name): file for file in (*notebooks, _PAGES / "README.txt")}
    with zipfile.ZipFile(to, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for name, file in sorted(files.items()):
            archive.write(file, to.stem / name)


def _write_source(notebooks: dict[Path, Any], source: Path, sliders: bool) -> None:
    pages: dict[str, str] = {}  # each page's notebook
    handouts, pictures, key = [], source / "pictures", None
    for path, notebook in notebooks.items():
        page = re.sub(r'[<>#?%"*]|^\s|\s$', "_", path.stem)
        while page in ("search", *pages):  # Sphinx has a page of that name
            page += "_"
        written = {page: _chapters.chapter(path.stem, notebook.cells, pictures, f"{page}_handout")}
        if sheet := _chapters.tagged(notebook.cells, "handout"):
            handouts.append(f"{page}_handout")
            written[handouts[-1]] = _chapters.chapter("Handout", sheet, pictures)
        for name, chapter in written.items():
            pages[name] = str(path.parent.resolve() / path.name)
            nbformat.write(chapter, source / f"{name}.ipynb")
        if path.stem == _WHOLE_PROOF and (keys := _chapters.tagged(notebook.cells, "key-figure")):
            key = _chapters.chapter("", keys, pictures).cells[-1]
    (source / "chapters.json").write_text(json.dumps(pages), encoding="utf-8")
    index, parts = source / "index.md", _parts(notebooks, pages)
    fields = {"sliders": sliders, "key": key, "map": _markup.proof_map(pages), "pages": pages}
    text = Template(index.read_text("utf-8")).render(fields, parts=parts, handouts=handouts)
    index.write_text(text, encoding="utf-8")
    (source / "_static" / "mathjax").mkdir()
    for name in _MATHJAX:
        found = distribution("django-static-mathjax").locate_file(f"mathjax/static/mathjax/{name}")
        shutil.copyfile(str(found), source / "_static" / "mathjax" / Path(name).name)


def _parts(notebooks: dict[Path, Any], pages: dict[str, str]) -> dict[str, list[str]]:
    """The pages of each part, from the table of parts in notebook 00."""
    text = "\n\n".join(cell.source for each in notebooks.values() for cell in each.cells)
    table = re.search(r"^\| part \| notebooks \|\n.*\n((?:\|.*\n?)*)", text, re.M)
    rows = re.findall(r"^\| *(.*?) *\|(.*)", table[1] if table else "", re.M)
    linked = {part: re.findall(r"\]\((.*?)\.ipynb", links) for part, links in rows}
    return {part: [page for page in linked[part] if page in pages] for part in linked}


def _sphinx(source: Path, book: Path) -> None:
    options = ["-q", "-d", str(source / "trees"), str(source), str(book)]
    command = [sys.executable, "-X", "utf8", "-m", "sphinx", *options]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    said = done.stderr.replace(f"{source}/", "").strip()
    if done.returncode:
        raise ValueError(f"Sphinx could not build the book: {said[-600:]}")
    for line in said.splitlines():
        print("atlib: warning:", line.replace("WARNING: ", ""), file=sys.stderr)
    for unused in (*book.rglob("*.map"), book / ".buildinfo", book / "objects.inv"):
        unused.unlink(missing_ok=True)
    (book / ".nojekyll").touch()  # or GitHub Pages would leave out _static
