"""Notebook 13's learners, and its hard instance for bandits."""

from itertools import product

import numpy as np
import pytest

from atlib import Rewards, sequences
from atlib.algorithm import game
from atlib.baselines import Always, Exp3G, exp3g_regrets


def test_fixed_learners():
    assert [game(Always(A), [1, 1, -0.5]).regret for A in "rb"] == [1.5, 0]


@pytest.mark.parametrize("block, seed", list(product((1, 7, 500), range(3))))
def test_batched_exp3g_is_the_learner(block, seed):
    xs, rates = [f(200, seed) for f in sequences.FAMILIES.values()], [(0.1, 0.2), (0.5, 3)]
    literal = [[float(game(Exp3G(*r, block, seed=seed), x).regret) for x in xs] for r in rates]
    assert np.allclose(exp3g_regrets(xs, rates, block, runs=1, seed=seed)[:, :, 0], literal)


def test_exp3g_is_exponential_weights_on_the_original_losses():
    x, gamma, eta = sequences.uniform_drift(300, seed=0), 0.2, 0.1
    learner, q = Exp3G(gamma, eta, seed=0), np.ones(2) / 2
    for x_t, v, w in zip(x, *x.to_pairs()):
        action, P_r = learner.act(), (1 - gamma) * q[0] + gamma / 2
        assert learner._P_r == pytest.approx(P_r)
        if action == "r":
            learner.observe(x_t)
            q = q * np.exp(-eta * np.array([1 - float(v), 1 - float(w)]) / P_r)
            q /= q.sum()


def test_the_multiscale_noise_has_independent_steps_and_cancels():
    v, w = sequences.multiscale_pairs(2**14, 0.01, 0.02, seed=0)
    assert Rewards.from_pairs(v, w) == sequences.constant(2**14, 0.01)
    W, t = np.r_[0, (v + w) / 2 - 0.5], np.arange(1, 2**14 + 1)
    steps = W[t] - W[t & (t - 1)]
    # Both margins are over five standard errors: a false alarm about once in a million.
    assert steps.std() == pytest.approx(0.02, rel=0.03)
    assert abs(np.corrcoef(steps[1:], steps[:-1])[0, 1]) < 0.04
