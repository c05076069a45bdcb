"""`expected` and `simulate` against the literal route, and the bounds."""

import json
import math
import subprocess
import sys
from collections import Counter
from dataclasses import asdict
from fractions import Fraction
from itertools import accumulate
from pathlib import Path

import numpy as np
import pytest
from helpers.drawn import mutate
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import stats

from atlib import Rewards, bounds, check, exact, expected, play, sampling, sequences, simulate
from atlib._numerics import starts
from atlib._numerics.powers import Powers
from atlib.trajectory import outcomes

CASES = json.loads((Path(__file__).parent / "cases.json").read_text())
SHARED = ("regret", "switches", "M", "K", "Q", "depth")
TIES = st.sampled_from([-1, -0.3, -0.2, -0.1, -1e-30, 0, 0.1, 0.2, 0.3, "1/3", "-2/3", 1])


@pytest.mark.parametrize("case", CASES["expected"], ids=lambda case: case["x"])
def test_worked_cases(case):
    e = expected(case["x"].split(), Fraction(case["p"]))
    for name in SHARED:
        assert getattr(e, name) == pytest.approx(Fraction(case[name]), rel=1e-13, abs=1e-15), name


@settings(max_examples=80)
@given(st.lists(TIES, min_size=1, max_size=7), st.sampled_from([1e-12, 0.01, 0.3, 0.99, 1]))
@example([-0.1, -0.2, 0.3, -1, 1, -1, -1, 0, 1, -0.3, 0.1], 0.2)
def test_expected_is_the_average_over_all_probe_patterns(x, p):
    e, space = expected(x, p), outcomes(x, p)
    assert sum(chance for chance, _ in space) == 1
    for name in (*SHARED, "blind_reward", "inspection_reward"):
        mean = sum(chance * getattr(run, name) for chance, run in space)
        assert getattr(e, name) == pytest.approx(mean, rel=1e-11, abs=1e-14), name
    D = space[0][1].Q
    if p > 1e-6:  # a tiny p makes G slow to read off
        assert all(run.depth <= run.Q == min(run.G, D) for _, run in space)


def as_notebook_12_states_it(x, p):
    """Propositions B and C, and Exercise 1, in fractions."""
    x, q, T = list(Rewards(x)), 1 - p, len(x)
    s = list(accumulate(x, initial=0))
    *earlier, a = ([a for a in range(1, t) if max(s[a:t]) < s[a - 1]] for t in range(1, T + 2))
    beta = [q ** (len(open_at_t) + 1) for open_at_t in earlier]
    blind = sum(x_t * beta_t for x_t, beta_t in zip(x, beta))
    N, M = 2 * p * sum(beta[:-1]) + p - (1 - beta[-1]), p * sum(q ** len(at) for at in earlier)
    law_of_tau = [(p * q**j, a_j) for j, a_j in enumerate(a)] + [(q ** len(a), T + 1)]
    Q = sum(chance * j for j, (chance, _) in enumerate(law_of_tau))
    depth = sum(chance * max(0, -s[tau - 1]) for chance, tau in law_of_tau)
    return max(0, s[T]) - blind + N, N, M, M - (1 - q ** len(a)), Q, depth, blind, s[T] - blind


def agrees_with_notebook_12(x, p):
    """To 12 digits, however small p makes a count. A signed sum may cancel, so it gets a floor."""
    fast, plain = asdict(expected(x, p)), as_notebook_12_states_it(x, p)
    floor = dict.fromkeys(("regret", "blind_reward"), 1e-13) | {"inspection_reward": 1e-12 * p}
    return all(
        math.isclose(fast[name], value, rel_tol=1e-12, abs_tol=floor.get(name, 0))
        for name, value in zip(fast, plain, strict=True)
    )


SOME_GAMES = [
    (x, Fraction(p))
    for x in (
        [-1],
        [1],
        [-1] * 70,
        [1, -1] * 9,
        *(sequences.uniform_drift(60, drift, seed=0) for drift in (-0.2, 0, 0.2)),
    )
    for p in ("1e-18", "1/50", "1/5", "9/10", "1")
]


def test_expected_is_the_notebook_s_formula():
    assert [game for game in SOME_GAMES if not agrees_with_notebook_12(*game)] == []


@pytest.mark.parametrize(
    "function, old, new",
    [
        (exact._switches, " + ends", ""),
        (exact._Q_and_depth, "depths[-1]", "depths[0]"),
        (starts._tabulate, "before_T[d[-1]]", "before_T[d[0]]"),
        (starts._tabulate, "completing[:D]", "completing[1:D]"),
        (Powers.one_minus, "-math.expm1(-self.lam * n)", "1 - self**n"),
        (Powers.one_minus_series, "len(c) < 1", "len(c) < 0"),
        (Powers.series, "60 /", "6 /"),
    ],
)
def test_the_plain_formula_catches_a_wrong_step(monkeypatch, function, old, new):
    mutate(monkeypatch, function, old, new)
    assert not all(agrees_with_notebook_12(list(x), p) for x, p in SOME_GAMES)


def test_the_formula_does_not_assume_theorem_1():
    x = Rewards.unchecked([-3] * 1200)
    assert (round(expected(x).regret), bounds.upper(1200)) == (178, 120)
    failed = {v.name for v in check(x, seed=0) if not (v.holds or v.pathwise)}
    assert failed == {"Lemma 5", "Lemma 8", "Theorem 1", "Theorem 3"}


def test_the_tables_live_as_long_as_their_sequence():
    x = Rewards([-1, 1])
    key = id(x)
    assert starts.open_starts(x) is starts.open_starts(x) is starts._KEPT[key]
    del x
    assert key not in starts._KEPT


def stack_loop(s):
    end, stack = [len(s)] * len(s), []
    for u, level in enumerate(s):
        while stack and s[stack[-1]] <= level:
            end[stack.pop()] = u
        stack.append(u)
    return end


@given(st.lists(st.integers(-2, 2), min_size=1, max_size=90), st.sampled_from([1, 2, 5, 16, 8192]))
def test_break_even_times_across_chunks(steps, chunk):
    s = np.cumsum([0, *steps])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(starts, "_CHUNK", chunk)
        assert starts.break_even_times(s).tolist() == stack_loop(s)
        assert starts.break_even_times(s.astype(object) * 10**30).tolist() == stack_loop(s)


@pytest.mark.parametrize("name", sequences.FAMILIES)
def test_long_families(name):
    T = 100_000
    x = sequences.FAMILIES[name](T, 1)
    assert len(x) == T and x.numerators.dtype == np.int64 and abs(x.values).max() <= 1
    assert starts.break_even_times(x.path_numerators).tolist() == stack_loop(
        x.path_numerators.tolist()
    )
    # Five standard errors: a false alarm in any of these 54 comparisons about once in 30,000.
    e, sample = expected(x), simulate(x, runs=20_000, seed=0)
    for field in SHARED:
        values = getattr(sample, field)
        assert abs(values.mean() - getattr(e, field)) <= 5 * values.std() / 20_000**0.5 + 1e-3


@pytest.mark.parametrize(
    "x",
    [
        [-0.5, 1, -1, -1, 0.5, -1, -1, 0.5],
        [0, 0, 1, -1, 1],
        [-0.1, -0.2, 0.3, -1, -1],
        [-1],
        [1],
        [-1e-30, 0.5, -1],
    ],
)
def test_simulate_has_the_joint_law_of_play(x):
    fields, n, law = (*SHARED, "tau"), 100_000, Counter()
    for chance, run in outcomes(x, 0.4):
        law[tuple(round(float(getattr(run, f)), 9) for f in fields)] += float(chance)
    sample = simulate(x, 0.4, runs=n, seed=0)
    seen = Counter(zip(*(np.round(getattr(sample, f), 9).tolist() for f in fields)))
    assert set(seen) <= set(law)
    # Each of the two tests gives a false alarm once in 10,000.
    assert stats.chisquare([seen[k] for k in law], [n * law[k] for k in law]).pvalue > 1e-4
    literal = [play(x, 0.4, seed=i).G for i in range(3000)]
    table = [np.bincount(np.minimum(G, 8), minlength=9) for G in (sample.G, literal)]
    assert stats.chi2_contingency(table).pvalue > 1e-4


def test_simulate_is_seeded_and_survives_the_ends_of_p():
    x = sequences.alternating(4)
    first, again, other = (simulate(x, runs=50, seed=seed).regret for seed in (1, 1, 2))
    assert (first == again).all() and (first != other).any()
    sure, never = simulate(x, 1, runs=3, seed=0), simulate(x, 1e-300, runs=3, seed=0)
    assert (sure.M.tolist(), sure.switches.tolist(), sure.G.tolist()) == ([3] * 3, [0] * 3, [0] * 3)
    assert never.M.tolist() == [0] * 3 and never.G.min() > 1e290


def test_closed_forms_at_a_million_rounds():
    T = 10**6
    p = bounds.tuned_p(T)
    up, down = expected(sequences.constant(T, 1)), expected(sequences.constant(T, -1))
    assert up.regret == pytest.approx(p * T + 2 * p * (1 - p) * (T - 1), rel=1e-11)
    assert down.regret == pytest.approx((1 - p) / p + 1 - p, rel=1e-11)


def test_bounds():
    assert (bounds.tuned_p(12), bounds.upper(12), bounds.lower(12)) == pytest.approx((1 / 6, 12, 1))
    assert bounds.upper(10, 0.5) == 17
    for T in (*range(1, 30), 2000, 2001, 2002):
        summed = sum(math.comb(T, k) * max(0, 2 * k - T) for k in range(T + 1)) / 2**T
        assert bounds.rademacher(T) == pytest.approx(summed, rel=1e-14)


def test_families():
    assert sequences.alternating(3) == Rewards([1, -1, 1])
    assert sequences.rise_then_fall(5) == Rewards([1, 1, -1, -1, -1])
    assert sequences.fall_then_rise(4) == Rewards([-1, -1, 1, 1])
    assert sequences.slow_leak(2) == Rewards([-0.01, -0.01])
    for family in (sequences.biased_coins, sequences.uniform_drift):
        long = family(10**5, 0.3, seed=0)
        assert abs(long.values.mean() - 0.3) < 0.016  # five standard errors: once in a million
        assert list(family(9, 0.3, seed=0)) == list(long)[:9]


@pytest.mark.parametrize(
    "T, share", [(10**3, 0.837), (10**4, 0.924), (10**5, 0.965), (10**6, 0.983)]
)
def test_tight_nearly_meets_the_bound(T, share):
    assert share <= expected(sequences.tight(T)).regret / bounds.upper(T) < 1


def test_tight_is_valid_for_every_horizon():
    for T in range(1, 300):
        x = sequences.tight(T)
        assert len(x) == T and abs(x.values).max() <= 1
        assert expected(x).regret >= 0.25 * bounds.upper(T) or T < 6


def test_the_mathematics_loads_only_numpy():
    code = "import sys, atlib; atlib.check([1]); print(*{m.split('.')[0] for m in sys.modules})"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "numpy" in loaded
    assert not {"matplotlib", "ipywidgets", "scipy", "IPython", "numba"} & set(loaded)


def test_a_few_long_games_are_played_and_a_long_wait_shows_progress(monkeypatch):
    x, shown = sequences.constant(3000, 1), []
    monkeypatch.setattr(
        sampling, "progress", lambda items, _: (shown.append(i) or i for i in items)
    )
    many, few = (simulate(x, 1, runs=runs, seed=0) for runs in (50, 2))
    for name, values in vars(few).items():
        assert values.tolist() == getattr(many, name)[:2].tolist(), name
        assert values.dtype == getattr(many, name).dtype
    assert shown == []
    monkeypatch.setattr(sampling, "_LONG", 0)
    simulate(x, 1, runs=50, seed=0)
    assert shown == list(range(100))
    monkeypatch.setattr(sampling, "_jump", None)
    assert len({*simulate(x, 0.9, runs=5, seed=0).switches}) > 1 and len(shown) == 105
