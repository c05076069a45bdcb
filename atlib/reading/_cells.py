"""From the text of one cell to an exact number."""

import re
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import chain

from .._numerics.integers import ratio, short

Cell = tuple[int, str]  # its line or round, and its text

BLANK = "a blank row was left out; if it is a round with missing values, fill them in"
CUT_SHORT = "the printout is cut short with '...'; paste x.tolist(), or save x to a file"

# Spreadsheets write #N/A and #DIV/0! in place of numbers, and those must not vanish as comments.
COMMENT = re.compile(r"#(?<![^\s,;]#)(?!N/?[ADV]\b|[^\sa-z#]{3,12}[!?]).*")
DECIMAL_COMMA = re.compile(r"[+-]?\d++,\d++(?:[eE][+-]?\d+)? ?%?")
# 000 is no number: it is what remains of 1,000 or 1 000.
_DECIMAL = r"[+-]?(?!0\d+$)(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?"
NUMBER = re.compile(rf"{_DECIMAL}(?P<tail> ?%| ?/ ?{_DECIMAL})?", re.ASCII)
DATE = re.compile(r"\d{1,4}([-/.])\w{1,3}\1\d{1,4}(?:\b|T).*|\d{4}-\d\d|\d\d?:\d\d.*")


def lines(text: str) -> Iterator[tuple[int, str]]:
    """Numbered lines, split a block at a time so that they are never all in memory."""
    blocks = (block[0].removesuffix("\n") for block in re.finditer(r"(?s:.{1,65536}).*\n?", text))
    return enumerate(chain.from_iterable(block.split("\n") for block in blocks), 1)


def quote(text: str) -> str:
    """Text from a file, made fit for a one-line message."""
    return repr(short(text))


def with_point(cell: str) -> str:
    return cell.replace(",", ".") if "," in cell and DECIMAL_COMMA.fullmatch(cell) else cell


def exact(cell: str) -> float | Fraction:
    """A float where the decimal that it prints as is the value meant, otherwise a Fraction."""
    if not (match := NUMBER.fullmatch(cell)):
        raise ValueError(_complaint(cell))
    value = None if match["tail"] else float(cell)
    if value is not None and (cell == f"{value:.18e}" or cell == repr(value)):  # told quickly
        return value
    meant = Fraction(*ratio(cell.replace("%", "/100")))
    # 16 to 19 digits that are just what printf makes of a float stand for that float.
    if value and any(Decimal(cell) == Decimal(f"{value:.{places}e}") for places in range(15, 19)):
        return value
    return float(meant) if abs(meant) <= 1 and 10**15 % meant.denominator == 0 else meant


def _complaint(cell: str) -> str:
    if not cell:
        return "an empty cell among the numbers; fill it in or remove it"
    if "..." in cell or cell == "..":
        return CUT_SHORT
    if cell in ("-", "+"):
        return f"{cell!r} is not a number; if it is a sign, put no space after it, as in -1"
    if DECIMAL_COMMA.fullmatch(cell):
        return (
            f"{quote(cell)} could be one decimal or two rewards; "
            "use decimal points throughout, or put a space after each comma between rewards"
        )
    return f"{quote(cell)} is not a number"
