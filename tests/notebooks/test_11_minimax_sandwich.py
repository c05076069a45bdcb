"""Notebook 11: its prompts, followed on the controls, and the numbers in its prose."""

import math
import re
from itertools import product

import numpy as np
import pytest
from helpers.drawn import drawing, lines
from helpers.prompts import Prompts, notebook

from atlib import sharper
from atlib.claims import CLAIMS
from atlib.trajectory import outcomes
from tools.live import load
from tools.notebooks import read


def test_11_the_band():
    ask = Prompts(11, "sandwich")
    hard, edge = (ask.value(w, T=10**6) for w in (" and ", "regret ≤ "))
    assert 0.98 * edge < hard < edge
    ask.says(1, f"at {hard:g}, against {edge:g}: within 2%")


def test_11_the_minimax_regret_has_a_colour_of_its_own():
    picture = load(notebook(11)).named("per_root")
    ax = drawing(picture.recipe.draw, **picture.values)
    (squares,) = lines(ax, marker="s")
    assert squares.get_xydata()[0] == pytest.approx((1, 0.5))  # as worked out by hand
    assert squares.get_color() not in [curve.get_color() for curve in lines(ax, ls="-")]


@pytest.mark.parametrize("n, ours", [(11, 0), (20, 3)])
def test_one_cell_proves_both_bounds(n, ours):
    cells = read(notebook(n)).cells
    (page,) = (cell for cell in cells if "handout" in cell.metadata.get("tags", []))
    proved = re.findall(r"\[((?:Lemma|Theorem) \d)\]\((\w+)", page.source)
    assert proved == [(claim.name, claim.notebook) for claim in CLAIMS[:10]]
    assert page.source.count("(ours, for") == ours
    assert ("spare" in page.source) != ("skyline" in page.source) == bool(ours)


def test_11_the_anytime_bound():
    def rates(T):
        return (6 * np.arange(1, T + 1)) ** -0.5

    regrets = [row[1] for row in load(notebook(11)).names["rows"]]
    assert regrets[:2] == pytest.approx([28.715, 430.117], abs=1e-3)
    assert 0.9 < regrets[2] / (2 * math.sqrt(6e6)) < 1
    for x in product((-1, -0.25, 1), repeat=4):  # the formula, against games that are played
        games = [game for _, game in outcomes(x)]
        chances = [np.where(game.probes, rates(4), 1 - rates(4)).prod() for game in games]
        assert all(game.regret <= game.Q + 3 * game.M for game in games)
        mean = sum(chance * game.regret for chance, game in zip(chances, games))
        assert mean == pytest.approx(sharper.regret_with(x, rates(4)))
