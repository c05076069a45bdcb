"""The text of a table's cell as an exact number, or as a time."""

import calendar
import re
from contextlib import suppress
from datetime import datetime, time
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

from .integers import ratio, short

_DECIMAL = r"[+-]?(?!0\d+$)(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?"  # 000 is what 1 000 leaves
NUMBER = re.compile(rf"{_DECIMAL}(?P<tail> ?%| ?/ ?{_DECIMAL})?", re.ASCII)
COMMA = re.compile(r"[+-]?\d++,\d++(?:[eE][+-]?\d+)? ?%?")

_DAYS = ["%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%d %b %Y", "%b %d %Y"]
_DAYS += ["%d %b %y", "%Y %m", "%m %Y", "%m %y", "%b %Y", "%b %y", "%b %d", "%d %b", "%b", ""]
_MONTHS = {*calendar.month_name, "Sept"}
_CLOCKS = ["", "%H:%M", "%H:%M:%S", "%H:%M:%S.%f", "%I:%M %p", "%I:%M:%S %p"]
_HALVES = re.compile(r"(.*?)[ T]?(\d+:.*)?", re.S)


def quote(text: str) -> str:
    """Text from a file, made fit for a one-line message."""
    return repr(short(text))


def value_of(cell: str) -> float | Fraction:
    """A float where the decimal that it prints as is the value meant, otherwise a Fraction."""
    if not (match := NUMBER.fullmatch(cell)):
        raise ValueError(complaint(cell))
    value = None if match["tail"] else float(cell)
    if value is not None and (cell == f"{value:.18e}" or cell == repr(value)):  # told quickly
        return value
    meant = Fraction(*ratio(cell.replace("%", "/100")))
    # 16 to 19 digits that are just what printf makes of a float stand for that float.
    if value and any(Decimal(cell) == Decimal(f"{value:.{places}e}") for places in range(15, 19)):
        return value
    return float(meant) if abs(meant) <= 1 and 10**15 % meant.denominator == 0 else meant


def complaint(cell: str) -> str:
    if "..." in cell or "…" in cell:
        return "the printout is cut short with '...'; paste x.tolist(), or save x to a file"
    if cell in ("-", "+"):
        return f"{cell!r} is not a number; if it is a sign, put no space after it, as in -1"
    if COMMA.fullmatch(cell):
        return (
            f"{quote(cell)} could be one decimal or two rewards; "
            "use decimal points throughout, or put a space after each comma between rewards"
        )
    return f"{quote(cell)} is not a number, so correct it or remove it"


def is_date(cell: str) -> bool:
    """Whether it plainly is one. A number, a month's name or a time of day may be anything."""
    has_parts = len(cell) < 50 and re.search(r"\d", cell) and not re.match(r"\d+:", cell)
    return bool(
        has_parts and not NUMBER.fullmatch(cell) and not COMMA.fullmatch(cell) and times([cell])
    )


def times(cells: list[str]) -> list[list[Any]]:
    """Each way to read all the cells as times: 01/02/2024 may begin with its day or its month."""
    if "" in cells:
        return []
    if not all(map(re.compile(r"\d\d?\.(19|20)\d\d").fullmatch, cells)):  # a month and a year
        with suppress(ValueError):
            return [[float(cell.replace(",", ".")) for cell in cells]]
    with suppress(ValueError):
        moments = [*map(datetime.fromisoformat, cells)]
        if len({moment.tzinfo is None for moment in moments}) == 1:
            return [moments]
    # Days and times of day recur, and so each is parsed once.
    halves = [match.groups("") for match in map(_HALVES.fullmatch, cells) if match]
    ways, on, at = [], cache(_day), cache(_clock)
    for form in _DAYS:
        with suppress(ValueError):
            ways.append([(on(day, form), at(clock)) for day, clock in halves])
    return ways


def _day(text: str, form: str) -> datetime:
    """A quarter will do for a month, and a day with no year is in a leap year."""
    words = re.findall(r"[^\W_]+", text.replace("Q", " "))
    parts = [word[:3] if word.title() in _MONTHS else word for word in words]
    if "y" not in form.lower():
        parts, form = [*parts, "2000"], f"{form} %Y".strip()
    return datetime.strptime(" ".join(parts), form)


def _clock(text: str) -> time:
    for form in _CLOCKS:
        with suppress(ValueError):
            return datetime.strptime(text, form).time()
    raise ValueError(text)
