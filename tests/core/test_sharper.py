"""The better learner, its exact regret and the narrower bounds, against the literal route."""

import copy
import math
import subprocess
import sys
from fractions import Fraction
from functools import partial
from itertools import accumulate, product

import numpy as np
import pytest
from helpers.drawn import mutate
from scipy import stats
from scipy.stats.contingency import crosstab

from atlib import Rewards, bounds, expected, minimax_value, sequences, sharper, traps
from atlib.algorithm import game
from atlib.sharper import HeadStart

GRID = [Fraction(n, 10) for n in (-10, -7, -3, -2, -1, 0, 1, 2, 3, 6, 10)]


def short_games(how_many, seed):
    rng = np.random.default_rng(seed)
    return [Rewards(rng.choice(GRID, 1 + i % 7)) for i in range(how_many)]


def enumerated(x, p, F):
    """Every game, played: one head start for each record height, and one above them all."""
    records = sorted(set(accumulate(accumulate(x, initial=0), max)))
    chances = np.diff([0, *(F(float(m)) for m in records), 1])
    patterns = list(product((0, 1), repeat=len(x)))
    heads = [*records, records[-1] + 1]
    regrets = [[float(game(HeadStart(H, Z), x).regret) for Z in patterns] for H in heads]
    return chances @ regrets @ np.where(patterns, p, 1 - p).prod(axis=1)


def formula_agrees(x, head_start):
    plan = sharper.plan(len(x), None if head_start else 0)
    literal = enumerated(x, plan.p, plan.F)
    return math.isclose(sharper.regret(x, head_start=head_start), literal, abs_tol=1e-12)


@pytest.mark.parametrize("head_start", [True, False])
def test_the_formula_equals_enumeration(head_start):
    for x in [Rewards([-0.1, -0.2, 0.3, -1]), *short_games(70, 0)]:
        assert formula_agrees(x, head_start), x


@pytest.mark.parametrize(
    "function, old, new",
    [
        (sharper.regret_with, "- beta[0]", ""),
        (sharper.regret_with, "p[1:]", "p[:-1]"),
        (sharper._wait_is_over, "numerators[:-1]", "numerators[1:]"),
        (sharper._no_probe, "logs[1:] -=", "logs[:-1] -="),
    ],
)
def test_enumeration_catches_a_wrong_formula(monkeypatch, function, old, new):
    mutate(monkeypatch, function, old, new)
    assert not all(formula_agrees(x, True) for x in short_games(14, 0))


def as_notebook_15_states_it(x, p, F):
    T, s, beta = len(x), list(accumulate(x, initial=0)), []
    for t in range(1, T + 1):
        open_at_t = [a for a in range(1, t) if max(s[a:t]) < s[a - 1]]
        beta.append(F(float(max(s[:t]))) * math.prod(1 - p[a - 1] for a in [t, *open_at_t]))
    N = 2 * np.dot(beta[:-1], p[1:]) + beta[-1] - beta[0]
    return max(0, s[T]) - np.dot(x.values, beta) + N


@pytest.mark.parametrize("drift", [-0.2, 0, 0.2])
def test_regret_with_is_the_notebook_s_formula(drift):
    x, F = sequences.uniform_drift(60, drift, seed=0), sharper.plan(60).F
    p = np.random.default_rng(0).random(60) / 3
    assert sharper.regret_with(x, p, F) == pytest.approx(as_notebook_15_states_it(x, p, F), 1e-12)


def test_any_rates_and_any_law():
    rng = np.random.default_rng(1)
    for x in short_games(21, 1):
        p = rng.random(len(x)) * (rng.random(len(x)) < 0.8)
        assert sharper.regret_with(x, p, lambda y: y >= 0.3) == pytest.approx(
            enumerated(x, p, lambda y: float(y >= 0.3)), abs=1e-12
        )


def test_a_constant_rate_is_algorithm_1():
    huge = Rewards([Fraction(n, 10**30 + 1) for n in (-1, -2, 3, -(10**30), 5)])
    for x in (huge, *traps.standard(100_000).values()):
        p = np.full(len(x), bounds.tuned_p(len(x)))
        assert sharper.regret_with(x, p) == pytest.approx(expected(x).regret, rel=1e-9, abs=1e-7)


@pytest.mark.parametrize("head_start", [True, False])
def test_the_seeded_learner_has_that_mean(head_start):
    """Five standard errors: about one false alarm in a million for each."""
    x = traps.ambush(30, rise=3, wait=8)
    made = (sharper.learner(30, seed=seed, head_start=head_start) for seed in range(3000))
    regrets = [float(game(learner, x).regret) for learner in made]
    gap = np.mean(regrets) - sharper.regret(x, head_start=head_start)
    assert abs(gap) < 5 * np.std(regrets) / 3000**0.5


def test_the_head_start_has_the_law_F():
    """By the Dvoretzky-Kiefer-Wolfowitz inequality, a false alarm has chance under 1e-6."""
    plan, H = sharper.plan(20), np.array([sharper.learner(20, seed=n).H for n in range(3000)])
    assert all(abs(np.mean(H <= y) - plan.F(y)) < 0.05 for y in np.linspace(0, plan.h, 9))
    assert 0 == H.min() < H.max() <= plan.h
    assert sharper.learner(20, head_start=False).H == 0


def head_start_is_independent_of_the_first_coins():
    """Fisher's exact test on each of three coins: a false alarm has chance under 3e-6."""
    learners = [sharper.learner(3, seed=seed) for seed in range(600)]
    waits = [learner.H > 0 for learner in learners]
    coins = np.array([list(learner._algorithm._probes) for learner in learners])
    return all(stats.fisher_exact(crosstab(waits, Z).count).pvalue > 1e-6 for Z in coins.T)


def test_the_head_start_is_independent_of_the_coins(monkeypatch):
    assert head_start_is_independent_of_the_first_coins()
    mutate(monkeypatch, sharper.learner, 'seed, "learner"', 'seed, "probes"')
    assert not head_start_is_independent_of_the_first_coins()


def test_F_may_not_decrease():
    x, p = [0.5, -1, 1, 1, -1], [0.1] * 5
    with pytest.raises(ValueError, match=r"cannot decrease, but F\(0\) > F\(0.5\)"):
        sharper.regret_with(x, p, lambda y: np.exp(-y))
    with pytest.raises(ValueError, match=r"F\(0.5\) > F\(1.5\)"):
        sharper.regret_with(x, p, lambda y: y < 1)
    for level in (lambda y: 1, lambda y: y >= 0, lambda y: 1 - 1e-15 * y):
        assert sharper.regret_with(x, p, level) == pytest.approx(sharper.regret_with(x, p))


def test_seeds_ties_and_copies():
    x = sequences.uniform_drift(200, 0.1, seed=0)
    learner = sharper.learner(200, seed=3)
    twin = copy.deepcopy(learner)
    assert game(learner, x) == game(twin, x) == game(sharper.learner(200.0, seed=3), x)
    assert len({game(sharper.learner(200), x).actions for _ in range(5)}) > 1
    assert game(HeadStart(0.8, [0] * 3), [0.7, 0.1, 1]).actions == "rrb"  # 0.7 + 0.1 < 0.8
    assert game(HeadStart(0, [1, 0, 0, 0]), [-0.1, -0.2, 0.3, 1]).actions == "rrrb"
    assert game(HeadStart(1, [0, 0, 1, 0]), [1, 1, 1, 1]).actions == "rbrb"  # the same clock


def allowances(p, h, level=True, fall=True):
    """The least u_1..u_(T+1) that the schedule bound allows, if need be without a condition."""
    u = [h]
    for p_t in reversed(p):
        u.append(max(u[-1] + 3 * p_t * level, (1 + (1 - p_t) * u[-1]) * fall))
    return u[::-1]


def potentials(x, actions, u, nu):
    """Φ at each time in blind mode, from the end of the wait on, and its settled value."""
    s, T, t, found = list(accumulate(x, initial=0)), len(x), nu, []
    cost = s[nu] + (nu > 0)
    while True:
        found.append(cost + u[t] - max(s[t:]))
        if t == T:
            return found
        if actions[t] == "b":
            t += 1
        elif ends := [c for c in range(t + 1, T + 1) if s[c] >= s[t]]:
            t, cost = ends[0], cost + 2 + s[ends[0]] - s[t]
        else:
            return [*found, found[-1] + 1 - u[t]]


def potential_falls(**dropped):
    """Steps 2 and 3 of the schedule bound, in fractions, on played games with random schedules."""
    rng = np.random.default_rng(5)
    for x, H in product(short_games(21, 5), (0, Fraction(1, 2))):
        p = [Fraction(int(n), 10) for n in rng.integers(0, 11, len(x))]
        u, s = allowances(p, int(rng.integers(3)), **dropped), list(accumulate(x, initial=0))
        if H > max(s):
            continue
        nu, mean = next(t for t, s_t in enumerate(s) if s_t >= H), 0
        for Z in product((0, 1), repeat=len(x)):
            played = game(HeadStart(H, Z), x)
            Phi = potentials(x, played.actions, u, nu)
            first, last = Phi[0], Phi[-1]
            assert first <= u[0] + (H + 2) * (H > 0) - max(s)
            assert played.switches - played.blind_reward <= last
            mean += last * math.prod(p_t if Z_t else 1 - p_t for p_t, Z_t in zip(p, Z))
        if mean > first:
            return False
    return True


def test_the_potential_falls_only_under_both_conditions():
    assert potential_falls()
    assert not potential_falls(level=False) and not potential_falls(fall=False)


def any_schedule_holds(size=1, wait=2, h=(0, 5), **dropped):
    """Both halves of the schedule bound, by formula, on random schedules and sequences."""
    rng = np.random.default_rng(6)
    cases = [(Rewards([0.009, 1, 0]), [0.001] * 3, 0.01, 1000)]  # this wait costs nearly H + 2
    for _ in range(400):
        T, H = int(rng.integers(1, 40)), rng.choice([0, 0.01, 1.5])
        p, top = rng.random(T) * rng.random() ** 2, rng.choice(h)
        turn = rng.integers(T + 1)
        level = [np.ones(T), np.resize([-0.01, -0.01, 1, -0.98], T), rng.choice([-1, 0.3, 1], T)]
        x = Rewards.unchecked(size * np.r_[level[rng.integers(3)][:turn], -np.ones(T - turn)])
        cases.append((x, p, H, top))
    for x, p, H, top in cases:
        m, most = x.path.max(), allowances(p, top, **dropped)[0] + (H + wait) * (H > 0)
        against_r = sharper.regret_with(x, p, lambda y, H=H: y >= H) - max(0, x.total)
        if max(against_r + x.total - (most - top), against_r - (H <= m) * (most - m)) > 1e-9:
            return False
    return True


def test_the_bounds_for_any_schedule():
    assert any_schedule_holds()


@pytest.mark.parametrize(
    "dropped",
    [{"level": False}, {"fall": False}, {"size": 2}, {"wait": 1.98}, {"h": [-3]}],
    ids=str,
)
def test_they_fail_without_any_one_hypothesis(dropped):
    assert not any_schedule_holds(**dropped)


@pytest.mark.parametrize("T", [1, 2, 4095, 4096, 4097, 4098, 200_000])
@pytest.mark.parametrize("h", [0, 7.5, None])
def test_the_plan_follows_its_recursion(T, h):
    plan = sharper.plan(T, h)
    u = [math.sqrt(12 * T / (1 + 5**0.5)) if h is None else h]
    for _ in range(T):
        u.append(1 + (1 - 1 / (3 + u[-1])) * u[-1])  # the other form
    np.testing.assert_allclose(plan.u, u[::-1], rtol=1e-11)
    np.testing.assert_allclose(3 * plan.p, -np.diff(plan.u), rtol=1e-8)


@pytest.mark.parametrize(
    "T, u_1, V, share",
    [
        (100, 21.8118, 17.6312, 0.92),
        (1000, 74.5825, 53.8838, 0.97),
        (1e4, 241.9949, 168.6974, 0.99),
    ],
)
def test_the_upper_bounds_are_nearly_reached(T, u_1, V, share):
    assert round(sharper.upper(T, head_start=False), 4) == u_1 and round(sharper.upper(T), 4) == V
    assert share < sharper.regret(sequences.constant(T)) / V <= 1
    assert 0.99 < sharper.regret(sequences.constant(T), head_start=False) / u_1 <= 1


def test_the_closed_forms():
    for T in (*range(1, 200), 10**4, 10**6, 10**8, 10**18):
        assert sharper.upper(T, head_start=False) <= math.sqrt(6 * T)
        assert 1.679 * math.sqrt(T) < sharper.upper(T) <= 1.68 * math.sqrt(T) + 2
        assert bounds.lower(T) <= sharper.lower(T) < sharper.upper(T) < bounds.upper(T)
        assert (sharper.lower(T) > bounds.lower(T)) == (T >= 13)
    assert round(sharper.lower(100), 4) == 6.5776


def test_the_bounds_hold_the_exact_minimax_regret():
    for T in range(1, 8):
        signs = list(map(Rewards, product((-1, 1), repeat=T)))
        assert sharper.lower(T) <= minimax_value(T) <= max(map(sharper.regret, signs))
        assert max(map(sharper.regret, signs)) <= sharper.upper(T)


@pytest.mark.parametrize("head_start", [True, False])
@pytest.mark.parametrize("T", [1, 2, 5, 20, 60])
def test_a_search_finds_no_sequence_above_the_bound(T, head_start):
    rng, moves = np.random.default_rng(T), [-1, -1, -0.999, -0.5, -0.001, 0, 0.001, 0.5, 1, 1]
    regret = partial(sharper.regret, head_start=head_start)
    for x in sorted((x.values for x in traps.standard(T).values()), key=regret)[-3:]:
        best = regret(x)
        for _ in range(150):
            y, t = x.copy(), rng.integers(T)
            y[t : t + rng.integers(1, 4)] = rng.choice(moves)
            if (R := regret(y)) >= best:
                best, x = R, y
        assert best <= sharper.upper(T, head_start=head_start) + 1e-12


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: sharper.learner(0), "T must be a positive integer"),
        (lambda: sharper.learner(10**9), "past the limit"),
        (lambda: sharper.learner(5, seed=-1), "seed must be"),
        (lambda: sharper.learner(5, head_start=3), "head_start must be True or False"),
        (lambda: sharper.upper(2.5), "T must be a positive integer"),
        (lambda: sharper.upper(5, head_start="no"), "head_start must be True or False"),
        (lambda: sharper.lower(True), "T must be a positive integer"),
        (lambda: sharper.regret([2]), "outside"),
        (lambda: sharper.plan(5, -1), "h must be"),
        (lambda: sharper.regret_with([1, 1], [0.5]), "2 probe rates"),
        (lambda: sharper.regret_with([1], [1]), "probe rates in"),
        (lambda: sharper.regret_with([1], [math.nan]), "probe rates in"),
        (lambda: HeadStart(-1, [0]), "H must be"),
        (lambda: game(sharper.learner(2), [1, 1, 1]), "ran out at round 3"),
        (lambda: traps.crash(5, 6), "after = 6 is past the limit of 5"),
        (lambda: traps.crash(5, 1.5), "whole number"),
        (lambda: traps.crash(5, 1, 2), "delta must be"),
        (lambda: traps.ambush(5, rise=3, wait=3), "wait = 3 is past the limit of 2"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_traps():
    assert traps.crash(8, 2) == Rewards([0.5] * 2 + [-1] * 6)
    assert traps.crash(2, 0) == Rewards([-1, -1]) and traps.crash(1, 1) == Rewards([1])
    assert traps.crash(3, 3, Fraction(1, 3)).total == 1
    block = [-0.000001, 1, -0.999999]
    assert traps.ambush(12, rise=2, wait=7) == Rewards([1, 1, 0, *block, *block, -1, -1, -1])
    for T in (*range(1, 30), 400):
        assert {len(x) for x in traps.standard(T).values()} == {T}
        assert all(traps.ambush(T, wait=wait).total == wait - T for wait in (0, T // 2, T))


def test_it_comes_with_the_package_and_loads_no_more():
    script = (
        "import atlib, sys; atlib.sharper.regret(atlib.traps.crash(4, 2)); import atlib.scoring"
    )
    script += "; print({'scipy', 'matplotlib', 'ipywidgets', 'IPython'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_probes_mean_what_they_mean_to_play_and_F_is_a_law():
    assert game(sharper.HeadStart(0, "010"), [1, 1, 1]).actions == "brb"
    with pytest.raises(ValueError, match="round 1: the probe is .*0.2.*, not 0 or 1"):
        game(sharper.HeadStart(0, [0.2, 0.3]), [1, 1])
    with pytest.raises(ValueError, match="F must give probabilities"):
        sharper.regret_with([1, 1], [0.1, 0.1], lambda y: 2 + 0 * y)
