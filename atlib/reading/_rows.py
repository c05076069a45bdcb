"""Tables in text: which line is the header, what parts the cells, and how the two match."""

import csv
import re
from collections.abc import Iterator
from itertools import islice, pairwise

from ._cells import BLANK, COMMENT, CUT_SHORT, DATE, DECIMAL_COMMA, NUMBER, lines, quote, with_point
from ._columns import INDEX, SIDEWAYS, Row, choose, named, offer, take
from ._result import Found

_MAX_ROW = 100_000  # characters
_HEAD = 100  # rows that settle the layout
_TOO_LONG = f"a row of more than {_MAX_ROW:,} characters, the limit"
_COMMENTED = "a row that begins with # was left out; if it is a round, remove the #"
_HEADER_AGAIN = "the header comes again; keep one table, one header"
_MAY_BE_A_ROUND = "this was read as a header; if it is a round, put a header above it"
_UNCLEAR = "the header fits the cells in more than one way; save the table as CSV"

# Blank rows, Excel's sep= line and comments in quotes; but "" is pandas' lone empty cell.
_SKIP = re.compile(r'(?!\s*+""\s*+$)(?:"#[ =-][^"]*")?(?:[\s,;]|"")*+|sep=.')
# What may be a number, mistyped or missing, is never passed over as a name.
_VALUE = re.compile(
    r"[^a-z\s]*\d.*|\S*[.,]\d\S*|[-+.?]+\w?|#\S+|[-+]?(?:[ol]\d*|e-?\d+"  # 5x, O.5, ?, #N/A, l, e3
    r"|inf(?:inity)?|nan?|<na>|n[/.]a\.?|null|none|missing|true|false|zero|one|half)",
    re.I,
)
_NAME_WITH_DIGITS = re.compile(r"(?!\S*\de[-+]?\d)\d[^a-z]*[a-z].*|[1-9]\d+", re.I)  # 1d, 2024
_COUNT_AND_WORD = re.compile(r"\d+[-_ ]?(?:[a-z]{2}|[a-z][_ ][a-z])", re.I)  # 1st, 30d_return
_SERIES_FOOTER = re.compile(
    r"^(?:Freq: \S+ )?(?:Name: (.*?), )?(?:Length: \d+, )?dtype: (\S+)\s*\Z", re.M
)
_FRAME_FOOTER = re.compile(r"\n\n\[\d+ rows x \d+ columns\]\s*\Z")
# A printout names its index on a line of its own, left of the other names and padded to their end.
_INDEX_NAME = re.compile(r"(( ++)\S.*)\n(((?: *+[^\W\d]\S*+)++) ++)$", re.M)


class _Line:
    """A line near the top, with the delimiter and the cells that it seems to have by itself."""

    def __init__(self, n: int, text: str) -> None:
        self.n, self.text, self.mark, self.cells = n, text, _delimiter(text), _split(text)

    def names(self, column: str | None) -> bool:
        """Whether it names the wanted columns."""
        return named([*self.cells, self.text.strip()], column)


def read_series(text: str, column: str | None) -> Found | None:
    """A printed pandas Series. Whatever its index is like, each line ends with its value."""
    if not (footer := _SERIES_FOOTER.search(text, max(0, len(text) - 200))):
        return None
    text = re.sub(r"(?m)(?:^| )# .*", "", text[: footer.start()])
    found, name, numeric = Found(), footer[1] or "", re.match("(?i)u?int|float", footer[2])
    rows = [(n, line.rstrip().expandtabs()) for n, line in lines(text) if line.strip()]
    # Above the values may stand the name of the index, and above numbers a title too.
    while rows and not _is_value((top := rows[0][1].split())[-1]) and (numeric or len(top) == 1):
        name = column if column in top else name
        del rows[0]
    if len({len(line) for _, line in rows[:2]}) > 1:  # pandas pads its rows to one length
        found.doubt(rows[0][0], "this was read as a round; if it is a title, put # before it")
    picks = [1] if column is None else choose(["", name], column)
    return take(found, ["", name], picks, ((n, line.rpartition(" ")[::2]) for n, line in rows))


def read_table(text: str, column: str | None) -> Found | None:
    """A table, or None if the text has neither a header nor an index."""
    text = _bare_frame(text)
    content = ((n, line[:_MAX_ROW]) for n, line in lines(text) if _matters(line))
    head = [_Line(n, COMMENT.sub("", line)) for n, line in islice(content, _HEAD)]
    if not head:
        return None
    found, numbered = Found(), _numbered_header(head)
    header = (
        numbered
        or _naming_header(head, column)
        or _header_with_digits(head, found)
        or _header_above_data(head, column)
        or _commented_header(text, head[0], column)
        or _Line(0, "")
    )
    found.header = header.n
    layout = _Layout(header, [line for line in head if line.n > header.n], column)
    if header.n:
        names = layout.names()
        picks = layout.picks(names, found, series=bool(numbered) and names[-1] == "0")
    elif layout.indexed and layout.width == 2:
        names, picks = ["", ""], [1]
    else:
        return None
    take(found, names, picks, _rows(text, layout.mark, names, found))
    if layout.has_decimal_commas(names, picks):
        found.cells = ((n, with_point(cell)) for n, cell in found.cells)
    return found


def _bare_frame(text: str) -> str:
    """A printed DataFrame without its size at the foot, and with its index's name as a comment."""
    if footer := _FRAME_FOOTER.search(text, max(0, len(text) - 200)):
        text = text[: footer.start()]
    if top := _INDEX_NAME.match(text):
        header, indent, padded, name = top.groups()
        if len(name) <= len(indent) and len(padded) == len(header):
            return f"{header}\n#{text[top.end() :]}"
    return text


def _numbered_header(head: list[_Line]) -> _Line | None:
    """The first line, if it is pandas' header for columns that have numbers in place of names."""
    if len(head) < 2:
        return None
    top, below = head[:2]
    mark = top.mark or " "
    names, cells = _trim(top.cells), _split(below.text, mark)
    if mark == " ":
        printed = top.text.startswith("  ") and not below.text.startswith(" ")
        names = _aligned(top.text, [below.text]) if printed else []
    indexes = [name for name in names if not name.isdigit()]
    numbers = names[len(indexes) :]
    if not (indexes and numbers and all(map(str.isdigit, numbers))) or len(cells) < len(names):
        return None
    frame = indexes == [""] and (cells[0] or mark == ",")  # ,0,1
    series = numbers == ["0"] and any(cells[: len(indexes)]) and not any(map(_is_value, indexes))
    return top if frame or series and not below.names(None) else None


def _naming_header(head: list[_Line], column: str | None) -> _Line | None:
    """The line that names the wanted columns, if it comes before the first row of numbers."""
    spaced = None  # a title may have x among its words, so such a line is the second choice
    for above, line, below in zip([None, *head], head, [*head[1:], None]):
        cells = list(filter(None, line.cells))
        if all(map(_is_value, cells)) and any(map(NUMBER.fullmatch, cells)):
            break
        if not line.names(column) or above and _crossed_out(line, above):
            continue
        if line.mark != " ":
            return line
        if below and len(_split(below.text, " ")) - len(cells) in (0, 1):  # 1: an unnamed index
            spaced = spaced or line
    return spaced


def _crossed_out(line: _Line, above: _Line) -> bool:
    """Whether an x may stand for a missing value, as in Mon,x below a row of the same shape."""
    first, *rest = line.cells
    alike = line.n == above.n + 1 and len(_trim(above.cells)) == len(line.cells)
    return alike and "x" in map(str.casefold, rest) and not INDEX.fullmatch(first)


def _header_with_digits(head: list[_Line], found: Found) -> _Line | None:
    """The first line that looks like data, if that is only because of a name like 1 day return."""
    start = next((i for i, line in enumerate(head) if _is_data(line)), None)
    if start is None:
        return None
    line, *body = head[start:]
    below = body[0] if body else line
    mark = below.mark or ";"
    names = _aligned(line.text, [below.text]) if mark == " " else _split(line.text, mark)
    with_digits = [name for name in names if _is_value(name)]
    has_header = start > 0 and len(_split(head[start - 1].text, mark)) == len(names)
    if not with_digits or has_header or len(names) != len(below.cells):
        return None
    # No round begins with the name of an index, or with a word above dates or a count.
    firsts = [row.cells[0] for row in body]
    above_index = bool(firsts) and not _is_value(names[0]) and _counts(firsts, past_one=False)
    heads_index = above_index or (names[0].isalpha() and INDEX.fullmatch(names[0]))
    if heads_index and all(map(_NAME_WITH_DIGITS.fullmatch, with_digits)):
        return line
    above_numbers = any(NUMBER.fullmatch(with_point(cell)) for cell in below.cells)
    if above_numbers and all(map(_COUNT_AND_WORD.match, with_digits)):
        found.doubt(line.n, _MAY_BE_A_ROUND)
        return line
    return None


def _header_above_data(head: list[_Line], column: str | None) -> _Line | None:
    """The line of words just above the first row of data."""
    start = next((i for i, line in enumerate(head) if _is_data(line)), len(head))
    for i, (above, line, below) in enumerate(zip([None, *head], head, head[1:])):
        if i in (start - 1, start) and _has_names_like_values(above, line, below):
            raise offer(line.cells, column, f"line {line.n}: ")
    if not start:
        return None
    header, mark = head[start - 1], head[min(start, len(head) - 1)].mark or ";"
    one_name = mark != " " and re.fullmatch(r"[^\W\d][\w ()]*", header.text.strip())  # as in Arm 1
    if not one_name and any(map(_is_value, header.cells)):
        return None
    # Of two like lines of words, the lower may be a row of bad data, which must not be skipped.
    for above in reversed(head[: start - 1]):
        cells = _split(above.text, mark)
        alike = len(cells) == len(_split(header.text, mark)) and all(cells[1:])
        if not alike or above.n != header.n - 1 or "reward" in header.text.casefold():
            break
        header = above
    return header


def _is_data(line: _Line) -> bool:
    """Whether a cell looks like a value. A title may hold a number, as in Run 3."""
    cells = line.cells[:1] if line.mark == " " else line.cells
    return not any(line.cells) or any(map(_is_value, cells))


def _has_names_like_values(above: _Line | None, line: _Line, below: _Line) -> bool:
    """Whether it may be a header such as r,l,t, though its l could be a mistyped 1."""
    names, has_number = list(filter(None, line.cells)), re.search(r"(?<![\w.])\.?\d", line.text)
    lookalikes = "".join(name[0] for name in names if _is_value(name)).isalpha()  # l, not ? or #N/A
    fits = line.mark == below.mark != "" and len(set(names)) == len(names) <= len(below.cells)
    has_header = above and above.mark == line.mark != " " and len(_trim(above.cells)) >= len(names)
    return lookalikes and fits and not (has_number or has_header)


def _commented_header(text: str, first: _Line, column: str | None) -> _Line | None:
    """numpy.savetxt puts # before its header, and some tables call their index #."""
    n, above = next(islice(lines(text), max(first.n - 2, 0), None))
    for line in (_Line(n, above[:_MAX_ROW].lstrip("# ")), _Line(n, above[:_MAX_ROW])):
        fits = n < first.n and line.names(column) and len(line.cells) == len(first.cells)
        # "# values of x" is prose, even above three numbers.
        terse = all(len(name) == 1 or INDEX.fullmatch(name) for name in line.cells)
        prose = not terse and any(" " in part for part in line.text.split(", "))
        if fits and (column is not None or not prose):
            return line
    return None


class _Layout:
    """How a header matches the first rows below it."""

    def __init__(self, header: _Line, body: list[_Line], column: str | None) -> None:
        self.header, self.column, self.at = header, column, f"line {header.n}: "
        if not body:
            raise ValueError(f"{self.at}no numbers at or below {quote(header.text.strip())}")
        if cut := [line.n for line in body if {"..."} <= set(line.text.split()) <= {"..", "..."}]:
            raise ValueError(f"line {cut[0]}: {CUT_SHORT}")
        self.body = [line.text for line in body]
        # The header's delimiter counts if the data has it too, or if it parts the wanted names.
        shared = header.mark in self.body[0].strip(" ")
        if header.mark in ("\t", ";", ",") and not shared:  # the first row may be the odd one
            shared = _most([line.mark == header.mark for line in body])
        trusted = shared or header.mark != " " and header.names(column)
        self.mark = header.mark if header.mark and trusted else body[0].mark or ";"
        self.rows = [_split(line, self.mark) or [""] for line in self.body]
        self.firsts = [row[0] for row in self.rows]
        self.width = max(len(_trim(row)) for row in self.rows)
        self.indexed = _counts(self.firsts, past_one=True)
        self.printed = _aligned(header.text, self.body) if self.mark == " " else []

    def names(self) -> list[str]:
        """A name for each column. This also settles `mark`."""
        names = _split(self.header.text, self.mark)
        if self.printed:
            names = self.printed
        elif len(names) == 1 and not self.indexed and DECIMAL_COMMA.fullmatch(self.body[0].strip()):
            self.mark = ";"  # a lone column, so the comma in 0,5 is no delimiter
        elif self._has_unnamed_index(names):
            # R's write.table gives the index no name. But 1,0,5 below t,x may be t = 1, x = 0.5.
            commas = all(re.fullmatch(r"[^.,]*,-?(?:0,\d+|[01])", line) for line in self.body)
            if commas and len(names) > 1 and INDEX.fullmatch(names[0]):
                advice = "with decimal points and a name for each column"
                raise ValueError(f"{self.at}{_UNCLEAR}, {advice}")
            names.insert(0, "")
        return _trim(names)

    def _has_unnamed_index(self, names: list[str]) -> bool:
        """Whether the rows have a cell more than the header. A few that do are mistakes."""
        if self.width != len(names) + 1 or not _counts(self.firsts, past_one=False):
            return False
        longer = [len(row) > len(names) for row in self.rows]
        if self.mark == "," and INDEX.fullmatch(names[0]):  # decimal commas may be most of them
            return all(longer)
        return _most(longer)

    def picks(self, names: list[str], found: Found, series: bool) -> list[int]:
        """The columns to read. In an unnamed Series, all but the last are indexes."""
        if set(self.firsts) <= {"x", "v", "w"} and not named(names, None) and len(names) > 2:
            raise ValueError(SIDEWAYS)  # as .T leaves a table
        if series and not (INDEX.fullmatch(names[0]) or _is_value(self.firsts[0])):
            found.doubt(self.header.n, _MAY_BE_A_ROUND)
        labelled = self.indexed or not any(map(_is_value, self.firsts))
        picks = choose(names, self.column, len(names) if series else labelled, self.at)
        if self.mark == " " and not self.printed and self._lost_its_indent(picks):
            raise ValueError(self.at + _UNCLEAR)
        return picks

    def has_decimal_commas(self, names: list[str], picks: list[int]) -> bool:
        """Whether 0,1 is 0.1. A heading that may be a title does not settle it, but 0,5 does."""
        sure = len(names) > 1 or self.header.names(self.column)
        points = any("." in row[i] for row in self.rows for i in picks if i < len(row))
        return not points and (sure or bool(re.search(r",[2-9]|,\d\d", " ".join(self.body))))

    def _lost_its_indent(self, picks: list[int]) -> bool:
        """Whether restoring a printout's indent would put other cells below the picked names."""
        header = self.header.text.strip().rjust(len(self.body[0]))
        words, names, cells = _ends(header), _ends(header, r"\S+(?: \S+)*"), _ends(self.body[0])
        printed = 1 < len(names) < len(words) and set(names) <= set(cells)
        words = [0] * (len(cells) - len(words)) + words  # an index has no name
        moved = any(words[i : i + 1] != cells[i : i + 1] for i in picks)
        return printed and moved and len(set(map(len, self.body))) == 1


def _most(votes: list[bool]) -> bool:
    return 2 * sum(votes) > len(votes)


def _ends(line: str, part: str = r"\S+") -> list[int]:
    return [match.end() for match in re.finditer(part, line)]


def _aligned(header: str, body: list[str]) -> list[str]:
    """The names in a printout, where each ends above the end of its cells and may hold spaces."""
    ends = [_ends(line) for line in body]
    edges = [max(column) for column in zip(*ends)]
    if len(set(map(len, ends))) > 1 or len(edges) < 2 or len(header.rstrip()) != edges[-1]:
        return []
    names = [header[a:b] for a, b in pairwise([0, *edges])]
    for name, column in islice(zip(names, zip(*ends)), 1, None):  # the index is flush left
        flush_right = name[0] == " " != name[-1] and len(set(column)) == 1
        if not (flush_right or name.isspace()):
            return []
    return [name.strip() for name in names]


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


def _counts(cells: list[str], past_one: bool) -> bool:
    """Whether cells are dates or count the rows. Until it passes 1, a count could be rewards."""
    long_enough = len(cells) > 1 and not (past_one and cells == ["0", "1"])
    counts = ([str(start + i) for i in range(len(cells))] for start in (0, 1))
    return all(map(DATE.fullmatch, cells)) or long_enough and cells in counts


def _rows(text: str, mark: str, names: list[str], found: Found) -> Iterator[Row]:
    """The rows below the header, each with a cell for every name."""
    width, start = len(names), 0  # the line where a row begins: a quoted cell may run over several

    def feed() -> Iterator[str]:
        nonlocal start
        begun, gap = False, 0  # an empty line is doubted only if it turns out to part two rounds
        for n, line in islice(lines(text), found.header, None):
            if start or _matters(line):
                if gap:
                    found.doubt(gap, BLANK)
                begun, gap, start = True, 0, start or n
                if len(line) > _MAX_ROW:
                    raise ValueError(f"line {n}: {_TOO_LONG}")
                if "#" in line and len(_split(bare := COMMENT.sub("", line), mark)) >= width:
                    line = line if bare.count('"') % 2 else bare  # a # in quotes is no comment
                if '" ' in line and mark != " ":  # csv allows no space after a closing quote
                    line = re.sub(rf'" +(?=[{mark}]|$)', '"', line)
                yield (" ".join(line.split()) if mark == " " else line) + "\n"
            elif "#" in line:
                if width > 1 and len(cells := _split(line, mark)) == width and all(cells):
                    found.doubt(n, _COMMENTED)
            elif (width == 1 or mark in line.strip(" ")) and (begun or found.header):
                found.doubt(n, BLANK)  # just how a round of missing values is written
            elif begun:
                gap = gap or n

    try:
        for row in csv.reader(feed(), delimiter=mark, skipinitialspace=True, strict=True):
            if len(row) != width and (len(row) < width or any(map(str.strip, row[width:]))):
                shown = quote(mark.join(row))
                raise ValueError(f"line {start}: {shown} has {len(row)} cell(s), not {width}")
            if row == names:
                raise ValueError(f"line {start}: {_HEADER_AGAIN}")
            yield start, row
            start = 0
    except csv.Error as error:
        raise ValueError(f"line {start}: not valid CSV: {error}") from None
