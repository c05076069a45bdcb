"""Notebook 12: its prompts, followed on the controls, and the numbers in its prose."""

import re

import numpy as np
import pytest
from prompts import Prompts, notebook, says

from atlib import Rewards, bounds, play, sequences
from tools.live import NAMED_STOPS, load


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
    for seed in (picture._values["seed"], first, second):
        s = sequences.uniform_drift(40, -0.1, seed=seed).path
        starts = re.search(r": (.*)\. So", ask.line(seed=seed))[1].split(", ")
        assert len(starts) >= 4
        assert min(-np.diff([s[int(a) - 1] for a in starts])) > 0.04 * np.ptp(s)
        d_31, d_32, d_33 = (sum(max(s[a:t]) < s[a - 1] for a in range(1, t)) for t in (31, 32, 33))
        assert d_32 == d_31 + 1 and d_33 <= d_32 - 2


def test_12_the_tiny_losses_can_be_seen_and_change_no_action():
    picture = load(notebook(12)).named("blocks")
    game = picture._values["game"]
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


def test_12_the_default_knobs_are_near_those_derived():
    T = 10**6
    p, x = bounds.tuned_p(T), sequences.tight(T).values
    k, descent = np.argmax(x == 1), np.count_nonzero(x == -1)
    assert abs(k - (2 / (3 * p)) ** 0.5) < 2 and abs(descent - np.log(1 / (3 * p)) / p) < k
    says(12, r"k=\sqrt{2/(3p)}", r"c=\ln(1/(3p))")


def test_12_the_knobs():
    ask = Prompts(12, "beat_it", 1)
    assert ask.line(T=1000, losses=3, c=2) == ask.line()
    start, none, long = (ask.value("reaches ", c=c) for c in (2, 0, 15))
    ask.says(1, f"from {start:.2f} to {none:.2f} at $c=0$", f"$c=15$ it is {long:.2f}")
    ask.says(2, f"is {ask.value('reaches ', losses=120):.2f}", asks=["k=120"])
    best, default = ask.value("reaches ", losses=4, c=3), ask.value("default ")
    assert best > default
    ask.says(3, f"$k=4$ and $c=3$ reach {best}, against {default}")


def test_the_alt_texts_of_11_and_12_have_the_right_values():
    for n, name, T, digits in ((11, "per_root", 8, 2), (12, "what_is_known", 9, 3)):
        names = load(notebook(n)).names
        first, last = names["values"][1], names["values"][T] / T**0.5
        assert f"from {first:g} to {last:.{digits}f}" in names[name].__doc__
    for one in list(names["solutions"].values())[:5]:  # +1 for a while, and then −1
        assert all(list(x) == sorted(x, reverse=True) for x in one.adversary)
