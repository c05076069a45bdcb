"""Sphinx puts a sidebar, a search and a theme round the chapters."""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader

from . import _markup

_PAGES = Path(__file__).parent / "_pages"


def write_source(chapters: dict[str, Any], source: Path, sliders: bool) -> None:
    """Sphinx makes the sidebar and the search's index from these. Its layout shows our HTML."""
    for file in _PAGES.rglob("*.*"):  # copytree would keep the modes of a read-only install
        copy = source / file.relative_to(_PAGES)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
    (source / "chapters.json").write_text(json.dumps(chapters), encoding="utf-8")
    templates = Environment(loader=FileSystemLoader(_PAGES))
    for page, chapter in chapters.items():
        templates.get_template("chapter.txt").stream(chapter).dump(str(source / f"{page}.md"))
    front = {"chapters": chapters, "sliders": sliders, "map": _markup.proof_map(chapters)}
    templates.get_template("index.md").stream(front).dump(str(source / "index.md"))


def build(source: Path, book: Path) -> None:
    options = ["-q", "-d", str(source / "trees"), str(source), str(book)]
    # Without -P, a random.py in the current folder would be imported.
    command = [sys.executable, "-P", "-X", "utf8", "-m", "sphinx", *options]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    said = done.stderr.replace(f"{source}/", "").strip()
    if done.returncode:
        raise ValueError(f"Sphinx could not build the book: {said[-600:]}")
    for line in said.splitlines():
        print("atlib: warning:", line.replace("WARNING: ", ""), file=sys.stderr)
    for unused in (*book.rglob("*.map"), book / ".buildinfo", book / "objects.inv"):
        unused.unlink(missing_ok=True)
    (book / ".nojekyll").touch()  # or GitHub Pages would leave out _static
