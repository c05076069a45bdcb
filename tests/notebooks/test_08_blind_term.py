"""Notebook 08: its prompts, followed on the controls, and the numbers in its prose."""

from helpers.drawn import drawing, points, segments
from helpers.offered import paths
from helpers.prompts import Prompts, drifting, notebook

from atlib import play
from atlib.plots import DEPTH
from tools.live import load


def test_08():
    ask = Prompts(8, "earnings")
    game, loss = drifting(50, 0, 0.15, 1076), ask.value("loss is ", drift=0, seed=1076)
    assert game.s[game.tau - 1] > 0 < loss
    assert ask.line(drift=0, seed=1076).endswith(f"depth is 0, and K is {game.K}.")
    ask.says(1, f"loses {loss}", f"{game.K} completed runs", asks=["drift $0$ and seed 1076"])


def test_08_each_seed_shows_a_depth_and_several_runs_in_the_lemma_s_case():
    for _, game in paths(8, "earnings"):
        assert game.x.total < 0 and game.K >= 3 and -game.blind_reward > game.depth + 1 >= 3
        assert game.tau < game.T


def test_08_the_earnings_follow_the_path_except_in_runs():
    names = load(notebook(8)).names
    game = play(names["x"], probes="0100000100")
    ax = drawing(names["two_lines"], game)
    earned = [0, -0.5, -0.5, -0.5, -1.5, -2, -1.75, -2.75, -2.75, -2.75, -2.75]
    assert points(ax, "earnings so far") == list(enumerate(earned))
    assert points(ax, "path") == list(enumerate(game.s))
    assert segments(ax, color=DEPTH) == [(7, 0, 7, -2.5)]


def test_08_the_zigzag_opens_broken_and_stays_in_the_picture():
    live = load(notebook(8))
    assert live.named("zigzag").line == "The loss is 7, but the depth is only 1. Here K is 6."
    ax = drawing(live.names["zigzag"], 15, live.names["two_lines"])
    assert ax.get_ylim()[0] < points(ax, "earnings so far")[-1][1] == -16
