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


def free(name: str, pages: Iterable[str]) -> str:
    """`name`, with underscores added until it is apart from these pages and the book's own."""
    taken = {*_RESERVED, *map(folded, pages)}
    while folded(name) in taken or folded(name).endswith(HANDOUT):
        name += "_"
    return name


def pages(notebooks: Iterable[Path]) -> dict[str, Path]:
    """Each page's notebook, by the page's name."""
    named: dict[str, Path] = {}
    for path in notebooks:
        named[free(re.sub(r'[<>#?%"*\n\r]|^\s|\s$', "_", path.stem), named)] = path
    return named
