"""One line of a table in text: what parts its cells, and what they look like."""

import csv
import re
from itertools import islice, pairwise

from ._cells import COMMENT, DATE
from ._columns import named

MAX_ROW = 100_000  # characters

# Blank rows, Excel's sep= line and comments in quotes; but "" is pandas' lone empty cell.
_SKIP = re.compile(r'(?!\s*+""\s*+$)(?:"#[ =-][^"]*")?(?:[\s,;]|"")*+|sep=.')
# What may be a number, mistyped or missing, is never passed over as a name.
_VALUE = re.compile(
    r"[^a-z\s]*\d.*|\S*[.,]\d\S*|[-+.?]+\w?|#\S+|[-+]?(?:[ol]\d*|e-?\d+"  # 5x, O.5, ?, #N/A, l, e3
    r"|inf(?:inity)?|nan?|<na>|n[/.]a\.?|null|none|missing|true|false|zero|one|half)",
    re.I,
)


class Line:
    """A line near the top, with the delimiter and the cells that it seems to have by itself."""

    def __init__(self, n: int, text: str) -> None:
        self.n, self.text, self.mark, self.cells = n, text, _delimiter(text), split(text)

    def names(self, column: str | None) -> bool:
        """Whether it names the wanted columns."""
        return named([*self.cells, self.text.strip()], column)


def word_ends(line: str, part: str = r"\S+") -> list[int]:
    return [match.end() for match in re.finditer(part, line)]


def aligned(header: str, body: list[str]) -> list[str]:
    """The names in a printout, where each ends above the end of its cells and may hold spaces."""
    ends = [word_ends(line) for line in body]
    edges = [max(column) for column in zip(*ends)]
    if len(set(map(len, ends))) > 1 or len(edges) < 2 or len(header.rstrip()) != edges[-1]:
        return []
    names = [header[a:b] for a, b in pairwise([0, *edges])]
    for name, column in islice(zip(names, zip(*ends)), 1, None):  # the index is flush left
        flush_right = name[0] == " " != name[-1] and len(set(column)) == 1
        if not (flush_right or name.isspace()):
            return []
    return [name.strip() for name in names]


def matters(line: str) -> bool:
    evident = line[-1:].isdigit() and "#" not in line  # most lines, told quickly
    return evident or not (_SKIP.fullmatch(line) or COMMENT.match(line.lstrip()))


def _delimiter(line: str) -> str:
    """The likeliest one, leaving aside what is in quotes and the spaces of 1 / 3 and 5 %."""
    bare = re.sub(r'"[^"]*"| / | %', "q", line).strip()
    return next((mark for mark in "\t;,| " if mark in bare), "\t" if line.startswith("\t") else "")


def split(line: str, mark: str = "") -> list[str]:
    mark = mark or _delimiter(line) or ";"
    line = " ".join(line.split()) if mark == " " else line
    return [c.strip() for c in next(csv.reader([line], delimiter=mark, skipinitialspace=True))]


def trim(cells: list[str]) -> list[str]:
    """Without the empty cells that spreadsheets add on the right."""
    return cells[: max((i + 1 for i, cell in enumerate(cells) if cell), default=1)]


def is_value(cell: str) -> bool:
    return bool(_VALUE.fullmatch(cell[:40]))


def counts(cells: list[str], past_one: bool) -> bool:
    """Whether cells are dates or count the rows. Until it passes 1, a count could be rewards."""
    long_enough = len(cells) > 1 and not (past_one and cells == ["0", "1"])
    countings = ([str(start + i) for i in range(len(cells))] for start in (0, 1))
    return all(map(DATE.fullmatch, cells)) or (long_enough and cells in countings)
