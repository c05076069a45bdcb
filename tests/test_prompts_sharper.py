"""The prompts of notebooks 15 to 17, followed; and the numbers in their prose."""

import math
import re

import numpy as np
import pytest
from drawn import bars, drawing, points

from atlib import bounds, expected, plots, sequences, sharper
from atlib.algorithm import game
from atlib.scoring import score
from tools.live import at, load
from tools.notebooks import NOTEBOOKS, read

BETTER, HARDER, OWN = (next(p for p in NOTEBOOKS if p.name[:2] == n) for n in ("15", "16", "17"))


def says(path, *phrases):
    prose = " ".join(c.source for c in read(path).cells if c.cell_type == "markdown")
    for phrase in phrases:
        assert phrase in prose


def numbers(path, name, /, **settings):
    """The numbers in the live line, as text."""
    line = at(load(path).named(name), **settings).replace("Algorithm 1", "")
    return re.findall(r"\d+(?:\.\d+)?", line.replace("constant +1", "").replace("Constant −1", ""))


def test_the_late_and_the_early_fall():
    early, late = (numbers(BETTER, "ambushed", wait=wait) for wait in (0, 9000))
    assert int(late[0]) > int(early[0]) == round(1 / bounds.tuned_p(10_000))
    assert int(late[1]) < int(late[0]) and int(early[1]) > int(early[0])
    says(BETTER, f"{late[0]} against {early[0]}", f"late fall, with {late[1]}")
    says(BETTER, f"early one, with {early[1]}", f"a regret of {early[2]} is")


def test_the_two_cases_balance():
    names = load(BETTER).names
    for h, (down, up) in names["constants"].items():
        assert names["caps"][np.argmin(np.maximum(down, up))] == h
        assert h == 0 or abs(np.subtract(down, up)[names["caps"].index(h)]) < 2
    down, up, V = numbers(BETTER, "balance", cap=193)
    says(BETTER, f"costs {down} and constant $+1$ costs {up}", f"$V={V}$")
    low, high = (numbers(BETTER, "balance", cap=h, h=h)[2] for h in (100, 300))
    says(BETTER, f"$V$ is {low} at 100, and {high} at 300")
    assert float(V) < min(float(low), float(high))
    says(BETTER, f"$h$ is about {sharper.plan(10_000).h:.0f}")


def test_the_induction():
    names = load(BETTER).names

    def first_bar(rate, sequence):
        ax = drawing(names["induction"], 1, rate, sequence, names["short"], panels=2)[1]
        return f"{dict(bars(ax))[1]:.2f}"

    (u_1,) = {first_bar("rising", sequence) for sequence in names["short"]}
    example, up, down = (first_bar("constant", sequence) for sequence in names["short"])
    assert numbers(BETTER, "induction", t=1, rate="constant")[2:] == [example, u_1]
    says(BETTER, f"$u_1={u_1}$", f"$-1$ gets ${down}$", f"$+1$ gets ${up}$", f"gets ${example}$")


def test_no_fixed_head_start_helps():
    (_, low), (_, high) = (numbers(BETTER, "fixed_start", H=H) for H in (40, 280))
    plan, names = sharper.plan(10_000), load(BETTER).names
    says(BETTER, f"is {low} at $H=40$, and {high} at $H=280$")
    says(BETTER, f"head start is about {plan.h - plan.U + plan.V:.0f}")
    assert all(
        names["peaks"][np.argmax(R)] == H and max(R) > 300 for H, R in names["fixed"].items()
    )


def test_the_rest_of_the_prose_of_15():
    names = load(BETTER).names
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


def test_no_gap_pays():
    draw = load(HARDER).names["no_gap_pays"]
    for delta in (0.01, 0.015, 0.02, 0.03, 0.04):
        g, S = np.array(points(drawing(draw, 50, delta, panels=2)[1], "mean earnings")).T
        assert 1.9 < S.max() < 2 and abs(g[S.argmax()] - 4 / delta) < 3
    slow, fast = (numbers(HARDER, "no_gap_pays", g=g, delta=4 / g) for g in (200, 100))
    slowest = numbers(HARDER, "no_gap_pays", delta=0.01)
    says(HARDER, f"It earns {slow[1]},", f"it earns {fast[1]}.", f"The best is about {slow[-1]},")
    says(HARDER, f"about {slowest[-1]} at", f"and {fast[-1]} at")
    assert all(numbers(HARDER, "no_gap_pays", delta=d)[-1] < slow[-1] for d in (0.015, 0.03))


def test_a_safer_rise():
    safe, even, risky = (numbers(HARDER, "safer", risk=risk) for risk in (0.05, 1, 4))
    says(HARDER, f"with regret {even[2]}", f"hindsight earns {safe[0]}", f"regret is {safe[2]}.")
    says(HARDER, f"regret is {risky[2]}.")
    names = load(HARDER).names
    assert risky[1] == "0.0" and names["risks"][np.argmax(names["earned"] - names["net"])] == 1


@pytest.mark.parametrize("T, value", [(100, 7.292987), (1000, 25.621915), (10_000, 84.202831)])
def test_the_best_learner_against_the_crash(T, value):
    assert round(math.sqrt(2 * T / math.e) - load(HARDER).names["solved"][T][1], 6) == value


def test_all_that_is_known():
    names = load(HARDER).names
    says(HARDER, f"a factor of {float(numbers(HARDER, 'all_known')[-1]):.1f} apart at $T=100$")
    says(HARDER, f"*tends* to {1.68 / math.sqrt(2 / math.e):.2f}")
    ratios = [R / math.sqrt(T) for T, R in names["values"].items()]
    assert ratios == sorted(ratios) and len(ratios) == 8 and ratios[5] > 0.858
    ax = drawing(names["all_known"], 100, names["values"], {})
    assert [y for _, y in points(ax, color=plots.RESCUE)] == pytest.approx(ratios)
    assert points(ax, "Propositions H and I")[-1] == pytest.approx((1e6, 0.85576), rel=1e-5)
    for T in range(2, 9):  # no adversary can force more than the minimax regret
        earned, net = names["against_crash"](T)
        assert math.sqrt(2 * T / math.e) - 2 <= earned - net <= names["values"][T]


def test_the_opposition():
    _, ours, theirs = numbers(OWN, "opposition", name="tight")
    says(OWN, f"with {ours} against {theirs}", f"expected regret on *tight* is {theirs}")
    _, ours, theirs = numbers(OWN, "opposition", name="false promise")
    says(OWN, f"with {ours} against $-{theirs}$")
    says(OWN, f"The average is {numbers(OWN, 'opposition', name='constant −1')[1]},")
    assert 0.45 < 1 - sharper.plan(400).F(0) < 0.5
    first = [game(sharper.learner(400, seed=n), sequences.constant(400)).regret for n in range(3)]
    assert min(first) == 0 < max(first)
    says(OWN, f"at most {sharper.upper(400):.1f}", f"is {bounds.upper(400):.1f}")
    says(OWN, f"regret under {math.floor(sharper.lower(400))} on")


def test_how_each_tempting_learner_is_beaten():
    names, limit = load(OWN).names, bounds.upper(400)
    commit, clock, last = names["results"].values()
    assert min(commit.scores[name].mean for name in ("false promise", "false alarm")) > 300
    says(OWN, f"its regret is {numbers(OWN, 'beaten')[-1]}.")
    says(OWN, f"falls by {-clock.sequences['rehearsed'].total}")
    says(OWN, f"it has {clock.scores['tight'].mean:.0f},")
    assert clock.worst == "rehearsed" and clock.scores["staircase"].mean > 200

    def odd(T, rng):
        learner = names["Clockwork"](T, rng)
        assert learner.gap == 34
        learner.gap = 35
        return learner

    assert score(odd, names["xs"]["staircase"], runs=2).mean < limit
    assert "rehearsed" in at(load(OWN).named("scores"), learner="LastLook")
    assert min(last.scores["rehearsed"].mean, last.fresh.mean) > 200
    assert [name for name in sequences.FAMILIES if last.scores[name].mean > limit] == [
        "biased coins"
    ]
    assert abs(last.scores["biased coins"].mean - 90) < 5


def test_the_reader_s_cell_starts_as_algorithm_1():
    """Five standard errors on each of 17 means: about one false alarm in 10,000."""
    mine = load(OWN).names["mine"]
    for name, x in mine.sequences.items():
        assert abs(mine.scores[name].mean - expected(x).regret) < 5 * mine.scores[name].error


def test_the_ways_to_dig_further_run():
    table = next(c.source for c in read(OWN).cells if "| to | write |" in c.source)
    calls = re.findall(r"\| `(.*)` \|", table)
    assert len(calls) == 5
    for call in calls:
        assert eval(call.replace("runs=30", "runs=2"), load(OWN).names) is not None
