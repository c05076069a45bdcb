"""Names for the book's pages that no system takes for one another."""

import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

HANDOUT = "_handout"
_RESERVED = ("index", "search", "genindex", "modindex", "py-modindex")  # ours and Sphinx's


def folded(name: str) -> str:
    """Names that agree in this form are one file on macOS or Windows."""
    return unicodedata.normalize("NFC", name).casefold()


def pages(notebooks: Iterable[Path]) -> dict[str, Path]:
    """Each page's notebook, by the page's name."""
    named, taken = {}, set(_RESERVED)
    for path in notebooks:
        page = re.sub(r'[<>#?%"*]|^\s|\s$', "_", path.stem)
        while folded(page) in taken or folded(page).endswith(HANDOUT):
            page += "_"
        taken.add(folded(page))
        named[page] = path
    return named
