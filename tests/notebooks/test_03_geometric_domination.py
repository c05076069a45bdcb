"""Notebook 03: its prompts, followed on the controls, and the numbers in its prose."""

from helpers.offered import paths
from helpers.prompts import lit_steps, says

from atlib import play
from tools.live import load
from tools.notebooks import NOTEBOOKS


def test_03_coupling(move):
    assert (
        move(3, "coupling", p=0.2)[0]
        == "Here Q = 6 and G = 6. Of the rescue opportunities, the one in round 39 was taken."
    )
    says(3, "Raise $p$ to 0.2", "$Q=G=6$", "round 39 is taken")
    line, game = move(3, "coupling")
    assert line == "Here Q = 8 and G = 12. Of the rescue opportunities, none was taken."
    assert [a for a, *_ in game.inspections] == [11, 22, 37]
    assert not {11, 22, 37} & set(lit_steps(game.x))
    says(3, "rounds 11, 22 and 37", "the 8 dots", "4 spare zeros. So $G=12$")


def test_03_the_seeds_show_both_ways_for_the_clock_to_stop():
    games = [game for _, game in paths(3, "coupling", 5)]
    assert all(3 <= game.Q <= game.G < 24 for game in games)  # with more, labels are left out
    assert sum(game.tau <= game.T and game.Q == game.G for game in games) == 2
    assert sum(game.tau > game.T and game.Q < game.G for game in games) == 3


def test_03_example():
    game = play([-0.5, -0.75, 1, -1, -0.5, 0.25, -1, -0.5, 0.25, -0.5], probes="0100000100")
    assert (game.rho, game.Y(5), game.Q, game.G) == ([1, 4, 5, 7, 8], [0, 0, 0, 0, 1], 4, 4)
    says(3, "rounds 1, 4, 5, 7 and 8", "$0,0,0,0,1$, so $G=4$", "$Q=4$")


def test_03_the_shelf_is_at_the_number_of_lit_steps():
    names = load(NOTEBOOKS[3]).names
    for sample in names["pairs"].values():
        assert {Q for Q, G in sample if Q < G} == {len(lit_steps(names["fixed"]))}
    assert 0.4 < (names["fresh"] < names["pairs"][0.1][:, 0]).mean() < 0.5  # "nearly half"
