"""Notebook 10: its prompts, followed on the controls, and the numbers in its prose."""

import numpy as np
import pytest
from prompts import Prompts, notebook, says

from atlib import bounds
from tools.live import load


def test_10():
    ask, games = Prompts(10, "luck"), load(notebook(10)).names["games"]
    spread = {name: ask.value("variance ", learner=name) for name in games}
    for name, played in games.items():
        blind_rounds = np.mean([g.actions.count("b") for g in played])
        assert spread[name] == pytest.approx(blind_rounds, abs=0.005)
        assert ask.value("learner earns ", learner=name) == 0
        ask.says(3, f"always {ask.value('Hindsight earns ', learner=name):.3f}")
    most, least = max(spread, key=spread.get), min(spread, key=spread.get)
    ask.says(1, f"*{most.capitalize()}* has the largest variance, {spread[most]:g}")
    ask.says(1, f"*{least}* the smallest, {spread[least]:.2f}")
    ask.says(2, "exactly 0")


def test_10_sticky_signs_more_than_double_what_hindsight_earns():
    """A sign is repeated with chance 2/3 and otherwise fair, so it stays with chance 5/6."""
    T = 400
    up, down = np.zeros((2, 2 * T + 1))  # the law of the sum, by the last sign
    up[T + 1] = down[T - 1] = 0.5
    for _ in range(T - 1):
        up, down = np.roll(5 * up + down, 1) / 6, np.roll(5 * down + up, -1) / 6
    assert (up + down) @ np.maximum(np.arange(-T, T + 1), 0) > 2 * bounds.rademacher(T)
    says(10, "more than twice as much", "(18_a_hidden_coin.ipynb)")
