"""Notebook 11: its prompts, followed on the controls, and the numbers in its prose."""

import math
import re
from itertools import product

import pytest
from helpers.drawn import drawing, lines
from helpers.prompts import Prompts, notebook, prose, says

from atlib import Rewards, bounds, expected, sequences
from atlib.claims import CLAIMS
from atlib.trajectory import outcomes
from tools.live import load
from tools.notebooks import read


def test_11_the_band():
    ask = Prompts(11, "sandwich")
    low, high = ([ask.value(w, T=T) for T in (100, 10_000)] for w in (": ", "regret ≤ "))
    ask.says(1, *(f"from {a} to {b}" for a, b in (low, high)), asks=["T=100", "T=10{,}000"])
    hard, edge = (ask.value(w, T=10**6) for w in (" and ", "regret ≤ "))
    assert 0.98 * edge < hard < edge
    ask.says(2, f"at {hard:g}, against {edge:g}: within 2%")


def test_11_the_minimax_regret_has_a_colour_of_its_own():
    picture = load(notebook(11)).named("per_root")
    ax = drawing(picture.recipe.draw, **picture.values)
    (squares,) = lines(ax, marker="s")
    assert squares.get_xydata()[0] == pytest.approx((1, 0.5))  # as worked out by hand
    assert squares.get_color() not in [curve.get_color() for curve in lines(ax, ls="-")]


def test_11_ends_with_one_cell_that_proves_both_bounds():
    cells = read(notebook(11)).cells
    (page,) = (cell for cell in cells if "handout" in cell.metadata.get("tags", []))
    assert page is cells[-2] and page.source.startswith("## Both bounds on one page\n")
    proved = re.findall(r"(?m)^- \*\*\[(.*?)\]\((\w+)", page.source)
    assert proved == [(claim.name, claim.notebook) for claim in CLAIMS[:10]]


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


@pytest.fixture(scope="module")
def doubling():
    """The learner in the solution to exercise 3."""
    names = dict(load(notebook(11)).names)
    exec(re.search(r"from atlib import play.*?return whole, epochs", prose(11), re.S)[0], names)
    return names["doubling"]


def test_11_doubling_tunes_each_epoch_without_knowing_T(doubling):
    x = sequences.uniform_drift(100, -0.1, seed=0)
    whole, epochs = doubling(x, 0)
    assert [epoch.T for epoch in epochs] == [1, 2, 4, 8, 16, 32, 37]
    assert [epoch.p for epoch in epochs] == pytest.approx([(3 * 2**k) ** -0.5 for k in range(7)])
    assert all(doubling(x[:T], 0)[0].actions == whole.actions[:T] for T in (1, 31, 32, 70))


def test_11_doubling_needs_the_restarts_and_the_whole_game_s_rival(doubling):
    excess = set()
    for x, seed in product(product((-1, 1), repeat=5), range(8)):
        whole, epochs = doubling(Rewards(x), seed)
        excess.add(whole.regret - sum(epoch.regret for epoch in epochs))
    assert max(excess) == 2 == math.floor(math.log2(5))  # both restarts can cost a switch
    assert min(excess) < 0  # and the epochs' rivals can earn more than the true one


def test_11_doubling_s_bound():
    for m in range(40):  # T = 2^m is the shortest game with m restarts
        assert sum(bounds.upper(2**k) for k in range(m + 1)) < 12 * math.sqrt(2**m)
    assert 11 < 2 * math.sqrt(3) * math.sqrt(2) / (math.sqrt(2) - 1) < 12
    for T in (1, 5, 64):  # an epoch that is cut short
        for sign in (1, -1):
            assert expected([sign] * T, bounds.tuned_p(64)).regret <= bounds.upper(64)
    says(11, r"R_T\le12\sqrt T+\log_2T")
