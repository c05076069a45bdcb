"""Notebook 05: its prompts, followed on the controls, and the numbers in its prose."""

from itertools import product

import pytest
from helpers.drawn import drawing, points
from helpers.prompts import lit_steps, says

from atlib import Rewards, expected, plots, sequences
from atlib.algorithm import Game
from tools.live import NAMED_STOPS, at, load
from tools.notebooks import NOTEBOOKS


def test_05_with_each_seed_the_discs_sit_on_the_tops_of_lit_steps_and_dwindle():
    live = load(NOTEBOOKS[5])
    for seed in (365, *NAMED_STOPS[live.named("exits")]["seed"]):
        x = sequences.uniform_drift(50, -0.25, seed=seed)
        discs, _ = drawing(live.names["exits"], 50, -0.25, 0.2, seed).collections
        tops = {(t - 1, x.path[t - 1]) for t in (*lit_steps(x), 51)}
        assert set(map(tuple, discs.get_offsets().tolist())) <= tops
        assert min(discs.get_sizes()[:3]) > max(discs.get_sizes()[8:])


def test_05_the_watched_game_has_its_depth_marked():
    names = load(NOTEBOOKS[5]).names
    ax = drawing(names["missed"], names["watched"])
    assert points(ax, color=plots.DEPTH) == [(40, 0), (40, -30)]


def test_05_against_the_watcher_a_blind_opportunity_is_lit_just_when_its_coin_shows_0():
    for seed in range(20):
        game = load(NOTEBOOKS[5]).names["against_a_watcher"](40, 0.15, seed)
        lit = lit_steps(game.x)
        assert all((t in lit) != game.probes[t - 1] for t in game.blind_opportunities if t < 40)


def test_05_exits():
    exits = load(NOTEBOOKS[5]).named("exits")
    assert at(exits) == "The mean depth is 2.2 ± 0.3, against 1/p = 5.0."
    assert "is 4.5 ±" in at(exits, p=0.1) and "is 2.4 ±" in at(exits, drift=-0.5)
    gentle, steep = (sequences.uniform_drift(50, drift, seed=365) for drift in (-0.25, -0.5))
    assert round(steep.total / gentle.total) == 2
    assert [round(expected(x, 0.2).depth) for x in (gentle, steep)] == [2, 2]
    says(5, "to 0.1", "from 2.2 to 4.5", "drift to −0.5", "stays near 2")


@pytest.mark.parametrize("T", range(1, 9))
def test_05_the_adaptive_adversary_s_regret_is_as_the_proof_says(T):
    for actions in map("".join, product("rb", repeat=T)):
        x, n = [0] + [1 if A == "r" else -1 for A in actions[:-1]], actions[:-1].count("b")
        assert Game(Rewards(x), actions).regret == max(n, T - 1 - n)
