"""Rewards hold numbers of every kind exactly."""

import operator
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from atlib import (
    Rewards,
    expected,
    play,
    sequences,
)


@given(st.lists(st.floats(-1, 1) | st.integers(-99, 99).map(lambda n: n / 100), min_size=1))
def test_a_float_is_the_decimal_it_prints_as(values):
    for x in (Rewards(values), Rewards(np.array(values))):
        assert list(x) == [Fraction(repr(v)) for v in values]
        assert x.values.tolist() == values
        assert x.total == sum(Fraction(repr(v)) for v in values)


def test_every_kind_of_number_means_itself():
    x = Rewards([Fraction(1, 3), Decimal("-0.1"), "2/3", np.float32(0.1), np.int8(-1), -1e-12])
    assert list(x) == [Fraction(t) for t in ("1/3", "-1/10", "2/3", "1/10", "-1", "-1e-12")]
    assert Rewards(np.array([0.1, -0.3], np.float32)) == Rewards(v for v in (0.1, -0.3))


def test_sums_that_overflow_int64_stay_exact():
    almost = 1 - Fraction(1, 10**18)
    x = Rewards([-almost] * 20 + [1] * 20)
    assert x.total == 20 * (1 - almost)
    assert play(x, probes=[1] + [0] * 39).inspections[0].end == 40


@given(st.lists(st.fractions(-1, 1, max_denominator=12), min_size=1))
def test_the_reduction_runs_both_ways(values):
    x = Rewards(values)
    v, w = x.to_pairs()
    assert [b - a for a, b in zip(v, w)] == values and min(v + w) >= 0
    assert Rewards.from_pairs(v, w) == x == pickle.loads(pickle.dumps(x))
    assert hash(Rewards.from_pairs(v, w)) == hash(x)


def test_pairs_subtract_exactly():
    assert Rewards.from_pairs([0.1, 0.3], [0.3, 0.1]) == Rewards([0.2, -0.2])


def test_rewards_are_immutable_and_leave_their_source_alone():
    source = np.array([1, -1])
    x = Rewards(source)
    source[0] = 0
    with pytest.raises(ValueError, match="read-only"):
        x.values[0] = 0
    assert list(x) == [1, -1]
    for name in ("values", "path", "total", "numerators", "denominator", "path_numerators"):
        with pytest.raises(AttributeError, match="no setter"):
            setattr(x, name, 0)


@pytest.mark.parametrize(
    "values, message",
    [
        ([], "no rewards"),
        ([0, float("nan")], "round 2: NaN is not a finite"),
        (np.array([0, 0, -np.inf]), "round 3: -Infinity is not a finite"),
        ([0, 0.5, 1.5], r"round 3: x = 1.5 is outside \[-1, 1\].*divide every reward by 1.5"),
        ([1 + Fraction(1, 10**20)], "round 1: .* is outside"),
        (np.array([-(2**63)]), "round 1: .* is outside"),
        (np.array([2**64 - 1], np.uint64), "round 1: .* is outside"),
        (np.zeros((2, 2)), r"one-dimensional, not of shape \(2, 2\)"),
        ([[0, 1], [1, 0]], "one-dimensional"),
        ([0, None], "round 2: None is not a real number"),
        ([1j], "not a real number"),
        (["1/0"], "divides by zero"),
        ("0 1", "parse_rewards"),
        ({0, 1}, "not set"),
        (0.5, "not float"),
        (np.ma.array([0, 1], mask=[0, 1]), "masked"),
        (["1e-999999999"], "400 digits"),
        ([Fraction(1, n) for n in range(1, 2000)], "common denominator"),
        (np.broadcast_to(0.0, 10**10), "rounds, the limit"),
    ],
)
def test_bad_rewards(values, message):
    with pytest.raises(ValueError, match=message):
        Rewards(values)


fractions = st.lists(
    st.fractions(-1, 1, max_denominator=12) | st.floats(-1, 1).map(lambda v: Fraction(repr(v))),
    min_size=1,
    max_size=8,
)


@given(fractions, fractions, st.slices(8))
def test_indexing_negating_and_joining_are_as_for_lists(a, b, part):
    x = Rewards(a)
    assert [x[i] for i in range(-len(a), len(a))] == a + a
    assert x + Rewards(b) == Rewards(a + b) and -x == Rewards([-v for v in a])
    assert x[[0, -1, 0]] == Rewards([a[0], a[-1], a[0]])
    if a[part]:
        assert x[part] == Rewards(a[part]) and hash(x[part]) == hash(Rewards(a[part]))
    else:
        with pytest.raises(ValueError, match="at least one round"):
            x[part]


def test_joining_keeps_ties_and_never_overflows():
    assert (sequences.constant(3, "1/3") + Rewards([-1])).total == 0
    big, fine = [2**61], [Fraction(1, 10**18)]
    assert list(Rewards.unchecked(big) + Rewards(fine)) == big + fine
    assert list(Rewards([0]) + Rewards([1e-30])) == [0, Fraction(1, 10**30)]
    with pytest.raises(IndexError, match="counts from 0"):
        Rewards([1, 1])[2]


@pytest.mark.parametrize(
    "other", [np.array([0.5, 1]), np.array([1, 2]), np.float64(2), pd.Series([0.5, 1])]
)
@pytest.mark.parametrize("op", [operator.add, operator.sub, operator.mul, operator.lt])
def test_arithmetic_with_numpy_goes_round_by_round(other, op):
    x, values = Rewards([0.25, -1]), np.array([0.25, -1])
    for got, want in [(op(x, other), op(values, other)), (op(other, x), op(other, values))]:
        assert (type(got), got.dtype, got.tolist()) == (type(want), want.dtype, want.tolist())


def test_the_integers_behind_the_rewards():
    x = pickle.loads(pickle.dumps(Rewards(["1/2", "-1/3"]), protocol=2))
    assert (x.denominator, list(x.numerators), list(x.path_numerators)) == (6, [3, -2], [0, 3, 1])
    assert not (x.numerators.flags.writeable or x.path_numerators.flags.writeable)


def test_a_new_sequence_never_gets_the_means_of_a_dead_one():
    assert [expected([v], 0.5).blind_reward for v in (1, -1) * 20] == [0.5, -0.5] * 20


def test_families_pickle():
    for name, family in pickle.loads(pickle.dumps(sequences.FAMILIES)).items():
        assert family(T=20, seed=3) == sequences.FAMILIES[name](20, 3)
