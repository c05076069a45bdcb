"""From the text of one cell to an exact number, and from cells to rewards."""

import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from ._arguments import MAX_ROUNDS
from ._numbers import RoundError, ratio, short
from .rewards import Rewards

_HOW_TO_CHOOSE = "with --column NAME (in Python, column=NAME)"
CUT_SHORT = "the printout is cut short with '...'; paste x.tolist(), or save x to a file"

# Spreadsheets write #N/A and #DIV/0! in place of numbers, and those must not vanish as comments.
COMMENT = re.compile(r"#(?<![^\s,;]#)(?!N/?[ADV]\b|[^\sa-z#]{3,12}[!?]).*")
DECIMAL_COMMA = re.compile(r"[+-]?\d++,\d++(?:[eE][+-]?\d+)? ?%?")
# 000 is no number: it is what remains of 1,000 or 1 000.
_DECIMAL = r"[+-]?(?!0\d+$)(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?"
NUMBER = re.compile(rf"{_DECIMAL}(?P<tail> ?%| ?/ ?{_DECIMAL})?", re.ASCII)


def lines(text: str) -> Iterator[tuple[int, str]]:
    """Numbered lines, split a block at a time so that they are never all in memory."""
    start, count = 0, 1
    while start < len(text):
        end = text.find("\n", start + 2**16)
        end = len(text) if end < 0 else end
        block = text[start:end].split("\n")
        yield from enumerate(block, count)
        start, count = end + 1, count + len(block)


def quote(text: str) -> str:
    """Text from a file, made fit for a one-line message."""
    return repr(short(text))


def with_point(cell: str) -> str:
    return cell.replace(",", ".") if "," in cell and DECIMAL_COMMA.fullmatch(cell) else cell


def _number(cell: str) -> float | Fraction:
    """A float where the decimal that it prints as is the value meant, otherwise a Fraction."""
    match = NUMBER.fullmatch(cell)
    if not match:
        raise ValueError(_complaint(cell))
    if cell.endswith("%"):
        exact = Fraction(*ratio(cell[:-1])) / 100
    elif match["tail"]:
        exact = Fraction(*ratio(cell))
    else:
        value = float(cell)
        if cell == f"{value:.18e}" or cell == repr(value):
            return value
        exact = Fraction(*ratio(cell))
        # 16 to 19 digits that are just what printf makes of a float stand for that float.
        if any(Decimal(cell) == Decimal(f"{value:.{places}e}") for places in range(15, 19)):
            return value
    return float(exact) if abs(exact) <= 1 and 10**15 % exact.denominator == 0 else exact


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


def choose(names: Sequence[str], column: str | None) -> list[int]:
    """Where the wanted columns are: `column`, or those of x, v and w that make a game."""
    folded = [name.casefold() for name in names]
    if column is not None and names.count(column) == 1:
        return [names.index(column)]
    if column is not None:
        wanted = [column.casefold()]
    else:
        wanted = ["x", "v", "w"] if "v" in folded and "w" in folded else ["x"]
    for name in wanted:
        if folded.count(name) > 1:
            raise ValueError(f"{folded.count(name)} columns are named {quote(name)}; rename one")
    return [folded.index(name) for name in wanted if name in folded]


def no_choice(names: Sequence[str], column: str | None) -> str:
    listed = ", ".join(map(quote, names[:10])) + ", ..." * (len(names) > 10)
    if column is not None:
        return f"no column named {quote(column)} among {listed}"
    return f"no column x, nor v and w, among {listed}; choose one {_HOW_TO_CHOOSE}"


def collect(cells: Iterable[tuple[int, str]], width: int = 1, unit: str = "line") -> Rewards:
    """Rewards from (line, cell) pairs. Each round has `width` cells: x; or v, w; or x, v, w."""
    values: list[float | Fraction] = []
    places, known, most = array("I"), lru_cache(2**15)(_number), MAX_ROUNDS * width
    for place, cell in cells:
        try:
            values.append(known(cell))
            if len(values) > most:
                raise ValueError(f"more than {MAX_ROUNDS:,} rounds, the limit")
        except ValueError as error:
            raise ValueError(f"{unit} {place}: {error}") from None
        places.append(place)
    try:
        if width == 1:
            return Rewards(values)
        rewards = Rewards.from_pairs(values[width - 2 :: width], values[width - 1 :: width])
        if width == 3 and (x := Rewards(values[::3])) != rewards:
            t = next(t for t, (a, b) in enumerate(zip(x, rewards), 1) if a != b)
            raise RoundError(t, f"x is not exactly w - v; remove x, or choose it {_HOW_TO_CHOOSE}")
        return rewards
    except RoundError as error:
        raise ValueError(f"{unit} {places[(error.t - 1) * width]}: {error.cause}") from None
