"""Which line of a table is its header."""

import re
from itertools import islice

from ._cells import NUMBER, lines, with_point
from ._columns import INDEX, offer
from ._lines import MAX_ROW, Line, aligned, counts, is_value, split, trim
from ._result import Found

MAY_BE_A_ROUND = "this was read as a header; if it is a round, put a header above it"
_NAME_WITH_DIGITS = re.compile(r"(?!\S*\de[-+]?\d)\d[^a-z]*[a-z].*|[1-9]\d+", re.I)  # 1d, 2024
_COUNT_AND_WORD = re.compile(r"\d+[-_ ]?(?:[a-z]{2}|[a-z][_ ][a-z])", re.I)  # 1st, 30d_return


def find_header(text: str, head: list[Line], column: str | None, found: Found) -> Line:
    """By the first rule that finds one. With no header, an empty line with the number 0."""
    return (
        numbered_header(head)
        or _naming_header(head, column)
        or _header_with_digits(head, found)
        or _header_above_data(head, column)
        or _commented_header(text, head[0], column)
        or Line(0, "")
    )


def numbered_header(head: list[Line]) -> Line | None:
    """The first line, if it is pandas' header for columns that have numbers in place of names."""
    if len(head) < 2:
        return None
    top, below = head[:2]
    mark = top.mark or " "
    names, cells = trim(top.cells), split(below.text, mark)
    if mark == " ":
        printed = top.text.startswith("  ") and not below.text.startswith(" ")
        names = aligned(top.text, [below.text]) if printed else []
    indexes = [name for name in names if not name.isdigit()]
    numbers = names[len(indexes) :]
    if not (indexes and numbers and all(map(str.isdigit, numbers))) or len(cells) < len(names):
        return None
    frame = indexes == [""] and (cells[0] or mark == ",")  # ,0,1
    series = numbers == ["0"] and any(cells[: len(indexes)]) and not any(map(is_value, indexes))
    return top if frame or series and not below.names(None) else None


def _naming_header(head: list[Line], column: str | None) -> Line | None:
    """The line that names the wanted columns, if it comes before the first row of numbers."""
    spaced = None  # a title may have x among its words, so such a line is the second choice
    for above, line, below in zip([None, *head], head, [*head[1:], None]):
        cells = list(filter(None, line.cells))
        if all(map(is_value, cells)) and any(map(NUMBER.fullmatch, cells)):
            break
        if not line.names(column) or above and _crossed_out(line, above):
            continue
        if line.mark != " ":
            return line
        if below and len(split(below.text, " ")) - len(cells) in (0, 1):  # 1: an unnamed index
            spaced = spaced or line
    return spaced


def _crossed_out(line: Line, above: Line) -> bool:
    """Whether an x may stand for a missing value, as in Mon,x below a row of the same shape."""
    first, *rest = line.cells
    alike = line.n == above.n + 1 and len(trim(above.cells)) == len(line.cells)
    return alike and "x" in map(str.casefold, rest) and not INDEX.fullmatch(first)


def _header_with_digits(head: list[Line], found: Found) -> Line | None:
    """The first line that looks like data, if that is only because of a name like 1 day return."""
    start = next((i for i, line in enumerate(head) if _is_data(line)), None)
    if start is None:
        return None
    line, *body = head[start:]
    below = body[0] if body else line
    mark = below.mark or ";"
    names = aligned(line.text, [below.text]) if mark == " " else split(line.text, mark)
    with_digits = [name for name in names if is_value(name)]
    # A spreadsheet pads a title with empty cells, and that makes it no header.
    has_header = start > 0 and len(trim(split(head[start - 1].text, mark))) == len(names)
    if not with_digits or has_header or len(names) != len(below.cells):
        return None
    # No round begins with the name of an index, or with a word above dates or a count.
    firsts = [row.cells[0] for row in body]
    above_index = bool(firsts) and not is_value(names[0]) and counts(firsts, past_one=False)
    heads_index = above_index or (names[0].isalpha() and INDEX.fullmatch(names[0]))
    if heads_index and all(map(_NAME_WITH_DIGITS.fullmatch, with_digits)):
        return line
    above_numbers = any(NUMBER.fullmatch(with_point(cell)) for cell in below.cells)
    if above_numbers and all(map(_COUNT_AND_WORD.match, with_digits)):
        found.doubt(line.n, MAY_BE_A_ROUND)
        return line
    return None


def _header_above_data(head: list[Line], column: str | None) -> Line | None:
    """The line of words just above the first row of data."""
    start = next((i for i, line in enumerate(head) if _is_data(line)), len(head))
    for i, (above, line, below) in enumerate(zip([None, *head], head, head[1:])):
        if i in (start - 1, start) and _has_names_like_values(above, line, below):
            raise offer(line.cells, column, f"line {line.n}: ")
    if not start:
        return None
    header, mark = head[start - 1], head[min(start, len(head) - 1)].mark or ";"
    one_name = mark != " " and re.fullmatch(r"[^\W\d][\w ()]*", header.text.strip())  # as in Arm 1
    if not one_name and any(map(is_value, header.cells)):
        return None
    # Of two like lines of words, the lower may be a row of bad data, which must not be skipped.
    for above in reversed(head[: start - 1]):
        cells = split(above.text, mark)
        alike = len(cells) == len(split(header.text, mark)) and all(cells[1:])
        if not alike or above.n != header.n - 1 or "reward" in header.text.casefold():
            break
        header = above
    return header


def _is_data(line: Line) -> bool:
    """Whether a cell looks like a value. A title may hold a number, as in Run 3."""
    cells = line.cells[:1] if line.mark == " " else line.cells
    return not any(line.cells) or any(map(is_value, cells))


def _has_names_like_values(above: Line | None, line: Line, below: Line) -> bool:
    """Whether it may be a header such as r,l,t, though its l could be a mistyped 1."""
    names, has_number = list(filter(None, line.cells)), re.search(r"(?<![\w.])\.?\d", line.text)
    lookalikes = "".join(name[0] for name in names if is_value(name)).isalpha()  # l, not ? or #N/A
    fits = line.mark == below.mark != "" and len(set(names)) == len(names) <= len(below.cells)
    has_header = above and above.mark == line.mark != " " and len(trim(above.cells)) >= len(names)
    return lookalikes and fits and not (has_number or has_header)


def _commented_header(text: str, first: Line, column: str | None) -> Line | None:
    """numpy.savetxt puts # before its header, and some tables call their index #."""
    n, above = next(islice(lines(text), max(first.n - 2, 0), None))
    for line in (Line(n, above[:MAX_ROW].lstrip("# ")), Line(n, above[:MAX_ROW])):
        fits = n < first.n and line.names(column) and len(line.cells) == len(first.cells)
        # "# values of x" is prose, even above three numbers.
        terse = all(len(name) == 1 or INDEX.fullmatch(name) for name in line.cells)
        prose = not terse and any(" " in part for part in line.text.split(", "))
        if fits and (column is not None or not prose):
            return line
    return None
