"""The notebooks as a book: a folder that needs no kernel, no server and no network."""

import os
import tempfile
from pathlib import Path

from .._notebooks import read
from . import _running, _site, _zip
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

    # Built beside its place and then renamed, so that a failure leaves no half a book.
    with _scratch_near(out) as scratch:
        source, book = Path(scratch, "source"), Path(scratch, "book")
        (book / "pictures").mkdir(parents=True)
        if sliders:
            _running.run(notebooks, book / "pictures")
        _site.write_source(chapters(notebooks, book), source, sliders)
        _site.build(source, book)
        _zip.write(book / ZIP, list(notebooks), linked=book / "files")
        _move_in(book, out)
    return out / "index.html"


def _scratch_near(out: Path) -> tempfile.TemporaryDirectory[str]:
    place = out.resolve()
    nearest = next(known for known in (place, *place.parents) if known.exists())
    try:
        return tempfile.TemporaryDirectory(prefix=".atlib-", dir=nearest)
    except OSError as error:
        raise ValueError(f"cannot write in {nearest}: {error.strerror}; choose another") from None


def _move_in(book: Path, out: Path) -> None:
    """`out` may be a shell's folder, so it is filled, and not replaced."""
    place = out.resolve()
    for name in os.listdir(book):  # minutes may have passed
        if os.path.lexists(place / name):
            raise ValueError(f"{out / name} appeared during the export; move it, and try again")
    place.mkdir(parents=True, exist_ok=True)
    for part in book.iterdir():
        part.rename(place / part.name)
