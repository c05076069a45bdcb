"""Notebook 04: its prompts, followed on the controls, and the numbers in its prose."""

import re

import numpy as np
from helpers.drawn import boxes, drawing
from helpers.offered import paths
from helpers.prompts import drifting, lit_steps, says

from atlib import play, sequences
from tools.live import load
from tools.notebooks import NOTEBOOKS


def test_04_building_Y(move):
    for p, own in ((0.5, [0, 0, 1]), (1, [1])):
        _, game = move(4, "building_Y", p=p)
        assert game.Y(len(game.rho)) == own
    says(4, "0, 0, 1 at $p=0.5$, and just 1 at $p=1$")
    line, _ = move(4, "building_Y", drift=1)
    assert (
        line
        == "This game has no rescue opportunities. The first 1 in Y is a spare coin, and G = 5."
    )
    says(4, "they give $G=5$")


def test_04_flip_one(move):
    assert move(4, "flip_one")[0].endswith("round 7 alters O in rounds 14, 19, 20.")
    line, changed = move(4, "flip_one", t=20)
    assert line.endswith("rounds 21, 22, 24.") and 20 in changed.rescue_times
    says(4, "rounds 21, 22 and 24 become")
    assert move(4, "flip_one", t=4)[0].endswith("no round.")
    _, game = move(4, "building_Y")  # the same game, before any change
    assert game.tau == 20 and 4 not in lit_steps(game.x)


def test_04_the_changed_tiles_are_framed():
    ax = drawing(load(NOTEBOOKS[4]).names["flip_one"], 7, 740)
    framed = [((x0 + x1) / 2, round((y0 + y1) / 2)) for x0, y0, x1, y1 in boxes(ax, "changed")]
    assert framed == [(7, -3), (14, -4), (19, -4), (20, -4)]


def test_04_Y_starts_with_the_coins_of_the_lit_steps():
    for seed in range(200):
        game = drifting(25, -0.2, 0.1, seed)
        listed = [game.probes[t - 1] for t in lit_steps(game.x)][: game.G + 1]
        assert game.Y(25)[: len(listed)] == listed and (1 in listed or len(game.rho) == len(listed))


def test_04_example():
    names = load(NOTEBOOKS[4]).names
    assert lit_steps(names["x"]) == [3, 5] and names["peeking"][0, 0] > names["honest"][0, 0]
    assert all(game.rho == ([3] if game.probes[2] else [3, 5]) for _, game in names["space"])
    says(4, "The lit steps are rounds 3 and 5")


def test_04_each_seed_picks_some_coins_and_passes_over_others():
    games = [game for _, game in paths(4, "building_Y")]
    for game in games:
        assert game.Q >= 3 and game.K >= 1 and game.G < game.T  # the first 1 is in the picture
    assert {len(game.rho) > game.G for game in games} == {True, False}  # own coin, and spare


def test_04_with_each_seed_the_changed_coin_alters_later_rounds_only():
    for line, game in paths(4, "flip_one"):
        altered = [int(t) for t in re.findall(r"\d+", line.split("alters")[1])]
        assert len(altered) >= 2 and min(altered) > 7 > game.rho[0]


def test_04_the_clock_of_played_games_is_geometric():
    """By Dvoretzky, Kiefer and Wolfowitz, a false alarm comes for under 1 seed in 1,000."""
    x = sequences.uniform_drift(60, -0.15, seed=19)
    G, m = np.array([play(x, 0.1, seed=i).G for i in range(3000)]), np.arange(41)
    assert abs((G[:, None] >= m).mean(axis=0) - 0.9**m).max() < 0.036
