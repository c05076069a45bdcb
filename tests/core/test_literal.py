"""The game loop, `play`, and the claims on its runs."""

import json
from collections import Counter
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from helpers.drawn import mutate
from hypothesis import given
from hypothesis import strategies as st

from atlib import Rewards, check, exact, play, sequences
from atlib.algorithm import GeometricProbing, game
from atlib.baselines import Always
from atlib.claims import CLAIMS, check_path
from atlib.conjectures import counterexample

CASES = json.loads((Path(__file__).parent / "cases.json").read_text())
ROUNDS = st.lists(
    st.tuples(st.integers(-3, 3).map(lambda n: Fraction(n, 3)), st.booleans()), min_size=1
)


@pytest.mark.parametrize("case", CASES["play"], ids=lambda case: case["why"])
def test_worked_cases(case):
    run = play(case["x"].split(), probes=case["probes"])
    for name in ("actions", "tau", "M", "K", "Q", "switches", "rescue_times"):
        assert getattr(run, name) == case[name], name
    assert (run.depth, run.regret) == (Fraction(case["depth"]), Fraction(case["regret"]))
    assert run.last_downcrossings == {int(k): t for k, t in case["last_downcrossings"].items()}


def test_a_learner_is_shown_only_its_r_rounds():
    class Spy:
        def __init__(self):
            self.plan, self.shown = iter("rbbrb"), []

        def act(self):
            return next(self.plan)

        def observe(self, x_t):
            self.shown.append(x_t)

    spy = Spy()
    assert game(spy, [0.1, 0.2, 0.3, 0.4, 0.5]).regret == Fraction(7, 2)
    assert spy.shown == [Fraction(1, 10), Fraction(2, 5)]
    with pytest.raises(ValueError, match="round 1: the learner chose 'x'"):
        game(Always("x"), [0])


@given(ROUNDS, st.sampled_from([-1, 0, 1]))
def test_blind_rewards_cannot_change_the_actions(rounds, replacement):
    x, Z = zip(*rounds)
    actions = play(x, probes=Z).actions
    swapped = [replacement if A == "b" else x_t for x_t, A in zip(x, actions)]
    assert play(swapped, probes=Z).actions == actions == game(GeometricProbing(Z), x).actions


@given(ROUNDS)
def test_play_follows_the_definitions_word_for_word(rounds):
    x, Z = zip(*rounds)
    run, T, s = play(x, 0.3, probes=Z, seed=1), len(x), [sum(x[:t]) for t in range(len(x) + 1)]
    learner, blind = GeometricProbing(Z), []
    for t in range(1, T + 1):
        blind += [t] * (learner.mode == "blind")
        if learner.act() == "r":
            learner.observe(x[t - 1])
    rho = [t for t in blind if all(sum(x[t - 1 : u]) < 0 for u in range(t, T + 1))]
    assert (run.s, run.blind_opportunities, run.rho) == (s, blind, rho)
    assert run.Y(len(rho) + 1)[:-1] == [Z[t - 1] for t in rho]
    assert run.Y(run.G + 1) == [0] * run.G + [1]
    assert run.last_downcrossings == {
        k: max(t for t in range(1, run.tau) if s[t - 1] > -k >= s[t])
        for k in range(1, T + 1)
        if s[run.tau - 1] <= -k
    }


def test_the_spare_coins_keep_their_index():
    xi = play([1] * 3, 0.5, probes="000", seed=5).Y(40)
    assert play([-1] * 3, 0.5, probes="000", seed=5).Y(40) == [0, 0, 0, *xi[3:]]
    assert 0 < sum(xi) < 40 and play([-1] * 3, 0.5, probes="001", seed=5).xi(40) == xi


def test_moving_p_or_T_changes_the_probes_gradually():
    few, many = (np.array(play([0] * 200, p, seed=3).probes) for p in (0.1, 0.2))
    assert (few <= many).all() and few.sum() < many.sum()
    assert play([0] * 50, 0.1, seed=3).probes == few[:50].tolist()
    signs = sequences.rademacher(200, seed=3).values
    assert play(signs, 0.5, seed=3).probes != (signs > 0).astype(int).tolist()


@pytest.mark.parametrize("p", [1e-9, 5e-324])
def test_a_tiny_p_does_not_hang(p):
    assert play([1], p, seed=0).G > 10**6


def test_no_pathwise_claim_has_a_counterexample():
    applied = Counter()

    def all_hold(game):
        verdicts = check_path(game)
        applied.update(verdict.statement for verdict in verdicts)
        return all(verdict.holds for verdict in verdicts)

    assert not counterexample(all_hold)
    assert len(applied) == 7 and min(applied.values()) > 300
    assert counterexample(all_hold, rewards=[-1.01, 1.01])


@given(ROUNDS, st.sampled_from([None, 1e-15, 0.01, 0.5, 1]))
def test_every_claim_holds_or_is_said_not_to_apply(rounds, p):
    report = check([x_t for x_t, _ in rounds], p, seed=0)
    assert all(v.holds is True for v in report)
    assert sorted({v.name for v in report} | set(report.not_applicable)) == sorted(
        claim.name for claim in CLAIMS
    )
    assert not {v.name for v in report} & set(report.not_applicable)


def test_hypotheses():
    assert set(check([1, -1], seed=0).not_applicable) == {"Lemma 1", "Lemma 8"}
    assert set(check([-1], 0.5, probes="0").not_applicable) == {"Lemma 7", "Theorem 3"}
    assert "does not apply" in repr(check([1], seed=0))


def test_claims_can_fail_and_paths_get_no_tolerance():
    def failing(x, probes):
        return {(v.name, v.pathwise) for v in check(x, 0.9, probes=probes) if not v.holds}

    assert failing(Rewards.unchecked([1 + Fraction(1, 10**30)]), "1") == {("Lemma 7", True)}
    assert failing(Rewards.unchecked([-100]), "0") == {
        ("Lemma 2", True),
        ("Lemma 5", False),
        ("Lemma 8", False),
        ("Theorem 1", False),
    }


def test_lemmas_4_and_5_are_real_checks(monkeypatch):
    def failing():
        return {v.name for v in check([-1] * 60, 0.2, seed=0) if not v.holds}

    assert failing() == set()
    mutate(
        monkeypatch, exact._blind_mode, "p * m_t", "0.7 * p * m_t"
    )  # a learner that skips probes
    assert {"Lemma 4", "Lemma 5"} <= failing()
