"""The reader's working folder: our notebooks are copied in, and nothing of theirs is lost."""

import itertools
import os
import sys
from pathlib import Path

import atlib
from atlib.explore._files import write_new

from ._notebooks import packaged, read

_PACKAGE = Path(atlib.__file__).resolve().parent
_HOW_TO_UPDATE = (
    "run this command again with --update (after make, write FLAGS=--update). That moves yours "
    "into a new subfolder, and deletes nothing."
)


def fill(folder: Path, update: bool = False) -> None:
    """Copy in each notebook that the folder lacks. `update` first moves aside those that differ."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for the notebooks")
    folder.mkdir(parents=True, exist_ok=True)
    ours = {folder / source.name: source for source in sorted(packaged().glob("*.ipynb"))}
    theirs = {path: _sources(path) for path in ours if os.path.lexists(path)}
    differing = [path for path in theirs if theirs[path] != _sources(ours[path])]
    if differing and update:
        _move_aside(differing, folder)
    else:
        if edited := [path for path in differing if theirs[path] is not None]:
            kept = f"Kept your {_names(edited)}, whose cells differ from this release's."
            print(f"{kept} To get the new ones, {_HOW_TO_UPDATE}", flush=True)
        if damaged := [path for path in differing if theirs[path] is None]:
            kept = f"Kept your {_names(damaged)}, which cannot be read as a notebook."
            print(f"{kept} To get a whole copy, {_HOW_TO_UPDATE}", flush=True)
    missing = [path for path in ours if not os.path.lexists(path)]
    for path in missing:
        write_new(path, ours[path].read_bytes())
    if missing:
        print(f"Copied {len(missing)} of this release's notebooks to {folder}", flush=True)


def _move_aside(paths: list[Path], folder: Path) -> None:
    places = (folder / f"before-update-{n}" for n in itertools.count(1))
    aside = next(place for place in places if not os.path.lexists(place))
    aside.mkdir()
    print(f"Moving your {_names(paths)} to {aside}", flush=True)
    for path in paths:
        path.rename(aside / path.name)


def _names(paths: list[Path]) -> str:
    return ", ".join(path.name for path in paths)


def _sources(path: Path) -> list[str] | None:
    """What was typed. Running a notebook changes only its outputs, and may add an empty cell."""
    try:
        return [cell.source for cell in read(path).cells if cell.source.strip()]
    except (OSError, ValueError, AttributeError):
        return None


def warn_of_shadow(folder: Path) -> None:
    """A notebook imports from its own folder first, and the book's zip puts an atlib there."""
    for own in (folder / "atlib" / "__init__.py", folder / "atlib.py"):
        if own.is_file() and own.resolve().parent != _PACKAGE:
            print(
                f"atlib: warning: the notebooks will import {own}, and not the installed package. "
                f"To use the installed one, move {own.relative_to(folder).parts[0]} elsewhere.",
                file=sys.stderr,
            )
