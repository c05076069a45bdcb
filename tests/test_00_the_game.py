"""Notebook 00: its prompts, followed on the controls, and the numbers in its prose."""

import re

from prompts import prose, says

from atlib import Rewards, bounds, expected
from atlib.trajectory import outcomes
from tools.live import load
from tools.notebooks import NOTEBOOKS


def test_00_runs(move):
    line, run = move(0, "one_round", seed=301, t=2)
    assert "probe. Now C = 0.16 ≥ 0, so the run is completed" in line and run.actions[:3] == "brb"
    says(0, "seed to 301", "round 2 sees $0.16$", "round 3 begins in blind mode")
    assert "C = 0.15 ≥ 0" in move(0, "one_round", t=6)[0]
    assert "C = 0.34 ≥ 0" in move(0, "one_round", t=17)[0]
    says(0, "rounds 6 and 17", "$0.15$ and $0.34$")
    assert move(0, "one_round", p=1, t=30)[1].actions == "r" * 30
    says(0, "Set $p=1$ and go to round 30", "No to both")


def test_00_example():
    assert load(NOTEBOOKS[0]).names["game"].inspections[0] == (2, 3, 0.25, True)
    says(0, "completed in round 3 with total $0.25$")


def test_00_index_has_all_that_the_paper_numbers():
    index = prose(0).split("## From the paper to here")[1].split("\n## ")[0]
    results = [f"Lemma {i}" for i in range(1, 9)] + [f"Theorem {i}" for i in (1, 2, 3)]
    for number, name in enumerate(results, 1):
        assert re.search(rf"\| {name}\b[^|]*\| \[{number:02}\]", index), name
    assert set(re.findall(r"\((\d+)\)", index)) == {str(i) for i in range(1, 12)}
    assert all(name in index for name in ("Definition 1", "Algorithm 1", "1(a)", "1(b)"))
    assert all(path.name in prose(0) for path in NOTEBOOKS[1:])


def test_00_the_blind_term_is_the_depth_plus_the_completed_runs():
    live = load(NOTEBOOKS[0])
    assert live.named("depth_and_runs").line == "Blind term 2.75 = depth 2.5 + completed run 0.25."
    assert live.names["game"].s[7] == -2.5
    says(0, "$s_7=-2.5$", "earned $-2.75$ blind", "lifted the path by $0.25$")
    signs = set()
    for _, game in outcomes([0.5, -0.75, 1, -1, -0.5, 0.25, -0.5]):
        right = game.depth + sum(run.total for run in game.inspections if run.completed)
        signs.add(above := game.s[game.tau - 1] > 0)
        assert -game.blind_reward < right if above else -game.blind_reward == right
    assert signs == {True, False}


def test_00_the_formula_for_regret_does_not_assume_theorem_1():
    assert expected(Rewards.unchecked([-3] * 1200)).regret > 1.4 * bounds.upper(1200)


def test_00_lists_every_notebook_in_one_part():
    parts = prose(0).split("| part | notebooks |")[1].split("\n\n")[0]
    assert sorted(re.findall(r"\((\w+\.ipynb)\)", parts)) == [path.name for path in NOTEBOOKS[1:]]
