"""Building Rewards from floats off a decimal grid, against reading the same floats one by one."""

from functools import partial
from statistics import median

import numpy as np

from atlib import Rewards
from atlib.tables import Table

from . import ms, verdict


def main() -> None:
    rows = []
    for kind in (np.float64, np.float32):
        x = np.random.default_rng(0).uniform(-1, 1, 10**6).astype(kind)
        # An array of objects takes the loop that serves numbers of every kind.
        objects, built = np.array(list(x), dtype=object), []
        base = ms(lambda: built.append(Rewards(objects)))  # noqa: B023
        assert built == [Rewards(x)]
        bulk = median(ms(partial(Rewards, x)) for _ in range(3))
        times = (f"{base:,.0f} ms", f"{bulk:,.0f} ms", f"{base / bulk:.0f}×")
        rows.append((f"10⁶ uniform {x.dtype}", *times, verdict(base >= 3 * bulk)))
    print(Table(("Rewards of", "one by one", "in bulk", "faster by", "target"), rows), end="\n\n")
