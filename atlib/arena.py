"""One call that tries a learner on many sequences, and shows it beside the known ones."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from IPython.display import display
from matplotlib.axes import Axes

from . import _arguments, _search, bounds, diagrams, plots, sharper, traps
from .exact import expected
from .explore import Explorer, explore, progress
from .rewards import Rewards, as_rewards
from .scoring import Maker, Referee, Score, rehearsed
from .tables import Table, escape

__all__ = ["Comparison", "compare"]


@dataclass(frozen=True, repr=False)
class Comparison:
    """A learner's scores by sequence. `worst` has the highest, and `fresh` is it played again."""

    sequences: dict[str, Rewards]
    scores: dict[str, Score]
    worst: str
    fresh: Score
    algorithm_1: dict[str, float]  # exact, at the tuned p
    sharper: dict[str, float]  # exact, with the head start
    found: str | None = None  # the search's find in words; it is the last of the sequences
    _settings: str = ""
    _warning: str = ""

    @property
    def T(self) -> int:
        return len(self.sequences[self.worst])

    @property
    def summary(self) -> str:
        tried = "A search" if self.found else "No search was made, and a list"
        return f"Warning: {self._warning} " * bool(self._warning) + (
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
        diagrams.scoreboard(ax, rows, self._bounds())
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


def compare(
    make: Maker,
    sequences: Mapping[str, Iterable[Any]] | Iterable[Iterable[Any]] | None = None,
    *,
    T: int | None = None,
    runs: int = 100,
    seed: int | None = 0,
    search: bool = False,
) -> Comparison:
    """Play `runs` games on each sequence, each game with a new learner `make(T, rng)`.

    `sequences` is a list or a dict of sequences of one length. Without it, they are
    `traps.standard(T)` and one made against a rehearsal of the learner, and T defaults to 400.
    `search` plays about 5,600 more games to look for a bad sequence, and adds it as "searched".
    """
    if not callable(make):
        raise ValueError(
            "give the class itself, or a function of (T, rng) that builds a new learner in each "
            "call, not a learner already made"
        )
    if search not in (True, False):
        raise ValueError(f"search must be True or False, not {search!r}")
    seeds = _arguments.stream(seed, "jumps")

    def new_seed() -> int:
        return int(seeds.integers(2**63))

    if sequences is None:
        T = _arguments.horizon(400 if T is None else T)
        xs = traps.standard(T, seed=seed) | {"rehearsed": rehearsed(make, T, seed=seed)}
    else:
        xs = _named(sequences, T)

    with Referee(make) as referee:
        scores = {
            name: referee.score(xs[name], runs, new_seed(), name)
            for name in progress(list(xs), "Playing the games")
        }
        found = None
        if search:
            name = "searched"
            while name in xs:
                name += " again"
            xs[name], found = _search.search(referee, len(next(iter(xs.values()))), new_seed())
            scores[name] = referee.score(xs[name], runs, new_seed(), name)
        # The highest of many noisy means is biased upwards; a new one is not.
        worst = max(scores, key=lambda name: scores[name].mean)
        fresh = referee.score(xs[worst], runs, new_seed(), worst)

    algorithm_1 = {name: expected(x).regret for name, x in xs.items()}
    better = {name: sharper.regret(x) for name, x in xs.items()}
    settings = (
        f"Scored {getattr(make, '__name__', 'a learner')} with runs = {len(fresh.games):,} and "
        f"seed = {seed}, on {'the standard list' if sequences is None else 'the sequences given'}."
    )
    if not (referee.drew_coins or referee.warning):
        settings += " It drew no coin from rng, so all its games on a sequence are the same."
    return Comparison(
        xs, scores, worst, fresh, algorithm_1, better, found, settings, referee.warning
    )


def _named(sequences: Any, T: int | None) -> dict[str, Rewards]:
    if hasattr(sequences, "columns"):
        raise ValueError(
            "a DataFrame may hold a sequence in each column or in each row: "
            "give dict(frame) for its columns, or frame.to_numpy() for its rows"
        )
    if not isinstance(sequences, Iterable) or isinstance(sequences, str | Rewards):
        raise ValueError(
            "sequences must be a list or a dict of sequences: write [x] for one, or T="
        )
    if not isinstance(sequences, Mapping):
        sequences = {f"sequence {i}": x for i, x in enumerate(sequences, 1)}
    xs = {}
    for name, x in sequences.items():
        if not isinstance(x, Iterable):
            raise ValueError(f"{name} is {x!r}, not a sequence of rewards: write [x] for one")
        try:
            xs[str(name)] = as_rewards(x)
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
    lengths = {len(x) for x in xs.values()}
    if len(lengths) != 1:
        raise ValueError("give at least one sequence, and all of the same length")
    if T is not None and {_arguments.horizon(T)} != lengths:
        raise ValueError(f"T = {T} but the sequences have {min(lengths):,} rounds")
    return xs
