"""The learners that notebook 13 sets against Algorithm 1."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._numerics.checks import count, real
from ._numerics.integers import floats
from ._numerics.streams import stream
from .rewards import as_rewards

__all__ = ["Always", "Exp3G", "exp3g_regrets"]


class Always:
    """Plays one action throughout."""

    def __init__(self, action: str) -> None:
        self._action = action

    def act(self) -> str:
        return self._action

    def observe(self, x_t: Fraction) -> None:
        """Nothing it sees changes its mind."""


def _rates(gamma: float, eta: float) -> tuple[float, float]:
    return real(gamma, "gamma", 0, 1), real(eta, "eta", 0, 10**6)


def _chance_of_r(z: Any, gamma: Any) -> Any:
    """Exponential weights with log-odds z for b, mixed with a share γ of a fair coin."""
    return gamma / 2 + (1 - gamma) / (1 + np.exp(np.minimum(z, 700)))  # e^710 overflows


class Exp3G:
    """Exp3.G on this feedback graph, with exploration γ, learning rate η and one action a block.

    Only r shows the two losses, so both estimates are weighted by 1/P(r), and the weights need
    only their difference, which is the block's mean of x.
    """

    def __init__(
        self, gamma: float, eta: float, block: int = 1, *, seed: int | None = None
    ) -> None:
        self._gamma, self._eta = _rates(gamma, eta)
        self._block = count(block, "block")
        self._rng = stream(seed, "learner")
        self._t, self._z, self._seen, self._P_r, self._action = 0, 0.0, 0.0, 0.5, "b"

    def act(self) -> str:
        if self._t % self._block == 0:
            if self._action == "r":
                self._z += self._eta * (self._seen / self._block) / self._P_r
            self._P_r, self._seen = _chance_of_r(self._z, self._gamma), 0.0
            self._action = "r" if self._rng.random() < self._P_r else "b"
        self._t += 1
        return self._action

    def observe(self, x_t: Fraction) -> None:
        self._seen += float(x_t)


def exp3g_regrets(
    sequences: Iterable[Iterable[Any]],
    rates: Sequence[tuple[float, float]],
    block: int = 1,
    *,
    runs: int,
    seed: int | None = None,
) -> NDArray[np.float64]:
    """Regrets of `Exp3G`, indexed [(γ, η), sequence, run], a block at a time in place of a round.

    Runs are independent; within a run, every setting and sequence gets the same coins.
    """
    xs = [as_rewards(x) for x in sequences]
    if len({len(x) for x in xs}) != 1:
        raise ValueError("give at least one sequence, and all of the same length")
    T, block, runs = len(xs[0]), count(block, "block"), count(runs, "runs", 100_000)
    gamma, eta = np.array([_rates(*pair) for pair in rates]).T[:, :, None, None]
    edges = np.append(np.arange(0, T, block), T)
    sums = np.array([floats(np.diff(x.path_numerators[edges]), x.denominator) for x in xs])

    rng = stream(seed, "learner")
    z = np.zeros((len(gamma), len(xs), runs))
    regret: NDArray[np.float64] = z + np.maximum(sums.sum(axis=1), 0)[:, None]
    step, previous = eta / block, None
    for total in sums.T[:, :, None]:
        P_r = _chance_of_r(z, gamma)
        r = rng.random(runs) < P_r
        z += np.divide(step * total, P_r, out=np.zeros_like(z), where=r)
        regret -= total * ~r
        if previous is not None:
            regret += r != previous
        previous = r
    return regret
