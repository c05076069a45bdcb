"""Notebook 16: its prompts, followed on the controls, and the numbers in its prose."""

import math

import numpy as np
import pytest
from drawn import drawing, points
from prompts import notebook, numbers, says

from atlib import bounds, minimax_value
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


def test_no_adversary_forces_more_than_the_minimax_regret():
    for T in range(2, 8):
        earned, net = load(notebook(16)).names["against_crash"](T)
        assert math.sqrt(2 * T / math.e) - 2 <= earned - net <= minimax_value(T)


def test_how_the_crash_compares():
    passes = next(T for T in range(1, 99) if math.sqrt(2 * T / math.e) - 2 > bounds.lower(T))
    says(16, f"lower bound at $T={passes}$")
    crash, later = (load(notebook(n)).names for n in (16, 18))
    for regret, constant in (
        (bounds.rademacher(100), 1 / math.sqrt(2 * math.pi)),
        (np.subtract(*crash["solved"][100]), math.sqrt(2 / math.e)),
        (np.subtract(*later["solved"]["sticky signs", 100]), math.sqrt(5 / (2 * math.pi))),
        (later["coin"][100], later["limit"]),
    ):
        says(16, f"| {regret:.2f} | {math.floor(1000 * constant) / 1000} |")
