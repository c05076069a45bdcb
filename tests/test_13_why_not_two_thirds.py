"""Notebook 13: its prompts, followed on the controls, and the numbers in its prose."""

import math
import re

import numpy as np
from prompts import NUMBER, Prompts, clearly_positive

from atlib import play, sequences
from atlib.algorithm import game
from atlib.baselines import Exp3G


def test_13_five_learners():
    ask = Prompts(13, "five_learners")

    def regrets(family, B=7):
        found = re.findall(rf": ({NUMBER}) \(", ask.line(family=family, B=B))
        return dict(zip(("r", "b", "plain", "blocks", "ours"), map(int, found)))

    R = regrets("alternating")
    assert R["r"] == R["b"] == 0
    ask.says(
        1, "regret {plain}, the blocked learner {blocks}, and Algorithm 1 has {ours}".format(**R)
    )
    ask.says(1, f"only {regrets('alternating', 60)['blocks']}.", asks=["to 60"])

    short, long = regrets("constant −1"), regrets("constant −1", 60)
    ask.says(2, f"from {short['blocks']} to {long['blocks']}", f"has {long['ours']}", "doubles")

    def blocked(B, seed):
        rate = math.sqrt(B / 300)
        return float(game(Exp3G(rate, 2 * rate, B, seed=seed), sequences.constant(300)).regret)

    assert clearly_positive([blocked(60, i) - 2 * blocked(7, i) for i in range(500)])

    a, c, total, _ = play(sequences.fall_then_rise(300), seed=1).inspections[0]
    assert total == 0
    ask.says(3, f"round {a}, and ends in round {c}", f"is {regrets('fall then rise')['ours']}.")


def test_13_the_bandit_s_guess():
    ask = Prompts(13, "two_eyes", 1)
    up, down = (ask.value("on r, is ", gap=gap) for gap in (0.03, -0.03))
    assert up < 0 and down < 0
    assert "is 0.030 in 256 of" in ask.line() and "is −0.030 in 256 of" in ask.line(gap=-0.03)
    ask.says(1, f"{up:.3f} and then {down:.3f}", "0.030 to −0.030", "more than one seed in six")
    plays_b = np.arange(256) // 64 % 2 == 1
    pairs = (sequences.multiscale_pairs(256, 0.03, 0.04, seed=i) for i in range(2000))
    assert clearly_positive([(w[plays_b].mean() < v[~plays_b].mean()) - 1 / 6 for v, w in pairs])
