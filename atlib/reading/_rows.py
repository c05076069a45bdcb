"""The rows below a table's header."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from ._cells import BLANK, COMMENT, lines, quote
from ._columns import Row
from ._lines import MAX_ROW, matters, split
from ._result import Found

_TOO_LONG = f"a row of more than {MAX_ROW:,} characters, the limit"
_COMMENTED = "a row that begins with # was left out; if it is a round, remove the #"
_HEADER_AGAIN = "the header comes again; keep one table, one header"


def read_rows(text: str, mark: str, names: list[str], found: Found) -> Iterator[Row]:
    """Each row's line, and a cell for every name."""
    width = len(names)
    feed = _Feed(mark, width, found)
    try:
        for row in csv.reader(feed.lines(text), delimiter=mark, skipinitialspace=True, strict=True):
            n = feed.end_row()
            if len(row) != width and (len(row) < width or any(map(str.strip, row[width:]))):
                shown = quote(mark.join(row))
                raise ValueError(f"line {n}: {shown} has {len(row)} cell(s), not {width}")
            if row == names:
                raise ValueError(f"line {n}: {_HEADER_AGAIN}")
            yield n, row
    except csv.Error as error:
        raise ValueError(f"line {feed.end_row()}: not valid CSV: {error}") from None


class _Feed:
    """Hands lines to csv, without comments and blank rows. A quoted cell may run over several."""

    def __init__(self, mark: str, width: int, found: Found) -> None:
        self._mark, self._width, self._found = mark, width, found
        self._row_start = 0  # the line where the row being read began; 0 between rows
        self._begun = False  # whether any row has come yet
        self._gap = 0  # an empty line, which is doubted only if it turns out to part two rounds

    def end_row(self) -> int:
        """The line where the row began."""
        n, self._row_start = self._row_start, 0
        return n

    def lines(self, text: str) -> Iterator[str]:
        for n, line in islice(lines(text), self._found.header, None):
            if not (self._row_start or matters(line)):
                self._skip(n, line)
                continue
            if self._gap:
                self._found.doubt(self._gap, BLANK)
            self._begun, self._gap = True, 0
            self._row_start = self._row_start or n
            if len(line) > MAX_ROW:
                raise ValueError(f"line {n}: {_TOO_LONG}")
            yield self._cleaned(line) + "\n"

    def _cleaned(self, line: str) -> str:
        if "#" in line:
            bare = COMMENT.sub("", line)
            is_quoted = bare.count('"') % 2 == 1  # a # in quotes is no comment
            if len(split(bare, self._mark)) >= self._width and not is_quoted:
                line = bare
        if self._mark == " ":
            return " ".join(line.split())
        if '" ' in line:  # csv allows no space after a closing quote
            return re.sub(rf'" +(?=[{self._mark}]|$)', '"', line)
        return line

    def _skip(self, n: int, line: str) -> None:
        """Pass over a comment or a blank row, with a doubt if it may be a round."""
        if "#" in line:
            if self._width > 1:
                cells = split(line, self._mark)
                if len(cells) == self._width and all(cells):
                    self._found.doubt(n, _COMMENTED)
            return
        like_missing_values = self._width == 1 or self._mark in line.strip(" ")
        if like_missing_values and (self._begun or self._found.header):
            self._found.doubt(n, BLANK)
        elif self._begun:
            self._gap = self._gap or n
