"""The literal route: play Algorithm 1 once, and apply the paper's definitions to what happened.

Nothing here may use a lemma, or the notebooks would assume what they show.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ._numerics import checks, streams
from ._numerics.integers import ratio
from .algorithm import Game, GeometricProbing, Until, interact, run_ends
from .rewards import Rewards, as_rewards

__all__ = ["Inspection", "Run", "outcomes", "play"]

_XI_TERMS = 2**20  # how far past T the ξ_j are drawn one by one


class Inspection(NamedTuple):
    """An inspection run over rounds start..end. An unfinished one ends at T."""

    start: int
    end: int
    total: Fraction
    completed: bool


@dataclass(frozen=True)
class Run(Game):
    """One game of Algorithm 1, with every object that the proof names."""

    p: float
    probes: list[int] = field(repr=False)
    _spans: list[tuple[int, int | None]] = field(repr=False)
    _seed: int = field(repr=False)
    _rho: list[int] | None = field(repr=False)  # under another rule than the paper's

    @property
    def T(self) -> int:
        return len(self.actions)

    @cached_property
    def s(self) -> list[Fraction]:
        """s[t] for t = 0..T."""
        return [self._height(t) for t in range(self.T + 1)]

    @property
    def spans(self) -> list[tuple[int, int | None]]:
        """(start, end) of each inspection run, with None as the end of an unfinished one."""
        return list(self._spans)

    @cached_property
    def inspections(self) -> list[Inspection]:
        spans = ((a, c or self.T, c is not None) for a, c in self._spans)
        return [Inspection(a, c, self._height(c) - self._height(a - 1), ok) for a, c, ok in spans]

    @property
    def M(self) -> int:
        """Inspection runs started."""
        return len(self._spans)

    @property
    def K(self) -> int:
        """Inspection runs completed."""
        return sum(c is not None for _, c in self._spans)

    @cached_property
    def tau(self) -> int:
        """The start of the first unfinished run, or T + 1."""
        return next((a for a, c in self._spans if c is None), self.T + 1)

    @property
    def depth(self) -> Fraction:
        """[-s_(τ-1)]₊."""
        return max(-self._height(self.tau - 1), Fraction(0))

    @cached_property
    def blind_opportunities(self) -> list[int]:
        """The rounds that began in blind mode."""
        return _blind_opportunities(range(1, self.T + 1), self.actions, self._spans)

    @cached_property
    def rho(self) -> list[int]:
        """ρ_1, ρ_2, ...: every blind opportunity t at which a run would be unfinished.

        Under the paper's rule, that says s_u < s_(t-1) for all u ≥ t.
        """
        if self._rho is not None:
            return list(self._rho)
        s = self.x.path_numerators
        never_regained = np.maximum.accumulate(s[::-1])[::-1][1:] < s[:-1]
        lit = (np.flatnonzero(never_regained) + 1).tolist()
        return _blind_opportunities(lit, self.actions, self._spans)

    @cached_property
    def rescue_times(self) -> list[int]:
        """The rescue opportunities strictly before τ."""
        return [t for t in self.rho if t < self.tau]

    @property
    def Q(self) -> int:
        return len(self.rescue_times)

    def downcrossings(self, k: int) -> list[int]:
        """The rounds t < τ with s_(t-1) > -k ≥ s_t."""
        s, level = self.x.path_numerators.tolist(), -checks.count(k, "k") * self.x.denominator
        return [t for t in range(1, self.tau) if s[t - 1] > level >= s[t]]

    @cached_property
    def last_downcrossings(self) -> dict[int, int]:
        """k → t_k, for each integer k ≥ 1 with s_(τ-1) ≤ -k."""
        reached = (-self.x.path_numerators[: self.tau] // self.x.denominator).tolist()  # ⌊-s_t⌋
        if reached[-1] > checks.MAX_ROUNDS:
            raise ValueError(f"the path ends {reached[-1]:,} levels down: too many to list")
        t_k = {}
        for t in range(1, self.tau):
            if reached[t] > reached[t - 1]:
                for k in range(max(reached[t - 1], 0) + 1, min(reached[t], reached[-1]) + 1):
                    t_k[k] = t
        return t_k

    def xi(self, n: int) -> list[int]:
        """ξ_1..ξ_n, the spare coins."""
        n = checks.count(n, "n", self.T + _XI_TERMS)
        return [*map(int, (streams.stream(self._seed, "xi").random(n) < self.p).tolist())]

    def Y(self, n: int) -> list[int]:
        """Y_1..Y_n: Z at ρ_j while rescue opportunities last, and ξ_j after that."""
        n = checks.count(n, "n", self.T + _XI_TERMS)
        Y = [self.probes[t - 1] for t in self.rho[:n]]
        return Y if len(Y) == n else Y + self.xi(n)[len(Y) :]

    @cached_property
    def G(self) -> int:
        """The number of failures in Y before its first success."""
        last = self.T + _XI_TERMS
        for n in (len(self.rho) or 64, len(self.rho) + 64, len(self.rho) + 4096, last):
            Y = self.Y(n)
            if 1 in Y:
                return Y.index(1)
        # A tiny p: draw the rest of the wait in ξ at once.
        u = streams.stream(self._seed, "jumps").random()
        return last + math.floor(Fraction(math.log1p(-u)) / Fraction(math.log1p(-self.p)))

    def _height(self, t: int) -> Fraction:
        """s_t alone, as all of `s` is slow to make for a long game."""
        return Fraction(int(self.x.path_numerators[t]), self.x.denominator)


def play(
    x: Iterable[Any],
    p: float | None = None,
    *,
    seed: int | None = None,
    probes: Iterable[int] | str | None = None,
    until: Until | None = None,
) -> Run:
    """Play one game of Algorithm 1, round by round, and apply the paper's definitions to it.

    The learner plays b until a coin Z_t shows 1. It then plays r until the rewards that it has seen
    in this inspection run sum to 0 or more. All sums are exact, and no lemma is used.

    Args:
        x: The rewards x_1..x_T, in [-1, 1].
        p: The probe rate, in (0, 1]. None is the tuned 1/√(3T).
        seed: Fixes the coins. None draws fresh ones.
        probes: Z_1..Z_T by hand, as a list or a string of 0s and 1s. Then p and the seed set only
            the spare coins ξ, which G may need.
        until: Another rule for ending a run, for T ≤ 2,000. After each round of a run it is given
            the run's exact `total`, its `length` and its `last` reward, and says whether the run
            ends. The paper's rule is `lambda run: run.total >= 0`.

    Returns:
        A `Run`, with the `actions` and the `regret`, and the proof's `tau`, `depth`, `Q`, `G`,
        `M` and `K`.

    Raises:
        ValueError: If a reward or p is out of range, there is not one probe a round, or the
            rule fails.

    Example:
        The first run breaks even in round 2. The second begins in round 4, and never ends.

        >>> game = play([-1, 1, -1, -1, 0.5], probes="10010")
        >>> game.actions, game.tau, game.Q
        ('rrbrr', 4, 1)
        >>> print(game.depth, game.switches, game.regret)
        1 2 3
    """
    x = as_rewards(x)
    p, seed = checks.probability(p, len(x)), streams.entropy(seed)
    c = None if until is None else run_ends(x, until)
    if probes is None:
        # One uniform a round, so that a larger p only adds probes and a larger T only appends.
        Z = (streams.stream(seed, "probes").random(len(x)) < p).astype(int).tolist()
    else:
        Z = _by_hand(probes, len(x))
    return _played(x, p, Z, seed, until, c)


def outcomes(
    x: Iterable[Any], p: Any = None, *, until: Until | None = None
) -> list[tuple[Fraction, Run]]:
    """(exact probability, run) for each of the 2^T probe patterns of a short game."""
    x = as_rewards(x)
    if len(x) > 16:
        raise ValueError(
            f"T = {len(x):,} is past the limit of 16, as all 2^T patterns of coins are played"
        )
    T, c = len(x), None if until is None else run_ends(x, until)
    rounded = checks.probability(p, T)
    exact = Fraction(*ratio(rounded if p is None else p))
    chance = [exact**ones * (1 - exact) ** (T - ones) for ones in range(T + 1)]
    patterns = enumerate(product((0, 1), repeat=T))
    return [(chance[sum(Z)], _played(x, rounded, [*Z], i, until, c)) for i, Z in patterns]


def _played(
    x: Rewards,
    p: float,
    Z: list[int],
    seed: int,
    until: Until | None,
    c: Callable[[int], int | None] | None,
) -> Run:
    learner = GeometricProbing(Z, until)
    if c is None:  # the paper's rule looks only at the signs of sums, so it can count in numerators
        return Run(x, interact(learner, x.numerators.tolist()), p, Z, learner.spans, seed, None)
    actions, spans = interact(learner, x), learner.spans
    # At once, since the rule may read a variable that changes later.
    rho = [t for t in _blind_opportunities(range(1, len(x) + 1), actions, spans) if c(t) is None]
    return Run(x, actions, p, Z, spans, seed, rho)


def _blind_opportunities(
    among: Iterable[int], actions: str, spans: list[tuple[int, int | None]]
) -> list[int]:
    starts = {a for a, _ in spans}
    return [t for t in among if actions[t - 1] == "b" or t in starts]


def _by_hand(probes: Iterable[int] | str, T: int) -> list[int]:
    Z = list(checks.sequence(probes, "probes"))
    if len(Z) != T:
        raise ValueError(f"there are {len(Z)} probes for {T} rounds; give one a round")
    return [checks.coin(Z_t, t) for t, Z_t in enumerate(Z, 1)]
