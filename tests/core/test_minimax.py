"""The linear program for R*_T."""

import json
import math
from itertools import product
from pathlib import Path

import numpy as np
import pytest
import scipy.optimize

from atlib import Rewards, expected, minimax_value, play
from atlib.algorithm import Game, game
from atlib.minimax import solve

CASES = json.loads((Path(__file__).parent / "cases.json").read_text())


@pytest.mark.parametrize("T, value", CASES["minimax_value"].items())
def test_minimax_values(T, value):
    assert minimax_value(int(T)) == pytest.approx(value, abs=1e-8)


class Pure:
    """A deterministic learner: a table from histories to actions."""

    def __init__(self, table):
        self.table, self.history = table, ""

    def act(self):
        action = self.table[self.history]
        self.history += "b" * (action == "b")
        return action

    def observe(self, x_t):
        self.history += "-+"[x_t > 0]


@pytest.mark.parametrize("cost", [0, 0.25, 1, 100])
def test_neither_side_can_improve_in_the_real_game_loop(cost):
    solution, signs = solve(2, switch_cost=cost), list(product((-1, 1), repeat=2))
    tables = [dict(zip(solution.learner, row)) for row in product("rb", repeat=4)]
    games = [[game(Pure(table), x) for x in signs] for table in tables]
    R = np.array([[float(g.regret) + (cost - 1) * g.switches for g in row] for row in games])
    P_r = solution.learner
    mix = [math.prod(P_r[h] if A == "r" else 1 - P_r[h] for h, A in t.items()) for t in tables]
    assert max(mix @ R) == pytest.approx(solution.value)
    assert min(R @ [solution.adversary.get(x, 0) for x in signs]) == pytest.approx(solution.value)


@pytest.mark.parametrize("cost", [0, 0.25, 1, 3])
@pytest.mark.parametrize("T, levels", [(1, 3), (2, 21), (3, 4), (3, 7), (4, 5), (5, 3)])
def test_finer_rewards_do_not_help_the_adversary(T, levels, cost):
    finer = minimax_value(T, switch_cost=cost, levels=levels)
    assert finer == pytest.approx(minimax_value(T, switch_cost=cost), abs=1e-8)


def regret_by_actions(x, chance_of_r, cost=1):
    """Expected regret when `chance_of_r(past)` decides; the past has None for a blind round."""
    total = 0
    for actions in product("rb", repeat=len(x)):
        seen = [x_t if A == "r" else None for x_t, A in zip(x, actions)]
        P_r = [chance_of_r(seen[:t]) for t in range(len(x))]
        chance = math.prod(P if A == "r" else 1 - P for P, A in zip(P_r, actions))
        g = Game(Rewards(x), "".join(actions))
        total += chance * (float(g.regret) + (cost - 1) * g.switches)
    return total


def test_the_finer_program_is_the_finer_game(monkeypatch):
    """Its learner has a move for each level seen, and each row is a regret of the real game."""
    given, linprog = {}, scipy.optimize.linprog
    monkeypatch.setattr(scipy.optimize, "linprog", lambda **a: given.update(a) or linprog(**a))
    minimax_value(3, switch_cost=0.5, levels=5)

    grid, rng = (-1, -0.5, 0, 0.5, 1), np.random.default_rng(0)
    P_r = {h: rng.random() for t in range(3) for h in product((None, *grid), repeat=t)}
    y = []
    for h, P in P_r.items():
        reach = math.prod(1 - P_r[h[:t]] if v is None else P_r[h[:t]] for t, v in enumerate(h))
        y += [reach * (1 - P), reach * P]
    real = [regret_by_actions(x, lambda h: P_r[tuple(h)], 0.5) for x in product(grid, repeat=3)]
    assert given["A_eq"] @ np.r_[y, 0] == pytest.approx(given["b_eq"])
    assert given["A_ub"] @ np.r_[y, 0] - given["b_ub"] == pytest.approx(real)


def test_rounding_at_random_carries_the_optimal_learner_to_all_rewards():
    """The reduction to signs. Rounding to the nearer sign will not do."""
    solution = solve(3)

    def regret(x, chance_of_plus, h=""):
        if len(h) == len(x):
            return max(0, sum(x))
        x_t, P_r = x[len(h)], solution.learner[h]
        up, down, blind = (regret(x, chance_of_plus, h + letter) for letter in "+-b")
        r = h.endswith("b") + down + chance_of_plus(x_t) * (up - down)
        return P_r * r + (1 - P_r) * (h.endswith(("-", "+")) - x_t + blind)

    grid = list(product((-1, -0.6, -0.01, 0.01, 0.3, 1), repeat=3))
    assert max(regret(x, lambda v: (1 + v) / 2) for x in grid) == pytest.approx(solution.value)
    assert max(regret(x, lambda v: v > 0) for x in grid) > solution.value + 0.1


def test_algorithm_1_on_signs_is_within_root_ten_T():
    """Notebook 12, exercise 3: the step that saves half a unit a probe, and the bound."""
    for x in product((-1, 1), repeat=5):
        for Z in product((0, 1), repeat=5):
            runs = play(x, probes=Z, seed=0).inspections
            assert all(total == (x[a - 1] == 1) for a, _, total, done in runs if done)
    for x in product((-1, 1), repeat=9):
        assert expected(x, 22.5**-0.5).regret <= 90**0.5


def test_minimax_refuses():
    for levels, cause in [(1, "at least 2"), (2.5, "positive integer"), (102, "past the limit")]:
        with pytest.raises(ValueError, match=f"levels.*{cause}"):
            minimax_value(2, levels=levels)
    with pytest.raises(ValueError, match="T = 8 with 3 levels is past the limit"):
        minimax_value(8, levels=3)
    with pytest.raises(ValueError, match="T = 11 is past the limit"):
        minimax_value(11)
    with pytest.raises(ValueError, match="switch_cost must be"):
        minimax_value(2, switch_cost=-1)
