"""Notebook 17: its prompts, followed on the controls, and the numbers in its prose."""

import math
import re

from prompts import notebook, numbers, says

from atlib import bounds, expected, sequences, sharper
from atlib.algorithm import game
from atlib.scoring import score
from tools.live import at, load
from tools.notebooks import read


def test_the_opposition():
    _, ours, theirs = numbers(17, "opposition", name="tight")
    says(17, f"with {ours} against {theirs}", f"expected regret on *tight* is {theirs}")
    _, ours, theirs = numbers(17, "opposition", name="false promise")
    says(17, f"with {ours} against $-{theirs}$")
    says(17, f"The average is {numbers(17, 'opposition', name='constant −1')[1]},")
    assert 0.45 < 1 - sharper.plan(400).F(0) < 0.5
    first = [game(sharper.learner(400, seed=n), sequences.constant(400)).regret for n in range(3)]
    assert min(first) == 0 < max(first)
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
    assert "rehearsed" in at(load(notebook(17)).named("scores"), learner="LastLook")
    assert min(last.scores["rehearsed"].mean, last.fresh.mean) > 200
    assert [name for name in sequences.FAMILIES if last.scores[name].mean > limit] == [
        "biased coins"
    ]
    assert abs(last.scores["biased coins"].mean - 90) < 5


def test_the_reader_s_cell_starts_as_algorithm_1():
    """Five standard errors on each of 17 means: about one false alarm in 10,000."""
    mine = load(notebook(17)).names["mine"]
    for name, x in mine.sequences.items():
        assert abs(mine.scores[name].mean - expected(x).regret) < 5 * mine.scores[name].error


def test_the_ways_to_dig_further_run():
    table = next(c.source for c in read(notebook(17)).cells if "| to | write |" in c.source)
    calls = re.findall(r"\| `(.*)` \|", table)
    assert len(calls) == 5
    for call in calls:
        assert eval(call.replace("runs=30", "runs=2"), load(notebook(17)).names) is not None
