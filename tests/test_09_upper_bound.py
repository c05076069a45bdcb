"""Notebook 09: its prompts, followed on the controls, and the numbers in its prose."""

import numpy as np
import pytest
from drawn import drawing, points
from prompts import Prompts, clearly_positive, notebook, prose

from atlib import bounds, expected, sequences
from tools.live import load


def test_09():
    ask = Prompts(9, "trade_off")
    assert ask.value("Regret ", p=1) == 0  # said of the opening sequence

    up, down = ({"family": f"constant {sign}1"} for sign in "+−")
    grid = np.geomspace(1e-3, 1, 30)
    for sign in (1, -1):
        curve = [expected(sequences.constant(300, sign), p).regret for p in grid]
        assert (sign * np.diff(curve)[grid[1:] < 0.5] > 0).all()
        assert grid[np.argmin(curve)] == pytest.approx(0.001 if sign > 0 else 1)
    assert ask.value("Regret ", p=1, **down) == 0
    assert [ask.value("Regret ", **f) for f in (up, down)] == pytest.approx([30, 30], abs=1)
    ask.says(1, f"{ask.value('Regret ', p=0.001, **up):.1f} at $p=0.001$", "about 30")

    before, after = ask.value("3pT = "), ask.value("3pT = ", T=30_000)
    ask.says(2, f"from {before:g} to {after:g}", "$1/30$ to $1/300$", asks=["300 to 30,000"])
    assert ask.line(T=300) == ask.line()
    draw = load(notebook(9)).names["trade_off"]
    short, long = (drawing(draw, "tight", T, 0.1) for T in (300, 30_000))
    assert (short.get_xlim(), short.get_ylim()) == (long.get_xlim(), long.get_ylim())
    stars = points(short, "tuned p") + points(long, "tuned p")
    assert np.allclose(stars, [(1 / 30, before), (1 / 300, after)])

    ask.says(3, f"Negative: it is {ask.value('Regret ', family='rise then fall')}")


def test_09_by_hand():
    up, down = expected([1] * 3), expected([-1] * 3)
    parts = up.inspection_reward, up.switches / 2, -down.blind_reward, down.switches
    assert parts == pytest.approx((1, 4 / 9, 38 / 27, 10 / 27))
    assert all(part in prose(9) for part in ("3p=1$", "=4/9$", "=38/27$", "$10/27$"))


def test_09_the_escape_takes_far_longer_than_1_over_p_rounds():
    names, wait = load(notebook(9)).names, 1 / bounds.tuned_p(10_000)
    assert clearly_positive([g.tau - 3 * wait for g in names["games"]])
    assert names["Q"] == pytest.approx(wait, rel=0.3)  # four standard errors: one seed in 10,000
