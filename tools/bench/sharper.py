"""The exact regret of notebook 15's learner, against that of Algorithm 1, on new sequences."""

from functools import partial
from statistics import median

from atlib import expected, sequences, sharper
from atlib.tables import Table

from . import ms, verdict


def main() -> None:
    T, rows = 10**6, []
    families = sequences.FAMILIES | {"tight": lambda T, seed: sequences.tight(T)}
    for name, family in families.items():
        # A new sequence each time, as `expected` keeps its work; the two alternate.
        both = [
            [ms(partial(f, family(T, 0))) for f in (expected, sharper.regret)] for _ in range(7)
        ]
        base, ratio = median(a for a, _ in both), median(b / a for a, b in both)
        rows.append((name, f"{base:.1f} ms", f"{ratio:.1f}×", verdict(ratio <= 10)))
    print(Table(("sequence, T = 10⁶", "expected", "sharper.regret", "target"), rows), end="\n\n")
