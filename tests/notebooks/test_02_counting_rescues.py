"""Notebook 02: its prompts, followed on the controls, and the numbers in its prose."""

from helpers.offered import paths
from helpers.prompts import says

from atlib import play


def test_02_on_a_sheer_fall_every_dot_has_a_line(move):
    _, game = move(2, "matching", drift=-1)
    assert list(game.last_downcrossings.values()) == game.rescue_times and game.depth == game.Q > 0


def test_02_example():
    game = play([-0.5, -0.75, 1, -1, -0.5, 0.25, -1, -0.5, 0.25, -0.5], probes="0100000100")
    assert (game.depth, game.Q, game.last_downcrossings) == (2.5, 4, {1: 4, 2: 7})
    says(2, "depth is $2.5$, so $n=2$, and $Q=4$", "witnesses are rounds 4 and 7")


def test_02_stretched(move):
    notches = {f: move(2, "stretched", factor=f) for f in (1, 1.25, 1.5, 1.75, 2, 2.25)}
    assert "The depth is 4.47, and Q + 1 is 10. The inequality holds" in notches[1][0]
    t = {f: game.last_downcrossings for f, (_, game) in notches.items()}
    assert min(f for f in t if len(set(t[f].values())) < len(t[f])) == 1.75
    assert t[1.75][2] == t[1.75][3] == 16
    assert [f for f, (line, _) in notches.items() if "FAILS" in line] == [2.25]
    says(2, "at 1.75, where round 16", "depth is 4.47 and $Q+1=10$", "fails at 2.25")


def test_02_each_seed_shows_a_matching_with_dots_to_spare():
    for _, game in paths(2, "matching", 5):
        t = game.last_downcrossings
        assert 3 <= len(t) == len(set(t.values())) < game.Q <= 26  # with more, labels are left out


def test_02_each_seed_opens_broken_and_holds_unstretched():
    assert all(line.endswith("FAILS.") for line, _ in paths(2, "stretched"))
    assert all(line.endswith("holds.") for line, _ in paths(2, "stretched", factor=1))
    says(2, "Here the stretch is 3")
