"""Octave's variables, as `save` writes them or the prompt echoes them. Each is a column."""

import math
import re

from ._cells import COMMENT, Cell, lines, quote
from ._columns import choose
from ._result import Found

_SAVED = re.compile(r"^# name: (\w+)\n(?=# type: )", re.M)
_ECHOED = re.compile(r"^(\w+) =(?= *$| \S+ *$)|\A(?=\s*+Columns? 1\b)", re.M)
_ECHO = re.compile(
    r"^\w+ = *\n\s*+(?:[-+.\d][^\s,;]* *)++\*?$|^ *Column(?: 1:|s 1 \w+ \d+:?)$", re.M
)
_PLAIN_TYPE = re.compile(r"(?:global )?(?:(?:float |bool |u?int\d+ )?(?:scalar|matrix)|bool|cell)")
_SHAPE = re.compile(r"# rows: (\d+)\n# columns: (\d+)$|# ndims: \d+\n([ \d]+)$", re.M)
_COLUMNS = re.compile(r" *Columns? \d+(?: \w+ \d+)?:? *")


def read_octave(text: str, column: str | None) -> Found | None:
    if "# type: " in text[:2000]:  # an editor may have padded the lines
        text = "\n".join(line.strip() for _, line in lines(text))
    saved = _SAVED.search(text, 0, 2000)
    if not (saved or _ECHO.search(text[:2000])):
        return None
    heads = list((_SAVED if saved else _ECHOED).finditer(text))
    if not heads or re.search(r"(?m)^ *[-+.]?\d", text[: heads[0].start()]):
        return None  # numbers that belong to no variable
    names = [head[1] or "" for head in heads]
    picks = choose(names, column) if names != [""] else [0]
    ends = [*(head.start() for head in heads[1:]), len(text)]
    vectors = []
    for i in picks:
        above, body = text.count("\n", 0, heads[i].end()), text[heads[i].end() : ends[i]]
        try:
            cells = _saved(body) if saved else _echoed(COMMENT.sub("", body))
        except ValueError as error:
            raise ValueError(f"line {above + (not saved)}: {quote(names[i])} {error}") from None
        vectors.append([(above + n, cell) for n, cell in cells])
    columns = tuple(names[i] for i in picks)
    if len(set(map(len, vectors))) > 1:
        raise ValueError(f"the variables {', '.join(columns)} differ in length")
    return Found((cell for row in zip(*vectors) for cell in row), columns, tuple(names))


def _saved(body: str) -> list[Cell]:
    for kind in re.findall(r"(?m)^# type: (.*)", body):
        if not _PLAIN_TYPE.fullmatch(kind):
            raise ValueError(f"is saved as a {quote(kind)}; save x = full(x(:)) instead")
    shape = _SHAPE.search(body)
    sides = [int(side) for side in " ".join(shape.groups("")).split()] if shape else []
    body = re.sub(r"(?m)(^# ndims: \d+\n).*", r"\1", body)  # that line holds the shape
    cells = [(n, cell) for n, line in lines(body) if line[:1] != "#" for cell in line.split()]
    if sum(side > 1 for side in sides) > 1 or len(cells) != math.prod(sides):
        raise ValueError("is not one whole row or column; save x, or v and w, each as a vector")
    return cells


def _echoed(body: str) -> list[Cell]:
    rows = [(n, line) for n, line in lines(body) if line.strip() and not line.startswith(">>")]
    blocks = sum(bool(_COLUMNS.fullmatch(line)) for _, line in rows)
    rows = [(n, line) for n, line in rows if not _COLUMNS.fullmatch(line)]
    cells = [(n, cell) for n, line in rows for cell in line.split()]
    if "*" in body:
        raise ValueError("is shown with a common factor; paste what mat2str(x, 17) gives")
    one_row, one_column = len(rows) == (blocks or 1), not blocks and len(cells) == len(rows)
    if not (one_row or one_column):
        raise ValueError("is not one row or column; show x, or v and w, each as a vector")
    return cells
