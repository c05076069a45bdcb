"""Notebook 10: its prompts, followed on the controls, and the numbers in its prose."""

import math

import numpy as np
import pytest
from helpers.drawn import drawing, points
from helpers.prompts import Prompts, notebook, prose, says

from atlib import bounds, plots
from tools.live import at, load


def test_10_no_learner_moves_its_mean():
    live = load(notebook(10))
    for name, played in live.names["games"].items():
        blind_rounds = np.mean([g.actions.count("b") for g in played])
        line = at(live.named("luck"), learner=name)
        assert line.startswith(f"The learner earns 0 on average, with variance {blind_rounds:.2f}.")


def test_10_the_two_constants():
    limit = bounds.rademacher(10**6) / 1000
    assert limit == pytest.approx(1 / math.sqrt(2 * math.pi), abs=1e-6)
    says(10, rf"\approx{bounds.lower(1):.3f}\sqrt T", rf"\approx{limit:.3f}$")


def test_10_the_surprise_is_stated_on_the_route():
    assert "the surprise of the paper" in prose(10).split("Reading in one sitting?")[0]


def test_10_the_fan():
    """A mean of 10,000 walks has a standard error of at most 0.2, and we allow four of them."""
    ask, names = Prompts(10, "fan"), load(notebook(10)).names
    assert [round(ask.value("hindsight earns ", T=T)) for T in (400, 100)] == [8, 4]
    ask.says(1, "from about 8 to about 4", asks=["400 rounds to 100"])
    for learner in names["means"]:
        assert abs(ask.value("the learner ", learner=learner)) < 0.8
    fan = load(notebook(10)).named("fan")
    _, means = drawing(fan.recipe.draw, panels=2, **fan.values)
    drawn = dict(points(means, color=plots.RESCUE))
    assert all(abs(drawn[T] - bounds.rademacher(T)) < 0.5 for T in range(1, 401))
