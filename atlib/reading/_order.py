"""Whether a table's rows seem to run from the last round to the first."""

import re
import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ._cells import DATE

BACKWARDS = (
    "the dates run newest first, and the rounds were read in the file's order; "
    "if the first round is at the foot, reverse the rows"
)


def runs_backwards(cells: Sequence[str], is_index: bool) -> bool:
    """Whether the cells fall from first to last, and cannot be read as rising instead."""
    ways = _readings([cell.strip() for cell in cells], is_index)
    falls = any(way[0] > way[-1] and way == sorted(way, reverse=True) for way in ways)
    return falls and not any(way == sorted(way) for way in ways)


def _readings(cells: list[str], is_index: bool) -> list[list[Any]]:
    """The cells as dates, in each way: 01/02/2024 may begin with its day or with its month."""
    if all(re.fullmatch(r"\d{8,20}", cell) for cell in cells):  # 20240102, or a timestamp
        return [[int(cell) for cell in cells]] if is_index and cells else []
    if not (DATE.fullmatch(cells[0]) or re.search(r"(?i)[a-z]{3}.*\b\d{4}\b", cells[0])):
        return []
    from dateutil.parser import parse  # `import atlib` loads only NumPy

    ways = []
    for dayfirst in (False,) if cells[0][:4].isdigit() else (False, True):
        with suppress(ValueError, ArithmeticError), warnings.catch_warnings(action="ignore"):
            ways.append([parse(cell[:60], dayfirst=dayfirst, ignoretz=True) for cell in cells])
    return ways
