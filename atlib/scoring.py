"""Any learner's mean regret on fixed sequences, by playing the games. `arena` shows the result."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from operator import length_hint
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import sequences
from ._numerics import checks, streams
from .algorithm import Game, Learner, NoAction, interact
from .rewards import Rewards, as_rewards

__all__ = ["Maker", "Score", "rehearsed", "score"]

Maker = Callable[[int, np.random.Generator], Learner]
"""`make(T, rng)` gives a new learner for a game of T rounds, which draws its coins from `rng`."""

REPLAYS = 40  # games that are played twice, to see that they repeat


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


class Referee:
    """Plays a maker's games, and refuses a learner whose scores would be wrong."""

    def __init__(self, make: Maker) -> None:
        self._make = make
        self.drew_coins = False  # whether any learner has used its rng
        self._first_and_last: list[Learner] = []  # enough to notice a pool that is cycled, too

    def play(self, x: Rewards, rng: np.random.Generator, name: str) -> Game:
        try:
            learner = self._make(len(x), rng)
        except Exception as error:
            raise ValueError(
                f"{name}, before round 1: making the learner raised {error!r}. Give a class or "
                "function that takes (T, rng) and gives a new learner"
            ) from error
        if any(learner is old for old in self._first_and_last):
            raise ValueError(
                "the same learner object was given for two games, so one game's state would carry "
                "into the next. Give the class, or a function that builds a new learner each time"
            )
        self._first_and_last[1:] = [learner]
        rewards = iter(list(x))  # what is left of it tells the round of a fault
        try:
            return Game(x, interact(learner, rewards))
        except NoAction as error:
            raise ValueError(f"{name}, {error}") from None
        except Exception as error:
            what = f"{name}, round {len(x) - length_hint(rewards)}: the learner raised {error!r}"
            if re.search(r"^\w*(Type|Attribute)Error.*(Fraction|ufunc)", repr(error)):
                what += ". The reward is an exact Fraction: where a float is needed, use float(x_t)"
            raise ValueError(what) from error

    def score(self, x: Rewards, runs: int, seed: int | None, name: str, replays: int) -> Score:
        if (runs := checks.count(runs, "runs", 10**6)) < 2:
            raise ValueError("runs must be at least 2, for a standard error")
        coins = streams.stream(seed := streams.entropy(seed), "learner")
        games = []
        for _ in range(runs):
            (rng,) = coins.spawn(1)
            unused = _state(rng)
            games.append(self.play(x, rng, name))
            self.drew_coins |= _state(rng) != unused
        for game, rng in zip(games, streams.stream(seed, "learner").spawn(min(replays, runs))):
            if self.play(x, rng, name) != game:
                raise ValueError(
                    f"{name}: the learner played differently when given the same coins again. Draw "
                    "every coin from its rng, not from np.random or random, and keep nothing from "
                    "one game to the next"
                )
        return Score(games)


def _state(rng: np.random.Generator) -> object:
    """It changes when a coin is drawn, or a new generator is spawned."""
    source: Any = rng.bit_generator
    return source.state, source.seed_seq.n_children_spawned


def score(
    make: Maker,
    x: Iterable[Any],
    *,
    runs: int,
    seed: int | None = None,
    name: str = "the sequence",
) -> Score:
    """`runs` games on x, each with a new learner and its own coins. Errors cite `name`."""
    return Referee(make).score(as_rewards(x), runs, seed, name, REPLAYS)


def rehearsed(make: Maker, T: int, *, seed: int | None = None) -> Rewards:
    """The sequence that makes every action of one rehearsal wrong: +1 under r, and -1 under b.

    A deterministic learner repeats the rehearsal, and has regret at least T/2.
    """
    # Rewards under b are never shown, so constant +1 shows the learner all that this would.
    rng = streams.stream(seed, "rewards")
    rehearsal = Referee(make).play(sequences.constant(T, 1), rng, "the rehearsal on constant +1")
    return Rewards(np.where(np.array(list(rehearsal.actions)) == "r", 1, -1))
