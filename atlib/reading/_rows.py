"""Tables in text: where the header is, what parts the cells, and how the two match."""

import csv
import re
from collections.abc import Iterator
from itertools import islice, pairwise

from ._cells import BLANK, COMMENT, CUT_SHORT, DATE, DECIMAL_COMMA, NUMBER, lines, quote, with_point
from ._columns import INDEX, SIDEWAYS, Row, choose, named, take
from ._result import Found

_MAX_ROW = 100_000  # characters
_HEAD = 100  # rows that settle the layout
_COMMENTED = "a row that begins with # was left out; if it is a round, remove the #"

# Blank rows, Excel's sep= line and comments in quotes; but "" is pandas' lone empty cell.
_SKIP = re.compile(r'(?!\s*+""\s*+$)(?:"#[ =-][^"]*")?(?:[\s,;]|"")*+|sep=.')
# What may be a number, mistyped or missing, is never passed over as a name.
_VALUE = re.compile(
    r"[^a-z\s]*\d.*|\S*[.,]\d\S*|[-+.?]+\w?|#\S+|[-+]?(?:[ol]\d*|e-?\d+|inf(?:inity)?|nan?|<na>"
    r"|n[/.]a\.?|null|none|missing|true|false|zero|one|half)",
    re.I,
)
_SERIES_FOOTER = re.compile(
    r"^(?:Freq: \S+ )?(?:Name: (.*?), )?(?:Length: \d+, )?dtype: (\S+)\s*\Z", re.M
)
_FRAME_FOOTER = re.compile(r"\n\n\[\d+ rows x \d+ columns\]\s*\Z")
# A printout names its index on a line of its own, left of the other names and padded to their end.
_INDEX_NAME = re.compile(r"(( ++)\S.*)\n((?: *+[^\W\d]\S*+)++)( ++)$", re.M)

Line = tuple[int, str]


def read_series(text: str, column: str | None) -> Found | None:
    """A printed pandas Series. Whatever its index is like, each line ends with its value."""
    if not (footer := _SERIES_FOOTER.search(text, max(0, len(text) - 200))):
        return None
    text = re.sub(r"(?m)(?:^| )# .*", "", text[: footer.start()])
    found, name = Found(), footer[1] or ""
    rows = [(n, line.rstrip().expandtabs()) for n, line in lines(text) if line.strip()]
    # Above the values may stand titles, and the name of the index.
    while rows and not _is_value((top := rows[0][1].split())[-1]):
        if len(top) > 1 and not re.match("(?i)u?int|float", footer[2]):
            break
        name = column if column in top else name
        del rows[0]
    if len({len(line) for _, line in rows[:2]}) > 1:
        found.doubt(rows[0][0], "this was read as a round; if it is a title, put # before it")
    picks = [1] if column is None else choose(["", name], column)
    return take(found, ["", name], picks, ((n, line.rpartition(" ")[::2]) for n, line in rows))


def read_table(text: str, column: str | None) -> Found | None:
    """A table, or None if the text has neither a header nor an index."""
    footer = _FRAME_FOOTER.search(text, max(0, len(text) - 200))
    text = text[: footer.start()] if footer else text
    top = _INDEX_NAME.match(text)
    if top and len(top[3]) <= len(top[2]) and len(top[3] + top[4]) == len(top[1]):
        text = f"{top[1]}\n#{text[top.end() :]}"
    content = ((n, line[:_MAX_ROW]) for n, line in lines(text) if _matters(line))
    head = [(n, COMMENT.sub("", line)) for n, line in islice(content, _HEAD)]
    if not head:
        return None
    found, numbered = Found(), _numbered(head)
    at, header = (
        numbered or _header(head, column) or _commented_header(text, head[0], column) or (0, "")
    )
    body = [line for n, line in head if n > at]
    if not body:
        raise ValueError(f"line {at}: no numbers at or below {quote(header.strip())}")
    for n, line in head:
        if n > at and {"..."} <= set(line.split()) <= {"..", "..."}:
            raise ValueError(f"line {n}: {CUT_SHORT}")
    mark = _delimiter(header)
    if not (mark and (mark in body[0].strip(" ") or mark != " " and _names(header, column))):
        mark = _delimiter(body[0]) or ";"
    names, sample = _split(header, mark), [_split(line, mark) or [""] for line in body]
    firsts, width = [row[0] for row in sample], max(len(_trim(row)) for row in sample)
    indexed = _counts(firsts, past_one=True)
    aligned = mark == " " and _aligned(header, body)
    unclear = f"line {at}: the header fits the cells in more than one way; save the table as CSV"

    if not header:
        if column is not None or not indexed or width != 2:
            return None
        names = ["", ""]
    elif aligned:
        names = aligned
    elif len(names) == 1 and not indexed and DECIMAL_COMMA.fullmatch(body[0].strip()):
        mark = ";"  # a lone column, so the comma is no delimiter
    elif width == len(names) + 1 and (indexed or _counts(firsts, past_one=False)):
        commas = all(re.fullmatch(r"[^.,]*,-?(?:0,\d+|[01])", line) for line in body)
        if commas and len(names) > 1 and INDEX.fullmatch(names[0]):
            raise ValueError(f"{unclear}, with decimal points and a name for each column")
        names.insert(0, "")  # R's write.table gives the index no name
    names = _trim(names) if header else names
    if set(firsts) <= {"x", "v", "w"} and not named(names, None) and len(names) > 2:
        raise ValueError(SIDEWAYS)
    labels = int(indexed or not any(map(_is_value, firsts)))
    if numbered and names[-1] == "0":
        labels = len(names)  # an unnamed Series, after any number of index columns
        if not (INDEX.fullmatch(names[0]) or _is_value(firsts[0])):
            found.doubt(at, "this was read as a header; if it is a round, put a header above it")
    picks = choose(names, column, labels, f"line {at}: ") if header else [1]
    if mark == " " and header and not aligned and _may_hold_spaces(header, body, picks):
        raise ValueError(unclear)
    found.header = at
    take(found, names, picks, _rows(text, mark, names, found))
    # A heading that may be just a title does not settle what 0,1 means, but a 0,5 below it does.
    sure = len(names) > 1 or _names(header, column) or re.search(r",[2-9]|,\d\d", " ".join(body))
    if sure and not any("." in row[i] for row in sample for i in picks if i < len(row)):
        found.cells = ((n, with_point(cell)) for n, cell in found.cells)
    return found


def _ends(line: str, part: str = r"\S+") -> list[int]:
    return [match.end() for match in re.finditer(part, line)]


def _aligned(header: str, body: list[str]) -> list[str] | None:
    """The names in a printout, where each ends above the end of its cells and may hold spaces."""
    ends = [_ends(line) for line in body]
    edges = [max(column) for column in zip(*ends)]
    if len(set(map(len, ends))) > 1 or len(edges) < 2 or len(header.rstrip()) != edges[-1]:
        return None
    names = [header[a:b] for a, b in pairwise([0, *edges])]
    for name, column in islice(zip(names, zip(*ends)), 1, None):  # the index is flush left
        if not name.isspace() and (name[0] != " " or name[-1] == " " or len(set(column)) > 1):
            return None
    return [name.strip() for name in names]


def _may_hold_spaces(header: str, body: list[str], picks: list[int]) -> bool:
    """Whether, as a printout that lost its indent, this has other cells below the picked names."""
    header = header.strip().rjust(len(body[0]))
    words, names, cells = _ends(header), _ends(header, r"\S+(?: \S+)*"), _ends(body[0])
    printed = 1 < len(names) < len(words) and set(names) <= set(cells)
    words = [0] * (len(cells) - len(words)) + words  # an index has no name
    moved = any(words[i : i + 1] != cells[i : i + 1] for i in picks)
    return printed and moved and len(set(map(len, body))) == 1


def _numbered(head: list[Line]) -> Line | None:
    """The first line, if it is pandas' header for columns that have numbers in place of names."""
    if len(head) < 2:
        return None
    (_, top), (_, below) = head[:2]
    mark = _delimiter(top) or " "
    names, cells = _trim(_split(top, mark)), _split(below, mark)
    if mark == " ":
        names = _aligned(top, [below]) or [] if top.startswith("  ") and below[0] != " " else []
    words = [name for name in names if not name.isdigit()]
    numbers = names[len(words) :]
    if not (words and numbers and all(map(str.isdigit, numbers))) or len(cells) < len(names):
        return None
    unnamed = words == [""] and (cells[0] or mark == ",")
    series = numbers == ["0"] and any(cells[: len(words)]) and not any(map(_is_value, words))
    return head[0] if unnamed or series and not _names(below, None) else None


def _matters(line: str) -> bool:
    evident = line[-1:].isdigit() and "#" not in line  # most lines, told quickly
    return evident or not (_SKIP.fullmatch(line) or COMMENT.match(line.lstrip()))


def _delimiter(line: str) -> str:
    """The likeliest one, leaving aside what is in quotes and the spaces of 1 / 3 and 5 %."""
    bare = re.sub(r'"[^"]*"| / | %', "q", line).strip()
    return next((mark for mark in "\t;,| " if mark in bare), "\t" * line.startswith("\t"))


def _split(line: str, mark: str = "") -> list[str]:
    mark = mark or _delimiter(line) or ";"
    line = " ".join(line.split()) if mark == " " else line
    return [c.strip() for c in next(csv.reader([line], delimiter=mark, skipinitialspace=True))]


def _trim(cells: list[str]) -> list[str]:
    """Without the empty cells that spreadsheets add on the right."""
    return cells[: max((i + 1 for i, cell in enumerate(cells) if cell), default=1)]


def _is_value(cell: str) -> bool:
    return bool(_VALUE.fullmatch(cell[:40]))


def _names(line: str, column: str | None) -> bool:
    """Whether the line names the wanted columns."""
    return named([*_split(line), line.strip()], column)


def _header(head: list[Line], column: str | None) -> Line | None:
    """The line that names the wanted columns, or else the line of words just above the data."""
    spaced = None  # a title may have x among its words, so such a line is the second choice
    for k, (n, line) in enumerate(head):
        cells = list(filter(None, _split(line)))
        if all(map(_is_value, cells)) and any(map(NUMBER.fullmatch, cells)):
            break
        if not _names(line, column) or k and _crossed_out(head[k], head[k - 1]):
            continue
        if _delimiter(line) != " ":
            return n, line
        if any(len(_split(below, " ")) - len(cells) in (0, 1) for _, below in head[k + 1 : k + 2]):
            spaced = spaced or (n, line)
    if spaced:
        return spaced

    i = next((i for i, (_, line) in enumerate(head) if _is_data(line)), len(head)) - 1
    if i < 0:
        return None
    mark = _delimiter(head[min(i + 1, len(head) - 1)][1]) or ";"
    one_name = mark != " " and re.fullmatch(r"[^\W\d][\w ()]*", head[i][1].strip())  # as in Arm 1
    if not one_name and any(map(_is_value, _split(head[i][1]))):
        return None
    # Of two like lines of words, the lower may be a row of bad data, which must not be skipped.
    while i and head[i - 1][0] == head[i][0] - 1 and "reward" not in head[i][1].casefold():
        upper = _split(head[i - 1][1], mark)
        if len(upper) != len(_split(head[i][1], mark)) or not all(upper[1:]):
            break
        i -= 1
    return head[i]


def _crossed_out(line: Line, above: Line) -> bool:
    """Whether an x may stand for a missing value, as in Mon,x below a row of the same shape."""
    first, *rest = _split(line[1])
    alike = line[0] == above[0] + 1 and len(_trim(_split(above[1]))) == len(rest) + 1
    return alike and "x" in map(str.casefold, rest) and not INDEX.fullmatch(first)


def _is_data(line: str) -> bool:
    """Whether a cell looks like a value. A title may hold a number, as in Run 3."""
    cells = _split(line)
    return not any(cells) or any(map(_is_value, cells[:1] if _delimiter(line) == " " else cells))


def _commented_header(text: str, first: Line, column: str | None) -> Line | None:
    """numpy.savetxt puts # before its header, and some tables call their index #."""
    n, line = next(islice(lines(text), max(first[0] - 2, 0), None))
    for header in (line[:_MAX_ROW].lstrip("# "), line[:_MAX_ROW]):
        names = _split(header)
        if n < first[0] and _names(header, column) and len(names) == len(_split(first[1])):
            # "# values of x" is prose, even above three numbers.
            terse = all(len(name) == 1 or INDEX.fullmatch(name) for name in names)
            if terse or column is not None or not any(" " in part for part in header.split(", ")):
                return n, header
    return None


def _counts(cells: list[str], past_one: bool) -> bool:
    """Whether cells are dates or count the rows. Until it passes 1, a count could be rewards."""
    if all(map(DATE.fullmatch, cells)):
        return True
    return len(cells) > 1 and any(
        cells == [str(start + i) for i in range(len(cells))]
        for start in (0, 1)
        if start + len(cells) > 2 or not past_one
    )


def _rows(text: str, mark: str, names: list[str], found: Found) -> Iterator[Row]:
    """The rows below the header, each with a cell for every name."""
    width, start = len(names), 0  # the line where a row begins: a quoted cell may run over several

    def feed() -> Iterator[str]:
        nonlocal start
        begun, waiting = False, 0  # an empty line that matters only between rounds
        for n, line in islice(lines(text), found.header, None):
            if not (start or _matters(line)):
                if "#" in line:
                    if width > 1 and len(cells := _split(line, mark)) == width and all(cells):
                        found.doubt(n, _COMMENTED)
                elif (width == 1 or mark in line.strip(" ")) and (begun or found.header):
                    found.doubt(n, BLANK)  # just how a round of missing values is written
                elif begun:
                    waiting = waiting or n
                continue
            if waiting:
                found.doubt(waiting, BLANK)
            begun, waiting = True, 0
            start = start or n
            if len(line) > _MAX_ROW:
                raise ValueError(f"line {n}: a row of more than {_MAX_ROW:,} characters, the limit")
            if "#" in line and len(_split(bare := COMMENT.sub("", line), mark)) >= width:
                line = bare if bare.count('"') % 2 == 0 else line
            if '" ' in line and mark != " ":
                line = re.sub(rf'" +(?=[{mark}]|$)', '"', line)
            yield (" ".join(line.split()) if mark == " " else line) + "\n"

    try:
        for row in csv.reader(feed(), delimiter=mark, skipinitialspace=True, strict=True):
            if len(row) != width and (len(row) < width or any(map(str.strip, row[width:]))):
                shown = quote(mark.join(row))
                raise ValueError(f"line {start}: {shown} has {len(row)} cell(s), not {width}")
            if row == names:
                raise ValueError(
                    f"line {start}: the header comes again; keep one table, one header"
                )
            yield start, row
            start = 0
    except csv.Error as error:
        raise ValueError(f"line {start}: not valid CSV: {error}") from None
