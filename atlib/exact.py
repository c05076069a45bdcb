"""Exact expectations for Algorithm 1 on a fixed sequence, in two ways.

The formulas of notebook 12 serve the paper's rule, in O(T). Round t begins in blind mode just when
its d_t open starts' coins show 0, so with q = 1 - p it plays b with probability β_t = q^(d_t + 1).
They use no lemma, but Q and the depth have the geometric wait of Lemmas 3 to 5 built in.

The recursion serves any rule, and assumes nothing: it follows the chance of blind mode in time.
"""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._numerics import checks
from ._numerics.integers import floats
from ._numerics.powers import Powers
from ._numerics.starts import OpenStarts, break_even_times, open_starts
from .algorithm import Until, run_ends
from .rewards import Rewards, as_rewards

__all__ = ["Expected", "expected"]


@dataclass(frozen=True)
class Expected:
    """Expectations over the probes. The last two are the sums of x_t over b and over r rounds."""

    regret: float
    switches: float
    M: float
    K: float
    Q: float
    depth: float
    blind_reward: float
    inspection_reward: float


def expected(x: Iterable[Any], p: float | None = None, *, until: Until | None = None) -> Expected:
    """Algorithm 1's expected regret R_T on x, and its parts, by formula and with no sampling.

    Theorem 1 says that R_T ≤ 1/p + 3pT. This uses instead notebook 12's regret formula:
    R_T = max(0, s_T) - Σ x_t β_t + E[N_T]. It takes O(T) steps, and is exact up to rounding.

    Args:
        x: The rewards x_1..x_T, in [-1, 1]. Give the same `Rewards` again, and another p is cheap.
        p: The probe rate, in (0, 1]. None is the tuned 1/√(3T).
        until: Another rule for ending a run, as for `play`. It may be called T²/2 times.

    Returns:
        `Expected`, with the means of `regret`, `switches`, `M`, `K`, `Q`, `depth`, `blind_reward`
        and `inspection_reward`.

    Raises:
        ValueError: If a reward or p is out of range, or the rule fails.

    Example:
        On a long steady fall, the learner misses (1 - p)/p rescue opportunities on average.

        >>> means = expected([-1] * 1000, p=0.1)
        >>> round(means.Q, 6), round(means.regret, 6)
        (9.0, 9.9)
    """
    x = as_rewards(x)
    p = checks.probability(p, len(x))
    if until is not None:
        return by_recursion(x, p, until)[0]
    starts, q = open_starts(x), Powers(p)
    blind = (1 - p) * q.series(starts.rewards)  # Σ x_t β_t
    inspection = q.one_minus_series(starts.rewards, float(x.total))  # s_T - Σ x_t β_t
    switches = _switches(starts, p, q)
    regret = (inspection if x.total >= 0 else -blind) + switches
    M, K = _M_and_K(starts, p, q)
    return Expected(regret, switches, M, K, *_Q_and_depth(starts, p, q), blind, inspection)


def _switches(starts: OpenStarts, p: float, q: Powers) -> float:
    """The regret formula: E[N_T] = 2p Σ_(t<T) β_t + p - (1 - β_T)."""
    sum_of_beta = (1 - p) * q.series(starts.before_T)
    ends = -(1 - p) * q.one_minus(starts.d_T)  # p - (1 - β_T), with no digits lost
    return 2 * p * sum_of_beta + ends


def _M_and_K(starts: OpenStarts, p: float, q: Powers) -> tuple[float, float]:
    """Exercise 1: E[K] = p Σ q^(d_t) over the t that are no a_j, and E[M] = E[K] + (1 - q^D)."""
    K = p * q.series(starts.completing)
    return K + q.one_minus(starts.D), K


def _Q_and_depth(starts: OpenStarts, p: float, q: Powers) -> tuple[float, float]:
    """Notebook 12, *The geometric wait*, which rests on the exit rule of notebook 20.

    τ is the lit step a_j with probability p·q^(j-1), and a_(D+1) = T + 1 with probability q^D.
    So E[Q] = q(1 - q^D)/p, and E[depth] = Σ_(j≤D) p·q^(j-1)·[-h_j]₊ + q^D·[-h_(D+1)]₊.
    """
    Q = (1 - p) * (q.one_minus(starts.D) / p)
    return Q, p * q.series(starts.depths[:-1]) + q**starts.D * float(starts.depths[-1])


def by_recursion(x: Rewards, p: float, until: Until | None) -> tuple[Expected, float]:
    """The means, and E[G], for which only the spare coins are taken to be geometric."""
    T, s, q = len(x), x.path_numerators, 1 - p
    if until is None:
        c = break_even_times(s)[:T]
    else:
        c = np.array([end or T + 1 for end in map(run_ends(x, until), range(1, T + 1))], np.int32)
    chances = _blind_mode(c, p)
    m, never, no_rescue = chances[:T], c > T, float(chances[T])  # the last is P(τ = T + 1)

    def total(terms: NDArray[Any]) -> float:
        return float(terms.sum())

    blind = q * total(m * x.values)
    inspection = p * total(m * floats(s.take(c, mode="clip") - s[:T], x.denominator))
    switches = p * q * (total(m[:-1]) + total(m[c < T]))  # b then a probe; a run's end then b
    regret = (inspection if x.total >= 0 else -blind) + switches
    depths = floats(np.maximum(-s, 0), x.denominator)
    depth = p * total(m[never] * depths[:T][never]) + no_rescue * float(depths[T])
    M, K, Q = p * total(m), p * total(m[~never]), q * total(m[never])
    return Expected(regret, switches, M, K, Q, depth, blind, inspection), Q + no_rescue * q / p


def _blind_mode(c: NDArray[np.int32], p: float) -> NDArray[np.float64]:
    """m_1..m_(T+1), the chance that a round begins in blind mode. A run from t ends in c[t - 1]."""
    after_r, after_b, m = array("d", [0]) * (len(c) + 2), 1.0, array("d")
    for arrived, end in zip(after_r, memoryview(c)):  # type: ignore[arg-type]
        m.append(m_t := arrived + after_b)
        if m_t:
            after_r[end] += (probed := p * m_t)
            after_b = m_t - probed
    m.append(after_r[len(c)] + after_b)
    return np.frombuffer(m)
