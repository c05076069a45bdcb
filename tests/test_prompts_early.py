"""The prompts of notebooks 00 to 05, followed on the controls, against their written answers."""

import re

import numpy as np
import pytest
from drawn import bars, drawing

from atlib import play, plots, sequences
from tools.live import at, load
from tools.notebooks import NOTEBOOKS, read


def prose(n):
    return "\n\n".join(c.source for c in read(NOTEBOOKS[n]).cells if c.cell_type == "markdown")


def says(n, *phrases):
    text = prose(n)
    assert [phrase for phrase in phrases if phrase not in text] == []


@pytest.fixture
def move(monkeypatch):
    """move(notebook, picture, **settings): the live line, and the game that was drawn."""

    def moved(n, name, **settings):
        live, games = load(NOTEBOOKS[n]), []

        def recorded(*arguments, **options):
            games.append(play(*arguments, **options))
            return games[-1]

        explorer, shown = live.named(name), dict(live.named(name)._values)
        line = at(explorer, **settings)
        with monkeypatch.context() as patch:
            patch.setitem(live.names, "play", recorded)
            panels = len(explorer._shape.rows) * len(explorer._shape.columns)
            drawing(explorer._draw, panels=panels, **shown | settings)
        return line, games[-1] if games else None

    return moved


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


def test_01_downcrossings(move):
    for k, t_k in enumerate((6, 31, 36, 37), 1):
        line, run = move(1, "downcrossings", k=k)
        assert line.endswith(f" = {t_k}.") and run.actions[t_k - 1] == "b"
    assert {5, 30} <= {c for _, c, *_ in run.inspections}
    says(1, "rounds 6, 31, 36 and 37", "The first two come straight after a band")
    assert (run.Q, len(run.last_downcrossings), run.rho[0]) == (8, 4, 1) and run.s[1] > -1
    says(1, "8 dots and 4 diamonds", "Round 1, for one")
    games = [run, *(move(1, "downcrossings", p=p)[1] for p in (0.5, 1))]
    assert [(g.tau, len(g.last_downcrossings)) for g in games] == [(38, 4), (31, 1), (1, 0)]
    says(1, "to 0.5, and then to 1", "from 38 to 31 and then to 1", "One diamond is left")


def test_01_a_larger_p_never_delays_tau():
    for seed in range(200):
        x = sequences.uniform_drift(50, -0.15, seed=seed)
        taus = [play(x, p, seed=seed).tau for p in (0.08, 0.5, 1)]
        assert taus == sorted(taus, reverse=True)


def test_01_first_crossings(move):
    for drift, levels, failed in ((-0.1, 5, 3), (-0.3, 8, 1), (-0.6, 16, 0)):
        line, run = move(1, "first_crossings", drift=drift)
        assert line == f"First downcrossings: {levels}. Not rescue opportunities: {failed}."
    assert max(run.x) <= 0
    says(1, "three of the five", "1 of 8 fails at −0.3", "0 of 16 at −0.6")


def test_01_a_steeper_fall_has_fewer_crosses():
    def crosses(drift, seed):
        run = play(sequences.uniform_drift(60, drift, seed=seed), 0.04, seed=seed)
        return sum(run.downcrossings(k)[0] not in run.rho for k in run.last_downcrossings)

    gentle, steep, sheer = (sum(crosses(d, i) for i in range(200)) for d in (-0.1, -0.3, -0.6))
    assert gentle > 1.5 * steep > sheer == 0


def test_02_matching(move):
    line, _ = move(2, "matching", drift=-1)
    assert line == "Levels: 7. Rounds they hit: 7. Depth 7, against Q + 1 = 8."
    says(2, "the depth and $Q$ are both 7")
    line, run = move(2, "matching", drift=-0.5, p=0.01)
    assert line.startswith("Levels: 20.") and run.Q == run.T == 40
    says(2, "drift to −0.5", "$p$ to 0.01", "40 dots and 20 diamonds")
    _, run = move(2, "matching", drift=0.2)
    assert (run.depth, run.rescue_times) == (0, [39]) and run.s[39] > 0
    says(2, "drift to 0.2", "Round 39 is a rescue opportunity, so $Q=1$")


def test_02_stretched(move):
    assert "Depth 4.47, against Q + 1 = 10. The inequality holds" in move(2, "stretched")[0]
    notches = {f: move(2, "stretched", factor=f) for f in (1.25, 1.5, 1.75, 2, 2.25)}
    t = {f: run.last_downcrossings for f, (_, run) in notches.items()}
    assert min(f for f in t if len(set(t[f].values())) < len(t[f])) == 1.75
    assert notches[1.75][0].startswith("Levels: 7. Rounds they hit: 6.")
    assert t[1.75][2] == t[1.75][3] == 16
    assert [f for f, (line, _) in notches.items() if "FAILS" in line] == [2.25]
    says(2, "At 1.75, where round 16", "7 levels hit 6 rounds", "4.47 before", "At 2.25")


def test_03_coupling(move):
    assert move(3, "coupling", p=0.2)[0] == "Q = 6 and G = 6: the rescue in round 39 was taken."
    says(3, "Raise $p$ to 0.2", "$Q=G=6$", "round 39 is taken")
    line, run = move(3, "coupling")
    assert line == "Q = 8 and G = 12: no rescue was taken."
    assert [a for a, *_ in run.inspections] == [11, 22, 37] and not {11, 22, 37} & set(run.rho)
    says(3, "rounds 11, 22 and 37", "the 8 dots", "4 spare zeros: $G=12$")
    assert move(3, "coupling", T=18)[0] == "Q = 3 and G = 3: no rescue was taken."
    says(3, "set $T$ to 18", "$Q=G=3$")


def test_04_building_Y(move):
    for p, own in ((0.5, [0, 0, 1]), (1, [1])):
        _, run = move(4, "building_Y", p=p)
        assert run.Y(len(run.rho)) == own
    says(4, "0, 0, 1 at $p=0.5$, and just 1 at $p=1$")
    line, _ = move(4, "building_Y", drift=1)
    assert line == "Rescue opportunities: 0. The first 1 in Y is a spare coin, and G = 5."
    _, run = move(4, "building_Y", drift=-1)
    assert (run.rho, run.probes[:4], run.G) == ([1, 2, 3, 4], [0, 0, 0, 1], 3)
    says(4, "they give $G=5$", "rounds 1 to 4", "so $G=3$")


def test_04_flip_one(move):
    assert move(4, "flip_one")[0].endswith("round 7 alters O in rounds: 14, 19, 20.")
    line, changed = move(4, "flip_one", t=20)
    assert line.endswith("rounds: 21, 22, 24.") and 20 in changed.rescue_times
    says(4, "removed three later", "rounds 21, 22 and 24 become")
    assert move(4, "flip_one", t=4)[0].endswith("none.")
    _, run = move(4, "building_Y")  # the same game, before any change
    assert run.tau == 20 and (run.inspections[0].start, run.inspections[0].completed) == (4, True)


def test_04_histogram():
    """Three intervals of 99.9%: a false alarm for about 3 seeds in 1,000."""
    live = load(NOTEBOOKS[4])
    for drift, colors in ((-1, [1, 0]), (-0.15, [1, 1]), (1, [0, 1])):
        line = at(live.named("histogram"), drift=drift)
        mean, error = map(float, re.search(r"(\S+) ± (\S+)", line).groups())
        assert abs(mean - 9) < error < 0.6
        ax = drawing(live.names["histogram"], drift, live.names["samples"])
        green, pink = (np.array(bars(ax, color=c))[:, 1] for c in (plots.RESCUE, plots.CLOCK))
        assert [green.any(), pink.any()] == colors
        # By Dvoretzky, Kiefer and Wolfowitz, each fails for under 1 seed in 1,000.
        assert abs(np.cumsum(green + pink) - (1 - 0.9 ** np.arange(1, 42))).max() < 0.031
    says(4, "all green at −1, and all pink at +1", "contains 9")


def test_05_links():
    links = load(NOTEBOOKS[5]).named("links")
    depth, Q, G, bound = map(float, re.findall(r"\d+\.\d", at(links)))
    assert depth < Q < G <= bound == 20  # it opens with the chain in order
    assert "depth 16.7, Q + 1 = 17.7" in at(links, drift=-1)
    says(5, "the means are 16.7 and 17.7")
    assert "Q + 1 = 34.3, G + 1 = 94.5" in at(links, p=0.01)
    says(5, "Lower $p$ to 0.01", "rises to 94.5", "only to 34.3")
    assert "G + 1 = 21.0. And 1/p = 20.0" in at(links, seed=8)
    says(5, "for seed 8", "21.0, against 20", "The whisker still reaches the line")
    x = sequences.uniform_drift(60, -0.3, seed=8)
    clocks = [play(x, 0.05, seed=200 * 8 + i).G + 1 for i in range(200)]
    assert 20 < np.mean(clocks) < 20 + 2 * np.std(clocks, ddof=1) / 200**0.5


def test_05_sample_means_fall_on_both_sides():
    """On 4,000 samples of the law of G + 1; each margin is over 4 standard errors."""
    clocks = np.random.default_rng(0).geometric(0.05, (4000, 200))
    mean, whisker = clocks.mean(axis=1), 2 * clocks.std(axis=1, ddof=1) / 200**0.5
    assert (mean > 20).mean() == pytest.approx(0.5, abs=0.045)
    assert (abs(mean - 20) < whisker).mean() == pytest.approx(19 / 20, abs=0.02)
    says(5, "about half the time", "about 19 paths in 20")


def test_05_mean_depth():
    live = load(NOTEBOOKS[5])
    depths = {
        family: float(at(live.named("mean_depth"), family=family, p=0.02).split()[2].rstrip(","))
        for family in live.names["falling"]
    }
    assert max(depths.values()) == depths.pop("constant −1") == 49 > max(depths.values())
    assert depths["slow leak"] == 0.49
    says(5, "Set $p$ to 0.02", "expected depth of 49", "hundredth of the depth: 0.49")
