"""Notebook 07: its prompts, followed on the controls, and the numbers in its prose."""

import numpy as np
from offered import paths, still
from prompts import Prompts, clearly_positive, drifting, says


def test_07():
    ask = Prompts(7, "landings")
    short, long = ask.value("One-round runs land at "), ask.value("Longer runs land at ")
    runs = [r for i in range(1000) for r in drifting(150, 0.05, 0.15, i).inspections if r.completed]
    one, more = ([float(r.total) for r in runs if (r.end > r.start) == b] for b in (False, True))
    assert long < short and clearly_positive(np.mean(one) - np.array(more))
    ask.says(1, f"Lower: {long} against {short}", f"{np.mean(more):.2f} and {np.mean(one):.2f}")

    assert ask.line(seed=1135) == ask.line()
    assert ask.value("term ", drift=1) == ask.value("K = ", drift=1) > 0
    assert ask.value("term ", drift=0.5) < ask.value("K = ", drift=0.5)
    ask.says(2, "Drift $+1$", asks=["1135"])
    ask.says(3, f"to {ask.value('term ', drift=-0.3)}", asks=["-0.3"])


def test_07_break_it():
    ask = Prompts(7, "overshoot", 1)
    assert ask.value("strip: ") == 0 < ask.value("strip: ", factor=1.25)
    assert "holds" in ask.line() and "holds" in ask.line(factor=2)
    assert "FAILS" in ask.line(factor=2.25)
    total = f"the {ask.value('K = '):g} runs total {ask.value('term ')}"
    ask.says(1, "at once, at 1.25", "holds at 2, and fails at 2.25", total)
    ask.says(1, f"a stretch above ${ask.value('K = '):g}/{ask.value('term ')}$")


def test_07_each_seed_shows_short_and_long_runs_in_the_lemma_s_case():
    for line, game in paths(7, "landings"):
        assert game.x.total >= 0 and game.K >= 10
        assert "One-round runs land" in line and "Longer runs land" in line


def test_07_each_seed_holds_until_it_is_stretched():
    for line, game in paths(7, "overshoot"):
        assert "holds" in line and game.x.total >= 0 and game.K >= 10
    assert all("FAILS" in line for line, _ in paths(7, "overshoot", factor=4))


def test_07_the_broken_case_is_shown_as_a_still(move):
    line, game = move(7, "overshoot", factor=4, seed=11)
    assert still(7, "overshoot").line == line and game.inspection_reward > 1.5 * game.K
    assert sum(run.total > 1 for run in game.inspections) > game.M / 2
    says(7, "with seed 11, at a stretch of 4", "most runs land above the strip")
