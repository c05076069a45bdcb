"""Notebook 02: its prompts, followed on the controls, and the numbers in its prose."""

from prompts import says


def test_02_matching(move):
    line, _ = move(2, "matching", drift=-1)
    assert line == "Levels: 7. Rounds they hit: 7. Depth 7, against Q + 1 = 8."
    says(2, "the depth and $Q$ are both 7")
    line, run = move(2, "matching", drift=-0.5, p=0.01)
    assert line.startswith("Levels: 20.") and run.Q == run.T == 40
    says(2, "drift to −0.5", "$p$ to 0.01", "40 dots and 20 diamonds")
    _, run = move(2, "matching", drift=0.2)
    assert (run.depth, run.rescue_times) == (0, [39]) and run.s[39] > 0
    says(2, "drift to 0.2", "Round 39 is a rescue opportunity, so $Q=1$")


def test_02_stretched(move):
    assert "Depth 4.47, against Q + 1 = 10. The inequality holds" in move(2, "stretched")[0]
    notches = {f: move(2, "stretched", factor=f) for f in (1.25, 1.5, 1.75, 2, 2.25)}
    t = {f: run.last_downcrossings for f, (_, run) in notches.items()}
    assert min(f for f in t if len(set(t[f].values())) < len(t[f])) == 1.75
    assert notches[1.75][0].startswith("Levels: 7. Rounds they hit: 6.")
    assert t[1.75][2] == t[1.75][3] == 16
    assert [f for f, (line, _) in notches.items() if "FAILS" in line] == [2.25]
    says(2, "At 1.75, where round 16", "7 levels hit 6 rounds", "4.47 before", "At 2.25")
