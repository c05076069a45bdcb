"""The fast route, against Algorithm 1 compiled and played round by round."""

import tracemalloc
from functools import partial
from statistics import median
from typing import Any

import numba
import numpy as np

from atlib import Rewards, bounds, expected, sequences, simulate
from atlib.tables import Table

from . import ms, verdict


def _round_by_round(x: Any, p: float, rng: np.random.Generator) -> float:
    inspecting, was_r, C, s, earned, switches = False, False, 0.0, 0.0, 0.0, 0
    for t in range(len(x)):
        r = inspecting or rng.random() < p
        if r:
            C += x[t]
            inspecting = C < 0
            C = min(C, 0.0)
        else:
            earned += x[t]
        switches += t > 0 and r != was_r
        was_r, s = r, s + x[t]
    return max(s, 0.0) - earned + switches


def main() -> None:
    compiled, T, rows = numba.njit(_round_by_round), 10**6, []
    p, rng = bounds.tuned_p(T), np.random.default_rng(0)
    for name in ("fair signs", "constant +1", "alternating", "rise then fall", "biased coins"):
        family = sequences.FAMILIES[name]
        x = family(T, 0)
        run = partial(compiled, x.values, p, rng)
        run()  # compiles
        regrets: list[float] = []
        base = ms(lambda: regrets.extend(run() for _ in range(200))) / 200  # noqa: B023
        # The baseline must be the same algorithm: five standard errors.
        assert abs(np.mean(regrets) - expected(x).regret) < 5 * np.std(regrets) / 200**0.5
        faster = 10_000 * base / median(ms(partial(simulate, x, runs=10_000)) for _ in range(5))
        # Short and long alternate, so that a slow spell of the machine hits both.
        both = [[ms(partial(expected, family(n, 0))) for n in (T, 10 * T)] for _ in range(9)]
        new, longer = median(a for a, _ in both), median(b / a for a, b in both)
        again = median(ms(partial(expected, x, p * k)) for k in np.linspace(0.5, 2, 7))
        values = family(10 * T, 0).values
        tracemalloc.start()
        expected(Rewards(values))
        size = tracemalloc.get_traced_memory()[1] / (10 * T)
        tracemalloc.stop()
        met = verdict(faster >= 200, new <= 25 * base, again <= base, longer <= 13, size <= 100)
        ratios = (f"{new / base:.1f}×", f"{again / base:.2f}×", f"{longer:.1f}×", f"{size:.0f}")
        rows.append((name, f"{base:.1f} ms", f"{faster:.0f}×", *ratios, met))
    header = ("sequence", "one compiled run", "simulate, faster by", "expected", "another p")
    print(Table((*header, "10⁷ / 10⁶", "bytes a round", "targets"), rows), end="\n\n")
