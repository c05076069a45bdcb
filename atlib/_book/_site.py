"""The notebooks as a Sphinx book: a folder that needs no kernel, no server and no network."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections import defaultdict
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader

from .._jupyter.notebooks import read
from . import _markup, _running
from ._cells import Converter
from ._links import ZIP
from ._outline import outlined

_PAGES = Path(__file__).parent / "_pages"


def export(folder: Path, out: Path, sliders: bool = False) -> Path:
    """Write the book to the new or empty folder `out`, and return the path of its index."""
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        held = f" (it holds {min(out.iterdir()).name})" if out.is_dir() else ""
        raise ValueError(f"{out} is not an empty folder{held}; move it, or choose another name")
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
        (book / "pictures").mkdir(parents=True)
        if sliders:
            _running.run(notebooks, book / "pictures")
        _write_source(_chapters(notebooks, book), source, sliders)
        _sphinx(source, book)
        _zip(list(notebooks), book / "files", book / ZIP)
        for name in os.listdir(book):  # minutes may have passed
            if os.path.lexists(place / name):
                raise ValueError(f"{out / name} appeared during the export; move it, and try again")
        place.mkdir(parents=True, exist_ok=True)
        for part in book.iterdir():  # it may be a shell's folder, so it is filled, not replaced
            part.rename(place / part.name)
    return out / "index.html"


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
            archive.write(file, "apple-tasting-notebooks" / name)  # not `atlib lab`'s folder


def _pages(notebooks: dict[Path, Any]) -> dict[str, Path]:
    """Each page's notebook, by the page's name."""
    pages: dict[str, Path] = {}
    for path in notebooks:
        page = re.sub(r'[<>#?%"*]|^\s|\s$', "_", path.stem)
        while page in ("search", *pages) or page.endswith("_handout"):  # the book's own names
            page += "_"
        pages[page] = path
    return pages


def _chapters(notebooks: dict[Path, Any], book: Path) -> dict[str, Any]:
    """By page: each notebook, and apart from it the cells that it tags as a handout."""
    pages, chapters = _pages(notebooks), {}
    for page, path in pages.items():
        parts, tagged = [], defaultdict[str, str](str)
        for number, cell in enumerate(notebooks[path].cells, 1):
            html = Converter(path, number, pages, book).html(cell)
            for tag in (tags := cell.metadata.get("tags", [])):
                tagged[tag] += html
            offer = _markup.MACROS.offer(page) if "handout" in tags else ""
            parts.append(re.sub(r"</h\d>|$", rf"\g<0>{offer}", html, count=1))
        chapters[page] = outlined("".join(parts), path.stem) | {"key": tagged["key-figure"]}
        if sheet := tagged["handout"]:  # whose first heading is its title
            sheet = re.sub(r"(?s)<h(\d)(.*?)</h\1>", r"<h1\2</h1>", sheet, count=1)
            chapters[f"{page}_handout"] = outlined(sheet, "Handout")
    return chapters


def _write_source(chapters: dict[str, Any], source: Path, sliders: bool) -> None:
    """Sphinx makes the sidebar and the search's index from these. Its layout shows our HTML."""
    shutil.copytree(_PAGES, source, copy_function=shutil.copyfile)
    (source / "chapters.json").write_text(json.dumps(chapters), encoding="utf-8")
    templates = Environment(loader=FileSystemLoader(_PAGES))
    for page, chapter in chapters.items():
        templates.get_template("chapter.txt").stream(chapter).dump(str(source / f"{page}.md"))
    front = {"chapters": chapters, "sliders": sliders, "map": _markup.proof_map(chapters)}
    templates.get_template("index.md").stream(front).dump(str(source / "index.md"))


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
