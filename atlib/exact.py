"""Exact expectations for Algorithm 1 on a fixed sequence, in O(T). Notebook 12 has the proofs."""

import math
import weakref
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _arguments
from ._numbers import floats
from ._starts import break_even_times, heights, rate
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


class _Profile(NamedTuple):
    """The rounds grouped by d_t. None of it depends on p."""

    closing: NDArray[np.intp]  # closing[d]: how many t with d_t = d would start a completed run
    reward: NDArray[np.float64]  # reward[d]: the sum of x_t over all t with d_t = d
    d_T: int
    depths: NDArray[np.float64]  # the depth if τ is a_1, ..., a_D (open for good) or T + 1


# Kept while the immutable sequence lives, so that another p costs almost nothing.
_PROFILES: dict[int, _Profile] = {}


def _profile(x: Rewards) -> _Profile:
    if id(x) not in _PROFILES:
        s, unit = x.path_numerators, x.denominator
        end = break_even_times(s)
        d = heights(end)[:-1]
        reward = np.zeros(int(d.max()) + 1, dtype=s.dtype)
        np.add.at(reward, d, x.numerators)
        closing = np.zeros(len(reward), dtype=np.intp)
        np.add.at(closing, d, 1)
        depths = floats(np.maximum(-s[end > len(x)], 0), unit)
        closing[: len(depths) - 1] -= 1  # the j-th start that stays open has d_t = j - 1
        weakref.finalize(x, _PROFILES.pop, id(x), None)
        _PROFILES[id(x)] = _Profile(closing, floats(reward, unit), int(d[-1]), depths)
    return _PROFILES[id(x)]


def expected(x: Iterable[Any], p: float | None = None) -> Expected:
    """Expected regret and its parts, by formula. The only error is the rounding of floats."""
    x = as_rewards(x)
    p = _arguments.probability(p, len(x))
    closing, reward, d_T, depths = _profile(x)
    D, q, lam, s_T = len(depths) - 1, 1 - p, rate(p), float(x.total)

    n = int(min(len(reward), 2 + 60 / lam))  # past this, q^d < 1e-26
    power = np.exp(np.arange(0.0, -n, -1.0) * lam)  # q^d
    K, escapes = p * _dot(closing, power), -math.expm1(-lam * D)
    blind = q * _dot(reward, power)
    inspection = s_T - blind
    if lam * len(reward) < 1:  # the subtraction would lose the digits of a small result
        inspection = -_dot(reward, np.expm1(np.arange(1.0, len(reward) + 1) * -lam))

    to_r = q * (K + escapes - p * math.exp(-lam * d_T))  # p Σ q^(d_t + 1) over t < T
    switches = max(2 * to_r + q * math.expm1(-lam * d_T), 0.0) if len(x) > 1 else 0.0
    return Expected(
        regret=(inspection if x.total >= 0 else -blind) + switches,
        switches=switches,
        M=K + escapes,
        K=K,
        Q=q * (escapes / p),
        depth=p * _dot(depths[:D], power) + math.exp(-lam * D) * float(depths[D]),
        blind_reward=blind,
        inspection_reward=inspection,
    )


def _dot(a: NDArray[Any], b: NDArray[np.float64]) -> float:
    n = min(len(a), len(b))
    return float((a[:n] * b[:n]).sum())
