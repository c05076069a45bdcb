"""Notebook 05: its prompts, followed on the controls, and the numbers in its prose."""

import re

import numpy as np
from helpers.drawn import drawing, points
from helpers.prompts import lit_steps, says

from atlib import expected, play, plots, sequences
from tools.live import NAMED_STOPS, at, load
from tools.notebooks import NOTEBOOKS


def test_05_exits():
    exits = load(NOTEBOOKS[5]).named("exits")
    assert at(exits) == "The mean depth is 2.2, against 1/p = 5.0."
    assert "is 4.5," in at(exits, p=0.1) and "is 4.4," in at(exits, drift=-1)
    assert 3.99 < expected([-1] * 50, 0.2).depth < 4
    says(5, "to 0.1", "from 2.2 to 4.5", "just under $(1-p)/p=4$", "300 games at 4.4")


def test_05_with_each_seed_the_discs_sit_on_the_tops_of_lit_steps_and_dwindle():
    live = load(NOTEBOOKS[5])
    for seed in (365, *NAMED_STOPS[live.named("exits")]["seed"]):
        x = sequences.uniform_drift(50, -0.25, seed=seed)
        discs, _ = drawing(live.names["exits"], 50, -0.25, 0.2, seed).collections
        tops = {(t - 1, x.path[t - 1]) for t in (*lit_steps(x), 51)}
        assert set(map(tuple, discs.get_offsets().tolist())) <= tops
        assert min(discs.get_sizes()[:3]) > max(discs.get_sizes()[8:])


def test_05_links():
    links = load(NOTEBOOKS[5]).named("links")
    depth, Q, G, bound = map(float, re.findall(r"\d+\.\d", at(links)))
    assert depth < Q < G <= bound == 20  # it opens with the chain in order
    assert "Q + 1 = 34.3, G + 1 = 94.5" in at(links, p=0.01)
    says(5, "Lower $p$ to 0.01", "rises to 94.5", "only to 34.3")


def test_05_each_chosen_seed_shows_three_different_means_and_a_whisker_on_the_line():
    links = load(NOTEBOOKS[5]).named("links")
    seeds = [links.recipe.controls["seed"].setting(), *NAMED_STOPS[links]["seed"]]
    assert len(set(seeds)) == 3
    sides = set()
    for seed in seeds:
        x = sequences.uniform_drift(60, -0.3, seed=seed)
        games = [play(x, 0.05, seed=200 * seed + i) for i in range(200)]
        chains = np.array([(float(game.depth), game.Q + 1, game.G + 1) for game in games])
        depth, Q, G = chains.mean(axis=0)
        assert f"depth {depth:.1f}, Q + 1 = {Q:.1f}, G + 1 = {G:.1f}" in at(links, seed=seed)
        assert depth + 1 < Q < G - 1
        assert abs(G - 20) < 2 * chains[:, 2].std(ddof=1) / 200**0.5
        sides.add(G > 20)
    assert sides == {True, False}  # as the lemma is about the expectation


def test_05_the_watched_game_has_its_depth_marked():
    names = load(NOTEBOOKS[5]).names
    ax = drawing(names["missed"], names["watched"])
    assert points(ax, color=plots.DEPTH) == [(40, 0), (40, -30)]


def test_05_against_the_watcher_a_blind_opportunity_is_lit_just_when_its_coin_shows_0():
    for seed in range(20):
        game = load(NOTEBOOKS[5]).names["against_a_watcher"](40, 0.15, seed)
        lit = lit_steps(game.x)
        assert all((t in lit) != game.probes[t - 1] for t in game.blind_opportunities if t < 40)
