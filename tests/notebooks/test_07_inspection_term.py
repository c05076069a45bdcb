"""Notebook 07: its prompts, followed on the controls, and the numbers in its prose."""

from helpers.drawn import drawing, texts
from helpers.offered import paths
from helpers.prompts import Prompts, notebook, says

from tools.live import load


def test_07():
    ask = Prompts(7, "landings")
    assert ask.value("term is ", drift=1) == ask.value("K is ", drift=1) > 0
    assert ask.value("term is ", drift=0.5) < ask.value("K is ", drift=0.5)
    ask.says(1, "drift $+1$")
    ask.says(2, f"to {ask.value('term is ', drift=-0.3)}", asks=["-0.3"])


def test_07_the_three_costs_add_up_to_the_regret():
    live = load(notebook(7))
    game = live.names["example"]
    assert game.inspections == [(2, 6, 0.5, True), (8, 8, 1, True), (10, 11, -0.5, False)]
    assert game.regret == 6 and live.named("costs").line.startswith(
        "The runs cost 2.5 + 3 + 0.5 = 6,"
    )
    notes = [text.split()[1::2] for *_, text in texts(drawing(live.names["costs"], game))]
    assert notes == [["0.5", "2"], ["1", "2"], ["−0.5", "1"]]
    says(7, "five rounds", "overshoot of $0.5$", "the full 3")


def test_07_each_seed_shows_short_and_long_runs_in_the_lemma_s_case():
    for _, game in paths(7, "landings"):
        assert game.x.total >= 0 and game.K >= 10
        assert {c > a for a, c, _, completed in game.inspections if completed} == {False, True}


def test_07_break_it_opens_broken_on_each_seed():
    for line, game in paths(7, "overshoot"):
        assert "FAILS" in line and game.x.total >= 0 and game.inspection_reward > 1.2 * game.K
        assert sum(run.total > 1 for run in game.inspections) > game.M / 2
    assert all("holds" in line for line, _ in paths(7, "overshoot", factor=1))
    says(7, "At a stretch of 4, most runs land above the strip")
