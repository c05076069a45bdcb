"""How a table's header matches the rows below it."""

import re

from ._cells import CUT_SHORT, DECIMAL_COMMA, quote
from ._columns import INDEX, SIDEWAYS, choose, named
from ._headers import MAY_BE_A_ROUND
from ._lines import Line, aligned, counts, is_value, split, trim, word_ends
from ._result import Found

_UNCLEAR = "the header fits the cells in more than one way; save the table as CSV"


class Layout:
    """How a header matches the first rows below it."""

    def __init__(self, header: Line, body: list[Line], column: str | None) -> None:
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
        self.rows = [split(line, self.mark) or [""] for line in self.body]
        self.firsts = [row[0] for row in self.rows]
        self.width = max(len(trim(row)) for row in self.rows)
        self.indexed = counts(self.firsts, past_one=True)
        self.printed = aligned(header.text, self.body) if self.mark == " " else []

    def names(self) -> list[str]:
        """A name for each column. This also settles `mark`."""
        names = split(self.header.text, self.mark)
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
        return trim(names)

    def _has_unnamed_index(self, names: list[str]) -> bool:
        """Whether the rows have a cell more than the header. A few that do are mistakes."""
        if self.width != len(names) + 1 or not counts(self.firsts, past_one=False):
            return False
        longer = [len(row) > len(names) for row in self.rows]
        if self.mark == "," and INDEX.fullmatch(names[0]):  # decimal commas may be most of them
            return all(longer)
        return _most(longer)

    def picks(self, names: list[str], found: Found, series: bool) -> list[int]:
        """The columns to read. In an unnamed Series, all but the last are indexes."""
        if set(self.firsts) <= {"x", "v", "w"} and not named(names, None) and len(names) > 2:
            raise ValueError(SIDEWAYS)  # as .T leaves a table
        if series and not (INDEX.fullmatch(names[0]) or is_value(self.firsts[0])):
            found.doubt(self.header.n, MAY_BE_A_ROUND)
        labelled = self.indexed or not any(map(is_value, self.firsts))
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
        words, names, cells = (
            word_ends(header),
            word_ends(header, r"\S+(?: \S+)*"),
            word_ends(self.body[0]),
        )
        printed = 1 < len(names) < len(words) and set(names) <= set(cells)
        words = [0] * (len(cells) - len(words)) + words  # an index has no name
        moved = any(words[i : i + 1] != cells[i : i + 1] for i in picks)
        return printed and moved and len(set(map(len, self.body))) == 1


def _most(votes: list[bool]) -> bool:
    return 2 * sum(votes) > len(votes)
