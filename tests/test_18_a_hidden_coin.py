"""Notebook 18: its prompts, the numbers in its prose, and its programs against other routes."""

import math
from itertools import product

import numpy as np
import pytest
from drawn import drawing, points, texts
from prompts import Prompts, notebook, numbers, says

from atlib import bounds, plots, sharper
from tools.live import NAMED_STOPS, load
from tools.notebooks import read

ROOT_18 = math.sqrt(18)


@pytest.fixture(scope="module")
def names():
    return load(notebook(18)).names


def drawn(name, panels=2, **settings):
    explorer = load(notebook(18)).named(name)
    return drawing(explorer._draw, panels=panels, **explorer._values | settings)


def seeds(name):
    explorer = load(notebook(18)).named(name)
    return [explorer._values["seed"], *NAMED_STOPS[explorer]["seed"]]


def test_the_prompts_on_sticky_signs():
    prompts = Prompts(18, "sticky_signs")
    fair, sticky, best = (prompts.value("hindsight earns ", a=a) for a in (0, 0.6, 2 / 3))
    short, even, paying = (prompts.value("at most ", a=a) for a in (0.6, 2 / 3, 0.75))
    assert short < even == 2 < paying and round(sticky / fair, 1) == 2
    prompts.says(1, f"from {fair} to {sticky}", f"at most {short:.2f}", asks=["0.6"])
    prompts.says(2, f"nearly {paying:.2f}", "four rounds", asks=["0.75"])
    prompts.says(3, f"earns {best},")
    assert abs(best / fair - math.sqrt(5)) < 0.02
    earns = dict(points(drawn("sticky_signs", a=0.75)[1], "mean earnings"))
    assert earns[0] == 0 and earns[3] < 2 < earns[4] < earns[6] < paying


def test_each_chosen_seed_shows_sticky_paths_leaving_the_fair_band():
    for seed in seeds("sticky_signs"):
        fair, sticky = (
            np.array([line.get_ydata() for line in drawn("sticky_signs", a=a, seed=seed)[0].lines])
            for a in (0, 2 / 3)
        )
        assert (abs(fair[:, -1]) > 40).sum() <= 2 and (abs(sticky[:, -1]) > 40).sum() >= 5
        assert abs(sticky).max() < 160


def test_the_prompts_on_the_hidden_coin():
    prompts = Prompts(18, "hidden_coin", block=1)
    early, late, plain = (prompts.value("looks, ", **s) for s in ({}, {"t": 300}, {"a": 0}))
    left, later = (prompts.value("with ", t=t) for t in (100, 300))
    prompts.says(1, f"about {early:.0f}% of games", f"{left:.0f}% of the rise", asks=["300"])
    prompts.says(1, f"about {late:.0f}%.", f"passed up {100 - later:.0f}%")
    prompts.says(2, f"about {plain:.0f}% of games")
    assert plain < early / 3


def test_each_chosen_seed_shows_beliefs_that_wander_and_then_settle():
    for seed in seeds("hidden_coin"):
        paths, beliefs = drawn("hidden_coin", seed=seed)
        up, down = (
            np.reshape(points(beliefs, color=color), (3, 401, 2))[..., 1]
            for color in (plots.PROBE, plots.DEPTH)
        )
        assert up[:, -1].min() > 0.99 and down[:, -1].max() < 0.01
        assert up[:, 50:].min() < 0.5 or down[:, 50:].max() > 0.5
        heights = [y for c in (plots.PROBE, plots.DEPTH) for _, y in points(paths, color=c)]
        assert paths.get_ylim()[0] < min(heights) and max(heights) < paths.get_ylim()[1]


def test_the_law_is_the_one_described(names):
    a, d = 0.6, np.array([0.3, -0.5, 1, 0.1])
    x, chance = names["law"](a, d, 1)
    for signs, P in zip(x, chance):
        repeated = signs == [1, *signs[:-1]]
        assert math.isclose(P, np.prod(a * repeated + (1 - a) * (1 + signs * d) / 2))
    for x_0, row in ((1, d), (0, 0 * d)):
        x, chance = names["law"](a, row, x_0)
        sampled = names["sample"](a, row, x_0, 40_000, 0)
        shares = [(sampled == signs).all(axis=1).mean() for signs in x]
        assert abs(shares - chance).max() < 0.015  # by Hoeffding, a false alarm under 1 in 10⁶


def test_the_belief_is_bayes_rule(names):
    d = names["drifts"](6, 0.5)
    (x, down), (_, up) = (names["law"](2 / 3, row, 1) for row in d)
    for path, belief in zip(*names["watch"](2 / 3, d, 1, 5, 0)):
        for t in range(7):
            agree = (x[:, :t] == np.diff(path)[:t]).all(axis=1)
            assert math.isclose(belief[t], up[agree].sum() / (up + down)[agree].sum())


def test_the_potential_fails_only_past_the_limit_on_B():
    prompts, limit = Prompts(18, "potential", block=2), math.sqrt(18 * 4 / 5)
    for B in (2, 3, 3.5, 4, 5):
        assert ("holds" in prompts.line(B=B)) == (B < limit)
        ax = drawn("potential", B=B)[1]
        assert max(y for _, y in points(ax, "a blind round")) == pytest.approx(1)
        assert (max(y for _, y in points(ax, "a look")) <= 1) == (B < limit)
    prompts.says(1, "$B=4$", f"by {prompts.value('by ', B=4):.2f} times", f"{limit:.4f}"[:4])


@pytest.mark.parametrize("a, gamma", list(product((0, 0.3, 0.6, 0.66), (0.1, 0.025, 0.002))))
def test_steps_9_and_11_at_the_edge_of_the_conditions(names, a, gamma):
    """With the largest γ that (i) allows, if the given one is larger, and the largest B of (ii)."""
    gamma = min(gamma, (2 - a / (1 - a)) / 20)
    B = math.sqrt(18 / 5 * (1 + a) / (1 - a) * (1 - 4 * gamma / (1 - a)))
    t_0, z, sign = math.ceil((B / 2 / gamma) ** 2), np.geomspace(1e-4, 50, 500), np.c_[[-1, 1]]
    for spare, g, x_i in product((0, 10 * t_0), (0, 1, 60), (-1, 1)):
        left, w, stretch, m, m_up = names["look"](t_0 + spare + 70, 70, 69 - g, x_i, a, B)
        chance, L = (1 + sign * m) / 2, (1 + sign * m_up) / (1 + sign * m)
        excess = (chance * (L ** (10 / 9) - 1)).sum()
        assert math.sqrt(left) * excess <= (9 if stretch else 1) * w
        fall = math.sqrt(left + 1) * names["Phi"](z, B)
        fall -= math.sqrt(left) * (chance * names["Phi"](z * L, B)).sum(axis=0)
        assert all(fall <= (2 * B * w + 18 * gamma * stretch) * z)


def test_values_worked_out_independently(names):
    earned = [round(names["sticky_hindsight"][T - 1], 4) for T in (4, 8, 12, 100, 10_000)]
    assert earned == [1.4352, 2.2856, 2.9064, 8.8622, 89.2004]
    assert [round(names["coin"][T], 2) for T in (100, 400)] == [9.04, 19.29]
    assert names["hindsight"](0, np.zeros(3), 0)[-1] == bounds.rademacher(3) == 0.75
    says(18, f"already ${math.floor(100 * names['coin'][400] / 20) / 100}\\sqrt T$")
    assert all(abs(names["solved"]["sticky signs", T][1] - 1) < 0.03 for T in names["coin"])


def test_a_finer_grid_of_beliefs_only_lowers_the_net(names):
    d = names["drifts"](60, ROOT_18)
    nets = [names["best_net"](2 / 3, d, 1, beliefs) for beliefs in (5, 21, 101, 401)]
    assert all(np.diff(nets) < 0) and nets[-2] - nets[-1] < 0.02


def test_no_adversary_forces_more_than_the_minimax_regret(names):
    for (T, R), B in product(names["exact"].items(), (0, 1, ROOT_18)):
        earned, net = names["solve"](2 / 3, names["drifts"](T, B), int(B > 0))
        assert earned - net <= R + 1e-9


@pytest.mark.parametrize(
    "old, new",
    [
        ("belief * ((1 + x_t * up) / 2) / P", "belief + 0 * P"),
        ("b[0] -= t > 1", "b[0] -= 1"),
        ("r[1:] -= 1", "pass"),
        ("np.concatenate([net[1:], net[-1:]])", "net"),
    ],
)
def test_brute_force_catches_a_wrong_program(names, old, new):
    cells = [cell.source for cell in read(notebook(18)).cells if cell.cell_type == "code"]
    (program,) = (source for source in cells if source.startswith("def best_net"))
    (check,) = (source for source in cells if source.startswith("# Compare the two"))
    assert program.count(old) == 1
    with pytest.raises(AssertionError):
        exec(f"{program.replace(old, new)}\n{check}", dict(names))


@pytest.mark.parametrize("name", ["kappa", "d"])
def test_the_check_of_step_6_catches_a_small_error(names, name):
    cells = [cell.source for cell in read(notebook(18)).cells if cell.cell_type == "code"]
    (setup,) = (source for source in cells if source.startswith("a, B, t_0, n ="))
    (check,) = (source for source in cells if source.startswith("games = [game(Follower(2)"))
    scope = dict(names)
    exec(f"{setup}\n{check}", scope)
    with pytest.raises(AssertionError):
        exec(check, scope | {name: 1.01 * scope[name]})


def test_signs_too_sticky(names):
    short, long = (numbers(18, "too_sticky", T=T) for T in (25, 400))
    prompts = Prompts(18, "too_sticky", block=3)
    prompts.says(1, f"from {short[0]} to {short[3]}", f"from {long[0]} to {long[3]}", asks=["25"])
    assert prompts.value("and ") < 0  # the still shows the failure
    earned, net = np.array(names["by_stickiness"][400]).T
    assert names["tried"][np.argmax(earned - net)] == 2 / 3


def test_a_drift_that_does_not_grow(names):
    growing, constant, alone = map(float, numbers(18, "constant_drift"))
    assert constant < alone - 2 and alone + 2 < growing < names["coin"][400]
    _, small, _ = map(float, numbers(18, "constant_drift", B=2))
    Prompts(18, "constant_drift", block=4).says(1, f"forces {small},", f"the {growing} that")
    assert abs(small - alone) < 0.1
    start = {name: [d[1, 0] for d in shape] for name, shape in names["shapes"].items()}
    assert start["constant"][2] / start["growing"][2] == pytest.approx(2, abs=0.01)
    assert start["constant"][0] / start["growing"][2] == pytest.approx(1, abs=0.1)


def test_all_that_is_known(names):
    low, high, Ts = names["low"], names["high"], names["horizons"]
    best = np.argmax(list(names["lower_bounds"].values()), axis=0)
    assert set(best[:18]) == {0} and set(best[18:]) == {2}
    assert all(low > bounds.lower(1) * np.sqrt(Ts)) and all(high < bounds.upper(1) * np.sqrt(Ts))
    says(18, "fair signs up to $T=18$", "Proposition G's up to $T=18$")
    refined = high == 1.6234 * np.sqrt(Ts) + 2
    assert not refined[:466].any() and refined[466:].all()
    assert list(high[:466]) == [sharper.upper(T, head_start=T > 18) for T in range(1, 467)]
    says(18, "up to $T=466$", f"a factor of {high[99] / low[99]:.1f} apart")
    for T in (10, 100, 1000, 10_000):
        least, most = map(float, numbers(18, "all_known", T=T)[-2:])
        assert low[T - 1] - 0.01 < least <= low[T - 1] and high[T - 1] <= most < high[T - 1] + 0.011
    ratios = [R / math.sqrt(T) for T, R in names["exact"].items()]
    assert ratios == sorted(ratios) and len(ratios) == 8
    says(18, f"it is about ${ratios[-1]:.2f}$")
    ax, _ = drawn("all_known")
    assert [y for _, y in points(ax, color=plots.RESCUE)] == pytest.approx(ratios)
    assert dict(points(ax, color=plots.DEPTH))[100] == pytest.approx(0.904, abs=1e-3)


def test_the_limits_are_rounded_outwards(names):
    upper = math.sqrt(6) / math.sinh(1.199678640257734)
    edges = sorted(y for _, y, text in texts(drawn("all_known")[1]) if text == str(y))
    true = [bounds.lower(1), names["limit"], upper, bounds.upper(1)]
    assert all(0 < gap < 0.001 for gap in np.subtract(edges, true) * [-1, -1, 1, 1])
    assert 1.54 < edges[2] / edges[1] < 1.55
    says(18, f"$${edges[1]}\\le\\liminf", f"\\le{edges[2]} .$$", "less than a factor of 1.55")
