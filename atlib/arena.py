"""One call that tries a learner on many sequences, and shows it beside the known ones."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from IPython.display import display
from matplotlib.axes import Axes

from . import _arguments, bounds, diagrams, sharper, traps
from .exact import expected
from .explore import Explorer, explore, progress
from .rewards import Rewards, as_rewards
from .scoring import Maker, Score, rehearsed, score
from .tables import Table

__all__ = ["Comparison", "compare"]

_DEFAULT_T = 400
_RIVALS = ("Algorithm 1", "notebook 15's learner")


@dataclass(frozen=True, repr=False)
class Comparison:
    """A learner's scores by sequence. `worst` has the highest, and `fresh` is it played again."""

    sequences: dict[str, Rewards]
    scores: dict[str, Score]
    worst: str
    fresh: Score
    algorithm_1: dict[str, float]  # exact, at the tuned p
    sharper: dict[str, float]  # exact, with the head start

    @property
    def T(self) -> int:
        return len(self.sequences[self.worst])

    @property
    def summary(self) -> str:
        return (
            f"Worst found at T = {self.T:,}: {self.worst}, with {self.fresh} on fresh coins. "
            "A list gives only a lower estimate of the worst case."
        )

    def table(self) -> Table:
        """Each sequence's mean regret and its standard error, beside two exact regrets."""

        def row(name: str, label: str, one: Score) -> list[str]:
            numbers = one.mean, one.error, self.algorithm_1[name], self.sharper[name]
            return [label, *(f"{n:z.1f}".replace("-", "−") for n in numbers)]

        rows = [row(name, name, one) for name, one in self.scores.items()]
        rows.append(row(self.worst, f"{self.worst}, on fresh coins", self.fresh))
        return Table(["sequence", "mean regret", "standard error", *_RIVALS], rows)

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
        return explore(self.draw, height=max(2.6, 1.6 + 0.185 * len(self.scores)), margin=1.7)

    def _bounds(self) -> tuple[float, float, float]:
        return sharper.lower(self.T), sharper.upper(self.T), bounds.upper(self.T)

    def _known(self) -> str:
        low, *highs = (10 * bound for bound in self._bounds())  # rounded outwards, to stay true
        return (
            "Proved bounds on expected regret: every learner reaches {:.1f} on some sequence, "
            "perhaps not one of these; notebook 15's stays within {:.1f} on all sequences, "
            "and Algorithm 1 within {:.1f}."
        ).format(math.floor(low) / 10, *(math.ceil(high) / 10 for high in highs))

    def __repr__(self) -> str:
        return f"{self.table()}\n\n{self.summary}\n{self._known()}"

    def _ipython_display_(self) -> None:
        table = self.table()
        page = f"{table._repr_html_()}<p>{self._known()}</p>"
        display({"text/plain": repr(self), "text/html": page}, raw=True)
        display(self.picture())


def compare(
    make: Maker,
    sequences: Mapping[str, Iterable[Any]] | Iterable[Iterable[Any]] | None = None,
    *,
    T: int | None = None,
    runs: int = 100,
    seed: int | None = 0,
) -> Comparison:
    """Play `runs` games on each sequence, each game with a new learner `make(T, rng)`.

    `sequences` is a list or a dict of sequences of one length. Without it, they are
    `traps.standard(T)` and one made against a rehearsal of the learner, and T defaults to 400.
    """
    if not callable(make):
        raise ValueError("give a class or function that takes (T, rng), not a learner already made")
    seeds = _arguments.stream(seed, "jumps")

    def new_seed() -> int:
        return int(seeds.integers(2**63))

    if sequences is None:
        T = _arguments.horizon(_DEFAULT_T if T is None else T)
        xs = traps.standard(T, seed=seed) | {"rehearsed": rehearsed(make, T, seed=seed)}
    else:
        xs = _named(sequences, T)

    scores: dict[str, Score] = {}
    for name in progress([*xs, None], "Playing the games"):
        if name is None:  # the highest of many noisy means is biased upwards; a new one is not
            worst = max(scores, key=lambda each: scores[each].mean)
            fresh = score(make, xs[worst], runs=runs, seed=new_seed(), name=worst)
        else:
            scores[name] = score(make, xs[name], runs=runs, seed=new_seed(), name=name)
    algorithm_1 = {name: expected(x).regret for name, x in xs.items()}
    return Comparison(
        xs, scores, worst, fresh, algorithm_1, {name: sharper.regret(x) for name, x in xs.items()}
    )


def _named(sequences: Any, T: int | None) -> dict[str, Rewards]:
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
