"""For tables of any format: which columns are meant, and which rows are no rounds."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ._cells import Cell, quote
from ._dates import run_backwards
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
_PERIOD = re.compile("year|quarter|month|week|period", re.I)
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
    listed = ", ".join(offered if len(offered) <= 10 else [*offered[:10], "..."])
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
    """The picked cells. Once they are all read, the other columns are audited."""
    labels, head = _Labels(columns=min(picks)), []
    for place, row in rows:
        labels.note(place, row)
        if labels.rows <= _HEAD:
            head.append((place, row))
        for i in picks:
            yield place, row[i].strip()
    _doubt_backwards_dates(found, picks, head)
    _refuse_stacked_variables(found.names, labels)
    _question_summaries(found, labels)


class _Labels:
    """The cells to the left of the picked ones. They may show that a row is no round."""

    def __init__(self, columns: int) -> None:
        self.rows = self.last_place = 0
        self.words: list[set[str]] = [set() for _ in range(columns)]  # each column's first few
        self.summaries: Counter[str] = Counter()  # how often each label such as Total comes
        self.first: dict[str, tuple[int, int]] = {}  # and its first row and column

    def note(self, place: int, row: Sequence[str]) -> None:
        self.rows += 1
        self.last_place = place
        for i, words in enumerate(self.words):
            if not row[i].isdigit() and (some := _WORD.findall(row[i])):
                if len(words) < 4:
                    words.update(some)
                if _SUMMARY.fullmatch(label := row[i].strip()):
                    self.summaries[label] += 1
                    self.first.setdefault(label, (place, i))


def _doubt_backwards_dates(found: Found, picks: list[int], head: list[Row]) -> None:
    columns = zip(*(row for _, row in head))
    for i, (name, column) in enumerate(zip(found.names, columns)):
        cells = [cell.strip() for cell in column]
        is_index = bool(INDEX.fullmatch(name) or _PERIOD.fullmatch(name))
        if i not in picks and run_backwards(cells, is_index):
            found.doubt(head[0][0], _BACKWARDS)
            return


def _refuse_stacked_variables(names: Sequence[str], labels: _Labels) -> None:
    """As melt and stack leave a table."""
    for name, words in zip(names, labels.words):
        if words - {"x"} == {"v", "w"} or (name == "variable" and len(words) > 1):
            raise ValueError(SIDEWAYS)


def _question_summaries(found: Found, labels: _Labels) -> None:
    """Refuse a row that is surely a summary, and doubt one that may be."""
    advice = "remove the row, or change its label if it is a round"
    for label, (at, column) in labels.first.items():
        times = labels.summaries[label]
        if times == labels.rows > 1:  # a label on every row sets none apart
            continue
        # A label that recurs may be a category, one in a later column a note, and Max a person.
        in_place = column == 0 or at == labels.last_place
        stands_out = times == 1 and in_place and label not in ("Max", "Min")
        if stands_out or (column == 0 and "total" in label.lower()):
            raise ValueError(f"{found.unit} {at}: {quote(label)} marks a summary; {advice}")
        found.doubt(at, f"{quote(label)} may mark a summary, but was read as a round; {advice}")
