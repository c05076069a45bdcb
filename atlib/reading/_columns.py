"""For tables of any format: which columns are meant, and which rows are no rounds."""

import re
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from ._cells import DATE, Cell, quote
from ._result import HOW_TO_CHOOSE, Found, TableError

Row = tuple[int, Sequence[str]]

INDEX = re.compile(r"|t|#|id|index|round|step|time|date|day|unnamed: 0(\.\d)?|level_\d", re.I)
SIDEWAYS = "the names of variables run down the rows; give each variable a column of its own"
_BACKWARDS = (
    "the dates run newest first, and the rounds were read in the file's order; "
    "if the first round is at the foot, reverse the rows"
)
_SUMMARY = re.compile(
    r"(?:(?:.* |sub)?totals?|sum|mean|average|avg|median|std|count|all|overall|min|max):?", re.I
)
_HEAD = 100  # rows that show which way the dates run
_WORD = re.compile(r"[^\W\d]\w*")


def named(names: Iterable[str], column: str | None) -> bool:
    """Whether the wanted columns are among these names."""
    folded = {name.casefold() for name in names}
    return "x" in folded or {"v", "w"} <= folded if column is None else column.casefold() in folded


def choose(names: Sequence[str], column: str | None, labels: int = 0, where: str = "") -> list[int]:
    """Where `column` is; or x, v and w; or the one column after the indexes and `labels` more."""
    folded = [name.casefold() for name in names]
    if column is not None and names.count(column) == 1:
        return [names.index(column)]
    if named(names, column):
        game = ["x", "v", "w"] if "v" in folded and "w" in folded else ["x"]
        wanted = game if column is None else [column.casefold()]
        for name in wanted:
            if (n := folded.count(name)) > 1:
                raise TableError(f"{where}{n} columns are named {quote(name)}; rename one", names)
        return [folded.index(name) for name in wanted if name in folded]
    *leading, last = folded
    alone = all(map(INDEX.fullmatch, leading[labels:]))
    if column is None and alone and last not in ("v", "w") and not INDEX.fullmatch(last):
        return [len(leading)]
    raise offer(names, column, where)


def offer(names: Sequence[str], column: str | None, where: str = "") -> TableError:
    """The refusal of input that lacks the wanted columns. It lists those that there are."""
    offered = [quote(name) for name in names if name]
    listed = ", ".join(offered[:10]) + ", ..." * (len(offered) > 10)
    if column is not None:
        among = f" among {listed}" if offered else ": the input has no header"
        return TableError(f"{where}no column named {quote(column)}{among}", names)
    advice = f"choose one {HOW_TO_CHOOSE}, or name a pair v and w"
    return TableError(f"{where}no column x, nor v and w, among {listed}; {advice}", names)


def take(found: Found, names: Sequence[str], picks: list[int], rows: Iterable[Row]) -> Found:
    """Fill in `found` with the picked columns of these rows."""
    found.names, found.columns = tuple(names), tuple(names[i] for i in picks)
    found.cells = _picked(found, picks, rows)
    return found


def _picked(found: Found, picks: list[int], rows: Iterable[Row]) -> Iterator[Cell]:
    """The picked cells. Those to their left label a row, and may show that it is no round."""
    labels: list[set[str]] = [set() for _ in range(min(picks))]  # each column's first few words
    summaries: Counter[str] = Counter()  # how often each label such as Total comes
    first: dict[str, tuple[int, int]] = {}  # and its first row and column
    T = place = 0
    head: list[Row] = []
    for place, row in rows:
        if (T := T + 1) <= _HEAD:
            head.append((place, row))
        for i, words in enumerate(labels):
            if not row[i].isdigit() and (some := _WORD.findall(row[i])):
                if len(words) < 4:
                    words.update(some)
                if _SUMMARY.fullmatch(label := row[i].strip()):
                    summaries[label] += 1
                    first.setdefault(label, (place, i))
        for i in picks:
            yield place, row[i].strip()
    for i, (name, *cells) in enumerate(zip(found.names, *(row for _, row in head))):
        if i not in picks and _runs_backwards(name, [cell.strip() for cell in cells]):
            found.doubt(head[0][0], _BACKWARDS)
            break
    for name, words in zip(found.names, labels):  # as melt and stack leave a table
        if words - {"x"} == {"v", "w"} or name == "variable" and len(words) > 1:
            raise ValueError(SIDEWAYS)
    for label, (at, i) in first.items():
        # A label that recurs may be a category, one in a later column a note, and Max a person.
        alone = summaries[label] == 1 and (i == 0 or at == place) and label not in ("Max", "Min")
        advice = "remove the row, or change its label if it is a round"
        if summaries[label] == T > 1:  # a label on every row sets none apart
            continue
        if alone or i == 0 and "total" in label.lower():
            raise ValueError(f"{found.unit} {at}: {quote(label)} marks a summary; {advice}")
        found.doubt(at, f"{quote(label)} may mark a summary, but was read as a round; {advice}")


def _runs_backwards(name: str, cells: list[str]) -> bool:
    """Whether a column holds dates that fall from first to last, and cannot be read as rising."""
    ways: list[list[Any]] = []  # 01/02/2024 may begin with its day or with its month
    if all(re.fullmatch(r"\d{8,20}", cell) for cell in cells):  # 20240102, or a timestamp
        ways = [[int(cell) for cell in cells]] if INDEX.fullmatch(name) else []
    elif DATE.fullmatch(cells[0]) or re.search(r"(?i)[a-z]{3}.*\b\d{4}\b", cells[0]):
        from dateutil.parser import parse  # `import atlib` loads only NumPy

        for dayfirst in (False,) if cells[0][:4].isdigit() else (False, True):
            with suppress(ValueError, ArithmeticError), warnings.catch_warnings(action="ignore"):
                ways.append([parse(cell[:60], dayfirst=dayfirst, ignoretz=True) for cell in cells])
    falls = any(way == sorted(way, reverse=True) for way in ways)
    return falls and not any(way == sorted(way) for way in ways)
