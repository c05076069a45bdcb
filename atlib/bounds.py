"""The paper's bounds, and the exact value behind its lower bound."""

import math

from ._numerics import checks

__all__ = ["lower", "rademacher", "tuned_p", "upper"]


def tuned_p(T: int) -> float:
    """1/√(3T), the p that minimises 1/p + 3pT."""
    return checks.probability(None, checks.count(T, "T"))


def upper(T: int, p: float | None = None) -> float:
    """Theorem 1: 1/p + 3pT, which is 2√3·√T at the tuned p."""
    T = checks.count(T, "T")
    p = checks.probability(p, T)
    return 1 / p + 3 * p * T


def lower(T: int) -> float:
    """Theorem 2: √T / (2√3)."""
    return math.sqrt(checks.count(T, "T") / 12)


def rademacher(T: int) -> float:
    """E[max(0, S_T)] for a sum of T fair signs: n·C(2n, n)/4ⁿ with n = ⌈T/2⌉."""
    n = (checks.count(T, "T") + 1) // 2
    if n <= 1000:
        return n * math.comb(2 * n, n) / (1 << 2 * n)
    # Stirling's series; the first term left out is below 2e-18 here.
    return math.sqrt(n / math.pi) * math.exp(-1 / (8 * n) + 1 / (192 * n**3))
