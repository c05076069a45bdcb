"""Notebook 04: its prompts, followed on the controls, and the numbers in its prose."""

import re

import numpy as np
from drawn import bars, drawing
from offered import paths
from prompts import says

from atlib import plots
from tools.live import at, load
from tools.notebooks import NOTEBOOKS


def test_04_building_Y(move):
    for p, own in ((0.5, [0, 0, 1]), (1, [1])):
        _, game = move(4, "building_Y", p=p)
        assert game.Y(len(game.rho)) == own
    says(4, "0, 0, 1 at $p=0.5$, and just 1 at $p=1$")
    line, _ = move(4, "building_Y", drift=1)
    assert line == "Rescue opportunities: 0. The first 1 in Y is a spare coin, and G = 5."
    _, game = move(4, "building_Y", drift=-1)
    assert (game.rho, game.probes[:4], game.G) == ([1, 2, 3, 4], [0, 0, 0, 1], 3)
    says(4, "they give $G=5$", "rounds 1 to 4", "so $G=3$")


def test_04_flip_one(move):
    assert move(4, "flip_one")[0].endswith("round 7 alters O in rounds: 14, 19, 20.")
    line, changed = move(4, "flip_one", t=20)
    assert line.endswith("rounds: 21, 22, 24.") and 20 in changed.rescue_times
    says(4, "removed three later", "rounds 21, 22 and 24 become")
    assert move(4, "flip_one", t=4)[0].endswith("none.")
    _, game = move(4, "building_Y")  # the same game, before any change
    assert game.tau == 20 and (game.inspections[0].start, game.inspections[0].completed) == (
        4,
        True,
    )


def test_04_histogram():
    """Three intervals of 99.9%: a false alarm for about 3 seeds in 1,000."""
    live = load(NOTEBOOKS[4])
    for drift, colors in ((-1, [1, 0]), (-0.15, [1, 1]), (1, [0, 1])):
        line = at(live.named("histogram"), drift=drift)
        mean, error = map(float, re.search(r"(\S+) ± (\S+)", line).groups())
        assert abs(mean - 9) < error < 0.6
        ax = drawing(live.names["histogram"], drift, live.names["samples"])
        green, pink = (np.array(bars(ax, color=c))[:, 1] for c in (plots.RESCUE, plots.CLOCK))
        assert [green.any(), pink.any()] == colors
        # By Dvoretzky, Kiefer and Wolfowitz, each fails for under 1 seed in 1,000.
        assert abs(np.cumsum(green + pink) - (1 - 0.9 ** np.arange(1, 42))).max() < 0.031
    says(4, "all green at −1, and all pink at +1", "contains 9")


def test_04_each_seed_picks_some_coins_and_passes_over_others():
    games = [game for _, game in paths(4, "building_Y")]
    for game in games:
        assert game.Q >= 3 and game.K >= 1 and game.G < game.T  # the first 1 is in the picture
    assert {len(game.rho) > game.G for game in games} == {True, False}  # own coin, and spare


def test_04_with_each_seed_the_changed_coin_alters_later_rounds_only():
    for line, game in paths(4, "flip_one"):
        altered = [int(t) for t in re.findall(r"\d+", line.split(":")[1])]
        assert len(altered) >= 2 and min(altered) > 7 > game.rho[0]
