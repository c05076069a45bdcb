"""What `compare` returns: the scores as a table, in words and as pictures."""

import math
from dataclasses import dataclass

from IPython.display import display
from matplotlib.axes import Axes

from .. import bounds, plots, sharper
from ..explore import Explorer, explore
from ..rewards import Rewards
from ..scoring import Score
from ..tables import Table, escape
from ._scoreboard import scoreboard


@dataclass(frozen=True, repr=False)
class Comparison:
    """A learner's scores by sequence. `worst` has the highest, and `fresh` is it played again."""

    sequences: dict[str, Rewards]
    scores: dict[str, Score]
    worst: str
    fresh: Score
    algorithm_1: dict[str, float]  # exact, at the tuned p
    sharper: dict[str, float]  # exact, with the head start
    found: str | None  # the search's find in words; it is the last of the sequences
    _settings: str

    @property
    def T(self) -> int:
        return len(self.sequences[self.worst])

    @property
    def summary(self) -> str:
        tried = "A search" if self.found else "No search was made, and a list"
        return (
            f"Worst found at T = {self.T:,}: {self.worst}, with {self.fresh} on fresh coins. "
            f"{tried} gives only a lower estimate of the worst case."
        )

    def table(self) -> Table:
        """Each sequence's mean regret and its standard error, beside two exact regrets."""

        def row(name: str, label: str, one: Score) -> list[str]:
            numbers = one.mean, one.error, self.algorithm_1[name], self.sharper[name]
            return [label, *(f"{n:z.1f}".replace("-", "−") for n in numbers)]

        rows = [row(name, name, one) for name, one in self.scores.items()]
        rows.append(row(self.worst, f"{self.worst}, on fresh coins", self.fresh))
        rivals = "Algorithm 1", "notebook 15's learner"
        return Table(["sequence", "mean regret", "standard error", *rivals], rows)

    def draw(self, ax: Axes) -> str:
        """A row for each sequence, with the learner's mean regret beside those of Algorithm 1 and
        of notebook 15's learner. Dashed lines mark the proved bounds."""
        rows = {
            name: (one.mean, one.error, self.algorithm_1[name], self.sharper[name])
            for name, one in self.scores.items()
        }
        scoreboard(ax, rows, self._bounds())
        return self.summary

    def picture(self) -> Explorer:
        """The table as a still picture, which has `save(path)`."""
        return explore(self.draw, height=max(2.6, 1.6 + 0.175 * len(self.scores)), margin=1.7)

    def _draw_find(self, ax: Axes) -> str:
        """The path of the sequence that the search found, with bands over the rounds in which the
        learner played r in one game."""
        *_, one = self.scores.values()
        game = min(one.games, key=lambda g: (g.regret < one.mean, abs(g.regret - one.mean)))
        plots.annotated(ax, game)
        return (
            f"The search found “{self.found}”. The mean regret there is {one}. Of the games at "
            f"or above that mean, this one has the least regret, {float(game.regret):.1f}."
        )

    def _bounds(self) -> tuple[float, float, float]:
        return sharper.lower(self.T), sharper.upper(self.T), bounds.upper(self.T)

    def _notes(self) -> list[str]:
        low, *highs = (10 * bound for bound in self._bounds())  # rounded outwards, to stay true
        ours = sharper.lower(self.T) > bounds.lower(self.T)
        known = (
            "Proved bounds on expected regret: every learner reaches {:.1f} on some sequence, "
            f"perhaps not one of these ({'notebook 16' if ours else 'Theorem 2'}); "
            "notebook 15's learner stays within {:.1f} on all sequences, and Algorithm 1 within "
            "{:.1f} (Theorem 1). The theorems are the paper's. The notebooks' results are this "
            "companion's, and have not been peer reviewed."
        ).format(math.floor(low) / 10, *(math.ceil(high) / 10 for high in highs))
        found = self.found and f"The search found “{self.found}”."
        return [note for note in (self._settings, found, self.summary, known) if note]

    def __repr__(self) -> str:
        return "\n".join([f"{self.table()}\n", *self._notes()])

    def _ipython_display_(self) -> None:
        page = self.table()._repr_html_() + "".join(f"<p>{escape(n)}</p>" for n in self._notes())
        display({"text/plain": repr(self), "text/html": page}, raw=True)
        display(self.picture())
        if self.found:
            display(explore(self._draw_find, height=3.2))
