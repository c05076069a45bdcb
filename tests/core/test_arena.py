"""Scoring a reader's learner: the numbers, the coins, the messages and the picture."""

import math
import random
import re
import subprocess
import sys
from fractions import Fraction
from functools import partial
from itertools import cycle

import numpy as np
import pandas as pd
import pytest
from helpers.drawn import drawing, lines, points, segments, texts
from matplotlib.markers import CARETRIGHT

from atlib import Rewards, bounds, diagrams, expected, plots, sharper, traps
from atlib.algorithm import GeometricProbing, game
from atlib.arena import compare
from atlib.arena._scoreboard import scoreboard
from atlib.baselines import Always
from atlib.scoring import rehearsed, score


def algorithm_1(T, rng):
    return GeometricProbing((rng.random(T) < bounds.tuned_p(T)).tolist())


def coin(T, rng):
    return Always("b" if rng.random() < 0.5 else "r")


@pytest.fixture(scope="module")
def result():
    return compare(algorithm_1, T=40, runs=200)


def test_scores_agree_with_the_exact_regrets(result):
    """Five standard errors on each of 17 means: about one false alarm in 100,000."""
    assert list(result.scores) == [*traps.standard(40), "rehearsed"]
    for name, x in result.sequences.items():
        one = result.scores[name]
        assert abs(one.mean - expected(x).regret) < 5 * one.error, name
        assert result.algorithm_1[name] == expected(x).regret
        assert result.sharper[name] == sharper.regret(x)


def test_a_false_alarm_falls_and_then_rises():
    xs = traps.standard(100)
    assert list(xs["false alarm"]) == [-1] * 20 + [1] * 80
    assert list(xs["false promise"]) == [1] * 20 + [-1] * 80


def test_the_mean_and_its_error_are_floats():
    one = score(coin, [-1, -1], runs=1e2, seed=0)
    n = sum(played.actions == "bb" for played in one.games)
    assert 0 < n < 100 and one.regrets.dtype == np.float64 and one.mean == 2 * n / 100
    assert one.error == pytest.approx(2 * math.sqrt(n * (100 - n) / 99) / 100)
    assert repr(one) == f"{one.mean:.1f} ± {one.error:.1f}"
    assert score(lambda T, rng: Always("b"), [-0.1], runs=7).error == 0


def test_the_worst_is_scored_again_without_its_luck():
    """Ten equal sequences of true regret 1/2. Five standard errors, over 60 seeds."""
    results = [compare(coin, [[-1]] * 10, runs=4, seed=seed) for seed in range(60)]
    assert all(r.scores[r.worst].mean == max(s.mean for s in r.scores.values()) for r in results)
    slack = 5 * 0.5 / math.sqrt(4 * 60)
    assert np.mean([r.scores[r.worst].mean for r in results]) > 0.5 + slack
    assert abs(np.mean([r.fresh.mean for r in results]) - 0.5) < slack


def test_every_game_has_its_own_seeded_coins():
    def coins(seed):
        drawn = []
        compare(lambda T, rng: drawn.append(rng.random()) or Always("r"), T=3, runs=2, seed=seed)
        return drawn

    assert coins(0) == coins(0) and len({*coins(0), *coins(1)}) == 2 * (1 + 2 * 18)
    assert coins(None) != coins(None)


def test_a_rehearsal_beats_every_learner_without_coins():
    for Z in np.random.default_rng(0).integers(2, size=(30, 20)).tolist():

        def make(T, rng, Z=Z):
            return GeometricProbing(Z)

        played = score(make, rehearsed(make, 20), runs=2).games[0]
        assert played.regret >= 10
        assert [x_t == 1 for x_t in played.x] == [A == "r" for A in played.actions]


class Faulty:
    def __init__(self, act=lambda t: "r", observe=lambda x_t: None):
        self.t, self.choose, self.observe = 0, act, observe

    def act(self):
        self.t += 1
        return self.choose(self.t)


@pytest.mark.parametrize(
    "faults, message",
    [
        ({"act": lambda t: "rb?"[t - 1]}, r"up, round 3: the learner chose '\?', not 'r' or 'b'"),
        ({"act": lambda t: None}, "up, round 1: the learner chose None"),
        ({"act": lambda t: np.array(["r", "b"])}, "up, round 1: the learner chose array"),
        ({"act": lambda t: "b"[t - 1]}, "up, round 2: the learner raised IndexError"),
        ({"observe": lambda x_t: 1 / x_t}, "flat, round 2: the learner raised ZeroDivisionError"),
    ],
)
def test_a_fault_is_placed(faults, message):
    with pytest.raises(ValueError, match=message) as caught:
        compare(lambda T, rng: Faulty(**faults), {"up": [1, 1, 1], "flat": [1, 0, 0]}, runs=2)
    assert (caught.value.__cause__ is not None) == ("raised" in message)


@pytest.mark.parametrize("A_t", ["?", None, np.array(["r"]), np.array(["r", "b"])])
def test_the_game_loop_itself_refuses_what_is_no_action(A_t):
    with pytest.raises(ValueError, match="^round 2: the learner chose .*, not 'r' or 'b'$"):
        game(Faulty(act=lambda t: "b" if t == 1 else A_t), [1, 1])


@pytest.mark.parametrize(
    "observe, advised",
    [
        (lambda x_t: np.exp(-x_t), True),
        (lambda x_t: np.isnan(x_t), True),
        (lambda x_t: np.zeros(2).__iadd__(x_t), True),
        (lambda x_t: x_t.clip(0, 1), True),
        (lambda x_t: Fraction(1) / (x_t - 1), False),
        (lambda x_t: len(None), False),
    ],
)
def test_a_fault_that_float_would_mend_says_so(observe, advised):
    with pytest.raises(ValueError, match="round 1: the learner raised") as caught:
        score(lambda T, rng: Faulty(observe=observe), [1], runs=2)
    assert ("use float(x_t)" in str(caught.value)) == advised


def five_looks():
    return Faulty(act=lambda t: "r" if t <= 5 else "b")


@pytest.mark.parametrize("size", [1, 3])
def test_a_learner_given_twice_is_refused(size):
    for call in (partial(compare, sequences=[[1] * 10] * 2), partial(score, x=[1] * 10)):
        pool = cycle([five_looks() for _ in range(size)])
        with pytest.raises(ValueError, match="same learner object"):
            call(lambda T, rng, pool=pool: next(pool), runs=4)
    assert compare(lambda T, rng: five_looks(), [[1] * 10]).fresh.mean == 6


def test_new_learners_that_share_their_state_are_refused():
    one = five_looks()
    with pytest.raises(ValueError, match="keep nothing from one game to the next"):
        score(lambda T, rng: Faulty(act=lambda t: one.act()), [1] * 10, runs=2)


@pytest.mark.parametrize(
    "toss", [np.random.random, random.random, lambda: np.random.default_rng().random()]
)
def test_a_learner_with_coins_of_its_own_is_refused(toss):
    """Unseeded by its nature. Forty replayed tosses all agree once in 10¹² tries."""

    def make(T, rng):
        return Always("b" if toss() < 0.5 else "r")

    for call in (partial(compare, T=4, runs=5), partial(score, x=[1], runs=40)):
        with pytest.raises(ValueError, match="played differently .* from its rng"):
            call(make)


def test_the_advice_on_a_data_frame_works():
    frame = pd.DataFrame({"up": [1, 1, 1], "down": [-1, -0.5, 0]})
    with pytest.raises(ValueError, match=r"dict\(frame\).*columns.*frame.to_numpy\(\).*rows"):
        compare(coin, frame)
    assert compare(coin, dict(frame), runs=2).sequences["down"] == Rewards([-1, -0.5, 0])
    assert compare(coin, frame.to_numpy(), runs=2).sequences["sequence 2"] == Rewards([1, -0.5])


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: compare(Always("r")), "not a learner already made"),
        (lambda: compare(Always), r"before round 1.*takes \(T, rng\)"),
        (lambda: compare(lambda T, rng: None), "round 1.*no attribute 'act'"),
        (lambda: compare(coin, 400), "T="),
        (lambda: compare(coin, [1, -1]), r"write \[x\]"),
        (lambda: compare(coin, Rewards([1])), r"write \[x\]"),
        (lambda: compare(coin, []), "at least one sequence"),
        (lambda: compare(coin, [[1], [1, 1]]), "same length"),
        (lambda: compare(coin, {"big": [0, 2]}), "big: round 2"),
        (lambda: compare(coin, [[1]], T=2), "T = 2 but"),
        (lambda: compare(coin, {1: [1], "1": [0]}), "names that print as 1"),
        (lambda: compare(coin, T=0), "T must be"),
        (lambda: compare(coin, runs=1), "at least 2"),
        (lambda: compare(coin, seed=-1), "seed must be"),
        (lambda: compare(coin, search="no"), "search must be True or False"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_table():
    result = compare(lambda T, rng: Always("b"), {"up": [1] * 9, "down": [-1] * 9}, runs=2)
    rows = [line.rsplit(None, 4) for line in repr(result.table()).splitlines()[1:]]
    exact = [f"{expected([-1] * 9).regret:.1f}", f"{sharper.regret([-1] * 9):.1f}"]
    assert rows[1:] == [[name, "9.0", "0.0", *exact] for name in ("down", "down, on fresh coins")]
    assert "down, with 9.0 ± 0.0 on fresh coins" in repr(result) and "lower estimate" in repr(
        result
    )
    assert re.findall(r"(?:reaches|within) (\d+\.\d)", repr(result)) == ["0.8", "6.1", "10.4"]


def test_the_picture_shows_the_table(result):
    ax, one = drawing(result.draw), result.scores["tight"]
    row = -list(result.scores).index("tight")
    assert ax.get_yticklabels()[-row].get_text() == "tight"
    for label, value in (
        ("this learner, ± 2 standard errors", one.mean),
        ("Algorithm 1", result.algorithm_1["tight"]),
        ("notebook 15's learner", result.sharper["tight"]),
    ):
        assert (round(value, 9), row) in points(ax, label)
    left, right = (round(one.mean + side * 2 * one.error, 9) for side in (-1, 1))
    assert (left, row, right, row) in segments(ax, color=plots.DEPTH)
    dashes = [line.get_xdata()[0] for line in lines(ax, ls="--")]
    assert dashes == [sharper.lower(40), sharper.upper(40), bounds.upper(40)]


def test_each_regret_off_the_scale_has_its_own_arrowhead_and_number():
    rows = {"a": (500, 1, 2, 3), "b": (-70, 1, -71, -69), "c": (1, 1, -8, 3)}
    ax = drawing(scoreboard, rows, (1, 5, 10))
    written = {text: (x, y) for x, y, text in texts(ax) if y <= 0}
    assert points(ax, marker=">") == [written.pop("500")]
    assert sorted(points(ax, marker="<")) == sorted(written.values())
    assert points(ax, marker="<", color=plots.GREY) == [written["−71"], written["−8"]]
    assert written["−71"] < written["−70"] < written["−69"] and written["−69"][1] == -1
    assert ax.get_xlim()[0] < min(written.values())[0] <= max(written.values())[0] < -3
    assert -3 <= min(ax.get_xticks()) and max(ax.get_xticks()) <= 18  # the margins have no scale


def test_an_error_bar_is_whole_or_else_ends_in_an_arrowhead():
    rows = {"a": (17, 2, 2, 3), "b": (-2, 2, 2, 3)}
    ax = drawing(scoreboard, rows, (1, 5, 10))
    assert segments(ax, color=plots.DEPTH) == [(13, 0, 21, 0), (-6, -1, 2, -1)]
    assert ax.get_xlim()[0] < -6 and 21 < ax.get_xlim()[1] and not points(ax, marker=CARETRIGHT)
    ax = drawing(scoreboard, rows | {"c": (15, 7, 2, 3)}, (1, 5, 10))
    assert points(ax, marker=CARETRIGHT) == [(26, -2)]


@pytest.mark.parametrize("T, whose", [(12, "Theorem 2"), (13, "notebook 16")])
def test_the_lower_bound_is_credited(T, whose):
    result = compare(coin, [[1] * T], runs=2)
    assert f"one of these ({whose})" in repr(result) and "not been peer reviewed" in repr(result)
    labels = [text for *_, text in texts(drawing(result.draw))]
    assert f"{whose}'s lower bound" in labels and "the paper's Theorem 1" in labels


def test_rivals_keep_their_colours():
    ax = drawing(diagrams.rivals, [0, 5], {"mine": [1, 2], "rising rate": [3, 4]})
    assert points(ax, "rising rate", color=plots.PROBE) == [(0, 3), (5, 4)]
    assert points(ax, "mine", color=plots.DEPTH) == [(0, 1), (5, 2)]


def test_in_a_plain_script(tmp_path):
    script = (
        "from atlib.arena import compare; from atlib.baselines import Always\n"
        "result = compare(lambda T, rng: Always('r'), {'$a_$': [1] * 5}, runs=2)\n"
        "print(result); result.picture().save('scores.png')"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith(b"sequence") and (tmp_path / "scores.png").stat().st_size > 5000


def test_printed_bounds_are_rounded_outwards_and_notebook_15_s_learner_can_be_scored():
    result = compare(lambda T, rng: sharper.learner(T, seed=rng.integers(2**62)), T=3, runs=20)
    low, high = map(float, re.search(r"reaches (\S+) .* stays within (\S+)", repr(result)).groups())
    assert low <= sharper.lower(3) and sharper.upper(3) <= high < sharper.upper(3) + 0.1
    assert result.fresh.error > 0


class Coins:
    def __init__(self, toss):
        self.toss = toss

    def act(self):
        return "r" if self.toss() < 0.2 else "b"

    def observe(self, x_t):
        pass


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "make, has_coins",
    [
        (lambda T, rng: Coins(lambda: 1), False),
        (lambda T, rng: Coins(rng.spawn(1)[0].random), True),
        (lambda T, rng: Coins(np.random.default_rng(0).random), False),
        (lambda T, rng: Coins(random.Random(int(rng.integers(2**62))).random), True),
    ],
)
def test_the_report_says_whether_coins_came_from_rng(make, has_coins):
    assert ("drew no coin" in repr(compare(make, T=20, runs=3))) != has_coins
