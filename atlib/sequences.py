"""Named families of reward sequences. The random ones keep their first rounds as T grows."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._numerics.checks import count, horizon, real
from ._numerics.integers import exact
from ._numerics.streams import stream
from .rewards import Rewards

__all__ = [
    "FAMILIES",
    "alternating",
    "biased_coins",
    "constant",
    "fall_then_rise",
    "multiscale_pairs",
    "rademacher",
    "rise_then_fall",
    "slow_leak",
    "tight",
    "uniform_drift",
]

_HUNDREDTHS = Rewards(np.arange(-100, 101) / 100)


def rademacher(T: int, *, seed: int | None = None) -> Rewards:
    """Independent fair signs."""
    return biased_coins(T, 0, seed=seed)


def biased_coins(T: int, drift: float = -0.2, *, seed: int | None = None) -> Rewards:
    """Independent signs with mean `drift`."""
    heads = stream(seed, "rewards").random(horizon(T)) < (1 + real(drift, "drift", -1, 1)) / 2
    return Rewards(np.where(heads, 1, -1))


def uniform_drift(T: int, drift: float = -0.1, *, seed: int | None = None) -> Rewards:
    """Uniform on the widest interval in [-1, 1] with centre `drift`, rounded to hundredths."""
    drift = real(drift, "drift", -1, 1)
    x = drift + (1 - abs(drift)) * (2 * stream(seed, "rewards").random(horizon(T)) - 1)
    return _HUNDREDTHS[np.rint(100 * x).astype(np.intp) + 100]


def constant(T: int, value: Any = -1) -> Rewards:
    """The same reward every round."""
    return Rewards([value])[np.zeros(horizon(T), dtype=np.intp)]


def alternating(T: int) -> Rewards:
    """+1, -1, +1, -1, ..."""
    return Rewards([1, -1])[np.arange(horizon(T)) % 2]


def rise_then_fall(T: int) -> Rewards:
    """+1 for the first ⌊T/2⌋ rounds, then -1."""
    T = horizon(T)
    return Rewards(np.where(np.arange(T) < T // 2, 1, -1))


def fall_then_rise(T: int) -> Rewards:
    """-1 for the first ⌊T/2⌋ rounds, then +1."""
    return -rise_then_fall(T)


def slow_leak(T: int, leak: float | Fraction = 0.01) -> Rewards:
    """A small loss, -leak, every round."""
    return constant(T, -exact(leak, "leak", 0, 1))


def tight(
    T: int, k: int | None = None, c: float | None = None, eps: float | Fraction = 1e-6
) -> Rewards:
    """A sequence on which Algorithm 1, at the tuned p, nearly meets its bound 2√(3T).

    Blocks of k rewards -eps, then +1, then -(1 - k·eps); at the end, about c/p rewards of -1.
    """
    T = horizon(T)
    wait = math.sqrt(3 * T)  # 1/p
    # The defaults balance the first-order losses; notebook 12 derives them.
    k = max(1, round(math.sqrt(2 * wait / 3)) - 1) if k is None else count(k, "k")
    c = max(1.0, math.log(wait / 3)) if c is None else real(c, "c", 0, math.inf)
    e = exact(eps, "eps", 0, 1)
    if not 0 < k * e <= 1:
        raise ValueError(f"k·eps must lie in (0, 1], not {float(k * e):g}")
    blocks = min(round(max(T - c * wait, 0) / (k + 2)), T // (k + 2))
    kind = np.full(T, 3)
    if blocks:
        kind[: blocks * (k + 2)] = np.tile(np.repeat([0, 1, 2], [k, 1, 1]), blocks)
    return Rewards([-e, 1, k * e - 1, -1])[kind]


def multiscale_pairs(
    T: int, gap: float, sigma: float, *, seed: int | None = None
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """(v, w) = 1/2 + W_t ∓ gap/2, clipped to [0, 1] and rounded to nine decimals.

    W is the multi-scale walk: W_0 = 0, and W_t is W at t with its lowest binary 1 cleared, plus
    a normal step of standard deviation sigma.
    """
    T, half_gap = horizon(T), round(real(gap, "gap", -1, 1) / 2 * 10**9)
    W = np.zeros(T + 1)
    W[1:] = real(sigma, "sigma", 0, 1) * stream(seed, "rewards").standard_normal(T)
    for j in reversed(range(T.bit_length())):  # parents before children
        t = np.arange(2**j, T + 1, 2 ** (j + 1))
        W[t] += W[t - 2**j]
    middle = np.rint((0.5 + W[1:]) * 10**9)
    v, w = (np.clip(middle + shift, 0, 10**9) / 10**9 for shift in (-half_gap, half_gap))
    return v, w


# Partials of these two pickle, as lambdas do not, so a family can be sent to another process.
def _random(family: Callable[..., Rewards], T: int, seed: int | None) -> Rewards:
    return family(T, seed=seed)


def _fixed(family: Callable[[int], Rewards], T: int, seed: int | None) -> Rewards:
    return family(T)


FAMILIES: dict[str, Callable[[int, int | None], Rewards]] = {
    "fair signs": partial(_random, rademacher),
    "biased coins": partial(_random, biased_coins),
    "uniform with drift": partial(_random, uniform_drift),
    "constant +1": partial(_fixed, partial(constant, value=1)),
    "constant −1": partial(_fixed, constant),
    "alternating": partial(_fixed, alternating),
    "rise then fall": partial(_fixed, rise_then_fall),
    "fall then rise": partial(_fixed, fall_then_rise),
    "slow leak": partial(_fixed, slow_leak),
}
"""name → f(T, seed): the everyday families at their default settings."""
