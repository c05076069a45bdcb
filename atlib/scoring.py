"""Any learner's mean regret on fixed sequences, by playing the games. `arena` shows the result."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arguments, sequences
from .algorithm import Game, Learner, game
from .rewards import Rewards, as_rewards

__all__ = ["Maker", "Score", "rehearsed", "score"]

Maker = Callable[[int, np.random.Generator], Learner]
"""`make(T, rng)` gives a new learner for a game of T rounds, which draws its coins from `rng`."""


@dataclass(frozen=True)
class Score:
    """Independent games of one learner on one sequence."""

    games: list[Game] = field(repr=False)

    @cached_property
    def regrets(self) -> NDArray[np.float64]:
        """Each game's regret, as a float."""
        return np.array([float(one.regret) for one in self.games])

    @property
    def mean(self) -> float:
        return math.fsum(self.regrets) / len(self.games)

    @property
    def error(self) -> float:
        """The standard error of the mean."""
        spread = np.std(self.regrets - self.regrets[0], ddof=1)  # so equal regrets give just 0
        return float(spread) / math.sqrt(len(self.games))

    def __repr__(self) -> str:
        return f"{self.mean:.1f} ± {self.error:.1f}".replace("-", "−")


class _Watched:
    """A learner, and how far its game has got."""

    def __init__(self, learner: Learner) -> None:
        self.learner, self.t, self.A_t = learner, 0, "b"

    def act(self) -> str:
        self.t += 1
        self.A_t = self.learner.act()
        if not (isinstance(self.A_t, str) and self.A_t in ("r", "b")):
            raise _NoAction
        return self.A_t

    def observe(self, x_t: Fraction) -> None:
        self.learner.observe(x_t)


class _NoAction(Exception):
    pass


def _play(make: Maker, x: Rewards, rng: np.random.Generator, name: str) -> Game:
    try:
        watched = _Watched(make(len(x), rng))
    except Exception as error:
        raise ValueError(
            f"{name}, before round 1: making the learner raised {error!r}. Give a class or "
            "function that takes (T, rng) and gives a new learner"
        ) from error
    try:
        return game(watched, x)
    except _NoAction:
        what = f"the learner chose {watched.A_t!r}, not 'r' or 'b'"
        raise ValueError(f"{name}, round {watched.t}: {what}") from None
    except Exception as error:
        raise ValueError(f"{name}, round {watched.t}: the learner raised {error!r}") from error


def score(
    make: Maker,
    x: Iterable[Any],
    *,
    runs: int,
    seed: int | None = None,
    name: str = "the sequence",
) -> Score:
    """`runs` games on x, each with a new learner and its own coins. Errors cite `name`."""
    x, runs = as_rewards(x), _arguments.count(runs, "runs", 10**6)
    if runs < 2:
        raise ValueError("runs must be at least 2, for a standard error")
    coins = _arguments.stream(seed, "learner")
    return Score([_play(make, x, coins.spawn(1)[0], name) for _ in range(runs)])


def rehearsed(make: Maker, T: int, *, seed: int | None = None) -> Rewards:
    """The sequence that makes every action of one rehearsal wrong: +1 under r, and -1 under b.

    A deterministic learner repeats the rehearsal, and has regret at least T/2.
    """
    # Rewards under b are never shown, so constant +1 shows the learner all that this would.
    rng = _arguments.stream(seed, "rewards")
    rehearsal = _play(make, sequences.constant(T, 1), rng, "the rehearsal on constant +1")
    return Rewards(np.where(np.array(list(rehearsal.actions)) == "r", 1, -1))
