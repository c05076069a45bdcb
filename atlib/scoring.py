"""Any learner's mean regret on fixed sequences, by playing the games. `arena` shows the result."""

import contextlib
import math
import pickle
import re
import sys
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from operator import length_hint
from random import Random
from types import FrameType
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from . import sequences
from ._numerics import checks, streams
from .algorithm import Game, Learner, NoAction, interact
from .rewards import Rewards, as_rewards

__all__ = ["Maker", "Score", "rehearsed", "score"]

Maker = Callable[[int, np.random.Generator], Learner]
"""`make(T, rng)` gives a new learner for a game of T rounds, which draws its coins from `rng`."""

REUSED = (
    "The maker gave the same learner object for more than one game. Unless it resets that learner, "
    "one game's state carries into the next, and the scores are wrong. Build a new one each time."
)
_UNSEEDED = (
    "The learner played differently when given the same coins again, so these scores cannot be "
    "repeated from their seed. Draw every coin from the learner's rng, not from np.random or "
    "random, and keep nothing from one game to the next."
)
_OWN_SEED = (
    "The learner seeds a generator of its own, whose coins are the same in every game. So a score "
    "is not a mean over those coins, and may be lucky. Draw every coin from the learner's rng."
)
_SEEDING = {"default_rng", "Generator", "RandomState", "Random", "seed"}
_REPLAYS = 40  # games in all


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
    """Plays a maker's games. Leaving a `with` block warns, once, if the scores are in doubt."""

    def __init__(self, make: Maker) -> None:
        self._make, self.reused, self.warning = make, False, ""
        self.drew_coins = False  # whether any learner has used its rng
        self._first_and_last: list[Learner] = []  # enough to notice a pool that is cycled, too
        self._scored: list[tuple[int, list[Game]]] = []  # with their seeds
        self._began_with: list[set[bytes]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if self.reused:
            self.warning = REUSED
        elif failure:
            return
        elif not self._repeats():
            self.warning = _UNSEEDED
        elif self._keeps_a_fixed_generator() or (not self.drew_coins and self._seeds_itself()):
            self.warning = _OWN_SEED
        if self.warning:
            warnings.warn(self.warning, stacklevel=3)

    def _keeps_a_fixed_generator(self) -> bool:
        """Whether the first two learners, given different coins, began with the same generator."""
        return len(self._began_with) == 2 and bool(set.intersection(*self._began_with))

    def _seeds_itself(self) -> bool:
        """Whether the code that runs in one more game names a way to seed a generator.

        Its play cannot tell: a learner with a fixed seed acts just like one with no coins.
        """
        if sys.getprofile() or not self._scored:  # the reader's own profiler is left alone
            return False
        x, rng, names = self._scored[0][1][0].x, np.random.default_rng(0), set[str]()

        def note(frame: FrameType, event: str, _: object) -> None:
            if event == "call":
                names.update(frame.f_code.co_names)

        sys.setprofile(note)
        try:
            with contextlib.suppress(Exception):  # a maker may have had just enough learners
                interact(self._make(len(x), rng), list(x))
        finally:
            sys.setprofile(None)
        return bool(names & _SEEDING)

    def _repeats(self) -> bool:
        """Play a few games again. This comes last, so that it can change no score."""
        with contextlib.suppress(ValueError):  # a maker may have had just enough learners
            for seed, games in self._scored:
                again = games[: math.ceil(_REPLAYS / len(self._scored))]
                for game, rng in zip(again, streams.stream(seed, "learner").spawn(len(again))):
                    if self.play(game.x, rng, "a replay") != game:
                        return False
        return True

    def play(self, x: Rewards, rng: np.random.Generator, name: str) -> Game:
        try:
            learner = self._make(len(x), rng)
        except Exception as error:
            raise ValueError(
                f"{name}, before round 1: making the learner raised {error!r}. Give a class or "
                "function that takes (T, rng) and gives a new learner"
            ) from error
        self.reused |= any(learner is old for old in self._first_and_last)
        self._first_and_last[1:] = [learner]
        if len(self._began_with) < 2:
            self._began_with.append(_generators(learner))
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

    def score(self, x: Rewards, runs: int, seed: int | None, name: str) -> Score:
        if (runs := checks.count(runs, "runs", 10**6)) < 2:
            raise ValueError("runs must be at least 2, for a standard error")
        coins = streams.stream(seed := streams.entropy(seed), "learner")
        games = []
        for _ in range(runs):
            (rng,) = coins.spawn(1)
            unused = _state(rng)
            games.append(self.play(x, rng, name))
            self.drew_coins |= _state(rng) != unused
        self._scored.append((seed, games))
        return Score(games)


def _generators(learner: Learner) -> set[bytes]:
    """The state of each one among its attributes."""
    kinds = np.random.Generator, np.random.RandomState, Random
    held = getattr(learner, "__dict__", {}).values()
    return {pickle.dumps(value) for value in held if type(value) in kinds}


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
    with Referee(make) as referee:
        return referee.score(as_rewards(x), runs, seed, name)


def rehearsed(make: Maker, T: int, *, seed: int | None = None) -> Rewards:
    """The sequence that makes every action of one rehearsal wrong: +1 under r, and -1 under b.

    A deterministic learner repeats the rehearsal, and has regret at least T/2.
    """
    # Rewards under b are never shown, so constant +1 shows the learner all that this would.
    rng = streams.stream(seed, "rewards")
    rehearsal = Referee(make).play(sequences.constant(T, 1), rng, "the rehearsal on constant +1")
    return Rewards(np.where(np.array(list(rehearsal.actions)) == "r", 1, -1))
