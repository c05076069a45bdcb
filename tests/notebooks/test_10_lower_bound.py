"""Notebook 10: its prompts, followed on the controls, and the numbers in its prose."""

import math

import numpy as np
import pytest
from helpers.prompts import Prompts, notebook, prose, says

from atlib import bounds
from tools.live import load


def test_10():
    ask, games = Prompts(10, "luck"), load(notebook(10)).names["games"]
    spread = {name: ask.value("variance ", learner=name) for name in games}
    for name, played in games.items():
        blind_rounds = np.mean([g.actions.count("b") for g in played])
        assert spread[name] == pytest.approx(blind_rounds, abs=0.005)
        assert ask.value("learner earns ", learner=name) == 0
    ask.says(1, "exactly 0")
    most, least = max(spread, key=spread.get), min(spread, key=spread.get)
    ask.says(2, f"*{most.capitalize()}* has the largest variance, {spread[most]:g}")
    ask.says(2, f"*{least}* the smallest, {spread[least]:.2f}")


def test_10_the_two_constants():
    limit = bounds.rademacher(10**6) / 1000
    assert limit == pytest.approx(1 / math.sqrt(2 * math.pi), abs=1e-6)
    says(10, rf"\approx{bounds.lower(1):.3f}\sqrt T", rf"\approx{limit:.3f}$")


def test_10_the_surprise_is_stated_before_anything_is_folded():
    assert "the surprise of the paper" in prose(10).split("## See it")[0]
