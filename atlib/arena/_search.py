"""A search for a sequence on which a learner does badly, from its games alone."""

import math
from itertools import groupby
from random import Random
from statistics import fmean
from typing import NamedTuple

import numpy as np

from .. import sequences, traps
from ..explore import progress
from ..rewards import Rewards
from ..scoring import Referee
from ..tables import number

# A stage is (new members, games for each member, members kept): about 5,600 games in all.
_STAGES = [(900, 2, 200), (0, 3, 50), (0, 6, 16)]
_STAGES += 4 * [(80, 3, 30), (0, 6, 12), (0, 14, 6)] + [(0, 50, 3), (0, 100, 1)]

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

    def build(self, T: int, eps: float = _SMALL[0]) -> tuple[Rewards, str]:
        """The sequence, and the same in words. `eps` is the size of the blocks' small losses."""
        rise, losses = round(self.rising * self.opening), round(self.losing * self.block)
        wait, rest, gains = self.opening - rise, T - self.opening, self.block - losses
        level = traps.ambush(T, wait=wait).values[:wait] if self.rippled else np.zeros(wait)
        level = (level.round() + (level - level.round()) * (eps / _SMALL[0])).round(8)
        blocks = np.where(np.arange(rest) % self.block < losses, -self.loss, self.gain)

        up, down, gain = (
            "+" * (x > 0) + number(float(x)) for x in (self.slope, -self.loss, self.gain)
        )
        larger = f" with small losses of {eps:g}" if eps > _SMALL[0] else ""
        flat = f"level, in the blocks of tight{larger}," if level.any() else "level"
        told, ending = [up] * rise + [flat] * wait, []
        if losses and gains and self.block < rest:
            ending = [f"repeat: {losses} of {down}, {gains} of {gain}"]
        else:
            told += [down if x_t < 0 else gain if x_t else "level" for x_t in blocks.tolist()]
        parts = [(what, len(list(rounds))) for what, rounds in groupby(told)]
        words = [f"{what} for {n} round{'s' * (n > 1)}" for what, n in parts]
        return Rewards(np.r_[[self.slope] * rise, level, blocks]), ", then ".join(words + ending)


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


def search(referee: Referee, T: int, seed: int) -> tuple[Rewards, str]:
    """The member with the highest mean regret, and its words, by successive halving.

    The first stage's members are random, and later ones are mutations of those kept.
    """
    rng, coins = Random(seed), np.random.default_rng(seed)
    eps = _noticed(referee, T, np.random.default_rng([seed, 1]))
    kept: list[Member] = []
    regrets: dict[Member, list[float]] = {}
    for new, games, keep in progress(_STAGES, "Searching for a bad sequence"):
        born = (_mutated(rng.choice(kept), rng, T) if kept else _random(rng, T) for _ in range(new))
        members = dict.fromkeys([*kept, *born])
        for member in members:
            x, words = member.build(T, eps)
            played = (referee.play(x, own, f"the search ({words})") for own in coins.spawn(games))
            regrets.setdefault(member, []).extend(float(game.regret) for game in played)
        kept = sorted(members, key=lambda member: -fmean(regrets[member]))[:keep]
    return kept[0].build(T, eps)
