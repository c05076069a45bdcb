"""Notebook 00: its prompts, followed on the controls, and the numbers in its prose."""

import re

from prompts import prose, says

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
    assert load(NOTEBOOKS[0]).names["run"].inspections[0] == (2, 3, 0.25, True)
    says(0, "completed in round 3 with total $0.25$")


def test_00_index_has_all_that_the_paper_numbers():
    index = prose(0).split("## From the paper to here")[1].split("\n## ")[0]
    results = [f"Lemma {i}" for i in range(1, 9)] + [f"Theorem {i}" for i in (1, 2, 3)]
    for number, name in enumerate(results, 1):
        assert re.search(rf"\| {name}\b[^|]*\| \[{number:02}\]", index), name
    assert set(re.findall(r"\((\d+)\)", index)) == {str(i) for i in range(1, 12)}
    assert all(name in index for name in ("Definition 1", "Algorithm 1", "1(a)", "1(b)"))
    assert all(path.name in prose(0) for path in NOTEBOOKS[1:])
