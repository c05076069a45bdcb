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


def test_11_ends_with_one_cell_that_proves_both_bounds():
    cells = read(notebook(11)).cells
    (page,) = (cell for cell in cells if "handout" in cell.metadata.get("tags", []))
    assert page is cells[-3] and page.source.startswith("## Both bounds on one page\n")
    proved = re.findall(r"\[(.*?)\]\((\w+)", page.source)
    assert proved == [(claim.name, claim.notebook) for claim in CLAIMS[:10]]
    assert page.source.count("(ours, for") == 3 and "spare" not in page.source


def test_11_the_page_s_skyline_argument_holds_in_every_short_game():
    for x in product((-1, -0.25, 0.75), repeat=4):
        for _, game in outcomes(x, 0.5):
            s, tau = game.s, game.tau
            sky = [max(s[t:]) for t in range(5)]
            lit = [t for t in range(1, 5) if sky[t] < s[t - 1]]
            assert tau == next((t for t in lit if game.probes[t - 1]), 5)
            assert game.rho == [t for t in lit if t <= tau]
            assert all(sky[t - 1] - sky[t] <= (t in lit) for t in range(1, 5))
            assert sky[tau - 1] == s[tau - 1] and game.depth <= game.Q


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
