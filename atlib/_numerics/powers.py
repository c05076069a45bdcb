"""Powers of q = 1 - p. A float for q drops the digits of a tiny p, so we hold λ = -ln q instead."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray


class Powers:
    def __init__(self, p: float) -> None:
        self._p, self._known = p, np.ones(1)
        self.lam = -math.log1p(-p) if p < 1 else 1e6  # finite, so that 0·λ is 0 and q^0 is 1

    def __pow__(self, n: int) -> float:
        return math.exp(-self.lam * n)

    def one_minus(self, n: int) -> float:
        """1 - q^n."""
        return -math.expm1(-self.lam * n)

    def series(self, c: NDArray[Any]) -> float:
        """Σ c[d]·q^d over d = 0, 1, ..., until q^d is below 1e-26."""
        n = int(min(len(c), 2 + 60 / self.lam))
        if n > len(self._known):
            self._known = np.exp(np.arange(0.0, -n, -1.0) * self.lam)
        return float((c[:n] * self._known[:n]).sum())

    def one_minus_series(self, c: NDArray[Any], total: float) -> float:
        """Σ c[d]·(1 - q^(d + 1)), given the total Σ c[d]."""
        if self.lam * len(c) < 1:  # every power is near 1, so subtracting would lose digits
            return -float((c * np.expm1(np.arange(1.0, len(c) + 1) * -self.lam)).sum())
        return total - (1 - self._p) * self.series(c)
