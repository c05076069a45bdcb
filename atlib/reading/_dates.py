"""Whether a table's dates run newest first."""

import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from typing import Any

from ._cells import DATE

_LONGEST = 60  # characters; a longer cell is a note
_IN_WORDS = re.compile(r"[a-z]{3}.*\b\d{4}\b", re.I)  # 3 March 2024
_QUARTER = re.compile(r"(?=.*[QW](\d\d?)\b)(?=.*(\d{4}))[\dQW /-]{6,8}", re.I)  # 2024Q1, 2024-W05
# Jan-24 may be a month or a day. A day is given the year 2000, which has a 29 February.
_MONTHS = ["%b %y", "%B %y", "%y %b", "%m %Y", "%Y %m", "%m %y"]
_DAYS = ["%b %d", "%B %d", "%d %b", "%d %B", "%m %d", "%d %m"]


def run_backwards(cells: list[str], is_index: bool) -> bool:
    """Whether the cells are dates that fall from first to last, and cannot be read as rising."""
    if max(map(len, cells)) > _LONGEST:
        return False
    ways = list(_readings(cells, is_index))
    falls = any(way == sorted(way, reverse=True) for way in ways)
    return falls and not any(way == sorted(way) for way in ways)


def _readings(cells: list[str], is_index: bool) -> Iterator[list[Any]]:
    """Each way to read all the cells as times."""
    if all(re.fullmatch(r"\d{8,20}|(?:19|20)\d\d(?:\d\d)?", cell) for cell in cells):
        if is_index:  # 2024, 202401, 20240102, or a timestamp
            yield [int(cell) for cell in cells]
    elif all(quarters := [_QUARTER.fullmatch(cell) for cell in cells]):
        yield [(int(match[2]), int(match[1])) for match in quarters if match]
    elif DATE.fullmatch(cells[0]) or _IN_WORDS.search(cells[0]):
        yield from _whole_dates(cells)
    elif is_index or not re.fullmatch(r"\d+\.\d+|\d/\d\d?", cells[0]):  # or it is a number
        yield from _two_part_dates(cells)


def _whole_dates(cells: list[str]) -> Iterator[list[datetime]]:
    """01/02/2024 may begin with its day or with its month."""
    from dateutil.parser import parse  # `import atlib` loads only NumPy

    for dayfirst in (False,) if cells[0][:4].isdigit() else (False, True):
        try:
            with warnings.catch_warnings(action="ignore"):
                dates = [parse(cell, dayfirst=dayfirst, ignoretz=True) for cell in cells]
        except (ValueError, ArithmeticError):
            continue
        yield dates


def _two_part_dates(cells: list[str]) -> Iterator[list[datetime]]:
    spaced = [re.sub(r"[-/.' ]+", " ", cell) for cell in cells]
    for form in _MONTHS:
        with suppress(ValueError):
            yield [datetime.strptime(cell, form) for cell in spaced]
    for form in _DAYS:
        with suppress(ValueError):
            yield [datetime.strptime(f"{cell} 2000", f"{form} %Y") for cell in spaced]
