"""Notebook 16: its prompts, followed on the controls, and the numbers in its prose."""

import math

import numpy as np
import pytest
from drawn import drawing, points
from prompts import notebook, numbers, says

from atlib import plots
from tools.live import load


def test_no_gap_pays():
    draw = load(notebook(16)).names["no_gap_pays"]
    for delta in (0.01, 0.015, 0.02, 0.03, 0.04):
        g, S = np.array(points(drawing(draw, 50, delta, panels=2)[1], "mean earnings")).T
        assert 1.9 < S.max() < 2 and abs(g[S.argmax()] - 4 / delta) < 3
    slow, fast = (numbers(16, "no_gap_pays", g=g, delta=4 / g) for g in (200, 100))
    slowest = numbers(16, "no_gap_pays", delta=0.01)
    says(16, f"It earns {slow[1]},", f"it earns {fast[1]}.", f"The best is about {slow[-1]},")
    says(16, f"about {slowest[-1]} at", f"and {fast[-1]} at")
    assert all(numbers(16, "no_gap_pays", delta=d)[-1] < slow[-1] for d in (0.015, 0.03))


def test_a_safer_rise():
    safe, even, risky = (numbers(16, "safer", risk=risk) for risk in (0.05, 1, 4))
    says(16, f"with regret {even[2]}", f"hindsight earns {safe[0]}", f"regret is {safe[2]}.")
    says(16, f"regret is {risky[2]}.")
    names = load(notebook(16)).names
    assert risky[1] == "0.0" and names["risks"][np.argmax(names["earned"] - names["net"])] == 1


@pytest.mark.parametrize("T, value", [(100, 7.292987), (1000, 25.621915), (10_000, 84.202831)])
def test_the_best_learner_against_the_crash(T, value):
    assert round(math.sqrt(2 * T / math.e) - load(notebook(16)).names["solved"][T][1], 6) == value


def test_all_that_is_known():
    names = load(notebook(16)).names
    says(16, f"a factor of {float(numbers(16, 'all_known')[-1]):.1f} apart at $T=100$")
    says(16, f"*tends* to {1.68 / math.sqrt(2 / math.e):.2f}")
    ratios = [R / math.sqrt(T) for T, R in names["values"].items()]
    assert ratios == sorted(ratios) and len(ratios) == 8 and ratios[5] > 0.858
    ax = drawing(names["all_known"], 100, names["values"], {})
    assert [y for _, y in points(ax, color=plots.RESCUE)] == pytest.approx(ratios)
    assert points(ax, "Propositions H and I")[-1] == pytest.approx((1e6, 0.85576), rel=1e-5)
    for T in range(2, 9):  # no adversary can force more than the minimax regret
        earned, net = names["against_crash"](T)
        assert math.sqrt(2 * T / math.e) - 2 <= earned - net <= names["values"][T]
