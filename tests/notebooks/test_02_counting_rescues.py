"""Notebook 02: its prompts, followed on the controls, and the numbers in its prose."""

from itertools import product

import pytest
from helpers.drawn import boxes, drawing, texts
from helpers.offered import paths
from helpers.prompts import drifting, says

from atlib import play
from atlib.trajectory import outcomes
from tools.live import load
from tools.notebooks import NOTEBOOKS


def test_02_staircase(move):
    line, _ = move(2, "staircase", drift=-1, p=0.02)
    assert line == "Depth 16, against Q = 16 blocks. The tallest is 1."
    says(2, "the depth and $Q$ are both 16")
    assert all(game.Q > game.depth >= 3 for _, game in paths(2, "staircase"))


def test_02_the_blocks_cover_the_depth_and_none_is_taller_than_1():
    for drift, seed in product((-0.3, 0), range(3)):
        ax = drawing(load(NOTEBOOKS[2]).names["staircase"], 50, drift, 0.08, seed)
        game, stack = drifting(50, drift, 0.08, seed), boxes(ax)
        edges = [float(max(game.s)), *(foot for _, foot, _, _ in stack)]
        assert [top for *_, top in stack] == pytest.approx(edges[:-1]) and len(stack) == game.Q
        assert edges[-1] == pytest.approx(float(game.s[game.tau - 1]))
        assert all(0 < top - foot < 1.001 for _, foot, _, top in stack)
        numbers = [int(text) for *_, text in texts(ax) if text.isdigit()]
        assert game.Q > 10 or sorted(numbers) == list(range(1, game.Q + 1))


def test_02_proposition_D_on_every_short_game():
    for x in product((-1, -0.5, 0, 1), repeat=3):
        space = outcomes(x, 0.75)
        assert all(game.depth <= game.Q for _, game in space)
        assert 3 * sum(chance * game.Q for chance, game in space) <= 1  # (1 − p)/p is 1/3


def test_02_example():
    game = play([-0.5, -0.75, 1, -1, -0.5, 0.25, -1, -0.5, 0.25, -0.5], probes="0100000100")
    assert (game.depth, game.Q, game.last_downcrossings) == (2.5, 4, {1: 4, 2: 7})
    says(2, "depth is $2.5$, so $n=2$, and $Q=4$", "witnesses are rounds 4 and 7")


def test_02_stretched(move):
    notches = {f: move(2, "stretched", factor=f) for f in (1, 1.25, 1.5, 1.75, 2, 2.25)}
    assert "Depth 4.47, against Q + 1 = 10. The inequality holds" in notches[1][0]
    t = {f: game.last_downcrossings for f, (_, game) in notches.items()}
    assert min(f for f in t if len(set(t[f].values())) < len(t[f])) == 1.75
    assert t[1.75][2] == t[1.75][3] == 16
    assert [f for f, (line, _) in notches.items() if "FAILS" in line] == [2.25]
    says(2, "at 1.75, where round 16", "depth is 4.47 and $Q+1=10$", "until 2.25")


def test_02_each_seed_shows_a_matching_with_dots_to_spare():
    for _, game in paths(2, "matching", 5):
        t = game.last_downcrossings
        assert 3 <= len(t) == len(set(t.values())) < game.Q <= 26  # with more, labels are left out


def test_02_each_seed_opens_broken_and_holds_unstretched():
    assert all(line.endswith("FAILS.") for line, _ in paths(2, "stretched"))
    assert all(line.endswith("holds.") for line, _ in paths(2, "stretched", factor=1))
    says(2, "Here the stretch is 3")
