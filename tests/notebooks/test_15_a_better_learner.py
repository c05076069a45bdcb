"""Notebook 15: its prompts, the numbers in its prose, and each step of the purse's proof."""

import math
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from helpers.drawn import drawing
from helpers.prompts import Prompts, notebook, numbers, says

from atlib import Rewards, bounds, minimax_value, sharper, traps
from atlib.algorithm import Game
from tools.live import load
from tools.notebooks import read


@pytest.fixture(scope="module")
def names():
    return load(notebook(15)).names


def rerun(names, marker, old, new):
    """Run the cell that holds `marker` again, with one change, and return its names."""
    (source,) = [cell.source for cell in read(notebook(15)).cells if marker in cell.source]
    assert source.count(old) == 1
    exec(source.replace(old, new), made := dict(names))
    return made


def test_the_late_and_the_early_fall():
    early, late = (numbers(15, "ambushed", wait=wait) for wait in (0, 9000))
    assert int(late[0]) > int(early[0]) == round(1 / bounds.tuned_p(10_000))
    assert int(late[1]) < int(late[0]) and int(early[1]) > int(early[0])
    says(15, f"{late[0]} against {early[0]}", f"late fall, with {late[1]}")
    says(15, f"early one, with {early[1]}")


def test_the_potential_by_hand(names):
    u = 14 - np.arange(1, 12)
    assert all(u[:-1] >= u[1:] + 1) and all(3 * u[:-1] >= 3 + 2 * u[1:])
    assert list(names["u"]) == list(u[names["times"]])
    assert [t for t, A in enumerate(names["example"].actions, 1) if A == "b"] == [3, 6, 7, 8]
    says(15, f"${names['Phi'][-1]}+1-{names['u'][-1]}={float(names['example'].regret)}$")
    assert list(np.diff(names["Phi"]) > 0) == [False, True, False, False, False]


@pytest.mark.parametrize(
    "old, new",
    [("3 * p_t", "2.9 * p_t"), ("1 + (1 - p_t)", "(1 - p_t)"), ("(H + 2)", "(H + 1.98)")],
)
def test_the_check_of_the_schedule_bound_fails_for_a_slightly_stronger_claim(names, old, new):
    with pytest.raises(AssertionError):
        rerun(names, "for _ in range(500)", old, new)


def test_the_check_of_the_purse_fails_for_a_fixed_rate(names):
    with pytest.raises(AssertionError):
        rerun(names, "def purse_games", "Fraction(1, u)", "Fraction(1, u_1)")


def test_no_fixed_head_start_helps(names):
    (low, random), (high, _) = (numbers(15, "fixed_start", H=H) for H in (40, 280))
    says(15, f"is {low} at $H=40$, and {high} at $H=280$, against {random}")
    says(15, rf"h\approx{sharper.plan(10_000).h:.0f}")
    assert all(
        names["peaks"][np.argmax(R)] == H and max(R) > 300 for H, R in names["fixed"].items()
    )


def test_the_constants(names):
    theta_0 = names["theta_0"]
    sinh, cosh = math.sinh(theta_0), math.cosh(theta_0)
    assert math.isclose(theta_0 * math.tanh(theta_0), 1)
    says(15, rf"\theta_0={theta_0:.9f}"[:15], f"approx{1 / cosh:.2f}$")
    h = math.sqrt(5) / sinh  # the least h, over √T
    assert 1.4819 < h < 1.482 and h**2 >= 2 and 1.48 / 2 * math.sqrt(17) >= 3
    assert h / cosh >= 0.818 >= 60 / 74 and math.sqrt(5) * theta_0 <= 2.69
    y = np.linspace(0, 0.1, 101)
    assert all(np.exp(y) <= 1 + y * y + y)


def draws(names, A):
    """Weights, H and θ: the atom, and the middle of each unit of H."""
    theta_0 = names["theta_0"]
    edges = np.append(np.arange(A * theta_0), A * theta_0)
    H = np.append(0, (edges[1:] + edges[:-1]) / 2)
    return np.diff(1 / np.cosh(theta_0 - edges / A), prepend=0), H, theta_0 - H / A


def test_the_averaging_lemma_needs_its_law(names):
    with pytest.raises(AssertionError):
        rerun(names, "evenly spaced quantiles", "np.arccosh(", "np.log(")


def test_the_learner_of_H_prime_is_under_its_bound(names):
    def regret(x):
        A = math.sqrt(6 * len(x))
        return sum(
            w * sharper.regret_with(x, sharper.plan(len(x), A / math.sinh(y)).p, H.__le__)
            for w, H, y in zip(*draws(names, A))
        )

    assert minimax_value(5) <= max(map(regret, product((-1, 1), repeat=5))) <= 1.6234 * 5**0.5 + 2
    hard = (traps.ambush(1000, rise=m, wait=n) for m, n in ((0, 0), (1000, 0), (30, 500)))
    assert 50 < max(map(regret, hard)) <= 1.6234 * 1000**0.5 + 2


def test_how_often_the_purse_retires():
    ask = Prompts(15, "purses", 2)
    ask.says(1, f"In {ask.value('retires in ', T=1000):.0f} of", "none", asks=["1{,}000"])
    assert ask.value("retires in ", T=10**6) == 0


def test_the_purses_drawn_retire_as_often_as_they_should(names):
    """Within five standard errors of the exact chance: a false alarm is under one in a million."""
    h = math.sqrt(500) / math.sinh(names["theta_0"])
    chance, lines = spending([1, -1] * 50, math.sqrt(h**2 + 500), 0.8 * h)[0], []
    drawing(lambda ax: lines.append(names["purses"](ax, 100, names["theta_0"])))
    assert abs(int(lines[0].split()[4]) - 1000 * chance) < 5 * math.sqrt(1000 * chance)


def spending(x, u_1, f):
    """With H = 0: P(retire) and the mean regret against r, by the law of the learner's state."""
    law, against_r = {(0, 0, ""): 1.0}, 0
    for x_t in x:
        before, law = law, {}
        for (spent, C, last), chance in before.items():
            p = 1 if C < 0 else 1 / (u_1 - spent) if u_1 - spent > f else 0
            against_r += chance * (p * (last == "b") + (1 - p) * ((last == "r") - x_t))
            look = spent + (C == 0) * (5 + x_t) // 2, min(C + x_t, 0), "r"
            for state, share in ((look, p), ((spent, 0, "b"), 1 - p)):
                if share:
                    law[state] = law.get(state, 0) + chance * share
    return sum(chance for (spent, *_), chance in law.items() if u_1 - spent <= f), against_r


def purse_steps(purse_games, u_1, f, H, values=(-1, 1), T=5):
    """Whether each step holds on every short sequence: against b, against r, and the mean of X."""
    holds = np.ones(3, bool)
    for signs in product(values, repeat=T):
        x, games = Rewards(signs), purse_games(signs, u_1, f, H)
        m, wait, mean = x.path.max(), (H + 2) * (H > 0), 0
        for chance, actions, u, C in games:
            played = Game(x, actions)
            cost = played.switches + played.inspection_reward
            holds[0] &= cost <= wait + u_1 - u <= wait + u_1 - f + 3
            mean += chance * (cost - x.total + u * (C >= 0) - T * (u <= f))
        holds[1] &= mean <= (H <= m) * (wait + u_1 - m)
        holds[2] &= sum(w * (u_1**2 - u**2) for w, _, u, _ in games) <= 5 * T + x.total
    return list(holds)


@pytest.mark.parametrize("u_1, f, H", [(4, 3, 0), (8, 3, 0), (8, 5, 1), (20, 12, 0), (20, 3, 2)])
def test_each_step_of_the_purse(names, u_1, f, H):
    assert all(purse_steps(names["purse_games"], u_1, f, H))


@pytest.mark.parametrize(
    "old, new, step",
    [
        ("(5 + x_t) // 2", "2", 0),
        (" if u > f else 0", " if u > 3 else 0", 0),
        ("Fraction(1, u)", "Fraction(1, 2 * u)", 1),
        ("Fraction(1, u)", "Fraction(2, u)", 2),
        ("(5 + x_t) // 2", "3", 2),
    ],
)
def test_each_step_fails_for_another_learner(names, old, new, step):
    (source,) = [c.source for c in read(notebook(15)).cells if "def purse_games" in c.source]
    assert source.count(old) == 1
    exec(source.partition("\nfor signs")[0].replace(old, new), made := dict(names))
    assert not purse_steps(made["purse_games"], 20, 12, 0)[step]


def test_the_purse_needs_signs(names):
    """A probe that sees a small loss pays 2, and may then pass up most of a gain."""
    assert not purse_steps(names["purse_games"], 20, 3, 0, (Fraction(-1, 10), 1), 4)[0]


@pytest.mark.parametrize("T, eps", [(300, 0.5), (3000, 0.1)])
def test_the_chernoff_bound_needs_its_5_and_a_path_that_ends_below_0(names, T, eps):
    h = math.sqrt(5 * T) / math.sinh(names["theta_0"])
    u_1 = math.sqrt(h**2 + 5 * T)

    def moment(x, price=5):
        """E[exp(ζX)], over its bound. Every run ends at once or in the next round."""
        u, law = u_1 - np.arange(int(u_1) - 2), np.zeros((2, int(u_1) - 2))
        law[0, 0], p = 1, np.where(u > (1 - eps) * h, 1 / u, 0)
        for x_t in x:
            blind, running = law
            law = np.array([blind * (1 - p) + running * (x_t > 0), running * (x_t < 0)])
            law[int(x_t < 0)] += np.roll(blind * p, (5 + x_t) // 2)
        zeta = eps / (30 * u_1)
        return law.sum(axis=0) @ np.exp(zeta * (u_1**2 - u**2 - price * T - eps * T))

    level = [1, -1] * (T // 2 - 1) + [-1, -1]
    assert moment(level) <= 1 < min(moment([1] * T), moment(level, 4.8 - 2 * eps))


def test_the_purse_on_the_constant_sequences(names):
    """The values were worked out independently, with one θ for each whole head start."""
    T, eps = 1000, 0.2
    weights, heads, thetas = draws(names, A := math.sqrt(5 * T))
    u_1, f = A / np.tanh(thetas), (1 - eps) * A / np.sinh(thetas)
    assert weights[0] * spending([-1] * T, u_1[0], f[0])[1] == pytest.approx(46.86, abs=0.05)
    u = u_1[:, None] - 3 * np.arange(200)  # on constant +1, by the number of probes so far
    p = np.where(u > f[:, None], 1 / np.maximum(u, 1), 0)
    law, blind, regret = np.eye(1, 200) * weights[:, None], 0, 0
    for t in range(T):
        probe = law * p * (t >= heads)[:, None]
        now = (law - probe) * (t >= heads)[:, None]
        leaves = (blind * p).sum()
        regret += 1 - now.sum() + 2 * leaves + (t > 0) * (now.sum() - np.sum(blind))
        law, blind = law - probe + np.roll(probe, 1, axis=1), now
    assert regret == pytest.approx(50.80, abs=0.05)
