"""Notebook 13: its prompts, followed on the controls, and the numbers in its prose."""

import math
import re

import numpy as np
import pytest
from helpers.drawn import drawing
from helpers.prompts import NUMBER, Prompts, clearly_positive, notebook, prose

from atlib import play, sequences
from atlib.algorithm import game
from atlib.baselines import Exp3G
from tools.live import NAMED_STOPS, load


def seeds(name):
    """The default seed, and the two that the cell chooses for the book."""
    picture = load(notebook(13)).named(name)
    first, second = NAMED_STOPS[picture]["seed"]
    return picture.values["seed"], first, second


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
    wrong = np.array([w[plays_b].mean() < v[~plays_b].mean() for v, w in pairs])
    assert clearly_positive(wrong - 1 / 6) and clearly_positive(1 / 2 - wrong)


def test_13_on_each_path_exp3g_switches_far_more_than_the_others():
    ask = Prompts(13, "five_learners")
    for seed in seeds("five_learners"):
        *_, plain, blocks, ours = map(int, re.findall(r"\((\d+)\)", ask.line(seed=seed)))
        assert plain > 4 * max(blocks, ours) and min(blocks, ours) >= 5


def test_13_on_each_path_the_noise_cancels_in_x_and_misleads_the_bandit():
    ask, offered = Prompts(13, "two_eyes", 1), seeds("two_eyes")
    assert all("is 0.030 in 256 of" in ask.line(seed=seed) for seed in offered)
    guesses = [ask.value("on r, is ", seed=seed) for seed in offered]
    assert all(abs(guess - 0.03) > 0.005 for guess in guesses)
    assert sum(guess < 0 for guess in guesses) == 1  # a wrong sign is the exception


@pytest.mark.parametrize("switches", [0, 3, 20])
def test_13_a_line_stands_wherever_the_dots_change_curve(switches):
    top, _ = drawing(load(notebook(13)).names["two_eyes"], 0.03, switches, 0, panels=2)
    lines = {line.get_label(): line for line in top.lines}
    on_b = lines["seen by a bandit"].get_ydata() == lines["w, the reward of b"].get_ydata()
    assert ("the bandit switches" in lines) == (switches > 0)  # a key lists only what is drawn
    marked = lines["the bandit switches"].get_xdata()[::3] if switches else []
    assert len(marked) == switches and list(marked) == list(np.flatnonzero(np.diff(on_b)) + 1.5)


def test_13_has_a_plain_title_and_gives_the_cited_bound_its_hypothesis():
    assert not set(prose(13).splitlines()[0]) & set("$^{}\\")
    citing = [part for part in prose(13).split("\n\n") if "Marinov and Mohri" in part]
    assert citing and all("self-observing" in part for part in citing)
