"""Notebook 20: its prompts, followed on the controls, and its three results."""

from itertools import product

import pytest
from helpers.drawn import boxes, drawing, points, texts
from helpers.legible import faults
from helpers.offered import paths
from helpers.prompts import drifting, lit_steps, notebook, says

from atlib import sequences
from atlib.trajectory import outcomes
from tools.live import load


def drawn(name, **settings):
    picture = load(notebook(20)).named(name)
    return drawing(picture.recipe.draw, **picture.values | settings)


def test_20_the_skyline_is_drawn_from_its_definition():
    s = sequences.uniform_drift(50, -0.15, seed=281828).path
    sky = dict(points(drawn("under_the_sun"), "skyline"))
    assert [sky[t] for t in range(51)] == pytest.approx([max(s[t:]) for t in range(51)])


def test_20_more_probes_hide_no_lit_step(move):
    (_, few), (line, many) = move(20, "no_step_hidden"), move(20, "no_step_hidden", p=0.5)
    assert (few.tau, many.tau) == (36, 30) and many.K > few.K
    assert line == "Before τ, the path has 3 lit steps, and Q is 3."
    says(20, "Raise $p$ to 0.5", "from 36 to 30")


def test_20_the_exit_rule_on_every_short_game_with_ties():
    for x in product((-1, 0, 1), repeat=4):
        lit = lit_steps(x)
        for _, game in outcomes(x):
            assert game.tau == next((t for t in lit if game.probes[t - 1]), 5)
            assert game.rescue_times == [t for t in lit if t < game.tau]
            assert all(run.completed == (run.start not in lit) for run in game.inspections)


def test_20_the_skyline_argument_holds_in_every_short_game():
    for x in product((-1, -0.25, 0.75), repeat=4):
        for _, game in outcomes(x, 0.5):
            s, tau = game.s, game.tau
            sky = [max(s[t:]) for t in range(5)]
            lit = [t for t in range(1, 5) if sky[t] < s[t - 1]]
            assert tau == next((t for t in lit if game.probes[t - 1]), 5)
            assert game.rho == [t for t in lit if t <= tau]
            assert all(sky[t - 1] - sky[t] <= (t in lit) for t in range(1, 5))
            assert sky[tau - 1] == s[tau - 1] and game.depth <= game.Q


def test_20_the_two_bounds_on_every_short_game():
    for x in product((-1, -0.5, 0, 1), repeat=3):
        space = outcomes(x, 0.75)
        assert all(game.depth <= game.Q for _, game in space)
        assert 3 * sum(chance * game.Q for chance, game in space) <= 1  # (1 − p)/p is 1/3


def test_20_staircase(move):
    line, _ = move(20, "staircase", drift=-1, p=0.02)
    assert line == "The depth is 16, and the staircase has 16 blocks. No block is taller than 1.00."
    says(20, "the depth and $Q$ are both 16")
    assert all(game.Q > game.depth >= 3 for _, game in paths(20, "staircase"))


def test_20_the_blocks_cover_the_depth_and_none_is_taller_than_1():
    for drift, seed in product((-0.3, 0), range(3)):
        ax = drawn("staircase", drift=drift, seed=seed)
        game, stack = drifting(50, drift, 0.08, seed), boxes(ax)
        edges = [float(max(game.s)), *(foot for _, foot, _, _ in stack)]
        assert [top for *_, top in stack] == pytest.approx(edges[:-1]) and len(stack) == game.Q
        assert edges[-1] == pytest.approx(float(game.s[game.tau - 1]))
        assert all(0 < top - foot < 1.001 for _, foot, _, top in stack)
        numbers = [int(text) for *_, text in texts(ax) if text.isdigit()]
        assert game.Q > 8 or sorted(numbers) == list(range(1, game.Q + 1))


@pytest.mark.parametrize("drift, seed", list(product((-1, -0.15, 0.2), range(3))))
def test_20_the_staircase_crops_no_path_and_its_numbers_stay_apart(drift, seed):
    picture = load(notebook(20)).named("staircase")
    figure, _ = picture.recipe.figure(picture.values | {"drift": drift, "seed": seed, "p": 0.01})
    (low, high), s = figure.axes[0].get_ylim(), drifting(50, drift, 0.01, seed).x.path
    assert low < s.min() and s.max() < high and faults(figure) == []
