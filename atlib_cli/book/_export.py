"""The notebooks as a book: a folder that needs no kernel, no server and no network."""

import contextlib
import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from uuid import uuid4

from .._notebooks import read
from . import _running, _site, _tags, _zip
from ._chapters import chapters
from ._links import ZIP


def export(folder: Path, out: Path, sliders: bool = False) -> Path:
    """Write the book to the new or empty folder `out`, and return the path of its index."""
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        held = f" (it holds {min(out.iterdir()).name})" if out.is_dir() else ""
        raise ValueError(f"{out} is not an empty folder{held}; move it, or choose another name")
    notebooks = {path: read(path) for path in sorted(folder.glob("[!.]*.ipynb"))}
    if not notebooks:
        raise ValueError(f"there are no notebooks in {folder}")
    for path, notebook in notebooks.items():
        _tags.check_removals(path.name, notebook)
    if not sliders and (unrun := [path.name for path in notebooks if _is_unrun(notebooks[path])]):
        print(
            f"atlib: warning: no outputs are saved in {', '.join(unrun)}, so the book has no "
            "pictures there. Run and save each, or add --sliders, which runs them",
            file=sys.stderr,
        )

    # Built beside its place and then renamed, so that a failure leaves no half a book.
    with _scratch_near(out) as scratch:
        source, book = scratch / "source", scratch / "book"
        (book / "pictures").mkdir(parents=True)
        if sliders:
            _running.run(notebooks, book / "pictures")
        _site.write_source(chapters(notebooks, book, were_run=sliders), source, sliders)
        _site.build(source, book)
        _zip.write(book / ZIP, list(notebooks), linked=book / "files")
        _move_in(book, out)
    return out / "index.html"


def _is_unrun(notebook: Any) -> bool:
    code = [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source.strip()]
    return bool(code) and not any(cell.get("outputs") for cell in code)


@contextlib.contextmanager
def _scratch_near(out: Path) -> Iterator[Path]:
    """An ordinary folder. On Windows, all that is made in one of tempfile's stays private."""
    place = out.resolve()
    nearest = next(known for known in (place, *place.parents) if known.exists())
    scratch = nearest / f".atlib-{uuid4().hex[:8]}"
    try:
        try:
            scratch.mkdir()
        except OSError as why:
            raise ValueError(f"cannot write in {nearest}: {why.strerror}; choose another") from None
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _move_in(book: Path, out: Path) -> None:
    """All of the book, or none. If `out` is there it may be a shell's folder, so it is filled."""
    place, names = out.resolve(), os.listdir(book)
    if not place.exists():
        place.parent.mkdir(parents=True, exist_ok=True)
        book.rename(place)
        return
    for name in names:  # minutes may have passed
        if os.path.lexists(place / name):
            raise ValueError(f"{out / name} appeared during the export; move it, and try again")
    try:
        for name in names:
            (book / name).rename(place / name)
    except BaseException:  # such as Ctrl+C
        for name in set(names) - set(os.listdir(book)):
            (place / name).rename(book / name)
        raise
