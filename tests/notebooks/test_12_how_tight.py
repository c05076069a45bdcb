"""Notebook 12: its prompts, followed on the controls, and the numbers in its prose."""

import re

import numpy as np
import pytest
from helpers.drawn import drawing, lines, points
from helpers.prompts import Prompts, notebook, says

from atlib import Rewards, bounds, play, plots, sequences
from tools.live import NAMED_STOPS, load
from tools.notebooks import read


def test_12_open_starts():
    ask = Prompts(12, "ledges")
    ask.says(1, ", ".join(f"{ask.value('d = ', t=t):g}" for t in range(30, 34)), asks=["t=33"])
    before, after = (re.search(r": (.*)\. So", ask.line(t=t))[1].split(", ") for t in (32, 33))
    kept, (*gone, last) = before[: len(after)], before[len(after) :]
    assert kept == after
    ask.says(2, f"The newest: {', '.join(gone)} and {last}.")


def test_12_each_path_has_ledges_to_count_and_loses_several_at_once():
    ask = Prompts(12, "ledges")
    picture = load(notebook(12)).named("ledges")
    first, second = NAMED_STOPS[picture]["seed"]
    for seed in (picture.values["seed"], first, second):
        s = sequences.uniform_drift(40, -0.1, seed=seed).path
        starts = re.search(r": (.*)\. So", ask.line(seed=seed))[1].split(", ")
        assert len(starts) >= 4
        assert min(-np.diff([s[int(a) - 1] for a in starts])) > 0.04 * np.ptp(s)
        d_31, d_32, d_33 = (sum(max(s[a:t]) < s[a - 1] for a in range(1, t)) for t in (31, 32, 33))
        assert d_32 == d_31 + 1 and d_33 <= d_32 - 2


def test_12_the_tiny_losses_can_be_seen_and_change_no_action():
    picture = load(notebook(12)).named("blocks")
    game = picture.values["game"]
    s, completed = game.x.path, game.inspections[: game.K]
    assert all(s[a - 1] - s[c - 1] > 0.05 * np.ptp(s) for a, c, *_ in completed)
    assert game.regret == sum(total for _, _, total, _ in completed) + game.depth + game.switches
    says(12, rf"$\varepsilon={-float(game.x[0])}$")
    real = play(sequences.tight(25, k=5, c=0.5), probes=game.probes)
    assert real.actions == game.actions and real.K == 2
    assert all(total > 0.9999 for _, _, total, _ in real.inspections[:2])


def test_12_the_regret_on_constant_minus_3():
    """A game's regret is fixed by the wait for its first probe, so average over that."""
    x, p = Rewards.unchecked([-3] * 1200), bounds.tuned_p(1200)
    assert p == pytest.approx(1 / 60) and (1 - p) / p == pytest.approx(59)
    waits = range(0, 1200, 171)
    regrets = [play(x, probes=[t >= n for t in range(1200)], seed=0).regret for n in waits]
    assert regrets == [3 * n + (n > 0) for n in waits]
    mean = sum(p * (1 - p) ** n * (3 * n + (n > 0)) for n in range(1200))
    assert mean == pytest.approx(load(notebook(12)).names["too_steep"].regret, abs=1e-4)
    says(12, "plays 59 blind rounds", f"about {mean:.0f} in all", "is $1/60$", "is 120.")


def test_12_the_default_k_and_c_are_near_those_derived():
    T = 10**6
    p, x = bounds.tuned_p(T), sequences.tight(T).values
    k, descent = np.argmax(x == 1), np.count_nonzero(x == -1)
    assert abs(k - (2 / (3 * p)) ** 0.5) < 2 and abs(descent - np.log(1 / (3 * p)) / p) < k
    says(12, r"k=\sqrt{2/(3p)}", r"c=\ln(1/(3p))")


def test_12_the_starts_that_stay_open_are_the_lit_steps():
    names = load(notebook(12)).names
    s = play(names["x"], seed=0).s
    assert names["a"] == [t for t in range(1, 11) if max(s[t:]) < s[t - 1]]


def test_12_the_minimax_regret_has_a_colour_of_its_own():
    picture = load(notebook(12)).named("what_is_known")
    ax, values = drawing(picture.recipe.draw, **picture.values), picture.values["values"]
    assert [line.get_label() for line in lines(ax, color=plots.RESCUE)] == [
        "the best on fair signs"
    ]
    assert lines(ax, "minimax regret", color=plots.INK, marker="s")
    assert points(ax, "the best on fair signs")[0] == points(ax, "minimax regret")[0]
    assert f"from {values[1]:g} to {values[9] / 3:.3f}" in picture.recipe.draw.__doc__


def test_12_each_mix_drawn_rises_and_then_falls():
    for one in list(load(notebook(12)).names["solutions"].values())[:5]:
        assert all(list(x) == sorted(x, reverse=True) for x in one.adversary)


def rerun(markers, old, new):
    """Run the cells that hold those markers again, with one change."""
    cells = [cell.source for cell in read(notebook(12)).cells if cell.cell_type == "code"]
    source = "\n".join(cell for cell in cells if any(marker in cell for marker in markers))
    assert source.count(old) == 1
    exec(source.replace(old, new), dict(load(notebook(12)).names))


FORMULAS = ["open_at = ", "space = ", "mean_depth = "]


def test_12_the_formulas_on_a_path_that_ends_below_0():
    rerun(FORMULAS, "0.5, 1, -0.25]", "0.5, -1, -0.25]")


@pytest.mark.parametrize(
    "markers, old, new",
    [
        (FORMULAS, "max(s[a:t]) < s", "max(s[a:t]) <= s"),
        (FORMULAS, "max(0, s[T])", "0"),
        (FORMULAS, "max(0, -s[a_j - 1])", "-s[a_j - 1]"),
        (["in_blocks"], "* k * rate", "* (k + 2) * rate"),
        (["in_blocks"], "(k + 2) - 1,", "(k + 2) + 1.5,"),
        (["in_blocks"], "stay**2 *", "stay *"),
        (
            ["def regret_of", "worst = "],
            '(1 - x_t) / 2, "+": (1 + x_t) / 2',
            'x_t < 0, "+": x_t > 0',
        ),
    ],
)
def test_12_each_check_fails_for_a_false_claim(markers, old, new):
    rerun(markers, old, old)
    with pytest.raises(AssertionError):
        rerun(markers, old, new)
