"""Notebook 00: its prompts, followed on the controls, and the numbers in its prose."""

import math
import re
from itertools import product

from helpers.drawn import drawing, points
from helpers.offered import still
from helpers.prompts import prose, says, signs

from atlib import Rewards, bounds, expected, play
from atlib.algorithm import Game
from atlib.trajectory import outcomes
from tools.live import load
from tools.notebooks import NOTEBOOKS


def test_00_the_naive_player_wins_the_finished_game():
    yours, rival, mean = map(float, re.findall(r" (\d\.\d\d)", still(0, "board").line)[1:])
    assert yours < min(rival, mean)
    says(0, "That play beats the paper's learner")


def test_00_the_naive_learners_follow_their_rules():
    names = load(NOTEBOOKS[0]).names
    commit, looks = names["taste_then_commit"], names["taste_in_batches"]
    assert commit([1] * 5 + [-1] * 5, None) == "r" * 5 + "b" * 5
    assert commit([-1] * 5 + [1] * 9, None) == "r" * 14
    assert looks([-1] * 6 + [0] * 8, [0, 1] + [0] * 11 + [1]) == "b" + "r" * 10 + "bbr"
    says(0, "Taste five apples", "in batches of five", "one batch sums to at least $0$")


def test_00_each_trap_beats_its_learner_and_not_algorithm_1():
    names, limit = load(NOTEBOOKS[0]).names, bounds.upper(300)
    means = list(map(int, re.findall(r"\d+", still(0, "beaten").line)[1:]))
    assert min(means[::2]) > 2 * limit and max(means[1::2]) < limit
    axes = drawing(names["beaten"], names["traps"], 18, panels=4)
    shown = [len(points(ax, "switch")) - points(ax, "earnings so far")[-1][1] for ax in axes]
    assert all(abs(a - b) < 20 for a, b in zip(shown, means[::2] + means[1::2]))  # typical games
    assert min(means[1::2]) > 0.6 / bounds.tuned_p(300)  # no lucky gain hides the wait of 1/p
    for (_, learner, x), theirs, ours in zip(names["traps"], shown, shown[2:]):
        game = play(x, seed=18)
        assert (theirs, ours) == (Game(game.x, learner(x, game.probes)).regret, game.regret)
    longer = ([-1] * 10 + [0] * 10) * 60
    games = [play(longer, seed=i) for i in range(20)]
    regrets = [Game(g.x, names["taste_in_batches"](longer, g.probes)).regret for g in games]
    assert min(regrets) > len(longer) / 3  # it grows like T


def test_00_runs(move):
    line, run = move(0, "one_round", seed=301, t=2)
    assert "probe. Now C = 0.16 ≥ 0, so the run is completed" in line and run.actions[:3] == "brb"
    says(0, "seed to 301", "round 2 sees $0.16$", "round 3 begins in blind mode")
    assert "C = 0.15 ≥ 0" in move(0, "one_round", t=6)[0]
    assert "C = 0.34 ≥ 0" in move(0, "one_round", t=17)[0]
    says(0, "rounds 6 and 17", "$0.15$ and $0.34$")


def test_00_example():
    live = load(NOTEBOOKS[0])
    game = live.names["example"]
    assert game.inspections[0] == (2, 3, 0.25, True) and (game.tau, game.s[7]) == (8, -2.5)
    assert re.findall(r"\d\.\d+", live.named("depth_and_runs").line) == ["2.5", "0.25", "5.75"]
    says(0, "completed in round 3 with total $0.25$", r"$\tau=8$", "$s_7=-2.5$", "$-2.5-0.25$")


def test_00_one_bound_covers_both_cases():
    x = [0.5, -0.75, 1, -1, -0.5, 0.25, -0.5]
    for _, game in outcomes(x) + outcomes([-x_t for x_t in x]):
        completed = sum(run.total for run in game.inspections if run.completed)
        assert game.blind_reward == game.s[game.tau - 1] - completed
        term = sum(r.total for r in game.inspections) if game.x.total >= 0 else -game.blind_reward
        assert game.regret == term + game.switches <= game.depth + completed + game.switches


def test_00_the_reduction_keeps_every_regret():
    v, w = [0.9, 0.2, 0.5, 0.1], [0.3, 0.8, 0.5, 1.0]
    for actions in map("".join, product("rb", repeat=4)):
        earned = sum(v_t if A == "r" else w_t for A, v_t, w_t in zip(actions, v, w))
        reduced = Game(Rewards.from_pairs(v, w), actions)
        assert math.isclose(max(sum(v), sum(w)) - earned + reduced.switches, reduced.regret)


def test_00_each_numbered_display_is_tagged_where_the_index_says():
    index = prose(0).split("## From the paper to here")[1].split("\n## ")[0]
    for things, where in re.findall(r"\| (.*) \| (?:above|\[(\d\d)\].*) \|", index):
        tags = re.findall(r"\\tag\{(\d+)\}", prose(int(where or 0)))
        assert tags == re.findall(r"\((\d+)\)", things)


def test_00_index_has_all_that_the_paper_numbers():
    index = prose(0).split("## From the paper to here")[1].split("\n## ")[0]
    results = [f"Lemma {i}" for i in range(1, 9)] + [f"Theorem {i}" for i in (1, 2, 3)]
    for number, name in enumerate(results, 1):
        assert re.search(rf"\| {name}\b[^|]*\| \[{number:02}\]", index), name
    assert set(re.findall(r"\((\d+)\)", index)) == {str(i) for i in range(1, 12)}
    assert all(name in index for name in ("Definition 1", "Algorithm 1", "1(a)", "1(b)"))


def test_00_the_formula_for_regret_does_not_assume_theorem_1():
    assert expected(Rewards.unchecked([-3] * 1200)).regret > 1.4 * bounds.upper(1200)


def test_00_lists_every_notebook_in_one_part():
    parts = prose(0).split("| part | notebooks |")[1].split("\n\n")[0]
    assert sorted(re.findall(r"\((\w+\.ipynb)\)", parts)) == [path.name for path in NOTEBOOKS[1:]]


def test_00_a_pause_ends_a_look_only_if_it_has_seen_no_loss():
    x = [-1, 0, 0, -1, 0, 0]
    assert play(x, probes="010000").spans == [(2, 2)]
    assert play(x, probes="100000").spans == [(1, None)]
    says(0, "in a pause, ends at once", "once a look has seen a loss, no pause can end it")


def test_00_the_signs_lead_through_20_and_10_to_the_one_page():
    assert [link[:2] for link in signs()] == ["20", "10", "20"]
    assert signs()[-1].endswith("on-one-page")
    assert "".join(map(prose, NOTEBOOKS)).count("Reading in one sitting?") == 3
    assert "T^{2/3}" in prose(0).split("Reading in one sitting?")[0]
