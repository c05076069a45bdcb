"""Numbers with no header: typed lists, and arrays as Python, NumPy, polars and R print them."""

import re
from collections import Counter
from collections.abc import Iterator

from .._numerics.checks import MAX_ROUNDS
from ._cells import BLANK, COMMENT, DECIMAL_COMMA, Cell, lines, with_point
from ._result import Found

_OPENING = re.compile(
    r"\s*+(?:\w+ *(?:=|<-) *|shape: \(.*\nSeries: .*\n)?"
    r"(?:(?:\w+\.)?(?:array|tensor|Series|Rewards|c)(?=\())?(?=[\[(])"
)
_KEYWORD = re.compile(r"(?:dtype=[\w.'\"<>]+|shape=\([\d, ]*\)),?")
_SCALAR = re.compile(r"\b(?:(?:np|numpy)\.(?:float|u?int)\d+|Decimal)\(([^(),]*)\)")
_FRACTION = re.compile(r"\bFraction\((-?\d+), *(\d+)\)")
_SINGLETON = re.compile(r"\[(\s*+[^][\s,;]++\s*+)\]")
# A cell in quotes or a bare one; or, as an empty match, the gap between two separators.
_CELL = r""""[^"]*+"|'[^']*+'|{}(?:[^\s,;/]| ?/ ?)++(?: %)?|^(?= *+[,;])|(?<=[,;])(?=\s*+[,;])"""
_CELL += r"|(?<=[^\s,;]\t)(?=\t++[^\s,;])"
_PLAIN_CELL = re.compile(_CELL.format(""))
_COMMA_CELL = re.compile(_CELL.format(rf"(?<![^\s;]){DECIMAL_COMMA.pattern}(?![^\s,;]|,\S)|"))
_CONTENT = re.compile(r"^ *+[^#\s,;]", re.M)
_BLANK_LINE = re.compile(r"\n(?=[ \t,;]*+(?:\n|\Z))")


def read_list(text: str) -> Found:
    found = Found()
    if "#" in text and (names := re.search(r"(?m)^# *[vw] *\n(?s:.*?)^(# *[vw]) *$", text)):
        line = text.count("\n", 0, names.start(1)) + 1
        raise ValueError(f"line {line}: a second variable begins; put v and w side by side")
    # pandas heads columns that have no name with their numbers.
    advice = "if it is a heading, replace it by x"
    if re.match(r"[ \t]*+0 *\n\s*+\S", text):
        found.doubt(1, f"0 was read as a round, but pandas heads an unnamed column so; {advice}")
    elif top := re.match(r"[ \t]*+(?!1\b)(\d+) *\n\s*+-?\d\.\d", text):
        raise ValueError(f"line 1: {top[1][:20]} is outside [-1, 1]; {advice}, else rescale")
    if re.match(r"0([,;\t])1(?:\1\d+)*\n-?\d\.\d.*\1", text):
        raise ValueError("line 1: these may be pandas' column numbers; replace them by names")
    # A blank line before the first number or after the last hides no round in a plain list.
    start, end = _CONTENT.search(text), len(text.rstrip())
    line, done = 1, 0
    for blank in _BLANK_LINE.finditer(text, start.start() if start else end, end):
        line, done = line + text.count("\n", done, blank.end()), blank.end()
        found.doubt(line, BLANK)
    found.cells = _listed(COMMENT.sub("", text), bracketed=False)
    return found


def read_bracketed(text: str) -> Found | None:
    """What a printed list or array holds, on the lines where it stood; None for other text."""
    text = COMMENT.sub("", text)
    if re.match(r"\s*+\[1\] +[-\dN]", text):  # R starts each line with a position
        return Found(_listed(re.sub(r"(?m)^ *\[\d+\]", "", text), bracketed=True))
    opening = _OPENING.match(text)
    if not opening or not text.rstrip("; \t\n").endswith(("]", ")")):
        return None
    before, text = opening[0].count("\n"), text[opening.end() :].rstrip("; \t\n")
    if "(" in text:
        text = _FRACTION.sub(r"\1/\2", _SCALAR.sub(r"\1", _KEYWORD.sub("", text)))
    for pair in ("()", "[]", "[]"):  # as many as array([[0.1, 0.2]]) has
        inner = text.strip().rstrip(", \n")
        if inner[:1] + inner[-1:] == pair:
            before += text[: text.index(pair[0])].count("\n")
            text = inner[1:-1] if pair == "()" else _SINGLETON.sub(r"\1", inner[1:-1])
    rows = ";" in text and re.search(r"\d\.?(?:,| ) *+[-+.\d]", text)  # a MATLAB matrix
    if nested := re.search(r"[][]|\), *\(", text) or rows:
        line = before + text.count("\n", 0, nested.start()) + 1
        raise ValueError(f"line {line}: the list has several rows or columns; give one flat list")
    return Found(_listed("\n" * before + text, bracketed=True))


def _listed(text: str, bracketed: bool) -> Iterator[Cell]:
    """The cells of a list, in reading order. Brackets settle that commas and lines only part it."""
    if max(text.count(","), text.count(";")) > MAX_ROUNDS:
        raise ValueError(f"more than {MAX_ROUNDS:,} rounds or cells, the limit")
    decimal_commas = ";" in text and "." not in text
    pattern = _PLAIN_CELL if bracketed else _COMMA_CELL
    widths: Counter[int] = Counter()
    crowded = width = 0  # the first line with several cells; the width of the latest line
    for n, line in lines(text):
        if not line.strip("0123456789+-.e") and line:  # a lone number, told quickly
            widths[width := 1] += 1
            yield n, line
            continue
        body = line.rstrip(",; \t")
        if not body and not bracketed or re.fullmatch(r'""(?:[,;\t]"")+|sep=', body):
            continue
        count = 0
        for match in pattern.finditer(line if bracketed else body):
            cell, count = match[0], count + 1
            quoted = len(cell) > 1 and cell[0] == cell[-1] in "\"'"
            cell = cell[1:-1].strip() if quoted else cell
            yield n, with_point(cell) if quoted or decimal_commas else cell
        trailing = len(line[len(body) :].replace(" ", ""))
        if count > 1 and trailing > 1:  # one separator may end a line, but two hold an empty cell
            yield n, ""
        # Empty cells at either end count, or a table with a gap would pass for a list.
        width = count + trailing + line.startswith("\t")
        widths[width] += 1
        crowded = crowded or (n if count > 1 else 0)
    if crowded and not bracketed and _like_a_table(widths, last=width):
        raise ValueError(
            f"line {crowded}: several columns and no header; add a header that names x, or v and "
            "w, or put [ ] around the numbers if they are one sequence"
        )


def _like_a_table(widths: Counter[int], last: int) -> bool:
    """Whether lines of these widths may be a table. A wrapped list is ragged or ends short."""
    width, count = widths.most_common(1)[0]
    odd = widths.total() - count
    even = odd == 0 or odd == 1 and last == width
    return min(width, count) > 1 and (even or width == 2 and odd < count)
