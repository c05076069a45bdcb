"""Notebook 10: its prompts, followed on the controls, and the numbers in its prose."""

import numpy as np
import pytest
from prompts import Prompts, notebook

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
