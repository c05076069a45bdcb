"""What the diagrams of Lemma 6 onwards draw, against values worked out without atlib."""

from itertools import accumulate, pairwise, product
from operator import attrgetter

import numpy as np
import pytest
from helpers.drawn import bars, boxes, drawing, lines, mutate, points, segments, texts
from matplotlib.markers import TICKUP

from atlib import Rewards, diagrams, expected, play
from atlib.plots import COMPLETED, FAINT, INK, UNFINISHED

# Runs: 1..2 (total 0.25), 3..3 (total 1), 6..8 (total 0), and from 11 unfinished.
X = [-0.5, 0.75, 1, -1, -1, -0.25, -0.5, 0.75, -1, -1, -0.5, 0.25]
RUN = play(X, probes="101001000010")  # actions rrrbbrrrbbrr
# Runs: 2..2 (total 1), and 4..5 (total 0.5). The path ends above 0, and the game ends blind.
RISE = play([0.5, 1, -1, -0.25, 0.75, 0.25], probes="010100")


def close(drawn, wanted):
    return np.shape(drawn) == np.shape(wanted) and np.allclose(drawn, wanted)


def test_tickets():
    ax = drawing(diagrams.tickets, RUN)
    wave = [(u, A == "r") for t, A in enumerate("rrrbbrrrbbrr") for u in (t, t + 1)]
    assert points(ax, color=INK) == wave
    assert [tick.get_text() for tick in ax.get_yticklabels()] == ["b", "r"]
    # Upper tickets switch in, and lower ones out.
    paid, saved = ([(u, y > 0.5) for u, y in points(ax, f"switch {w}")] for w in ("paid", "saved"))
    assert paid == [(3, False), (5, True), (8, False), (10, True)]
    assert saved == [(0, True), (2, False), (2, True), (12, False)]
    assert [box[::2] for box in boxes(ax, "completed run")] == [(0, 2), (2, 3), (5, 8)]
    line = diagrams.tickets(ax, RUN)
    assert line == "K = 3 completed of M = 4 started. Switches: 4, against 2M = 8 tickets."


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
    assert diagrams.landings([left, right], RUN) == "Inspection term 1, against K = 3."


def test_a_long_unfinished_run_ends_outside_the_panel():
    left, _ = drawing(diagrams.landings, play([-1] * 40, probes=[1] * 40), panels=2)
    ((age, C),) = points(left, "unfinished run")
    assert age > left.get_xlim()[1] and C == -age
    assert points(left, marker="v") == []  # or the key would show what the panel does not


def test_waterfall():
    for run, blind, stairs, floor in (
        (RUN, -4, [-4, -3.75, -2.75, -2.75], -(2.75 + 3)),
        (RISE, -0.25, [-0.25, 0.75, 1.25], -(0 + 2)),
    ):
        ax, K = drawing(diagrams.waterfall, run), len(stairs) - 1
        assert bars(ax, "earnings") == [(0, blind)]
        steps = [
            ((a + b) / 2, low, top) for a, low, b, top in boxes(ax, "total of a completed run")
        ]
        assert close(steps, list(zip(range(1, K + 1), stairs, stairs[1:])))
        assert bars(ax, "path just before τ") == [(K + 1, stairs[-1])]
        assert [y for _, y in points(ax, "−(depth + K)")] == [floor] * 2
        assert all((j, y, j + 1, y) in segments(ax, color=INK) for j, y in enumerate(stairs))
    assert diagrams.waterfall(ax, RUN) == "Loss 4, against depth + K = 2.75 + 3."


def test_trade_off():
    T, grid = 300, [0.01, 0.1, 0.5]
    ax = drawing(diagrams.trade_off, T, grid, [expected([1] * T, p) for p in grid])
    for label, formula in {  # on constant +1, the action is r just when the coin shows 1
        "1/p + 3pT": lambda p: 1 / p + 3 * p * T,
        "signed term": lambda p: p * T,
        "switches": lambda p: 2 * p * (1 - p) * (T - 1),
        "expected regret": lambda p: p * T + 2 * p * (1 - p) * (T - 1),
    }.items():
        assert close(points(ax, label), [(p, formula(p)) for p in grid]), label
    assert close(points(ax, "tuned p"), [(1 / 30, 60)])
    assert ax.get_xscale() == ax.get_yscale() == "log" and not lines(ax, "regret is negative")


def test_the_star_is_clear_of_a_regret_just_under_the_bound():
    ax = drawing(diagrams.trade_off, 300, [0.001, 1], [expected([1], 0.5)] * 2)
    (star,) = lines(ax, "tuned p")
    centre = star.get_transform().transform(star.get_xydata())[0]
    lowest = ax.transData.transform((1 / 30, 60))
    assert centre[0] == pytest.approx(lowest[0])
    assert centre[1] - star.get_ms() / 2 * ax.figure.dpi / 72 > lowest[1]
    assert close(points(ax, marker=TICKUP), [(1 / 30, 60)])  # the foot of its pin


def test_trade_off_marks_negative_regret_and_keeps_its_axes():
    x, grid = [1] * 150 + [-1] * 150, [0.001, 0.1, 1]  # p = 1 never plays b, and has regret 0
    means = [expected(x, p) for p in grid]
    ax = drawing(diagrams.trade_off, 300, grid, means)
    low, high = ax.get_ylim()
    assert [p for p, y in points(ax, "regret is negative") if low < y < high] == [0.001, 0.1]
    assert all(y < low for _, y in points(ax, "expected regret"))
    assert drawing(diagrams.trade_off, 30_000, grid, means).get_ylim() == (low, high)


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


def test_sandwich():
    regrets, values = {"one": [1, 4], "other": [2, -3], "tight": [3, 6]}, {1: 0.5, 4: 1.6}
    axes = drawing(diagrams.sandwich, [4, 9], regrets, values, "one", panels=2)
    for ax, power in zip(axes, (0, 0.5)):
        check_band(ax, [1, 4, 9], power)
        for label, curve in {
            "E[max(0, S)]": {4: hindsight(4), 9: hindsight(9)},
            "minimax regret, exact": values,
            "the one picked out": {4: 1, 9: 4},
            "worst family": {4: 2, 9: 4},
            "tight sequence": {4: 3, 9: 6},
        }.items():
            assert close(points(ax, label), [(T, R / T**power) for T, R in curve.items()]), label
    left, right = (segments(ax, "Algorithm 1, each family") for ax in axes)
    assert left == [(4, 1, 9, 4)] and close(right, [(4, 0.5, 9, 4 / 3), (4, 1, 9, -1)])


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
        "_proof._bar",
        "left + width, 0",
        "0, 0",
        test_whole_proof_stacks_each_row,
    ),
    "switches a round late": (
        "_proof._game",
        "(ax, t, s[t],",
        "(ax, np.add(t, 1), s[t],",
        test_whole_proof_marks_totals_and_switches_on_the_path,
    ),
    "tickets a round late": ("tickets", "(a - 1, c)", "(a, c)", test_tickets),
    "the wave upside down": ("tickets", 'A == "r"', 'A == "b"', test_tickets),
    "sums from the wrong height": ("landings", "- s[a - 1])", "- s[a])", test_landings),
    "K counts every run": ("landings", "int(r.completed)", "1", test_landings),
    "the path taken at τ": ("waterfall", "run.tau - 1", "run.tau", test_waterfall),
    "the floor without K": ("waterfall", "run.depth + run.K)", "run.depth)", test_waterfall),
    "the star at the wrong p": ("trade_off", "tuned_p(T)", "tuned_p(3 * T)", test_trade_off),
    "the star on the V": (
        "trade_off",
        "(0, 0.3,",
        "(0, 0,",
        test_the_star_is_clear_of_a_regret_just_under_the_bound,
    ),
    "the signed term with switches": ("trade_off", "regret - switches", "regret", test_trade_off),
    "the mean unweighted": ("balance", ", weights=times", "", test_balance),
    "the band never divided": ("band", "f(T) / T**power", "f(T)", test_band),
    "fair signs on the edge": ("both_sides", "bounds.rademacher", "bounds.lower", test_both_sides),
    "the best family for the worst": ("sandwich", "nanmax", "nanmin", test_sandwich),
    "ledges a round too long": ("open_starts", "t - 1, s[a - 1]", "t, s[a - 1]", test_open_starts),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_each_fault_is_caught_alone(fault, monkeypatch):
    name, old, new, test = FAULTS[fault]
    mutate(monkeypatch, attrgetter(name)(diagrams), old, new)
    with pytest.raises(AssertionError):
        test()
