"""Notebook 15: its prompts, followed on the controls, and the numbers in its prose."""

import numpy as np
from drawn import bars, drawing
from prompts import notebook, numbers, says

from atlib import bounds, sharper
from tools.live import load


def test_the_late_and_the_early_fall():
    early, late = (numbers(15, "ambushed", wait=wait) for wait in (0, 9000))
    assert int(late[0]) > int(early[0]) == round(1 / bounds.tuned_p(10_000))
    assert int(late[1]) < int(late[0]) and int(early[1]) > int(early[0])
    says(15, f"{late[0]} against {early[0]}", f"late fall, with {late[1]}")
    says(15, f"early one, with {early[1]}", f"a regret of {early[2]} is")


def test_the_two_cases_balance():
    names = load(notebook(15)).names
    for h, (down, up) in names["constants"].items():
        assert names["caps"][np.argmin(np.maximum(down, up))] == h
        assert h == 0 or abs(np.subtract(down, up)[names["caps"].index(h)]) < 2
    down, up, V = numbers(15, "balance", cap=193)
    says(15, f"costs {down} and constant $+1$ costs {up}", f"$V={V}$")
    low, high = (numbers(15, "balance", cap=h, h=h)[2] for h in (100, 300))
    says(15, f"$V$ is {low} at 100, and {high} at 300")
    assert float(V) < min(float(low), float(high))
    says(15, f"$h$ is about {sharper.plan(10_000).h:.0f}")


def test_the_induction():
    names = load(notebook(15)).names

    def first_bar(rate, sequence):
        ax = drawing(names["induction"], 1, rate, sequence, names["short"], panels=2)[1]
        return f"{dict(bars(ax))[1]:.2f}"

    (u_1,) = {first_bar("rising", sequence) for sequence in names["short"]}
    example, up, down = (first_bar("constant", sequence) for sequence in names["short"])
    assert numbers(15, "induction", t=1, rate="constant")[2:] == [example, u_1]
    says(15, f"$u_1={u_1}$", f"$-1$ gets ${down}$", f"$+1$ gets ${up}$", f"gets ${example}$")


def test_no_fixed_head_start_helps():
    (_, low), (_, high) = (numbers(15, "fixed_start", H=H) for H in (40, 280))
    plan, names = sharper.plan(10_000), load(notebook(15)).names
    says(15, f"is {low} at $H=40$, and {high} at $H=280$")
    says(15, f"head start is about {plan.h - plan.U + plan.V:.0f}")
    assert all(
        names["peaks"][np.argmax(R)] == H and max(R) > 300 for H, R in names["fixed"].items()
    )


def test_the_rest_of_the_prose_of_15():
    names = load(notebook(15)).names
    run = names["atlib"].play(names["x"][2:], probes="01000010")
    assert (run.Q, run.K, run.tau + 2, names["W"](run), names["example"].regret) == (
        3,
        1,
        9,
        7,
        6.25,
    )
    assert names["worst"]["rising rate"] == names["worst"]["random head start"] == "constant −1"
    assert bounds.upper(3) == 6 and round(sharper.upper(3, head_start=False), 2) == 2.38
