"""Notebook 18: its prompts, each step of its proof against random learners, and its table."""

import math
from itertools import product

import numpy as np
import pytest
from helpers.drawn import drawing, points
from helpers.prompts import Prompts, notebook, says
from scipy.integrate import quad

from atlib import bounds, expected, sharper
from tools.live import load
from tools.notebooks import read

T = 7
SEEN = [np.array(list(product((-1, 1, 0), repeat=t))).reshape(3**t, t) for t in range(T)]


@pytest.fixture(scope="module")
def names():
    return load(notebook(18)).names


def changed(names, old, new):
    """The notebook's names, with one change to its adversary or to its short game."""
    cells = [cell.source for cell in read(notebook(18)).cells]
    source = "\n".join(
        cell.partition("\n\n\n")[0] for cell in cells if "def tilt(" in cell or "def short_" in cell
    )
    assert source.count(old) == 1
    exec(source.replace(old, new), made := dict(names))
    return made


def test_the_prompts(names):
    ask = Prompts(18, "two_worlds")
    down, up = ask.value("and ", times=0.2), ask.value("Regret is ", times=5)
    ask.says(1, f"down world costs {down}", f"up world costs {up}")
    assert ask.value("Regret is ", times=0.2) < down and ask.value("and ", times=5) < up
    few, many, tuned = (names["built"][times][1] for times in (0.2, 5, 1))
    assert not few[0].any() and np.mean(many[0] > 0) > 0.9
    assert np.count_nonzero(np.diff(tuned[0] > 0)) > 100  # back and forth


def test_no_setting_escapes_the_bound(names):
    eta, gamma, kappa = names["setting"].values()
    says(18, rf"$\eta={eta}$, $\gamma={gamma}$ and $\kappa={kappa}$")
    assert kappa + gamma * kappa * (2 + kappa) <= 2
    for _, d, _, (up, down) in names["built"].values():
        assert d[1, 0] < 0 and all(np.diff(d[0] - d[1]) >= 0)
        assert (2 * up + down) / 3 >= bound(names, 2500, eta, gamma, kappa) > 30


def bound(names, T, eta, gamma, kappa):
    area = eta * names["psi"](eta) + quad(names["psi"], eta, 1 / 3)[0]
    assert names["W"](eta) == pytest.approx(area, abs=3e-5)
    return 2 / 3 * min(gamma * eta * T, 2 * (1 - gamma) * (1 + 2 * kappa) * area / gamma / eta) - 2


def chances(a, d):
    """Every sequence of signs, and its chance, starting from +1."""
    x = np.array(list(product((-1, 1), repeat=len(d))))
    return x, np.prod((1 + x * (a * np.c_[np.ones(len(x)), x[:, :-1]] + (1 - a) * d)) / 2, axis=1)


@pytest.mark.parametrize("p", [0.1, 0.6])
def test_both_programs_agree_with_a_sum_over_sequences(names, p):
    errors, d, paths, regrets = names["against_algorithm_1"](T, p, 0.2, 0.5, 0.6)
    for world in (0, 1):
        x, chance = chances(0.6 / 1.6, d[world])
        rival = x.sum(axis=1) * (world == 0)
        net = [(e := expected(signs, p)).blind_reward - e.switches for signs in x]
        assert regrets[world] == pytest.approx(chance @ (rival - net))
        assert paths[world] == pytest.approx(chance @ x.cumsum(axis=1))
    learner, C = [], np.zeros(1)
    for _ in range(T):  # Algorithm 1, with the run's total C after each history
        learner.append(np.where(C < 0, 1, p))
        C = np.minimum(C[:, None] + [-1, 1, 0], 0).ravel()
    listed = names["short_game"](learner, 0.2, 0.5, 0.6)
    assert np.allclose(listed[:2], [errors, d]) and np.allclose(listed[2].cumsum(axis=1), paths)


def test_the_information_of_a_learner_that_always_looks(names):
    _, d, *_, (_, known) = names["short_game"]([np.ones(3**t) for t in range(T)], 0.2, 0.5, 0.6)
    up, down = (chances(0.6 / 1.6, row)[1] for row in d)
    assert known[-1] == pytest.approx(up @ np.log(up / down))


@pytest.mark.slow
def test_values_worked_out_independently(names):
    def worlds(times):
        return names["against_algorithm_1"](10**4, times * bounds.tuned_p(10**4), 0.05, 0.3, 1.5)

    _, d, paths, regrets = worlds(1)
    assert np.argmax(d[0] > 0) + 1 == 1660
    assert [*paths[:, -1], *regrets] == pytest.approx([512.68, -275.94, 116.06, 133.95], abs=0.005)
    assert [*worlds(0.2)[3], *worlds(5)[3]] == pytest.approx(
        [5.25, 302.67, 329.57, 38.67], abs=0.005
    )


def learners(rng):
    """Random tables; learners that act on the signs' total; followers; and fixed patterns."""
    for _ in range(4):
        yield [rng.random(3**t) ** rng.choice([0.2, 1, 5]) for t in range(T)]
        yield [(rng.random(3**t) < 0.5) * 1.0 for t in range(T)]
        wait, cut, noise = rng.integers(4), rng.integers(2), rng.random() * 0.1
        yield [np.maximum((t < wait) | (SEEN[t].sum(axis=1) <= cut), noise) for t in range(T)]
        yield [np.full(3**t, rng.random() < 0.5, float) for t in range(T)]
    for g in (1, 2, 6):
        yield [1.0 - (SEEN[t][:, -g:] == 1).any(axis=1) for t in range(T)]
    yield [np.full(3**t, t % 2, float) for t in range(T)]


def steps(names, learner, eta, gamma, kappa, peek=False):
    """The slack in each step's inequality, and whether the learner became sure."""
    errors, d, means, earned, begins, (_, known) = names["short_game"](learner, eta, gamma, kappa)
    e, k, size = np.maximum(errors[0], errors[1] / 2), begins.sum(axis=1), d[0] - d[1]
    paid, before = d[0] @ errors[0] - d[1] @ errors[1] / 2, np.append(0, known[:-1])
    weighted = np.minimum.accumulate(e) @ (known - before)
    price = 2 * (1 - gamma) * (1 + 2 * kappa) / (gamma * eta)
    ends = np.diff(errors[0], prepend=1) + begins[0]  # the chance of a look that ends a stretch
    most = size**2 * (errors[0] + kappa * (2 + kappa) * ends) / (price * gamma * eta)
    if peek:  # the errors of one that sees this round's sign too, and plays b if it is +1
        errors = (1 + means * [[-1], [1]]) / 2
    sure, low = e.min() <= eta, e < 1 / 3
    clipped = np.clip([1 - errors[0], errors[1]], 1e-12, 1 - 1e-12)
    assert size.max() <= gamma + 1e-12
    return sure, {
        "up": means[0].sum() - earned[0].sum() + kappa * k[0] - d[0] @ errors[0],
        "down": -earned[1].sum() + 2 * k[1] + d[1] @ errors[1],
        "taught": min(most - (known - before)),
        "paid for": paid + (2 - kappa) * k[0] - price * weighted,
        "needed": min(before - names["kl"](*clipped)),
        "psi": min(before[low] - names["psi"](e[low]), default=0),
        "ignorant": 0 if sure else paid - gamma * eta * T,
        "sure": weighted - names["W"](eta) if sure else 0,
    }


def failures(names, kappa=None, peek=False):
    """The steps that some learner breaks; and how many of the learners became sure."""
    rng, broken, count = np.random.default_rng(0), set(), 0
    for eta, gamma, share in product((0.1, 0.32), (0.05, 0.5, 0.9), (0, 1)):
        largest = 4 / (1 + 2 * gamma + math.sqrt((1 + 2 * gamma) ** 2 + 8 * gamma))
        for learner in learners(rng):
            sure, slack = steps(names, learner, eta, gamma, kappa or share * largest, peek)
            broken |= {step for step, value in slack.items() if not value > -1e-9}
            count += sure
    return broken, count


def test_each_step_against_random_learners(names):
    broken, sure = failures(names)
    assert not broken and 10 < sure < 200
    _, slack = steps(names, [np.ones(3**t) for t in range(T)], 0.1, 0.02, 1.8)
    assert 0 <= slack["paid for"] < 0.03 * T * 0.002  # the bill is Tδ


@pytest.mark.parametrize("kappa, broken", [(2, {"down", "paid for"}), (0.85 / 0.15, {"down"})])
def test_steps_1_and_2_need_the_condition_on_kappa(names, kappa, broken):
    assert broken <= failures(names, kappa)[0]


def cell(marker):
    (source,) = [each.source for each in read(notebook(18)).cells if marker in each.source]
    return source


@pytest.mark.parametrize("marker", ["assert up >=", "assert g.lowest @"])
def test_the_notebook_s_own_checks_fail_at_a_stickiness_of_85_percent(names, marker):
    too_sticky = names["studied"](names["mixed"], 0.1, 0.2, 0.85 / 0.15)
    with pytest.raises(AssertionError):
        exec(cell(marker), names | {"games": [too_sticky]})


@pytest.mark.parametrize(
    "old, new",
    [
        ("up >= g.d[0]", "up >= 1.001 * g.d[0]"),
        ("down >= -g.d[1]", "down >= -1.25 * g.d[1]"),
        ("g.kappa * (2 + g.kappa) * g.j", "0"),
        ("* g.j) / (2 * g.sigma2)", "* g.j) / (2.1 * g.sigma2)"),
        ("g.bill / (2 * g.sigma2)", "g.bill / (2.1 * g.sigma2)"),
        ("assert W(0.1) <=", "assert 1.001 * W(0.1) <="),
    ],
)
def test_each_check_fails_for_a_slightly_stronger_claim(names, old, new):
    exec(cell(old), dict(names))
    with pytest.raises(AssertionError):
        exec(cell(old).replace(old, new), dict(names))


def test_the_games_of_the_checks(names):
    for g in names["games"]:
        gamma = 1 - g.sigma2 / (1 + 2 * g.kappa)
        assert min(g.e) > 1 / 3 and g.kappa + gamma * g.kappa * (2 + g.kappa) <= 2
    says(18, "never fall under $1/3$")


def test_step_3_needs_the_action_to_come_before_the_sign(names):
    assert "needed" in failures(names, peek=True)[0]


@pytest.mark.parametrize(
    "old, new, step",
    [
        ("np.ones((2, 2, 1))", "np.ones((2, 2, 1)) * [[[1]], [[-1]]]", "up"),
        ("gamma * eta / max(lowest, eta)", "gamma", "paid for"),
        ("gamma * eta / max(lowest, eta)", "gamma * eta", "ignorant"),
        ("if up >= down / 2", "if True", "ignorant"),
    ],
)
def test_each_step_fails_for_another_adversary(names, old, new, step):
    assert step in failures(changed(names, old, new))[0]


def test_step_4_needs_a_learner_that_is_sure(names):
    """One that never looks learns nothing, so only the first case can make it pay."""
    *_, (_, known) = names["short_game"]([np.zeros(3**t) for t in range(T)], 0.1, 0.5, 0.5)
    assert np.allclose(known, 0) and names["W"](0.1) > 0.19


def test_what_a_look_teaches(names):
    mu, other = np.meshgrid(*[np.linspace(-0.8, 0.8, 41)] * 2)
    taught = names["kl"]((1 + mu) / 2, (1 + other) / 2)
    for z, holds in ((0.8, True), (0.7, False)):
        assert np.all(taught <= (mu - other) ** 2 / (2 * (1 - z**2)) + 1e-12) == holds
    says(18, f"={0.9 * math.log(9 / 8):.3f}{0.1 * math.log(1 / 2):.3f}=0.037")


@pytest.mark.parametrize("cost", [0.1, 1, 7])
def test_the_choice_of_kappa_meets_its_condition(cost):
    gamma = np.geomspace(1e-9, 0.99, 50)
    kappa = 2 * cost / (1 + (2 + 2 * cost) * gamma)
    assert all(kappa + gamma * kappa * (2 + kappa) <= 2 * cost + 1e-12)
    assert 1 + 2 * kappa[0] == pytest.approx(1 + 4 * cost)


def test_the_bound_at_settings_worked_out_independently(names):
    for rounds, setting, value in (
        (10**4, (0.0752, 0.1572, 1.3148), 76.8),
        (10**6, (0.035, 0.0438, 1.7197), 1020.0),
    ):
        assert bound(names, rounds, *setting) == pytest.approx(value, abs=0.06)
        assert names["two_worlds_bound"](rounds) == pytest.approx(value, abs=0.06)
    assert names["sticky_bound"](10**4) == pytest.approx(87.2, abs=0.005)
    assert names["sticky_bound"](3) == pytest.approx(86 / 72 - 2)


def test_where_each_lower_bound_is_the_best(names):
    R_9, J, L = names["exact"][9], names["sticky_bound"], names["two_worlds_bound"]
    assert 2.835 < R_9 < 2.836 and J(30) < R_9 < J(31)
    assert J(55_000) > L(55_000) and J(56_000) < L(56_000)
    for rounds, (low, high) in names["best"].items():
        assert max(sharper.lower(rounds), bounds.rademacher(rounds)) <= low + 1e-9 <= high + 1e-9
    says(18, "| 10 to 30 |", "| 31 to about 55,000 |", "up to about $T=55{,}000$")


def test_where_each_upper_bound_is_the_best(names):
    def winner(T):
        G, H = (sharper.upper(T, head_start=waits) for waits in (False, True))
        return np.argmin([min(names["exact"][9] + T - 9, T / 2), G, H, 1.6234 * T**0.5 + 2])

    winners = [winner(T) for T in range(10, 600)]
    assert winners == sorted(winners) and list(10 + np.flatnonzero(np.diff(winners))) == [
        13,
        18,
        466,
    ]
    assert winner(1000) == winner(10**4) == winner(10**6) == 3
    says(
        18,
        "| 10 to 13 |",
        "| 14 to 466 |",
        "rising-rate bound up to 18",
        r"467 to about $3\times10^{11}$",
    )
    says(15, r"about $T=3\times10^{11}$")
    for T, purse in ((25 * 10**10, False), (35 * 10**10, True)):
        assert (names["best_known"](T)[1] < 1.6234 * math.sqrt(T) + 2) == purse
    assert all(0 <= step <= 1 for step in np.diff(list(names["exact"].values())))


def test_all_that_is_known(names):
    (low, high), (far_low, far_high) = names["best"][10**4], names["best"][10**16]
    assert 83 < low < high < 170
    says(18, f"a factor of about {170 / 83:.0f}.", f"a factor of ${1.482 / 1.1839:.2f}$")
    assert 1.183 < far_low / 1e8 < 1.18398 and 1.482 < far_high / 1e8 < 1.5
    ax = drawing(names["all_known"], 100, names["best"])
    bottom, top = ax.get_ylim()
    assert bounds.lower(1) < bottom and top < bounds.upper(1)
    heights = ax.collections[0].get_paths()[0].vertices[:, 1]
    assert np.ptp(heights) > 0.9 * (top - bottom) and bottom < min(heights) < max(heights) < top
    assert points(ax, "checked by machine") == [(10**4, 0.83), (10**4, 1.7)]
    assert points(ax, "computed: its value")[-1] == pytest.approx((9, names["exact"][9] / 3))
