"""A small table that shows as HTML in a notebook and as aligned text in a terminal."""

import html
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction

from .rewards import spell

__all__ = ["Table", "number"]


def number(value: object) -> str:
    """Short text for a value: exact numbers in full where that is short, floats to 4 digits."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Fraction):
        text = exact if len(exact := spell(value)) <= 12 else f"≈{float(value):.6g}"
    elif isinstance(value, float):
        text = f"{value:,.0f}" if 1e4 <= abs(value) < 1e12 else f"{value + 0.0:.4g}"  # no -0
    elif isinstance(value, int):
        text = f"{value:,}" if abs(value) < 10**30 else f"≈{Decimal(value):.6g}"
    else:
        return str(value)
    return text.replace("-", "−")


def counted(n: int, noun: str) -> str:
    """Such as "1 run", "2 runs" and "no switches"."""
    plural = noun[:-1] + "ies" if noun[-1] == "y" else noun + ("es" if noun[-1] in "hs" else "s")
    return f"{n:,} {noun if n == 1 else plural}" if n else f"no {plural}"


def escape(text: str) -> str:
    """HTML that shows `text` as typed. A lone $ in its own element cannot open a formula."""
    return html.escape(text).replace("$", "<span>$</span>")


class Table:
    """Rows under a header. Every cell is shown as text, never as markup."""

    def __init__(self, header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
        self._cells = [[number(cell) for cell in row] for row in (header, *rows)]
        for i, row in enumerate(self._cells):
            if len(row) != len(header):
                raise ValueError(f"row {i} has {len(row)} cells under {len(header)} headings")

    def __repr__(self) -> str:
        widths = [max(map(len, column)) for column in zip(*self._cells)]
        lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in self._cells)
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        def line(tag: str, row: list[str]) -> str:
            cells = (f'<{tag} style="text-align:left">{escape(c)}</{tag}>' for c in row)
            return f"<tr>{''.join(cells)}</tr>\n"

        head, body = line("th", self._cells[0]), "".join(line("td", r) for r in self._cells[1:])
        return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"
