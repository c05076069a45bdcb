"""Tables in text, and printed Series."""

import re
from itertools import islice

from ._cells import COMMENT, lines, with_point
from ._columns import choose, take
from ._headers import find_header, numbered_header
from ._layout import Layout
from ._lines import MAX_ROW, Line, is_value, matters
from ._result import Found
from ._rows import read_rows

_HEAD = 100  # rows that settle the layout
_SERIES_FOOTER = re.compile(
    r"^(?:Freq: \S+ )?(?:Name: (.*?), )?(?:Length: \d+, )?dtype: (\S+)\s*\Z", re.M
)
_FRAME_FOOTER = re.compile(r"\n\n\[\d+ rows x \d+ columns\]\s*\Z")
# A printout names its index on a line of its own, left of the other names and padded to their end.
_INDEX_NAME = re.compile(r"(( ++)\S.*)\n(((?: *+[^\W\d]\S*+)++) ++)$", re.M)


def read_series(text: str, column: str | None) -> Found | None:
    """A printed pandas Series. Whatever its index is like, each line ends with its value."""
    if not (footer := _SERIES_FOOTER.search(text, max(0, len(text) - 200))):
        return None
    text = re.sub(r"(?m)(?:^| )# .*", "", text[: footer.start()])
    found, name, numeric = Found(), footer[1] or "", re.match("(?i)u?int|float", footer[2])
    rows = [(n, line.rstrip().expandtabs()) for n, line in lines(text) if line.strip()]
    # Above the values may stand the name of the index, and above numbers a title too.
    while rows and not is_value((top := rows[0][1].split())[-1]) and (numeric or len(top) == 1):
        name = column if column in top else name
        del rows[0]
    if len({len(line) for _, line in rows[:2]}) > 1:  # pandas pads its rows to one length
        found.doubt(rows[0][0], "this was read as a round; if it is a title, put # before it")
    picks = [1] if column is None else choose(["", name], column)
    return take(found, ["", name], picks, ((n, line.rpartition(" ")[::2]) for n, line in rows))


def read_table(text: str, column: str | None) -> Found | None:
    """A table, or None if the text has neither a header nor an index."""
    text = _bare_frame(text)
    content = ((n, line[:MAX_ROW]) for n, line in lines(text) if matters(line))
    head = [Line(n, COMMENT.sub("", line)) for n, line in islice(content, _HEAD)]
    if not head:
        return None
    found = Found()
    header = find_header(text, head, column, found)
    found.header = header.n
    layout = Layout(header, [line for line in head if line.n > header.n], column)
    if header.n:
        names = layout.names()
        is_series = names[-1] == "0" and header is numbered_header(head)
        picks = layout.picks(names, found, is_series)
    elif layout.indexed and layout.width == 2:
        names, picks = ["", ""], [1]
    else:
        return None
    take(found, names, picks, read_rows(text, layout.mark, names, found))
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
