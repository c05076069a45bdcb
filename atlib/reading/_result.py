"""From the cells that a format found to rewards, with an account of how they were read."""

from array import array
from collections.abc import Iterable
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
        shown = [*x] if T <= 6 else [*x[:3], "...", *x[-3:]]
        source = " − ".join(map(quote, reversed(self.columns[-2:])))  # 'x', or 'w' − 'v'
        source = source and f" from column{'s' * (len(self.columns) > 1)} {source}"
        text = f"{T:,} round{'s' * (T > 1)}{source}: {', '.join(map(number, shown))}"
        if total := sum(last - first + 1 for first, last in self.left_out):
            spans = [f"{a}" if a == b else f"{a}-{b}" for a, b in self.left_out[:5]]
            more = f", ... ({total:,} in all)" * (len(self.left_out) > 5)
            text += f"; left out line{'s' * (total > 1)} {', '.join(spans)}{more}"
        return text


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
        used = np.full(lines + 2, self.unit != "line")  # by line, with one more at each end
        if self.unit == "line":
            used[places] = used[[0, self.header, -1]] = True
        edges = np.flatnonzero(np.diff(used)).tolist()  # the line before each gap, and its last
        warnings = (
            f"{self.unit} {first}{f' (and {times - 1:,} more)' * (times > 1)}: {text}"
            for text, (first, times) in self._doubts.items()
        )
        left_out = tuple((before + 1, last) for before, last in zip(edges[::2], edges[1::2]))
        columns, names = (tuple(filter(None, some)) for some in (self.columns, self.names))
        return Reading(rewards, columns, names, left_out, tuple(warnings))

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
