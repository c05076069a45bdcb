"""A search for a sequence on which a learner does badly, from its games alone."""

import math
from collections.abc import Iterator
from itertools import groupby
from random import Random
from statistics import fmean
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import sequences, traps
from ..explore import progress
from ..rewards import Rewards
from ..scoring import Referee
from ..tables import number


class _Stage(NamedTuple):
    new: int  # members
    games: int  # for each member
    kept: int  # members


_FIRST = [_Stage(new=900, games=2, kept=200), _Stage(0, 3, 50), _Stage(0, 6, 16)]
_GENERATION = [_Stage(new=80, games=3, kept=30), _Stage(0, 6, 12), _Stage(0, 14, 6)]
_FINAL = [_Stage(new=0, games=50, kept=3), _Stage(0, 100, 1)]
_STAGES = [*_FIRST, *4 * _GENERATION, *_FINAL]
_FOR_THE_PLAIN = [_Stage(new=0, games=4, kept=10), _Stage(0, 15, 2), _Stage(0, 60, 1)]

_SIZES = (0.01, 0.03, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1)
_SMALL = [float(f"{digit}e{power}") for power in range(-6, 0) for digit in (1, 2, 4)]


class Member(NamedTuple):
    """An opening, which is a rise and a level wait, and then a block repeated until round T."""

    opening: int  # rounds
    rising: float  # the rise's share of the opening
    slope: float  # the reward in the rise; a negative one makes it a fall
    rippled: bool  # whether the wait is blocks of `sequences.tight`, or zeros
    block: int  # rounds
    losing: float  # the losses' share of the block; the gains follow them
    loss: float
    gain: float

    @property
    def rise(self) -> int:
        """The rounds of the rise."""
        return round(self.rising * self.opening)

    @property
    def losses(self) -> int:
        """The losing rounds of a block."""
        return round(self.losing * self.block)

    def build(self, T: int, eps: float = _SMALL[0]) -> Rewards:
        """The sequence. `eps` is the size of the small losses in a rippled wait."""
        return Rewards(np.r_[[self.slope] * self.rise, self._wait(T, eps), self._blocks(T)])

    def _wait(self, T: int, eps: float) -> NDArray[np.float64]:
        rounds = self.opening - self.rise
        if not self.rippled:
            return np.zeros(rounds)
        x = traps.ambush(T, wait=rounds).values[:rounds]
        small_parts = (x - x.round()) * (eps / _SMALL[0])
        return np.round(x.round() + small_parts, 8)

    def _blocks(self, T: int) -> NDArray[np.float64]:
        place_in_block = np.arange(T - self.opening) % self.block
        return np.where(place_in_block < self.losses, -self.loss, self.gain)

    def describe(self, T: int, eps: float = _SMALL[0]) -> str:
        """What `build` makes, in words."""
        wait, level = self._wait(T, eps), "level"
        if wait.any():
            larger = f" with small losses of {eps:g}" if eps > _SMALL[0] else ""
            level = f"level, in the blocks of tight{larger},"
        rounds = [_signed(self.slope)] * self.rise + [level] * len(wait)

        gains = self.block - self.losses
        if self.losses and gains and self.block < T - self.opening:
            block = f"{self.losses} of {_signed(-self.loss)}, {gains} of {_signed(self.gain)}"
            return ", then ".join([*_stretches(rounds), f"repeat: {block}"])
        names = {-self.loss: _signed(-self.loss), self.gain: _signed(self.gain), 0: "level"}
        rounds += [names[x_t] for x_t in self._blocks(T).tolist()]
        return ", then ".join(_stretches(rounds))


def _signed(x: float) -> str:
    return ("+" if x > 0 else "") + number(float(x))


def _stretches(rounds: list[str]) -> Iterator[str]:
    for what, alike in groupby(rounds):
        n = len(list(alike))
        yield f"{what} for 1 round" if n == 1 else f"{what} for {n} rounds"


def _random(rng: Random, T: int) -> Member:
    def size(*likely: float) -> float:
        return rng.choice(likely if rng.random() < 0.7 else _SIZES)

    opening = rng.choice([0, int(T * rng.random())])
    rising = rng.choice([0, 1, rng.random()])
    slope, rippled = size(1, 1, -1, 0.01), rng.random() < 0.5
    near = rng.uniform(0.5, 2.5) * math.sqrt(T)  # learners set their clocks by √T
    block = math.ceil(rng.choice([near, near, T ** rng.random(), rng.uniform(1, T)]))
    losing = rng.choice([0, 1, 1]) if rng.random() < 0.3 else rng.random()
    return Member(opening, rising, slope, rippled, block, losing, size(1), size(0, 0.01, 1))


def _mutated(old: Member, rng: Random, T: int) -> Member:
    """One to three fields are drawn anew, though a length is more often nudged."""
    other, names = _random(rng, T)._asdict(), rng.sample(old._fields, rng.randint(1, 3))
    for name, least in (("opening", 0), ("block", 1)):
        if rng.random() < 0.7:
            step = round((1 + getattr(old, name) / 4) ** rng.random()) * rng.choice([-1, 1])
            other[name] = min(max(getattr(old, name) + step, least), T)
    return old._replace(**{name: other[name] for name in names})


def _noticed(referee: Referee, T: int, coins: np.random.Generator) -> float:
    """The least loss that keeps the learner looking, as a loss of 1 does.

    The blocks of tight cost a learner most when it notices their small losses, but only just.
    """

    def looks(eps: float) -> int:
        x, name = sequences.constant(T, -eps), f"the search (−{eps:g} for {T} rounds)"
        return sum(referee.play(x, own, name).actions.count("r") for own in coins.spawn(8))

    k = sequences.tight(T, c=0).values.argmax()  # small losses in a block, which total at most 1
    enough = looks(1) / 2
    return next((eps for eps in _SMALL if k * eps <= 1 and looks(eps) >= enough), _SMALL[0])


def _plain() -> list[Member]:
    """Constants, and near ties: a reward just short of a round number, alone or before a +1."""
    short = [round(size - 0.01, 2) for size in _SIZES[2:]]
    constants = [sign * size for size in (*_SIZES, *short) for sign in (1, -1)]
    blocks = [(x, x) for x in constants] + [(x, 1) for x in short]
    return [Member(0, 0, 0, False, 1 + (a != b), 0.5, -a, b) for a, b in blocks]


def search(referee: Referee, T: int, seed: int) -> tuple[Rewards, str]:
    """The member with the highest mean regret, and its words, by successive halving.

    The first stage's members are random, and later ones are mutations of those kept. The plain
    members have stages of their own, since a near tie has no neighbours that lead to it.
    """
    rng, coins = Random(seed), np.random.default_rng(seed)
    eps = _noticed(referee, T, np.random.default_rng([seed, 1]))
    regrets: dict[Member, list[float]] = {}

    def best(members: list[Member], stage: _Stage) -> list[Member]:
        for member in (unique := dict.fromkeys(members)):
            x, name = member.build(T, eps), f"the search ({member.describe(T, eps)})"
            played = (referee.play(x, own, name) for own in coins.spawn(stage.games))
            regrets.setdefault(member, []).extend(float(game.regret) for game in played)
        return sorted(unique, key=lambda member: -fmean(regrets[member]))[: stage.kept]

    kept: list[Member] = []
    for stage in progress(_STAGES, "Searching for a bad sequence"):
        if kept:
            born = [_mutated(rng.choice(kept), rng, T) for _ in range(stage.new)]
        else:
            born = [_random(rng, T) for _ in range(stage.new)]
        kept = best([*kept, *born], stage)
    plain = _plain()
    for stage in _FOR_THE_PLAIN:
        plain = best(plain, stage)
    found = max(kept[0], plain[0], key=lambda member: fmean(regrets[member]))
    return found.build(T, eps), found.describe(T, eps)
