"""Notebook 03: its prompts, followed on the controls, and the numbers in its prose."""

from prompts import says


def test_03_coupling(move):
    assert move(3, "coupling", p=0.2)[0] == "Q = 6 and G = 6: the rescue in round 39 was taken."
    says(3, "Raise $p$ to 0.2", "$Q=G=6$", "round 39 is taken")
    line, run = move(3, "coupling")
    assert line == "Q = 8 and G = 12: no rescue was taken."
    assert [a for a, *_ in run.inspections] == [11, 22, 37] and not {11, 22, 37} & set(run.rho)
    says(3, "rounds 11, 22 and 37", "the 8 dots", "4 spare zeros: $G=12$")
    assert move(3, "coupling", T=18)[0] == "Q = 3 and G = 3: no rescue was taken."
    says(3, "set $T$ to 18", "$Q=G=3$")
