"""Many games of Algorithm 1 at once, jumping from each probe to the end of its inspection run."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._numerics import checks, streams
from ._numerics.integers import floats
from ._numerics.powers import Powers
from ._numerics.progress import progress
from ._numerics.starts import break_even_times
from .exact import expected
from .rewards import Rewards, as_rewards
from .trajectory import play

__all__ = ["Samples", "simulate"]

_MAX_RUNS = 10_000_000
_MAX_JUMPS = 10**10  # a few minutes
_LONG = 10**8  # jumps that take long enough for a progress bar
_STEP, _ROUND = 500, 40  # what a NumPy step and a round of `play` cost, in jumps of one game
_LABEL = "Playing the games"
_BATCH = 16384  # games advanced together; more would leave the cache


@dataclass(frozen=True)
class Samples:
    """One entry a game in each array."""

    regret: NDArray[np.float64]
    switches: NDArray[np.int64]
    M: NDArray[np.int64]
    K: NDArray[np.int64]
    Q: NDArray[np.int64]
    depth: NDArray[np.float64]
    tau: NDArray[np.int64]
    G: NDArray[Any]


def simulate(
    x: Iterable[Any], p: float | None = None, *, runs: int, seed: int | None = None
) -> Samples:
    """Many independent games of Algorithm 1 on x, with the law of `play`, in O(pT) steps each.

    Q and G come from Q = min(G, D), so these samples are no evidence for Lemmas 3 to 5.

    Args:
        x: The rewards x_1..x_T, in [-1, 1].
        p: The probe rate, in (0, 1]. None is the tuned 1/√(3T).
        runs: The number of games, at most 10⁷.
        seed: Fixes the games. None draws fresh ones.

    Returns:
        `Samples`, with an array of one entry a game for each of `regret`, `switches`, `M`, `K`,
        `Q`, `depth`, `tau` and `G`.

    Raises:
        ValueError: If an argument is out of range, or the games would take over 10¹⁰ probes.

    Example:
        On a steady fall, the learner loses 1 a round until its first probe, and then switches.

        >>> games = simulate([-1] * 1000, 0.1, runs=100_000, seed=0)
        >>> print(f"{games.depth.mean():.0f} {games.switches.mean():.1f}")
        9 0.9
    """
    runs, rng = checks.count(runs, "runs", _MAX_RUNS), streams.stream(seed, "jumps")
    x = as_rewards(x)
    T = len(x)
    p = checks.probability(p, T)
    M = expected(x, p).M if p * T > 1000 else p * T  # a game's probes, or a bound if they are few
    jumps, by_play = M * (runs + _STEP), runs * T * _ROUND
    if jumps > _MAX_JUMPS:
        raise ValueError(
            f"runs = {runs:,} with about {M:,.0f} probes each is past the limit of "
            f"{_MAX_JUMPS:,} jumps; use fewer runs, or atlib.expected for the means"
        )
    if by_play < jumps and M > 1000:  # so few games cannot share the cost of so many steps
        seeds = rng.integers(2**63, size=runs).tolist()
        return _played(x, p, progress(seeds, _LABEL) if by_play > _LONG else seeds)

    s, lam = x.path_numerators, Powers(p).lam  # a geometric wait is ⌊exponential / λ⌋
    end = break_even_times(s)
    total, unit = np.maximum(s.take(end, mode="clip") - s, 0), x.denominator
    if total.dtype == object:
        total, unit = floats(total, unit), 1
    else:  # the jumps read this table at random, so the smaller the faster
        total = total.astype(np.min_scalar_type(total.max()))
    sizes = [min(_BATCH, left) for left in range(runs, 0, -_BATCH)]
    ticks = progress(range(100 * len(sizes)), _LABEL) if jumps > _LONG else iter(())
    batches = [_jump(end, total, lam, size, rng, ticks) for size in sizes]
    list(ticks)  # the bar goes away at its end
    tau, K, switches, hidden = map(np.concatenate, zip(*batches))

    height = floats(s[tau - 1], x.denominator)
    Q = np.searchsorted(np.flatnonzero(end > T), tau - 1)
    with np.errstate(over="ignore"):
        G = Q + np.where(tau > T, np.floor(rng.standard_exponential(runs) / lam), 0)
    G = G.astype(np.int64) if G.max() < 2**62 else G
    regret = max(float(x.total), 0) - (height - hidden / unit) + switches
    M, depth = K + (tau <= T), np.maximum(0 - height, 0)  # -height would give -0.0
    return Samples(regret, switches, M, K, Q, depth, tau, G)


def _played(x: Rewards, p: float, seeds: Iterable[int]) -> Samples:
    games = (play(x, p, seed=seed) for seed in seeds)
    rows = [[getattr(game, part.name) for part in fields(Samples)] for game in games]
    regret, switches, M, K, Q, depth, tau, G = map(np.array, zip(*rows))
    return Samples(regret.astype(float), switches, M, K, Q, depth.astype(float), tau, G)


class _Playing:
    """The games of a batch that are not over. Each array has an entry for each of them."""

    def __init__(self, runs: int) -> None:
        self.ids = np.arange(runs)
        self.t = np.zeros(runs, dtype=np.int32)  # rounds played so far
        self.before = np.zeros(runs, dtype=np.intp)  # rounds before the latest probe
        self.gathered = np.zeros(runs)  # the totals of the completed inspection runs

    def drop(self, over: NDArray[np.intp]) -> None:
        """Fill the holes from the tail: cheaper than copying every survivor."""
        n = len(self.ids) - len(over)
        stays = np.ones(len(over), dtype=bool)
        stays[over[over >= n] - n] = False
        holes, movers = over[over < n], n + np.flatnonzero(stays)
        arrays: list[NDArray[Any]] = [self.ids, self.t, self.before, self.gathered]
        for array in arrays:
            array[holes] = array[movers]
        self.ids, self.t, self.before, self.gathered = (array[:n] for array in arrays)


def _jump(
    end: NDArray[np.int32],
    total: NDArray[Any],
    lam: float,
    runs: int,
    rng: np.random.Generator,
    ticks: Iterator[int],
) -> tuple[NDArray[Any], ...]:
    """τ, K, N_T and the summed totals of the completed inspection runs, in each game.

    A blind stretch costs a switch at each end, unless it is empty or that end is the game's. So a
    game is charged 2 for each stretch when it ends, and the savings are taken off as they occur.
    One of the `ticks` is taken for each hundredth of the rounds.
    """
    T = len(end) - 1
    tau, K, switches = (np.zeros(runs, dtype=np.int64) for _ in range(3))
    hidden = np.zeros(runs)
    games, scale, completed = _Playing(runs), min(1 / lam, 1e300), 0
    shown = 0
    while len(games.ids):
        while shown < 100 * int(games.t[0]) // T:
            shown += 1
            next(ticks, None)
        start = games.t  # of a blind stretch, which lasts until the next probe
        wait = rng.standard_exponential(len(start))
        wait *= scale
        wait += start
        before = np.minimum(wait, T, out=wait).astype(np.intp)
        if completed == 0:
            switches -= before > 0  # the first stretch begins the game
        switches[games.ids[before == start]] -= 2  # an empty stretch

        games.before, games.t = before, end.take(before)
        over = np.flatnonzero(games.t > T)
        if len(over):
            ids = games.ids[over]
            tau[ids], K[ids], hidden[ids] = before[over] + 1, completed, games.gathered[over]
            ends_blind = (before[over] == T) & (start[over] < T)
            switches[ids] += 2 * (completed + 1) - ends_blind
            games.drop(over)
        games.gathered += total.take(games.before)
        completed += 1
    return tau, K, switches, hidden
