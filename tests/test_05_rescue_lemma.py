"""Notebook 05: its prompts, followed on the controls, and the numbers in its prose."""

import re

import numpy as np
import pytest
from drawn import drawing, points
from prompts import says

from atlib import play, plots, sequences
from tools.live import NAMED_STOPS, at, load
from tools.notebooks import NOTEBOOKS


def test_05_links():
    links = load(NOTEBOOKS[5]).named("links")
    depth, Q, G, bound = map(float, re.findall(r"\d+\.\d", at(links)))
    assert depth < Q < G <= bound == 20  # it opens with the chain in order
    assert "depth 16.7, Q + 1 = 17.7" in at(links, drift=-1)
    says(5, "the means are 16.7 and 17.7")
    assert "Q + 1 = 34.3, G + 1 = 94.5" in at(links, p=0.01)
    says(5, "Lower $p$ to 0.01", "rises to 94.5", "only to 34.3")
    assert "G + 1 = 21.0. And 1/p = 20.0" in at(links, seed=8)
    says(5, "for seed 8", "21.0, against 20", "The whisker still reaches the line")
    says(5, r"$$\text{depth}\le Q+1\le G+1 .$$")


def test_05_each_chosen_seed_shows_three_different_means_and_a_whisker_on_the_line():
    links = load(NOTEBOOKS[5]).named("links")
    seeds = [links._controls["seed"].setting(), *NAMED_STOPS[links]["seed"]]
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


def test_05_sample_means_fall_on_both_sides():
    """On 4,000 samples of the law of G + 1; each margin is over 4 standard errors."""
    clocks = np.random.default_rng(0).geometric(0.05, (4000, 200))
    mean, whisker = clocks.mean(axis=1), 2 * clocks.std(axis=1, ddof=1) / 200**0.5
    assert (mean > 20).mean() == pytest.approx(0.5, abs=0.045)
    assert (abs(mean - 20) < whisker).mean() == pytest.approx(19 / 20, abs=0.02)
    says(5, "about half the time", "about 19 paths in 20")


def test_05_mean_depth():
    live = load(NOTEBOOKS[5])
    depths = {
        family: float(at(live.named("mean_depth"), family=family, p=0.02).split()[2].rstrip(","))
        for family in live.names["falling"]
    }
    assert max(depths.values()) == depths.pop("constant −1") == 49 > max(depths.values())
    assert depths["slow leak"] == 0.49
    says(5, "Set $p$ to 0.02", "expected depth of 49", "hundredth of the depth: 0.49")
