"""Make a notebook's links and images work in the book."""

import os
import re
from pathlib import Path
from urllib.parse import quote, unquote

from ._tags import published_file

ZIP = "apple-tasting.zip"
IN_THE_ZIP = " (in the zip)"  # ends each link that can only download it
_READY = rf"#|$|(https?|ftp|data|mailto|tel):|({ZIP}|index.html|pictures/[0-9a-f]{{14}}\.\w+)$"


def carry(target: str, folder: Path, pages: dict[str, Path], book: Path) -> str:
    """The target's address in the book. A file is copied only from the notebooks' own folder."""
    if re.match(_READY, target := re.sub("^//", "https://", target)):
        return target
    name, mark, heading = (unquote(part) for part in target.partition("#"))
    file = Path(os.path.realpath(folder / name.partition("?")[0]))
    for page, path in pages.items():
        if file == path.resolve() or name in (page, f"{page}.html"):
            return quote(f"{page}.html") + mark + quote(heading)
    if not file.is_relative_to(folder):
        raise LookupError("lies outside the notebooks' folder, and was not copied")
    if not os.path.isfile(file):
        raise LookupError("is not there")
    place = "files" / file.relative_to(folder)
    (book / place).parent.mkdir(parents=True, exist_ok=True)
    (book / place).write_bytes(published_file(file))
    # A browser would show a notebook as raw JSON. The zip holds it too.
    return ZIP if file.suffix == ".ipynb" else quote(place.as_posix()) + mark + heading
