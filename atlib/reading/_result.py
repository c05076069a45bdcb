"""From the cells that a format found to rewards, with an account of how they were read."""

from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from itertools import islice

import numpy as np

from .._numerics.checks import MAX_ROUNDS
from .._numerics.integers import RoundError
from ..rewards import Rewards
from ..tables import number
from ._cells import Cell, exact, quote

HOW_TO_CHOOSE = "with --column NAME (in Python, column=NAME)"


class TableError(ValueError):
    """A refusal of input that has named columns. Another of `names` may serve."""

    def __init__(self, message: str, names: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.names = tuple(filter(None, names))


@dataclass(frozen=True)
class Reading:
    """Rewards, and where they came from. `str` gives that as a sentence."""

    rewards: Rewards
    columns: tuple[str, ...] = ()  # those used: x; or v, w; or x, v, w
    names: tuple[str, ...] = ()  # all that there are
    left_out: tuple[tuple[int, int], ...] = ()  # first and last of lines with no round or header
    warnings: tuple[str, ...] = ()

    def __str__(self) -> str:
        x, T = self.rewards, len(self.rewards)
        text = "1 round" if T == 1 else f"{T:,} rounds"
        if len(self.columns) == 1:
            text += f" from column {quote(self.columns[0])}"
        elif self.columns:
            v, w = self.columns[-2:]
            text += f" from columns {quote(w)} − {quote(v)}"
        shown = [*x] if T <= 6 else [*x[:3], "...", *x[-3:]]
        text += f": {', '.join(map(number, shown))}"
        return f"{text}; left out {self._lines_left_out()}" if self.left_out else text

    def _lines_left_out(self) -> str:
        total = sum(last - first + 1 for first, last in self.left_out)
        spans = [f"{a}" if a == b else f"{a}-{b}" for a, b in self.left_out[:5]]
        if len(self.left_out) > 5:
            spans.append(f"... ({total:,} in all)")
        return ("line " if total == 1 else "lines ") + ", ".join(spans)


@dataclass
class Found:
    """What a format found. `cells` are read lazily, and may add doubts as they go."""

    cells: Iterable[Cell] = ()  # round by round, one for each of `columns`
    columns: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    header: int = 0  # its line
    unit: str = "line"  # what the places of the cells count
    _doubts: dict[str, tuple[int, int]] = field(default_factory=dict)

    def doubt(self, place: int, text: str) -> None:
        """Note what a good file and a bad one have in common. Each kind makes one warning."""
        first, times = self._doubts.get(text, (place, 0))
        self._doubts[text] = first, times + 1

    def collect(self, lines: int) -> Reading:
        try:
            rewards, places = self._rewards()
        except ValueError as error:
            raise (TableError(str(error), self.names) if self.names else error) from None
        left_out = self._left_out(lines, places) if self.unit == "line" else ()
        columns, names = tuple(filter(None, self.columns)), tuple(filter(None, self.names))
        return Reading(rewards, columns, names, left_out, tuple(self._warnings()))

    def _left_out(self, lines: int, places: "array[int]") -> tuple[tuple[int, int], ...]:
        used = np.zeros(lines + 2, dtype=bool)  # by line, with one more at each end
        used[places] = used[[0, self.header, -1]] = True
        edges = np.flatnonzero(np.diff(used)).tolist()  # the line before each gap, and its last
        return tuple((before + 1, last) for before, last in zip(edges[::2], edges[1::2]))

    def _warnings(self) -> Iterator[str]:
        for text, (first, times) in self._doubts.items():
            more = f" (and {times - 1:,} more)" if times > 1 else ""
            yield f"{self.unit} {first}{more}: {text}"

    def _rewards(self) -> tuple[Rewards, "array[int]"]:
        values: list[float | Fraction] = []
        width = len(self.columns) or 1
        places, known = array("I"), lru_cache(2**15)(exact)
        for place, cell in islice(self.cells, (MAX_ROUNDS + 1) * width):  # Rewards refuses so many
            try:
                values.append(known(cell))
            except ValueError as error:
                raise ValueError(f"{self.unit} {place}: {error}") from None
            places.append(place)
        try:
            if width == 1:
                return Rewards(values), places
            *stated, v, w = (values[i::width] for i in range(width))
            rewards = Rewards.from_pairs(v, w)
            if stated and (x := Rewards(*stated)) != rewards:
                t = next(t for t, (a, b) in enumerate(zip(x, rewards), 1) if a != b)
                cause = f"x is not exactly w - v; remove x, or choose it {HOW_TO_CHOOSE}"
                raise RoundError(t, cause)
            return rewards, places
        except RoundError as error:
            # Octave keeps v and w on different lines, so find the one that the cause begins with.
            column = {"v": width - 2, "w": width - 1}.get(error.cause[0], 0)
            place = places[(error.t - 1) * width + column]
            raise ValueError(f"{self.unit} {place}: {error.cause}") from None
