"""Rewards from text and files. What is in doubt is refused; docs/input-formats.md has the rules."""

import csv
import io
import json
import os
import re
from array import array
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import compress, count, islice
from operator import eq, gt, lt
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from ._numerics.cells import COMMA, NUMBER, complaint, is_date, quote, times, value_of
from ._numerics.checks import MAX_ROUNDS
from ._numerics.integers import RoundError
from .rewards import Rewards
from .tables import number

__all__ = ["Reading", "load_rewards", "parse_rewards", "read"]

HOW_TO_CHOOSE = "with --column NAME (in Python, column=NAME)"
_MAX_BYTES, _MAX_ROW, _HEAD = 10**9, 100_000, 1000  # the last is the lines of room for titles
_PLAIN = {"\r\n": "\n", "\r": "\n", "−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\ufeff": ""}

_MISSING = re.compile(r"\W*(|n/?[adv]|nan|nat|null|none|missing|inf\w*|[lio]|\S+[!?])\W*", re.I)
_COMMENT = re.compile(r"\s*#(\s|$)|sep=.$")
_PRINTOUT = re.compile(r"\s*([|│┌`].*|\[\d+\] .*|\w+ =|# type: .*|shape: .*|(.*, )?dtype: \w+)\s*")
_MISTYPED = re.compile(r"^\W*\d|[.,]\d|\b[01]\b")  # a heading that may be meant as a number
_OPENING = re.compile(r"(\s*#.*\n)*+\s*([\w.]+ *(=|<-) *)?(([\w.]*array|Rewards|c)?\(|\[)")
_VOID = '""'  # an empty cell in a single column, as CSV tells it from an empty line
_SAVE, _EMPTY = "save the rewards as CSV", "no rewards: a game needs at least one round"
_NO_HEADER = (
    "several columns, or decimal commas, and no header; add one such as x or t,x, "
    "or put [ ] around one sequence"
)

_CYCLES = {
    "time",
    "day",
    "week",
    "month",
    "quarter",
    "step",
}  # these may start again in a longer unit
_ORDER = _CYCLES | {"t", "round", "trial", "period", "date", "datetime", "timestamp", "year"}
_ROW_NUMBERS = re.compile(r"|#|id|index|unnamed: 0[.\d]*", re.I)
_SUMMARY = re.compile(
    r"((\w+ |sub)?totals?|sum|mean|average|avg|median|std|count|all|overall|m(in|ax)(imum)?):?",
    re.I,
)


class TableError(ValueError):
    """A refusal of input that has named columns. Another of `names` may serve."""

    def __init__(self, message: str, names: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.names = tuple(filter(None, names))


@dataclass(frozen=True)
class Reading:
    """Rewards, and where they came from. `str` gives that as a sentence."""

    rewards: Rewards
    columns: tuple[str, ...] = ()  # those used: x; or v, w; or x, v, w
    names: tuple[str, ...] = ()  # all that there are
    left_out: tuple[tuple[int, int], ...] = ()  # first and last of lines with no round or header

    def __str__(self) -> str:
        x, T = self.rewards, len(self.rewards)
        text = "1 round" if T == 1 else f"{T:,} rounds"
        if used := [quote(name) for name in reversed(self.columns[-2:])]:
            text += f" from column{'s' * (len(used) > 1)} {' − '.join(used)}"
        text += f": {', '.join(map(number, x if T <= 6 else [*x[:3], '...', *x[-3:]]))}"
        if not self.left_out:
            return text
        total = sum(last - first + 1 for first, last in self.left_out)
        spans = [f"{a}" if a == b else f"{a}-{b}" for a, b in self.left_out[:5]]
        more = f", ... ({total:,} in all)" if len(self.left_out) > 5 else ""
        return f"{text}; left out line{'s' * (total > 1)} {', '.join(spans)}{more}"


class _Table(NamedTuple):
    """The cells of any format, as text."""

    names: list[str] | None  # None if there is no header; the rewards are then the last column
    columns: list[list[str]]
    places: Sequence[int]  # of the rows
    unit: str = "line"  # what the places count
    header: int = 0  # its line

    def refusal(self, row: int, cause: str) -> TableError:
        return TableError(f"{self.unit} {self.places[row]}: {cause}", self.names or ())


class _Header(NamedTuple):
    line: int
    mark: str  # between its cells
    names: list[str]
    below: str  # the next line that holds a row


def parse_rewards(text: str) -> Rewards:
    """The rewards x_1..x_T in typed or pasted text: a list of numbers, or a table.

    Args:
        text: Its format is told from its content. A table gives its column x; or w - v, the
            paper's normalised game; or else its only column of data.

    Raises:
        ValueError: If the text is bad or in doubt, or a reward is outside [-1, 1]. It names the
            line and the remedy.

    Example:
        >>> parse_rewards("-0.1, 1/3, 5%")
        Rewards([-0.1, 1/3, 0.05])
    """
    if not isinstance(text, str):
        raise ValueError(f"expected text, not {type(text).__name__}; for numbers, use Rewards")
    return read(text).rewards


def load_rewards(path: str | os.PathLike[str], column: str | None = None) -> Rewards:
    """The rewards x_1..x_T in a text, CSV, TSV, JSON or .npy file.

    Args:
        path: The file. Its format is told from its content, and not from its name.
        column: The name of a table's column. By default it is x; or w - v, the paper's normalised
            game; or else the only column of data.

    Raises:
        ValueError: If the file cannot be read, is bad or in doubt, or has a reward outside
            [-1, 1]. It names the line and the remedy.

    Example:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     file = pathlib.Path(folder, "apples.csv")
        ...     _ = file.write_text("v,w\\n0.5,1\\n0.3,0.1")
        ...     load_rewards(file)
        Rewards([0.5, -0.2])
    """
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"expected the path of a file, not {type(path).__name__}")
    return read(Path(path), column).rewards


def read(source: str | bytes | os.PathLike[str] | BinaryIO, column: str | None = None) -> Reading:
    """Rewards, with an account of how they were read. A `str` is the text itself, not a path."""
    if not isinstance(column, str | None):
        raise ValueError(f"column must be a name, not {type(column).__name__}")
    data = _contents(source)
    if isinstance(data, bytes):
        if data.startswith(b"\x93NUMPY"):
            _choose(_Table(None, [], []), column)
            return Reading(_npy(data))
        data = data.decode(json.detect_encoding(data), "replace")
    if re.search("[\0-\b]", data[:200]):
        raise ValueError(f"this is a workbook, an archive or other binary data; {_SAVE}")
    for fancy, plain in _PLAIN.items():
        data = data.replace(fancy, plain)
    lines = data.count("\n") + (not data.endswith("\n"))
    if lines > MAX_ROUNDS + _HEAD:
        raise ValueError(f"more than {MAX_ROUNDS:,} lines, the limit")
    table = _json(data) or _bracketed(data) or _delimited(data, column)
    if not table.places:
        raise ValueError(_EMPTY)
    picks = _choose(table, column)
    names = table.names or [""] * len(table.columns)
    others = [
        (names[i].casefold(), cells) for i, cells in enumerate(table.columns) if i not in picks
    ]
    _refuse_other_rows(table, others)
    _refuse_disorder(table, others)
    rewards, left_out = _rewards(table, picks), _left_out(table, lines)
    picked = (names[i] for i in picks)
    return Reading(rewards, tuple(filter(None, picked)), tuple(filter(None, names)), left_out)


def _left_out(table: _Table, lines: int) -> tuple[tuple[int, int], ...]:
    if table.unit != "line":
        return ()
    used = np.zeros(lines + 2, dtype=bool)  # by line, with one more at each end
    used[table.places] = used[[0, table.header, -1]] = True
    edges = np.flatnonzero(np.diff(used)).tolist()  # the line before each gap, and its last
    return tuple((before + 1, last) for before, last in zip(edges[::2], edges[1::2]))


def _contents(source: str | bytes | os.PathLike[str] | BinaryIO) -> str | bytes:
    too_large = ValueError(f"the input is larger than {_MAX_BYTES:,} bytes, the limit")
    if isinstance(source, os.PathLike):
        path = Path(source)
        try:
            if path.is_char_device() or path.is_block_device():
                raise OSError(0, "it is a device, not a file")
            if path.stat().st_size > _MAX_BYTES:
                raise too_large
            with path.open("rb") as file:
                return _contents(file)
        except OSError as error:
            raise ValueError(f"cannot read {str(path)!r}: {error.strerror}") from None
    if isinstance(source, str | bytes):
        data = source
    else:  # one read of the whole limit would reserve that much memory, even for a tiny file
        data = source.read(2**16)
        while len(data) <= _MAX_BYTES and (more := source.read(len(data))):
            data += more
    if len(data) > _MAX_BYTES:
        raise too_large
    return data


# Each format, as far as its cells


def _npy(data: bytes) -> Rewards:
    try:
        x = np.load(file := io.BytesIO(data), allow_pickle=False)
    except Exception:  # NumPy lets the errors of Python's own parser through
        raise ValueError("the .npy file is damaged, or holds objects and not numbers") from None
    if x.dtype.kind not in "fiub" or x.squeeze().ndim > 1 or file.read(1):
        raise ValueError(
            f"the .npy file must hold one column of real numbers, such as x = w - v, and no more; "
            f"it begins with {x.dtype.name} values of shape {x.shape}"
        )
    return Rewards(x.ravel())


def _json(text: str) -> _Table | None:
    """Records, one JSON line each or in a list; columns; or pandas' index → value."""
    if not re.match(r'(//.*\n)*\s*(\[\s*)?\{\s*["}]', text):
        return None

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            raise ValueError("line 1: a JSON object has the same name twice; rename one")
        return found

    decoder = json.JSONDecoder(parse_float=str, parse_int=str, object_pairs_hook=unique)
    values, end, word = [], 0, re.compile(r"\S")
    try:
        while start := word.search(text, end):
            value, end = decoder.raw_decode(text, start.start())
            values.append(value)
    except json.JSONDecodeError as error:
        raise ValueError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise ValueError("line 1: the JSON is nested too deeply") from None
    columns = _json_columns(values[0] if len(values) == 1 else values)
    cells = [
        [c.strip() if isinstance(c, str) else json.dumps(c) for c in each]
        for each in columns.values()
    ]
    if len({len(each) for each in cells}) != 1:
        raise ValueError("line 1: the JSON's columns must all have the same length")
    return _Table(list(columns), cells, range(1, len(cells[0]) + 1), "round")


def _json_columns(value: Any) -> dict[str, list[Any]]:
    other = ValueError(f"line 1: this JSON is neither records nor columns; {_SAVE}")
    if isinstance(value, list):
        if not all(isinstance(record, dict) for record in value):
            raise other
        names = dict.fromkeys(name for record in value for name in record)
        return {name: [record.get(name, "") for record in value] for name in names}
    if "data" in value and value.keys() & {"index", "columns", "schema"}:
        raise other
    if lists := {name: part for name, part in value.items() if isinstance(part, list)}:
        if any(_wanted([name], None) for name in value.keys() - lists.keys()):
            raise other
        return lists
    if not any(isinstance(part, dict) for part in value.values()):
        if not (value and all(map(_is_data, value))):
            return _json_columns([value])
        value = {"0": value}  # a Series
    index = [*next(iter(value.values()))] if all(type(p) is dict for p in value.values()) else None
    if index is None or any([*part] != index for part in value.values()):
        raise other
    if all(map(_is_data, value)) and not all(map(_is_data, index)):  # or a row under each index
        raise other
    return {"": index} | {name: [*part.values()] for name, part in value.items()}


def _bracketed(text: str) -> _Table | None:
    """A list as Python, NumPy, R or MATLAB spell it, over any number of lines."""
    if not (opening := _OPENING.match(text)):
        return None
    body = re.sub(
        r"(?m)(?<!\S)#( .*)?$|,\s*(shape=\([\d, ]*\)|dtype=[\w.]+)", "", text[opening.end() :]
    )
    body = re.sub(r"Fraction\((-?\d+), *(\d+)\)", r"\1/\2", body)
    body = re.sub(r"(?:np\.\w+|Decimal|Fraction)\(([^()]*)\)", r"\1", body).rstrip("; \t\n")
    if not body.endswith((")", "]")):
        return None  # the brackets were a title's
    first, body = opening[0].count("\n") + 1, re.sub(r"\][\s,]*\]\s*\)?$|\]\s*\)$|[)\]]$", "", body)
    rows = re.split(r"\][\s,]*\[|;", body)
    if "]" in body and "[" not in body.partition("]")[0]:
        raise ValueError(f"line {first}: there is more after the list's end; give one list")
    if len(rows) > 1 and any(re.search(r"[\d.][\s,]+[-+.\d]", row) for row in rows):
        raise ValueError(f"line {first}: the list has several rows and columns; give one of them")
    if re.search(r"\d,\d", body) and re.search(r"\d\s+[-+\d]", body):
        raise ValueError(f"line {first}: a comma may be a decimal's; put a space after each other")
    body = re.sub(r"[\[\]'\"]", " ", body).replace(";", ",")
    if gap := re.search(r"(^|,)\s*,", body):
        line = first + body.count("\n", 0, gap.end())
        raise ValueError(f"line {line}: an empty cell in the list; fill it in or remove it")
    cells, places = list[str](), array("I")
    for place, row in enumerate(body.replace(",", " ").split("\n"), first):
        cells += _words(row)
        places.extend([place] * (len(cells) - len(places)))
    return _Table(None, [cells], places)


def _words(line: str) -> list[str]:
    for sign in "/%":
        line = line.replace(f" {sign}", sign)
    return line.replace("/ ", "/").split()


def _delimited(text: str, column: str | None) -> _Table:
    """A table, a column of numbers, or one line of them."""
    lines = text.split("\n")
    while lines and (not lines[-1].strip(",; \t") or _COMMENT.match(lines[-1])):
        lines.pop()
    head = {n: line[:_MAX_ROW] for n, line in enumerate(lines[:_HEAD], 1) if line.strip(',; \t"')}
    for n, line in head.items():
        if _PRINTOUT.fullmatch(line):
            raise _printout(n)
    if not (start := next((n for n in head if not _COMMENT.match(head[n])), 0)):
        raise ValueError(_EMPTY)
    header = _header(head, column)
    if header is None and _VOID in lines[:start]:
        raise ValueError(f"line {lines.index(_VOID) + 1}: {_empty_cells(lines.count(_VOID))}")
    if start == len(lines) and not (header and _wanted(header.names, column)):
        return _one_line(lines[-1], start)
    if max(map(len, lines)) > _MAX_ROW:
        n = next(n for n, line in enumerate(lines, 1) if len(line) > _MAX_ROW)
        raise ValueError(f"line {n}: a row of more than {_MAX_ROW:,} characters, the limit")
    return _under_header(lines, head, header) if header else _headerless(lines, start)


def _one_line(line: str, place: int) -> _Table:
    line = re.sub(r"\s#( .*)?$", "", line).strip()
    has_decimal_commas = re.search("[;\t]", line) and ", " not in line
    if not has_decimal_commas and (comma := next(filter(COMMA.fullmatch, _words(line)), None)):
        raise ValueError(f"line {place}: {complaint(comma)}")
    parts = re.split("[;\t]" if has_decimal_commas else "[,;\t]", re.sub("[,;]$", "", line))
    cells = [word.strip('"') for part in parts for word in _words(part) or [""]]
    return _Table(None, [cells], array("I", [place]) * len(cells))


def _rows(lines: Iterable[str], mark: str, strict: bool = False) -> Any:
    lines = map(str.strip, lines) if mark == " " else lines
    ended = (line + "\n" for line in lines)
    return csv.reader(ended, delimiter=mark, skipinitialspace=True, strict=strict)


def _split(line: str, mark: str) -> list[str]:
    return [cell.strip() for cell in next(_rows([line], mark))]


def _mark(line: str, below: str) -> str:
    """What parts a line's cells. Spaces do only if they part numbers in the row `below` it."""
    unquoted = re.sub(r'"[^"]*"', "x", line)
    for mark in "\t;,":
        if mark in unquoted:
            return mark
    words = _words(below.replace('"', ""))
    is_spaced = " " in unquoted.strip() and len(words) > 1 and any(map(_is_data, words))
    return " " if is_spaced and not is_date(below) else "\t"  # any other will serve a single column


def _is_data(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell) or COMMA.fullmatch(cell) or is_date(cell))


def _is_round(line: str) -> bool:
    """Whether it looks like one, and not like a title or a header."""
    mark = _mark(line, line)
    *index, last = cells = _split(line.rstrip(",;\t "), mark)
    if index and all(map(_is_index, index)) and re.fullmatch(r"0([.0]*E\+00)?|\d\d+", last):
        return False  # pandas' heading for a column with no name, or a year
    return all(map(_is_data, _words(line))) if mark == " " else any(map(_is_data, cells))


def _header(head: dict[int, str], column: str | None) -> _Header | None:
    """It has the wanted names, or else stands above the first round. `head` has the first lines."""
    text = {n: line for n, line in head.items() if not _COMMENT.match(line)}

    def at(n: int) -> _Header:
        line = text.get(n) or head[n].lstrip("# ")
        mark = _mark(line, below := next((text[m] for m in text if m > n), ""))
        return _Header(n, mark, _split(line, mark), below)

    if named := next((found for found in map(at, text) if _wanted(found.names, column)), None):
        return named
    first = next((n for n in text if _is_round(text[n])), _HEAD + 1)
    above = [n for n in head if n < first]
    if above and above[-1] not in text:  # savetxt writes its header as a comment
        found = at(above[-1])
        fits = len(found.names) == len(_split(found.below, found.mark))
        if fits and (_wanted(found.names, column) or (found.names[1:] and first < max(text))):
            return found
    # A title has fewer cells than the header, or has an empty row below it.
    above = [n for n in above if n in text]
    block = [n for i, n in enumerate(above, 1) if above[-1] - n == len(above) - i]
    return max(map(at, block), key=lambda found: sum(map(bool, found.names)), default=None)


def _under_header(lines: list[str], head: dict[int, str], header: _Header) -> _Table:
    n, mark, names, below = header
    line, is_comment = head[n], _COMMENT.match(head[n])
    if not below:
        raise ValueError(f"line {n}: no numbers below {quote(line)}")
    is_aligned = "  " in f"{line},{below}" if mark == " " else line[0] == " " and not names[1:]
    if is_aligned and not is_comment:
        raise _printout(n)
    if line[0] == below[0] == '"' and len(_split(below, mark)) == len(names) + 1:
        names = ["", *names]  # R writes no heading over its row names
    for m in (m for m in head if m < n and not _COMMENT.match(head[m])):
        cells = zip(names, _split(head[m], mark))
        if any(_is_reward(cell) for name, cell in cells if not _is_index(name)):
            cause = f"{quote(head[m])} may be a round, above the header in line {n}"
            raise TableError(f"line {m}: {cause}; if it is a title, begin it with '# '", names)
    table = _cells(lines, n + 1, mark, names)._replace(header=n)
    if is_comment and len(table.places) == 1 and not {*names} <= {*"txvw"}:
        raise ValueError(f"line {n}: this may be a header or a comment; remove its # or the line")
    return table


def _headerless(lines: list[str], start: int) -> _Table:
    """One column, or an index and one column."""
    first = lines[start - 1]
    if "  " in first.strip():
        raise _printout(start)
    if first.strip(',; \t"') == "0":
        advice = "write x if it is, and 0.0 if it is a round"
        raise ValueError(f"line {start}: 0 may be pandas' heading; {advice}")
    if first.endswith((",", ";")):
        lines = [line.rstrip(",;") for line in lines]
    mark = _mark(first := lines[start - 1], first)
    table = _cells(lines, start, mark if mark in first else ",", None)
    index, *others = table.columns
    if len(others) > bool(_counts(index) or is_date(index[0])):
        raise table.refusal(0, _NO_HEADER)
    return table


def _cells(lines: list[str], start: int, mark: str, names: list[str] | None) -> _Table:
    """The rows from line `start` on, but for empty ones."""
    rows, flat, places = _rows(islice(lines, start - 1, None), mark, True), [], array("I")
    width, gaps, n = len(names or _split(lines[start - 1], mark)), [], start - 1
    try:
        for row in rows:
            n = rows.line_num + start - 1
            if not ("".join(row).strip() or lines[n - 1].strip() == _VOID):
                gaps += [n] * (len(row) == width > 1)
            elif len(row) == width and not lines[n - 1][:1] == row[0][:1] == "#":
                flat += row
                places.append(n)
            else:
                raise TableError(f"line {n}: {_misfit(lines[n - 1], names)}", names or ())
    except csv.Error as error:
        raise ValueError(f"line {n + 1}: not valid CSV: {error}") from None
    table = _Table(names, [[*map(str.strip, flat[i::width])] for i in range(width)], places)
    # With no index or label beside them, pandas writes missing values just like an empty row.
    if gaps and names and not any(map(_is_index, names)) and all(map(_is_data, flat[:width])):
        raise TableError(f"line {gaps[0]}: {_empty_cells(len(gaps) * width)}", names)
    return table


def _misfit(line: str, names: list[str] | None) -> str:
    if line.startswith("#"):
        return f"{quote(line)} stands among the rounds; give its reward, or remove the line"
    if names is None:
        return _NO_HEADER
    return (
        f"{quote(line)} does not fit the header {quote(', '.join(names))}; give it a cell for "
        "each name, or if that header is a title, begin it with '# '"
    )


def _printout(line: int) -> ValueError:
    return ValueError(f"line {line}: a printout or Markdown may have rounded digits; {_SAVE}")


# Which columns hold the rewards


def _is_index(name: str) -> bool:
    return name.casefold() in _ORDER or bool(_ROW_NUMBERS.fullmatch(name))


def _wanted(names: Iterable[str], column: str | None) -> list[str]:
    """In lower case: `column`; or x, or v and w, or all three. It is empty if those are missing."""
    folded = {name.casefold() for name in names}
    wanted = ["x", "v", "w"] if {"v", "w"} <= folded else ["x"]
    return [n for n in (wanted if column is None else [column.strip().casefold()]) if n in folded]


def _choose(table: _Table, column: str | None) -> list[int]:
    if table.names is None:
        if column is not None:
            raise ValueError(f"no column named {quote(column)}: the input has no header")
        return [len(table.columns) - 1]
    names, where = table.names, f"line {table.header or 1}"
    if column is not None and names.count(column) == 1:
        return [names.index(column)]
    folded = [name.casefold() for name in names]
    if wanted := _wanted(names, column):
        if twice := next((name for name in wanted if folded.count(name) > 1), None):
            raise TableError(f"{where}: two columns are named {quote(twice)}; rename one", names)
        return [folded.index(name) for name in wanted]
    listed = ", ".join([*map(quote, filter(None, names[:10])), *["..."] * (len(names) > 10)])
    if column is not None:
        raise TableError(f"{where}: no column named {quote(column)} among {listed}", names)
    data = [i for i, pair in enumerate(zip(names, table.columns)) if _may_be_rewards(*pair)]
    if len(names) == 1 and not _is_index(names[0]):
        data = [0]
    if len(data) != 1 or folded[data[0]] in ("v", "w"):
        advice = f"choose one {HOW_TO_CHOOSE}, or name a pair v and w"
        raise TableError(f"{where}: no column x, nor v and w, among {listed}; {advice}", names)
    heading = names[data[0]]
    if len(names) == 1 and {*table.columns[0]} <= {"0,0", "0,1", "1,0", "1,1"}:  # under a title?
        raise table.refusal(0, _NO_HEADER)
    is_sure = any(_is_index(name) and any(cells) for name, cells in zip(names, table.columns))
    if not is_sure and (_MISSING.fullmatch(heading) or _MISTYPED.search(heading)):
        advice = "correct it, or if it is the heading, write x in its place"
        raise TableError(f"{where}: {quote(heading)} is not a number; {advice}", names)
    return data


def _may_be_rewards(name: str, cells: list[str]) -> bool:
    """Whether the column is no index, and holds no labels."""
    if _is_index(name) or _counts(cells) or is_date(cells[0]):
        return False
    return any(map(re.compile(r"\d").search, cells)) or all(map(_MISSING.fullmatch, cells))


# From cells to exact numbers


def _rewards(table: _Table, picks: list[int]) -> Rewards:
    columns = [table.columns[i] for i in picks]
    if empty := sum(cells.count("") for cells in columns):
        row = min(cells.index("") for cells in columns if "" in cells)
        raise table.refusal(row, _empty_cells(empty))
    *stated, last = (_values(table, cells) for cells in columns)
    try:
        if not stated:
            return Rewards(last)
        x = Rewards.from_pairs(stated[-1], last)
        if len(stated) == 2 and (given := Rewards(stated[0])) != x:
            t = next(t for t, (a, b) in enumerate(zip(given, x), 1) if a != b)
            raise RoundError(t, f"x is not exactly w - v; remove x, or choose it {HOW_TO_CHOOSE}")
        return x
    except RoundError as error:
        raise table.refusal(error.t - 1, error.cause) from None


def _values(table: _Table, cells: list[str]) -> list[float | Fraction]:
    known: dict[str, Any] = dict.fromkeys(cells)
    has_points = any("." in cell for cell in known)
    for cell in known:
        has_comma = not has_points and COMMA.fullmatch(cell)
        try:
            known[cell] = value_of(cell.replace(",", ".") if has_comma else cell)
        except ValueError as error:
            row, advice = cells.index(cell), ""
            if table.header and row == 0 and cell.isalpha() and not _MISSING.fullmatch(cell):
                advice = "; if it is the heading, leave an empty row above it"
            raise table.refusal(row, f"{error}{advice}") from None
    return [known[cell] for cell in cells]


def _is_reward(cell: str) -> bool:
    try:
        return -1 <= value_of(cell.replace(",", ".")) <= 1
    except ValueError:
        return False


def _empty_cells(n: int) -> str:
    which = "an empty cell" if n == 1 else f"the first of {n:,} empty cells"
    return f"{which} among the rewards; fill in each, or remove its round"


# What the other columns say of the rows


def _refuse_other_rows(table: _Table, others: list[tuple[str, list[str]]]) -> None:
    """Labels may show that a row is a summary, or that each variable has rows of its own."""
    for name, cells in others:
        labels = dict.fromkeys(cells)
        if len(labels) > 1 and (label := next(filter(_SUMMARY.fullmatch, labels), None)):
            advice = "remove the row, or change its label if it is a round"
            raise table.refusal(cells.index(label), f"{quote(label)} may mark a summary; {advice}")
        if 1 < len(labels) <= 4 and (_wanted(labels, None) or name == "variable"):
            raise table.refusal(0, "variables run down the rows; give each a column of its own")


def _refuse_disorder(table: _Table, others: list[tuple[str, list[str]]]) -> None:
    """No column of rounds or dates may run backwards. Row numbers count only if there is none."""
    timed = [(n, c) for n, c in others if n in _ORDER or is_date(c[0]) or (n and _counts(c) < 0)]
    numbered = [(n, c) for n, c in others if n != "id" and _is_index(n) and _is_data(c[0])]
    longer: list[Any] = []
    for name, cells in timed or numbered:
        if not (ways := _times(table, cells)):
            continue
        if name in _CYCLES and longer:
            ways = [[*zip(longer, way)] for way in ways]
        falls = [next(compress(count(1), map(gt, way, way[1:])), 0) for way in ways]
        reverses = [row for row, way in zip(falls, ways) if row and not any(map(lt, way, way[1:]))]
        if all(falls) or reverses:
            row = max(reverses or falls)
            advice = "sort the rows with the first round on top, or remove that column"
            if not all(falls):
                advice = "if it does not, write dates as 2024-01-31"
            cause = f"time may run backwards from {quote(cells[row - 1])} to {quote(cells[row])}"
            raise table.refusal(row, f"{cause}; {advice}")
        longer = ways[falls.index(0)]


def _times(table: _Table, cells: list[str]) -> list[list[Any]]:
    """There are none for mere labels, such as the days of the week."""
    if (ways := times(cells)) or not any(map(re.compile(r"\d").search, cells)):
        return ways
    row = bisect_left(range(len(cells)), True, key=lambda i: not times(cells[: i + 1]))
    advice = "give every row a number or a date such as 2024-01-31, or remove that column"
    raise table.refusal(row, f"{quote(cells[row])} cannot be put in order; {advice}")


def _counts(cells: list[str]) -> int:
    """1 if they count up in ones from 0 or 1 to 2 or more, -1 if they count down so, and else 0."""
    for step in (1, -1):
        way = cells[::step]
        is_count = way[0] in ("0", "1") and all(map(eq, way, map(str, count(int(way[0])))))
        if is_count and int(way[-1]) > 1:
            return step
    return 0
