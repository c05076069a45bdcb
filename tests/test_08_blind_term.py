"""Notebook 08: its prompts, followed on the controls, and the numbers in its prose."""

from prompts import Prompts, clearly_positive, drifting


def test_08():
    ask = Prompts(8, "waterfall")
    term = ask.value("term ", drift=-1)
    assert ask.line(drift=-1).endswith(f"= {term:g} + 0.")
    ask.says(1, f"both {term:g}", asks=["$-1$"])

    (d0, K0), (d1, K1) = ([ask.value(w, p=p) for w in ("K = ", " + ")] for p in (0.12, 0.03))
    assert d1 > d0 and K1 < K0
    ask.says(2, f"grows, from {d0} to {d1}", f"shrinks, from {K0:g} to {K1:g}", asks=["0.03"])
    pairs = [(drifting(120, -0.1, 0.12, i), drifting(120, -0.1, 0.03, i)) for i in range(200)]
    assert clearly_positive([float(rare.depth - often.depth) for often, rare in pairs])
    assert clearly_positive([often.K - rare.K for often, rare in pairs])

    run, term = drifting(120, 0, 0.12, 6), ask.value("term ", drift=0, seed=6)
    assert run.s[run.tau - 1] > 0 < term and ask.line(drift=0, seed=6).endswith(f"0 + {run.K}.")
    ask.says(3, f"lost {term}", f"{run.K} completed runs", asks=["drift $0$ and seed 6"])
