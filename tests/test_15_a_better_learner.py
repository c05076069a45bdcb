"""Notebook 15: its prompts, followed on the controls, and the numbers in its prose."""

import math
from itertools import product

import numpy as np
import pytest
from drawn import bars, drawing
from prompts import notebook, numbers, says

from atlib import Rewards, bounds, minimax_value, sharper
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
    later = names["atlib"].play(names["x"][2:], probes="01000010")
    assert (later.Q, later.K, later.tau + 2, names["W"](later)) == (3, 1, 9, 7)
    assert names["example"].regret == 6.25
    assert names["worst"]["rising rate"] == names["worst"]["random head start"] == "constant −1"
    assert bounds.upper(3) == 6 and round(sharper.upper(3, head_start=False), 2) == 2.38


def test_the_constant_of_the_refinement():
    y_0 = load(notebook(15)).names["y_0"]
    constant = math.sqrt(6) / math.sinh(y_0)
    assert math.isclose(y_0 * math.tanh(y_0), 1) and 1.6233 < constant < 1.6234
    says(15, f"y_0={y_0:.9f}"[:10], f"={constant:.9f}"[:8], f"approx{1 / math.cosh(y_0):.2f}$")
    says(15, f"about {1 - constant / 1.6794:.0%} in the constant", "from $T=467$ on")
    Ts = [*range(1, 600), 1000, 10_000, 10**6]
    assert all((constant * math.sqrt(T) + 2 < sharper.upper(T)) == (T >= 467) for T in Ts)
    limits = [round(constant * math.sqrt(T) + 2, 3) for T in (100, 1000, 10_000)]
    assert limits == [18.234, 53.336, 164.338]


def test_the_draws_have_the_stated_law():
    names = load(notebook(15)).names
    _, weight, H, _ = names["draws"](1000)
    for m in (0, 1, 40, 92, 93):
        y = max(names["y_0"] - m / math.sqrt(6000), 0)
        assert weight[H <= m].sum() == pytest.approx(1 / math.cosh(y))
    assert round(max(new for _, new in names["refined"].values()), 1) == 50.6


def test_the_refined_regret_by_another_average():
    """Over evenly spaced quantiles of Y, with no density and no breaks at whole heights."""
    names = load(notebook(15)).names
    y_0, A, x = names["y_0"], math.sqrt(6000), names["hard"]["constant +1"]
    atom = 1 / math.cosh(y_0)
    Y = np.append(y_0, np.arccosh(1 / (1 - (1 - atom) * ((np.arange(500) + 0.5) / 500) ** 2)))
    weight = np.append(atom, (1 - atom) * np.diff((np.arange(501) / 500) ** 2))
    regrets = [
        sharper.regret_with(x, sharper.plan(1000, h).p, lambda m, H=H: m >= H)
        for H, h in zip(A * (y_0 - Y), A / np.sinh(Y))
    ]
    assert weight @ regrets == pytest.approx(names["refined"]["constant +1"][1], abs=0.004)


def test_the_refined_learner_on_every_short_sequence_of_signs():
    names = load(notebook(15)).names
    weight, bound = names["draws"](6)[1], 6 / math.sinh(names["y_0"]) + 2
    regrets = [weight @ names["regrets_by_draw"](Rewards(x)) for x in product((-1, 1), repeat=6)]
    assert minimax_value(6) <= max(regrets) <= bound
