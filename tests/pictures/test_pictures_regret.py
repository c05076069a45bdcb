"""What the diagrams of Lemma 6 onwards draw, against values worked out without atlib."""

from itertools import accumulate, pairwise, product
from operator import attrgetter

import numpy as np
import pytest
from helpers.drawn import bars, boxes, drawing, mutate, points, segments, texts

from atlib import Rewards, diagrams, play
from atlib.plots import COMPLETED, FAINT, INK, UNFINISHED

# Runs: 1..2 (total 0.25), 3..3 (total 1), 6..8 (total 0), and from 11 unfinished.
X = [-0.5, 0.75, 1, -1, -1, -0.25, -0.5, 0.75, -1, -1, -0.5, 0.25]
RUN = play(X, probes="101001000010")  # actions rrrbbrrrbbrr


def close(drawn, wanted):
    return np.shape(drawn) == np.shape(wanted) and np.allclose(drawn, wanted)


def test_landings():
    left, right = drawing(diagrams.landings, RUN, panels=2)
    assert [box[1::2] for box in boxes(left, "the strip [0, 1]")] == [(0, 1)]
    first, second = [(0, 0), (1, -0.5), (2, 0.25)], [(0, 0), (1, 1)]
    third = [(0, 0), (1, -0.25), (2, -0.75), (3, 0)]
    assert points(left, color=COMPLETED, ls="-") == first + second + third
    assert points(left, "completed run") == [(2, 0.25), (1, 1), (3, 0)]
    assert points(left, color=UNFINISHED, ls="-") == [(0, 0), (1, -0.5), (2, -0.25)]
    assert points(left, "unfinished run") == [(2, -0.25)]
    assert points(right, "K so far") == list(enumerate([0, 1, 2, 3, 3]))
    assert points(right, "inspection term so far") == list(enumerate([0, 0.25, 1.25, 1.25, 1]))
    assert diagrams.landings([left, right], RUN) == "The inspection term is 1, and K is 3."


def test_a_long_unfinished_run_ends_outside_the_panel():
    left, _ = drawing(diagrams.landings, play([-1] * 40, probes=[1] * 40), panels=2)
    ((age, C),) = points(left, "unfinished run")
    assert age > left.get_xlim()[1] and C == -age
    assert points(left, marker="v") == []  # or the key would show what the panel does not


def test_balance():
    ax = drawing(diagrams.balance, [-2, 0, 0, 0, 7], INK, "title")
    assert bars(ax) == [(-2, 0.2), (0, 0.6), (7, 0.2)]
    assert [x for x, _ in points(ax, "mean")] == [1]


def check_band(ax, Ts, power):
    low, high = ([(T, c * T ** (0.5 - power)) for T in Ts] for c in (12**-0.5, 12**0.5))
    assert close(points(ax, ls="--"), low + high)
    (outline,) = ax.collections[0].get_paths()
    assert close(np.unique(outline.vertices.round(9), axis=0), sorted(low + high))


def hindsight(T):
    return np.mean([max(0, sum(x)) for x in product((-1, 1), repeat=T)])


def test_band():
    for power in (0, 0.5):
        check_band(drawing(diagrams.band, [3, 12, 48], power), [3, 12, 48], power)


def test_both_sides():
    for power, scale in ((0, "log"), (0.5, "linear")):
        ax = drawing(diagrams.both_sides, [4, 9], [3, 6], power)
        check_band(ax, [1, 9], power)
        hard, fair = [(4, 3 / 4**power), (9, 6 / 9**power)], "the best learner on fair signs"
        assert close(points(ax, "Algorithm 1 on a hard sequence"), hard)
        assert close(points(ax, fair), [(T, hindsight(T) / T**power) for T in (4, 9)])
        assert (ax.get_xscale(), ax.get_yscale()) == ("log", scale)


def test_open_starts():
    s, T = [0, *accumulate(X)], len(X)
    starts = [[a for a in range(1, t) if max(s[a:t]) < s[a - 1]] for t in range(T + 1)]
    top, below = drawing(diagrams.open_starts, Rewards(X), 8, starts, panels=2)
    ledges = [(3, 1.25, 7, 1.25), (4, 0.25, 7, 0.25), (5, -0.75, 7, -0.75), (6, -1, 7, -1)]
    assert segments(top, color=UNFINISHED) == ledges
    assert points(top, "the path as round t begins") == [(7, -1.5)]
    assert bars(below, color=FAINT) == list(enumerate([0, 1, 0, 0, 1, 2, 3, 4, 2, 3, 4, 5], 1))
    assert bars(below, color=UNFINISHED) == [(8, 4)]
    assert top.get_xlim() == below.get_xlim()


ROWS = [(-2, 0, 0), (3, 0.25, 4), (5, 0.25, 4), (6, 0.25, 4), (6, 3, 4), (6, 4, 4), (6, 4, 8)]


def test_whole_proof_stacks_each_row():
    ax = drawing(diagrams.whole_proof, ROWS)
    spans = [(a, b) for a, _, b, _ in boxes(ax)]
    ends = [[0, *accumulate(row)] for row in ROWS[1:]]
    assert spans == [(-2, 0), *(pair for row in ends for pair in pairwise(row))]
    assert ax.get_xlim() == (-2, 18)
    sums = [text for x, _, text in texts(ax) if x == 1.19]
    assert sums == ["−2", "≤ 7.2", "≤ 9.2", "≤ 10.2", "≤ 13", "≤ 14", "≤ 18"]


def test_whole_proof_names_a_piece_too_thin_for_its_name():
    assert "totals = 0.2" in [text for *_, text in texts(drawing(diagrams.whole_proof, ROWS))]
    full = drawing(diagrams.whole_proof, [(18, 0, 0), (9, 1, 8)] + [(9, 1, 8)] * 5)
    assert "totals = 1" in full.get_legend_handles_labels()[1]  # as there is no room beside it


def test_whole_proof_marks_totals_and_switches_on_the_path():
    totals, switches = (drawing(diagrams.whole_proof, ROWS, RUN, i, panels=2)[0] for i in (4, 6))
    rises = [(2, 0, 2, 0.25), (3, 0.25, 3, 1.25), (8, -0.75, 8, -0.75)]
    assert segments(totals, "total of a run") == rises
    assert points(switches, "switch") == [(3, 1.25), (5, -0.75), (8, -0.75), (10, -2.75)]


FAULTS = {
    "pieces not stacked": (
        "_bar",
        "left + width, 0",
        "0, 0",
        test_whole_proof_stacks_each_row,
    ),
    "switches a round late": (
        "_game",
        "(ax, t, s[t],",
        "(ax, np.add(t, 1), s[t],",
        test_whole_proof_marks_totals_and_switches_on_the_path,
    ),
    "sums from the wrong height": ("landings", "- s[a - 1])", "- s[a])", test_landings),
    "K counts every run": ("landings", "int(r.completed)", "1", test_landings),
    "the mean unweighted": ("balance", ", weights=times", "", test_balance),
    "the band never divided": ("band", "f(T) / T**power", "f(T)", test_band),
    "fair signs on the edge": ("both_sides", "bounds.rademacher", "bounds.lower", test_both_sides),
    "ledges a round too long": ("open_starts", "t - 1, s[a - 1]", "t, s[a - 1]", test_open_starts),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_each_fault_is_caught_alone(fault, monkeypatch):
    name, old, new, test = FAULTS[fault]
    mutate(monkeypatch, attrgetter(name)(diagrams), old, new)
    with pytest.raises(AssertionError):
        test()
