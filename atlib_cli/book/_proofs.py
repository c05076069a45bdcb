"""The Lean proofs and their guide: as files for the zip, and as a page of the book."""

from collections.abc import Collection
from pathlib import Path

from .._notebooks import packaged
from . import _markdown, _markup
from ._links import IN_THE_ZIP, ZIP

CHAPTER = "19_checked_by_machine"
_ROOT = packaged().parent
_GUIDE = Path("docs/proofs.md")
_TO_TRUST = ("Definitions.lean", "Statements.lean")


def files() -> dict[Path, bytes]:
    """By their places in the zip, where the notebooks lie at the top."""
    names = (file.relative_to(_ROOT) for file in _ROOT.glob("proofs/**/*") if file.is_file())
    sources = [name for name in names if not any(part[0] == "." for part in name.parts)]
    guide = (_ROOT / _GUIDE).read_bytes().replace(b"](../notebooks/", b"](../")
    return {name: (_ROOT / name).read_bytes() for name in sources} | {_GUIDE: guide}


def page(chapters: Collection[str]) -> str:
    """The guide, and then the two files that it asks the reader to trust."""
    text = (_ROOT / _GUIDE).read_text("utf-8")
    for name in _TO_TRUST:
        source = (_ROOT / "proofs" / "AppleTasting" / name).read_text("utf-8")
        text += f"\n## {name}\n\n```lean\n{source}```\n"
    soup = _markdown.rendered(text, warn=print)
    for link in soup.select('a[href^="../"]'):
        target = Path(str(link["href"]))
        if target.name in _TO_TRUST:
            link["href"] = f"#{target.name}"
        elif target.suffix != ".ipynb":
            link["href"] = ZIP
            link.append(IN_THE_ZIP)
        elif target.stem in chapters:
            link["href"] = f"{target.stem}.html"
        else:
            link.unwrap()
    for link in soup.select('a[href^="#"]'):  # GitHub writes a heading's address in lower case
        link["href"] = "#" + str(link["href"])[1].upper() + str(link["href"])[2:]
    return str(_markup.MACROS.prose(str(soup)))
