"""Notebook 01: its prompts, followed on the controls, and the numbers in its prose."""

import math
from itertools import product

import pytest
from helpers.drawn import drawing, points, segments
from helpers.offered import paths
from helpers.prompts import drifting, lit_steps, says

from atlib import play, plots, sequences
from tools.live import load
from tools.notebooks import NOTEBOOKS


def test_01_a_longer_game_only_puts_out_lights(move):
    short, long = (sequences.uniform_drift(T, -0.15, seed=281828) for T in (25, 50))
    assert move(1, "sunlit", T=25)[0] == f"The sun lights {len(lit_steps(short))} of the 25 steps."
    assert lit_steps(short) == [t for t in lit_steps(long) if t <= 25] + [17, 18, 20, 25]
    assert lit_steps(long[:28]) == lit_steps(short)[:-4] and 17 in lit_steps(long[:27])
    says(1, "Set $T$ to 25", "rounds 17, 18, 20 and 25 are lit", "the climb to round 28")


def test_01_one_unbroken_ray_reaches_each_lit_step():
    for T, seed in product((10, 50), (0, 1, 2, 3, 281828)):
        ax = drawing(load(NOTEBOOKS[1]).names["sunlit"], T, seed)
        x, rays = sequences.uniform_drift(T, -0.15, seed=seed), segments(ax, color="#f0b400")
        assert [int(hit) + 1 for hit, *_ in rays] == lit_steps(x)
        for (hit, height, *_), t in zip(rays, lit_steps(x)):
            assert height == pytest.approx(x.path[t - 1] + (hit - t + 1) * x.values[t - 1])
            assert height > max(x.path[t:])


def test_01_more_probes_leave_fewer_rescue_opportunities(move):
    (_, few), (line, many) = move(1, "probed"), move(1, "probed", p=0.5)
    assert (few.tau, many.tau) == (36, 30) and set(many.rho) < set(few.rho)
    assert line == "The learner misses 3 rescue opportunities, and takes the one in round 30."
    says(1, "Raise $p$ to 0.5", "is 30, where it was 36")


def test_01_the_hard_step_is_drawn_inside_a_completed_run():
    values = load(NOTEBOOKS[1]).named("climb_back").values
    game, t = values["run"], values["t"]
    ((a, c),) = game.spans
    assert a < t < c and game.s[t] < game.s[t - 1] < game.s[a - 1] <= game.s[c]


def test_01_example():
    game = load(NOTEBOOKS[1]).names["example"]
    assert lit_steps(game.x) == [1, 4, 5, 7, 8, 10] and game.rho == [1, 4, 5, 7, 8]
    assert (game.tau, game.depth, game.last_downcrossings) == (8, 2.5, {1: 4, 2: 7})
    says(1, "rounds 1, 4, 5, 7, 8 and 10", "depth is $2.5$", "$t_1=4$ and $t_2=7$")


def test_01_first_crossings(move):
    for drift, levels, crosses in (
        (-0.1, 5, "3 crosses"),
        (-0.3, 8, "1 cross"),
        (-0.6, 16, "no crosses"),
    ):
        line, game = move(1, "first_crossings", drift=drift)
        assert line == f"The picture has {levels} diamonds, with {crosses}."
    assert max(game.x) < 0
    says(1, "At −0.3, only 1 of the 8", "at −0.6 none of the 16")


def test_01_a_steeper_fall_has_fewer_crosses():
    def crosses(drift, seed):
        game = play(sequences.uniform_drift(60, drift, seed=seed), 0.04, seed=seed)
        return sum(game.downcrossings(k)[0] not in game.rho for k in game.last_downcrossings)

    gentle, steep, sheer = (sum(crosses(d, i) for i in range(200)) for d in (-0.1, -0.3, -0.6))
    assert gentle > 1.5 * steep > sheer == 0


def test_01_each_seed_shows_both_kinds_of_probe():
    games = [game for _, game in paths(1, "probed", 5)]
    assert all(game.K >= 1 and game.Q >= 3 and game.tau <= game.T for game in games)


def test_01_each_seed_shows_diamonds_on_lit_steps():
    for _, game in paths(1, "downcrossings", 5):
        diamonds = set(game.last_downcrossings.values())
        assert len(diamonds) >= 3 and diamonds < set(lit_steps(game.x))


def test_01_each_seed_shows_first_downcrossings_that_fail():
    for _, game in paths(1, "first_crossings"):
        fails = [game.downcrossings(k)[0] not in game.rho for k in game.last_downcrossings]
        assert 2 <= sum(fails) < len(fails)


def test_01_each_ray_stops_on_the_step_that_has_its_diamond_in_the_middle():
    ax = drawing(load(NOTEBOOKS[1]).names["downcrossings"], 50, 0.08, 281828)
    t = drifting(50, -0.15, 0.08, 281828).last_downcrossings
    rays = segments(ax, "ray at a level")
    assert {-level: math.ceil(hit) for hit, level, *_ in rays} == t != {}
    assert [middle + 0.5 for middle, _ in points(ax, "last downcrossing")] == list(t.values())


def test_01_green_steps_are_the_lit_ones_and_dots_the_rescue_opportunities():
    live = load(NOTEBOOKS[1])
    for name, game in (
        ("probed", drifting(50, -0.15, 0.08, 281828)),
        ("figure_1a", live.names["example"]),
    ):
        ax = drawing(live.names[name], **live.named(name).values)
        assert [t for _, _, t, _ in segments(ax, color=plots.RESCUE)] == lit_steps(game.x)
        assert [t + 0.5 for t, _ in points(ax, "rescue opportunity, missed")] == game.rescue_times
