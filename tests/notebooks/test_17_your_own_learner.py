"""Notebook 17: its prompts, followed on the controls, and the numbers in its prose."""

import math
import re
from fractions import Fraction

import numpy as np
import pytest
from helpers.flawed import RandomPhase
from helpers.prompts import Prompts, notebook, numbers, prose, says

from atlib import bounds, check, expected, sequences, sharper, traps
from atlib.algorithm import game
from atlib.arena import _search, compare
from atlib.conjectures import counterexample
from atlib.scoring import rehearsed, score
from tools.live import at, load
from tools.notebooks import read


def test_the_opposition():
    _, ours, theirs = numbers(17, "opposition", name="tight")
    says(17, f"with {ours} against {theirs}", f"expected regret on *tight* is {theirs}")
    _, ours, theirs = numbers(17, "opposition", name="false promise")
    says(17, f"with {ours} against $-{theirs}$")
    says(17, f"The average is {numbers(17, 'opposition', name='constant −1')[1]},")
    assert 0.45 < 1 - sharper.plan(400).F(0) < 0.5
    regrets = [numbers(17, "opposition", name="constant −1", seed=n)[0] for n in (1, 3, 4)]
    assert regrets == ["24.0", "0.0", "210.0"]  # the book's seeds: middling, none and over 200
    for seed in (1, 3, 4):  # at the default, each shows probes, and then the fall being caught
        played = game(sharper.learner(400, seed=seed), traps.standard(400)["ambush"])
        assert played.switches >= 3 and played.actions.endswith("r" * 20)
    says(17, f"at most {sharper.upper(400):.1f}", f"is {bounds.upper(400):.1f}")
    says(17, f"regret under {math.floor(sharper.lower(400))} on")


def test_how_each_tempting_learner_is_beaten():
    names, limit = load(notebook(17)).names, bounds.upper(400)
    commit, clock, last = names["results"].values()
    assert min(commit.scores[name].mean for name in ("false promise", "false alarm")) > 300
    says(17, f"its regret is {numbers(17, 'beaten')[-1]}.")
    says(17, f"falls by {-clock.sequences['rehearsed'].total}")
    says(17, f"it has {clock.scores['tight'].mean:.0f},")
    assert clock.worst == "rehearsed" and clock.scores["staircase"].mean > 200

    def odd(T, rng):
        learner = names["Clockwork"](T, rng)
        assert learner.gap == 34
        learner.gap = 35
        return learner

    assert score(odd, names["xs"]["staircase"], runs=2).mean < limit
    assert score(odd, rehearsed(odd, 400), runs=2).mean > 200
    assert "rehearsed" in at(load(notebook(17)).named("scores"), learner="LastLook")
    assert min(last.scores["rehearsed"].mean, last.fresh.mean) > 200
    assert [name for name in sequences.FAMILIES if last.scores[name].mean > limit] == [
        "biased coins"
    ]
    assert abs(last.scores["biased coins"].mean - 90) < 5


def test_last_look_keeps_probing_on_the_staircase():
    for played in load(notebook(17)).names["results"]["LastLook"].scores["staircase"].games:
        assert played.switches > 4 and played.actions.count("b") > 350


def test_the_list_misses_the_random_phase_and_the_search_finds_it():
    hunted = load(notebook(17)).names["hunted"]
    *listed, found = hunted.scores.values()
    says(17, f"worst score is about {max(one.mean for one in listed):.0f},")
    assert hunted.worst == "searched" and found.mean - 3 * found.error > bounds.upper(400)
    assert re.fullmatch(r"\S+ for 1 round, then repeat: 26 of −1, 9 of \+1", hunted.found)
    says(17, "After the first round, a block of 26 losses and 9 gains", "every 35 rounds")


def test_the_size_of_the_search():
    games = []
    compare(lambda T, rng: games.append(T) or RandomPhase(T, rng), [[0] * 20], runs=2, search=True)
    assert abs(len(games) - 6100) < 150 and _search._STAGES[0][:2] == (900, 2)
    says(17, "about 6,100 of them", "with 900 such sequences", "two games on each")


def test_the_phases():
    names, prompts = load(notebook(17)).names, Prompts(17, "one_phase", 2)
    x = names["hunted"].sequences["searched"]

    def played(first):
        learner = names["RandomPhase"](400, np.random.default_rng(0))
        learner.t = -first
        return game(learner, x)

    assert {x_t for x_t, A_t in zip(x, played(31).actions) if A_t == "r"} == {1}
    early, late, last_safe, first_lost = (
        prompts.value("this game: ", first=first) for first in (10, 22, 18, 19)
    )
    assert list(x[9:36]) == [-1] * 18 + [1] * 9 and last_safe < 20 and first_lost > 200
    prompts.says(1, f"regret is {early}.", f"regret is {late}.", asks=["round 10", "round 22"])
    lost = [first for first in range(1, 36) if played(first).regret > 200]
    assert lost == [1, *range(19, 36)]
    prompts.says(2, f"There are {len(lost)}:", f"here is {expected(x).regret:.1f}.")


def test_the_bound_that_solution_3_quotes():
    y = 1.2
    for _ in range(50):
        y = 1 / math.tanh(y)
    constant = math.sqrt(6) / math.sinh(y)
    says(17, f"${constant:.4f}\\sqrt T+2$", f"about ${sharper.upper(10**12) / 10**6:.2f}\\sqrt T$")
    assert constant * 20 + 2 > sharper.upper(400) and constant * 100 + 2 < sharper.upper(10**4)


@pytest.mark.slow
def test_the_last_solution_passes_the_assignment():
    """At T = 400 by the marking rule. At 1,600 its proved bound is far under the mark."""
    names = dict(load(notebook(17)).names)
    exec(re.search(r"(?s)class Rising.*?(?=assert)", prose(17))[0], names)
    exact = {name: sharper.regret(x, head_start=False) for name, x in names["xs"].items()}
    hardest = [names["xs"][max(exact, key=exact.get)]]  # in place of the whole list, to save time
    fresh = compare(names["Rising"], hardest, runs=1000, seed=1, search=True).fresh
    marks = [round(expected(sequences.tight(T)).regret, 1) for T in (400, 1600)]
    assert marks == [54.1, 119.2] and fresh.mean + 2 * fresh.error < marks[0]
    assert sharper.upper(1600, head_start=False) < marks[1] - 20


def test_the_reader_s_cell_starts_as_algorithm_1():
    """Five standard errors on each of 18 means: about one false alarm in 10,000."""
    mine = load(notebook(17)).names["mine"]
    for name, x in mine.sequences.items():
        assert abs(mine.scores[name].mean - expected(x).regret) < 5 * mine.scores[name].error
    assert mine.algorithm_1["searched"] > 0.9 * mine.algorithm_1["tight"]


def test_the_ways_to_dig_further_run():
    table = next(c.source for c in read(notebook(17)).cells if "| to | write |" in c.source)
    calls = re.findall(r"\| `(.*)` \|", table)
    assert len(calls) == 6
    for call in calls:
        assert eval(call.replace("runs=30", "runs=2"), load(notebook(17)).names) is not None


def test_a_learner_with_a_fixed_seed_is_beaten_by_the_rehearsal():
    def seeded(T, rng):
        return load(notebook(17)).names["Mine"](T, np.random.default_rng(0))

    assert repr(score(seeded, rehearsed(seeded, 400), runs=3)) == "412.0 ± 0.0"
    says(17, "its regret there is 412")


def test_the_table_of_lemmas_is_the_one_that_the_prose_proves():
    for threshold, (games, *_) in load(notebook(17)).names["searches"].items():
        falling = [1, 2, 5] if threshold < 0 else [7, 8] if threshold > 0 else []
        assert sorted(games) == [f"Lemma {i}" for i in falling]
    prompts = Prompts(17, "survivors", 3)
    assert "rewards −1, with the coins 0." in prompts.line(threshold=-1, lemma="Lemma 1")
    assert "rewards 0.1, with the coins 1." in prompts.line(threshold=0.5, lemma="Lemma 7")
    prompts.says(2, "total is $0.1$")


@pytest.mark.parametrize("theta", [Fraction(1, 50), Fraction(1, 2), 1])
def test_the_examples_and_the_bound_for_any_threshold(theta):
    def failing(x, probes, least):
        report = check(x, 0.01, probes=probes, until=lambda run: run.total >= least)
        return {v.name for v in report if not v.holds}

    def within(extra):
        return lambda g: g.regret <= g.depth + (3 + extra) * g.M

    assert "Lemma 7" in failing([theta / 2], "1", theta)
    assert "Lemma 8" in failing([-1, -1, theta / 2, 1], "0010", theta)
    if theta >= 0.5:
        fall = failing([-theta] * 400, "0" * 400, -theta)
        assert {"Lemma 1", "Lemma 2", "Lemma 5", "Lemma 8", "Theorem 1"} <= fall
    rule = {"until": lambda run: run.total >= theta}
    assert not counterexample(within(theta), **rule)
    assert counterexample(within(theta - Fraction(3, 10)), **rule)
