"""Another rule for ending a run: its games, the proof's objects in them, and exact means."""

from dataclasses import fields
from fractions import Fraction
from itertools import count

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from atlib import check, expected, play, sequences
from atlib.algorithm import RunSoFar
from atlib.claims import check_path
from atlib.conjectures import counterexample
from atlib.exact import Expected, by_recursion
from atlib.trajectory import outcomes

TEN = [-0.5, -0.75, 1, -1, -0.5, 0.25, -1, -0.5, 0.25, -0.5]
RULES = {
    "paper": lambda run: run.total >= 0,
    "greedy": lambda run: run.total >= 1,
    "hasty": lambda run: run.total >= -1,
    "last": lambda run: run.last > 0,
    "batches": lambda run: run.length % 3 == 0 and run.total >= 0,
    "never": lambda run: False,
    "numpy": lambda run: np.float64(run.total) > 0,
}
THIRDS = st.lists(st.integers(-3, 3).map(lambda n: Fraction(n, 3)), min_size=1, max_size=6)


@pytest.mark.parametrize("name", RULES)
@settings(max_examples=25)
@given(THIRDS, st.sampled_from([Fraction(1, 5), Fraction(1, 2), 1]))
def test_the_recursion_agrees_with_every_outcome(name, x, p):
    space, means = outcomes(x, p, until=RULES[name]), expected(x, p, until=RULES[name])
    for part in fields(Expected):
        mean = sum(chance * getattr(game, part.name) for chance, game in space)
        assert getattr(means, part.name) == pytest.approx(float(mean), abs=1e-12), part.name
    G = by_recursion(space[0][1].x, float(p), RULES[name])[1]
    assert G == pytest.approx(float((1 - p) / p))


@pytest.mark.parametrize("name", RULES)
def test_a_rescue_opportunity_is_where_a_probe_would_start_an_unfinished_run(name):
    for _, game in outcomes(TEN[:7], 0.5, until=RULES[name]):

        def probed(t, game=game):
            return play(game.x, probes=[*game.probes[: t - 1], *[1] * (8 - t)], until=RULES[name])

        assert game.rho == [t for t in game.blind_opportunities if probed(t).tau == t]


@pytest.mark.parametrize("family", sequences.FAMILIES)
@pytest.mark.parametrize("p", [1e-15, 0.05, 1])
def test_the_paper_s_rule_written_out_changes_nothing(family, p):
    x = sequences.FAMILIES[family](200, 1)
    ours, written = (play(x, p, seed=1, until=rule) for rule in (None, RULES["paper"]))
    assert (ours.actions, ours.rho, ours.G) == (written.actions, written.rho, written.G)
    formulas = pytest.approx(vars(expected(x, p)), rel=1e-9, abs=1e-12)
    assert vars(expected(x, p, until=RULES["paper"])) == formulas
    assert vars(by_recursion(x, p, None)[0]) == formulas


def test_a_rule_sees_exact_values_and_is_read_at_once():
    seen, threshold = [], 0
    game = play(
        [-0.1, -0.2, 0.3, -1],
        probes="1000",
        until=lambda run: seen.append(run) or run.total >= threshold,
    )
    assert seen[:3] == [
        RunSoFar(Fraction(a, 10), n, Fraction(b, 10))
        for a, n, b in [(-1, 1, -1), (-3, 2, -2), (0, 3, 3)]
    ]
    threshold = -5
    assert game.rho == [4]


def fallen(rule):
    def holds(game):
        return all(v.holds or v.name in games for v in check_path(game))

    games = {}
    while found := counterexample(holds, until=rule):
        games |= {v.name: found.game for v in check_path(found.game) if not v.holds}
    return set(games)


def failing(x, probes, rule):
    return {v.name for v in check(x, probes=probes, until=rule) if v.pathwise and not v.holds}


def test_a_run_that_waits_for_a_total_of_1():
    rule = RULES["greedy"]
    assert fallen(rule) == {"Lemma 7", "Lemma 8"}
    assert failing([0.5], "1", rule) == {"Lemma 7"}
    assert failing([-1, -1, 0.5, 1], "0010", rule) == {"Lemma 8"}
    means = expected(TEN, 0.5, until=rule)
    assert (means.regret, means.Q) == (565 / 512, 511 / 512)


def test_a_run_that_settles_for_a_total_of_minus_1():
    rule = RULES["hasty"]
    assert fallen(rule) == {"Lemma 1", "Lemma 2"}
    assert failing([-1], "0", rule) == {"Lemma 1"}
    assert failing([-1, -1], "00", rule) == {"Lemma 1", "Lemma 2"}
    assert expected(TEN, 0.5, until=rule).regret == 49 / 8
    holds = {v.name: v.holds for v in check(TEN, 0.5, seed=0, until=rule)}
    assert holds["Lemma 4"] and not holds["Lemma 5"]


@pytest.mark.parametrize("call", [lambda *a, **k: play(*a, seed=0, **k), outcomes, expected, check])
def test_a_bad_rule_is_explained(call):
    turns = count()
    for rule, message in [
        (1, "until must be a function of a run"),
        (
            lambda run: run.sum >= 0,
            "round 1: the rule raised AttributeError.* total = -1/2, length = 1",
        ),
        (lambda: True, "the rule raised TypeError"),
        (lambda run: None, "what the rule returns must be True or False, not None"),
        (lambda run: run.total, "must be True or False, not Fraction"),
        (lambda run: next(turns) % 2 == 0, "two answers"),
    ]:
        with pytest.raises(ValueError, match=message):
            call(TEN[:3], 1, until=rule)


@pytest.mark.parametrize("call", [play, expected, check])
def test_a_long_game_is_refused_before_the_rule_is_called(call):
    with pytest.raises(ValueError, match="T = 2,001 is past the limit of 2,000"):
        call([0] * 2001, until=lambda run: pytest.fail())
    assert call([0] * 2000, until=RULES["paper"])
