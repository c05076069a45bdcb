"""Notebook 16: its prompts, the numbers in its prose, and its lemma against every learner."""

import math
from itertools import product

import numpy as np
import pytest
from helpers.drawn import drawing, points
from helpers.prompts import Prompts, notebook, says

from atlib import Rewards, minimax_value, sharper, traps
from atlib.algorithm import Game
from tools.live import NAMED_STOPS, load


@pytest.fixture(scope="module")
def names():
    return load(notebook(16)).names


def drawn(**settings):
    explorer = load(notebook(16)).named("sticky_signs")
    return drawing(explorer.recipe.draw, panels=2, **explorer.values | settings)


def test_the_prompts_on_sticky_signs():
    prompts = Prompts(16, "sticky_signs")
    fair, sticky, best = (prompts.value("hindsight earns ", a=a) for a in (0, 0.6, 2 / 3))
    short, even, paying = (prompts.value("at most ", a=a) for a in (0.6, 2 / 3, 0.75))
    assert short < even == 2 < paying and round(sticky / fair, 1) == 2
    prompts.says(1, f"from {fair} to {sticky}", f"at most {short:.2f}", asks=["0.6"])
    prompts.says(2, f"nearly {paying:.2f}", "four rounds", asks=["0.75"])
    prompts.says(3, f"earns {best},")
    assert abs(best / fair - math.sqrt(5)) < 0.02
    earns = dict(points(drawn(a=0.75)[1], "mean earnings"))
    assert earns[0] == 0 and earns[3] < 2 < earns[4] < paying


def test_each_chosen_seed_shows_sticky_paths_leaving_the_fair_band():
    explorer = load(notebook(16)).named("sticky_signs")
    for seed in (explorer.values["seed"], *NAMED_STOPS[explorer]["seed"]):
        fair, sticky = (
            np.array([line.get_ydata() for line in drawn(a=a, seed=seed)[0].lines])
            for a in (0, 2 / 3)
        )
        assert (abs(fair[:, -1]) > 40).sum() <= 2 and (abs(sticky[:, -1]) > 40).sum() >= 5
        assert abs(sticky).max() < 160
        repeats = np.mean(np.diff(sticky, 2) == 0)  # of 7,980: five standard errors are 0.021
        assert abs(repeats - 5 / 6) < 0.021


def test_hindsight_is_the_mean_over_every_sequence(names):
    for a, T in product((0, 0.4, 2 / 3), (1, 3, 8)):
        x, chance = names["law"](a, np.zeros(T), 0)
        assert names["hindsight"](a, T)[-1] == pytest.approx(chance @ np.maximum(x.sum(axis=1), 0))
    assert names["hindsight"](2 / 3, 3)[-1] == pytest.approx(86 / 72)
    says(16, rf"86/72\approx{86 / 72:.2f}", f"give ${names['hindsight'](0, 3)[-1]}$")


def best_reply(mass, d, price, blind=False):
    """The most that any learner gets of earnings, less the blind rounds' drift, less `price` a
    stretch. `mass` has an axis for each sign to come; both actions are tried at every history."""
    if mass.ndim == 0:
        return 0
    minus, plus = mass
    b = plus.sum() - minus.sum() - mass.sum() * (d[0] + price * (not blind))
    r = sum(best_reply(part, d[1:], price) for part in mass)
    return max(b + best_reply(minus + plus, d[1:], price, True), r)


def excess(names, a, d, x_0, price):
    return best_reply(names["law"](a, d, x_0)[1].reshape([2] * len(d)), d, price)


def test_the_stretch_lemma_against_every_learner(names):
    rng = np.random.default_rng(0)
    for a, gamma, x_0 in product((0, 0.3, 2 / 3, 0.85), (0, 0.5), (-1, 0, 1)):
        for d in (rng.uniform(-gamma, 1, 6), np.full(6, -gamma)):
            assert excess(names, a, d, x_0, a / (1 - a) * (1 + gamma)) < 1e-12
            x, chance = names["law"](a, d, 1)
            assert chance @ x.sum(axis=1) >= d.sum() - 1e-12


def test_the_stretch_lemma_fails_without_its_hypotheses(names):
    assert excess(names, 0.5, np.full(6, -0.2), 1, 1) > 0.1  # a drift under -γ, with γ = 0
    x, chance = names["law"](0.5, np.zeros(6), -1)
    assert chance @ x.sum(axis=1) < -0.9


@pytest.mark.parametrize("a, pays", [(2 / 3, False), (0.7, True), (0.85, True)])
def test_a_stretch_pays_only_past_two_thirds(names, a, pays):
    assert (excess(names, a, np.zeros(8), 0, 2) > 1e-12) == pays


def test_each_stretch_but_the_ends_costs_two_switches():
    games = (Game(traps.crash(7, 7), "".join(actions)) for actions in product("rb", repeat=7))
    assert {2 * ("r" + one.actions).count("rb") - one.switches for one in games} == {0, 1, 2}


def test_no_adversary_forces_more_than_the_minimax_regret(names):
    for T, earned in enumerate(names["hindsight"](2 / 3, 6), 1):
        assert max(earned - 2, sharper.lower(T)) <= minimax_value(T)
    # In those games the sticky bound is negative. In this one, signs that are too sticky fail.
    ours, too_sticky = (names["hindsight"](a, 100)[-1] - 2 for a in (2 / 3, 0.95))
    assert 0 < ours <= sharper.upper(100) < too_sticky


def test_the_follower_s_net_is_that_of_played_games(names):
    x, chance = names["law"](0.7, np.zeros(8), 0)
    nets = []
    for signs in x:
        actions = ""
        while len(actions) < 8:
            actions += "rbb" if signs[len(actions)] == 1 else "r"
        played = Game(Rewards(signs), actions[:8])
        nets.append(float(played.blind_reward) - played.switches)
    assert names["follower_net"](0.7, 8, 2)[-1] == pytest.approx(chance @ nets)


def test_signs_too_sticky(names):
    ask = Prompts(16, "too_sticky", 1)
    wins = ask.line(a=0.7).split()[-2].replace(",", "{,}")
    ask.says(1, f"from $T={wins}$ on", asks=["0.7", "0.68"])
    assert "mean regret" in ask.line(a=0.68) and "beats" in ask.line()
    for a, (_, net) in names["results"].items():
        assert (net[-1] > net[1000]) == (a > 2 / 3)


def test_the_exercise_for_a_pen(names):
    earned = np.cumsum(names["means_after_a_plus"](0.75, np.zeros(6)))
    assert earned[2:] == pytest.approx([111 / 64, 525 / 256])
    says(16, "three rounds earn $111/64$, and four earn $525/256 > 2$")
