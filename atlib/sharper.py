"""A better learner than Algorithm 1, and the bounds √(2T/e) − 2 ≤ R*_T ≤ 1.68·√T + 2.

None of this is in the paper. These are the rising-rate and head-start bounds of notebook 15, and
the crash bound of notebook 16. Notebook 18 ends with bounds that are better still.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import bounds
from ._numerics import checks, streams
from ._numerics.integers import exact, floats
from ._numerics.starts import break_even_times
from .algorithm import GeometricProbing
from .rewards import Rewards, as_rewards

__all__ = ["HeadStart", "Plan", "learner", "lower", "plan", "regret", "regret_with", "upper"]

_PHI = (1 + math.sqrt(5)) / 2
_ONE_BY_ONE = 4096  # steps of the recursion taken singly; after them w > 24,000


@dataclass(frozen=True, eq=False)
class Plan:
    """All that the learner fixes before round 1. `u` holds u_1..u_(T+1), and u_(T+1) = h."""

    u: NDArray[np.float64]

    @property
    def h(self) -> float:
        """The largest head start."""
        return float(self.u[-1])

    @property
    def p(self) -> NDArray[np.float64]:
        """The probe rates p_1..p_T."""
        return 1 / (3 + self.u[1:])

    @property
    def U(self) -> float:
        """u_1 + 2, the scale of the head start's law."""
        return float(self.u[0]) + 2

    @property
    def V(self) -> float:
        """U·exp(-h/U), the bound on the regret with that head start."""
        return self.U * math.exp(-self.h / self.U)

    def F(self, y: ArrayLike) -> NDArray[np.float64]:
        """P(H ≤ y), for y ≥ 0."""
        return np.asarray(np.exp((np.minimum(y, self.h) - self.h) / self.U))


def plan(T: int, h: float | None = None) -> Plan:
    """u_t = u_(t+1) + 3/(3 + u_(t+1)), backwards from h. None stands for the tuned √(6T/φ)."""
    T = checks.horizon(T)
    h = _chosen_h(T, True) if h is None else checks.real(h, "h", 0, 10**9)
    u = [h]
    for _ in range(min(T, _ONE_BY_ONE)):
        u.append(u[-1] + 3 / (3 + u[-1]))
    # From here w = (3 + u)² gains 6 + 9/w a step, and 9/w hardly depends on an error in w:
    # each sweep divides that error by more than 10,000.
    line = (3 + u[-1]) ** 2 + 6 * np.arange(T + 2.0 - len(u))
    w = line.copy()
    for _ in range(3):
        gains = 9 / w[:-1]
        np.add(line[1:], np.cumsum(gains, out=gains), out=w[1:])
    return Plan(np.concatenate([u, np.sqrt(w[1:]) - 3])[::-1])


def _chosen_h(T: int, head_start: object) -> float:
    return math.sqrt(6 * T / _PHI) if checks.flag(head_start, "head_start") else 0.0


class HeadStart:
    """Plays r until the path reaches H, and then Algorithm 1. `probes` is Z_1, Z_2, ..."""

    def __init__(self, H: Any, probes: Iterable[int]) -> None:
        self.H = exact(H, "H", 0, math.inf)
        self._algorithm = GeometricProbing(probes)
        if self.H > 0:  # the wait is an inspection run that opens H in debt
            self._algorithm.mode, self._algorithm.C = "inspection", -self.H

    def act(self) -> str:
        return self._algorithm.act()

    def observe(self, x_t: Fraction | int) -> None:
        self._algorithm.observe(x_t)


def learner(T: int, *, seed: int | None = None, head_start: bool = True) -> HeadStart:
    """A new learner for one game of T rounds: a rising probe rate, after a random head start."""
    T, seed = checks.horizon(T), streams.entropy(seed)
    chosen = plan(T, _chosen_h(T, head_start))
    H = max(0.0, chosen.h - chosen.U * streams.stream(seed, "learner").standard_exponential())
    return HeadStart(H, (streams.stream(seed, "probes").random(T) < chosen.p).tolist())


def regret(x: Iterable[Any], *, head_start: bool = True) -> float:
    """The expected regret of `learner(len(x))` on x, by formula, in O(T)."""
    x = as_rewards(x)
    chosen = plan(len(x), _chosen_h(len(x), head_start))
    return regret_with(x, chosen.p, chosen.F)


def regret_with(
    x: Iterable[Any], p: ArrayLike, F: Callable[[Any], ArrayLike] | None = None
) -> float:
    """The expected regret of `HeadStart`, if P(Z_t = 1) = p_t and P(H ≤ y) = F(y); None is H = 0.

    Notebook 15, *The exact regret*, proves that R_T = max(0, s_T) - Σ x_t β_t + E[N_T], with
    β_t = F(m_(t-1))·(1 - p_t)·Π_(a open at t) (1 - p_a), E[N_T] = 2 Σ β_t p_(t+1) + β_T - β_1.
    """
    x, p = as_rewards(x), np.asarray(checks.sequence(p, "p"), dtype=np.float64)
    if p.shape != (len(x),) or not (p.min() >= 0 and p.max() < 1):
        raise ValueError(f"p must hold {len(x):,} probe rates in [0, 1), one a round")
    beta = _no_probe(x, p)
    if F is not None:
        beta *= _wait_is_over(x, F)
    switches = 2 * np.einsum("t,t", beta[:-1], p[1:]) + beta[-1] - beta[0]
    return float(max(x.total, 0) - np.einsum("t,t", x.values, beta) + switches)


def _no_probe(x: Rewards, p: NDArray[np.float64]) -> NDArray[np.float64]:
    """The open-start rule: (1 - p_t)·Π_(a open at t) (1 - p_a) for each t, by summing logs."""
    logs = np.log1p(-p)  # the factor of start a joins in round a, and leaves after round c_a
    logs[1:] -= np.bincount(break_even_times(x.path_numerators)[:-1], logs, len(x))[1 : len(x)]
    return np.exp(np.cumsum(logs, out=logs), out=logs)


def _wait_is_over(x: Rewards, F: Callable[[Any], ArrayLike]) -> NDArray[np.float64]:
    """P(H ≤ m_(t-1)) for each t, where m_t is the peak of the path so far. F gets an array."""
    m = floats(np.maximum.accumulate(x.path_numerators[:-1]), x.denominator)
    F_m = np.broadcast_to(
        np.asarray(checks.unmasked(F(m), "F's values"), dtype=np.float64), m.shape
    )
    if not (F_m.min() >= 0 and F_m.max() <= 1):
        raise ValueError("F must give probabilities, in [0, 1]")
    if len(falls := np.flatnonzero(np.diff(F_m) < -1e-12)):  # by more than a rounding error
        low, high = m[falls[0]], m[falls[0] + 1]
        raise ValueError(f"F(y) is P(H ≤ y) and cannot decrease, but F({low:g}) > F({high:g})")
    return F_m


def upper(T: int, *, head_start: bool = True) -> float:
    """What `learner` achieves: V ≤ 1.68·√T + 2 with the head start, or u_1 ≤ √(6T) without.

    Past the longest game that can be played, the closed form stands in for the recursion.
    """
    T = checks.count(T, "T")
    h = _chosen_h(T, head_start)
    u_1 = float(plan(T, h).u[0]) if T <= checks.MAX_ROUNDS else math.sqrt(h**2 + 6 * T)
    return Plan(np.array([u_1, h])).V if head_start else u_1


def lower(T: int) -> float:
    """The crash bound's √(2T/e) − 2, or Theorem 2's bound where that is larger: up to T = 12."""
    return max(math.sqrt(2 * checks.count(T, "T") / math.e) - 2, bounds.lower(T))
