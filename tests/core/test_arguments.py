"""Bad arguments are refused by name, and a whole float counts as its integer."""

from fractions import Fraction
from functools import partial

import numpy as np
import pandas as pd
import pytest

from atlib import (
    Rewards,
    bounds,
    check,
    expected,
    minimax_value,
    play,
    sequences,
    sharper,
    simulate,
)
from atlib._numerics.streams import stream
from atlib.algorithm import GeometricProbing, game
from atlib.baselines import Exp3G, exp3g_regrets
from atlib.minimax import solve


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: Rewards.from_pairs([0], [0, 1]), "v has 1 rounds but w has 2"),
        (lambda: Rewards.from_pairs([0, 0], [0, -0.5]), r"round 2: w = -0.5 is outside \[0, 1\]"),
        (lambda: play([0, 0], probes="1"), "1 probes for 2 rounds"),
        (lambda: play([0, 0], probes=[0, 2]), "round 2: the probe is 2"),
        (lambda: play([0, 0], probes=[0.5, 0]), "round 1: the probe is 0.5"),
        (lambda: play([0], probes=1), "probes must be a sequence"),
        (lambda: play([0, 0], probes={0: 1, 1: 0}), "probes must be a sequence .* not dict"),
        (lambda: play([0, 0], probes={0, 1}), "not set"),
        (lambda: play([0, 0], probes=pd.DataFrame(np.eye(2))), "one-dimensional"),
        (lambda: play([0, 0], probes=np.ma.array([0, 1], mask=[0, 1])), "masked"),
        (lambda: GeometricProbing({0: 1}), "not dict"),
        (lambda: sharper.regret_with([0, 0], np.ma.array([0.1, 0.2], mask=[0, 1])), "masked"),
        (
            lambda: sharper.regret_with([1, 0], [0.1] * 2, lambda y: np.ma.masked_equal(y, 1)),
            "masked",
        ),
        (lambda: sharper.regret_with([0], {0: 0.1}), "not dict"),
        (lambda: play([0], seed=-1), "seed must be"),
        (lambda: simulate([0], runs=10**12), "past the limit"),
        (lambda: simulate([0] * 10**5, 1, runs=10**7), "jumps"),
        (lambda: sequences.rademacher(10**12), "past the limit"),
        (lambda: sequences.uniform_drift(5, 2), "drift must be"),
        (lambda: sequences.tight(100, k=10, eps=0.5), "k·eps"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("p", [0, -0.1, 1.01, float("nan"), "0.5", True])
def test_bad_p(p):
    for call in (play, expected, check, lambda x, p: simulate(x, p, runs=1)):
        with pytest.raises(ValueError, match=r"p must be a number in \(0, 1\]"):
            call([0], p)


@pytest.mark.parametrize("n", [0, -3, 2.5, 0.0, np.inf, np.nan, "4", True, None])
def test_bad_counts(n):
    for call in (bounds.upper, bounds.lower, bounds.tuned_p, bounds.rademacher, sequences.tight):
        with pytest.raises(ValueError, match="T must be a positive integer"):
            call(n)
    for family in sequences.FAMILIES.values():
        with pytest.raises(ValueError, match="T must be a positive integer"):
            family(n, 0)
    with pytest.raises(ValueError, match="runs must be a positive integer"):
        simulate([0], runs=n)


@pytest.mark.parametrize(
    "call",
    [
        *(bounds.upper, bounds.lower, bounds.tuned_p, bounds.rademacher, sequences.tight),
        *(partial(family, seed=0) for family in sequences.FAMILIES.values()),
        lambda n: sequences.tight(100, k=n),
        lambda n: np.ravel(sequences.multiscale_pairs(n, 0.1, 0.1, seed=0)).tolist(),
        lambda n: simulate([1, -1], runs=n, seed=0).regret.tolist(),
        lambda n: play([-1] * 20, seed=0).Y(n),
        lambda n: play([-1] * 20, probes="0" * 20).downcrossings(n),
        lambda n: game(Exp3G(0.1, 0.1, n, seed=0), [1, -1] * 20),
        lambda n: exp3g_regrets([[1, -1] * 20], [(0.1, 0.1)], n, runs=n, seed=0).tolist(),
        lambda n: minimax_value(n // 4),
        lambda n: solve(n // 4),
    ],
)
def test_a_whole_float_counts_as_its_integer(call):
    assert repr(call(1.2e1)) == repr(call(np.float32(12))) == repr(call(12))


def test_each_purpose_keeps_a_stream_of_its_own():
    children = np.random.SeedSequence(7).spawn(5)  # in this order, or every seeded result changes
    for purpose, child in zip(["rewards", "probes", "xi", "jumps", "learner"], children):
        assert stream(7, purpose).random() == np.random.default_rng(child).random()


@pytest.mark.parametrize("Z_t", [np.nan, 2, -1, 0.5, None, "2", [1]])
@pytest.mark.parametrize("first", [0, 1], ids=["in blind mode", "in a run"])
def test_a_coin_is_0_or_1(first, Z_t):
    with pytest.raises(ValueError, match="round 2: the probe is .* not 0 or 1"):
        game(GeometricProbing([first, Z_t]), [-1, -1])


def test_a_fraction_that_becomes_a_reward_is_not_rounded():
    assert sequences.slow_leak(3, Fraction(1, 3)).total == -1
    assert list(sequences.tight(5, k=3, c=0, eps=Fraction(1, 3))) == [Fraction(-1, 3)] * 3 + [1, 0]
