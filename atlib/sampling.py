"""Many games of Algorithm 1 at once, jumping from each probe to the end of its inspection run."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._numerics import checks, streams
from ._numerics.integers import floats
from ._numerics.powers import Powers
from ._numerics.starts import break_even_times
from .exact import expected
from .rewards import as_rewards

__all__ = ["Samples", "simulate"]

_MAX_RUNS = 10_000_000
_MAX_JUMPS = 10**10  # a few minutes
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
    most_probes = _MAX_JUMPS / (runs + 500)  # a NumPy step costs about as much as 500 games
    if p * T > most_probes and (M := expected(x, p).M) > most_probes:
        raise ValueError(
            f"runs = {runs:,} with about {M:,.0f} probes each is past the limit of "
            f"{_MAX_JUMPS:,} jumps; use fewer runs, or atlib.expected for the means"
        )

    s, lam = x.path_numerators, Powers(p).lam  # a geometric wait is ⌊exponential / λ⌋
    end = break_even_times(s)
    total, unit = np.maximum(s.take(end, mode="clip") - s, 0), x.denominator
    if total.dtype == object:
        total, unit = floats(total, unit), 1
    else:  # the jumps read this table at random, so the smaller the faster
        total = total.astype(np.min_scalar_type(total.max()))
    batches = (_jump(end, total, lam, min(_BATCH, left), rng) for left in range(runs, 0, -_BATCH))
    tau, K, switches, hidden = map(np.concatenate, zip(*batches))

    height = floats(s[tau - 1], x.denominator)
    Q = np.searchsorted(np.flatnonzero(end > T), tau - 1)
    with np.errstate(over="ignore"):
        G = Q + np.where(tau > T, np.floor(rng.standard_exponential(runs) / lam), 0)
    G = G.astype(np.int64) if G.max() < 2**62 else G
    regret = max(float(x.total), 0) - (height - hidden / unit) + switches
    M, depth = K + (tau <= T), np.maximum(0 - height, 0)  # -height would give -0.0
    return Samples(regret, switches, M, K, Q, depth, tau, G)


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
    end: NDArray[np.int32], total: NDArray[Any], lam: float, runs: int, rng: np.random.Generator
) -> tuple[NDArray[Any], ...]:
    """τ, K, N_T and the summed totals of the completed inspection runs, in each game.

    A blind stretch costs a switch at each end, unless it is empty or that end is the game's. So a
    game is charged 2 for each stretch when it ends, and the savings are taken off as they occur.
    """
    T = len(end) - 1
    tau, K, switches = (np.zeros(runs, dtype=np.int64) for _ in range(3))
    hidden = np.zeros(runs)
    games, scale, completed = _Playing(runs), min(1 / lam, 1e300), 0
    while len(games.ids):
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
