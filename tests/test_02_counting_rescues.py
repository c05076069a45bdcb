"""Notebook 02: its prompts, followed on the controls, and the numbers in its prose."""

from offered import paths, still
from prompts import says


def test_02_matching(move):
    line, _ = move(2, "matching", drift=-1)
    assert line == "Levels: 7. Rounds they hit: 7. Depth 7, against Q + 1 = 8."
    says(2, "the depth and $Q$ are both 7")
    line, game = move(2, "matching", drift=-0.5, p=0.01)
    assert line.startswith("Levels: 20.") and game.Q == game.T == 40
    says(2, "drift to −0.5", "$p$ to 0.01", "40 dots and 20 diamonds")
    _, game = move(2, "matching", drift=0.2)
    assert (game.depth, game.rescue_times) == (0, [39]) and game.s[39] > 0
    says(2, "drift to 0.2", "Round 39 is a rescue opportunity, so $Q=1$")


def test_02_stretched(move):
    assert "Depth 4.47, against Q + 1 = 10. The inequality holds" in move(2, "stretched")[0]
    notches = {f: move(2, "stretched", factor=f) for f in (1.25, 1.5, 1.75, 2, 2.25)}
    t = {f: game.last_downcrossings for f, (_, game) in notches.items()}
    assert min(f for f in t if len(set(t[f].values())) < len(t[f])) == 1.75
    assert notches[1.75][0].startswith("Levels: 7. Rounds they hit: 6.")
    assert t[1.75][2] == t[1.75][3] == 16
    assert [f for f, (line, _) in notches.items() if "FAILS" in line] == [2.25]
    says(2, "At 1.75, where round 16", "7 levels share 6 rounds", "4.47 before", "At 2.25")


def test_02_each_seed_shows_a_matching_with_dots_to_spare():
    for _, game in paths(2, "matching", 5):
        t = game.last_downcrossings
        assert 3 <= len(t) == len(set(t.values())) < game.Q <= 26  # with more, labels are left out


def test_02_each_seed_holds_until_it_is_stretched():
    for line, game in paths(2, "stretched"):
        assert line.endswith("holds.") and game.depth >= 3
    assert all(line.endswith("FAILS.") for line, _ in paths(2, "stretched", factor=3))


def test_02_the_broken_case_is_shown_as_a_still(move):
    line, game = move(2, "stretched", factor=3, seed=11)
    assert still(2, "stretched").line == line and game.depth > game.Q + 1
    assert len(game.last_downcrossings) > game.Q
    says(2, "with seed 11, at a stretch of 3", "more diamonds than dots")
