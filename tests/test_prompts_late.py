"""Follow each prompt of notebooks 06 to 13, and hold its answer to what the picture then says."""

import math
import re
from functools import cache, partial

import numpy as np
import pytest
from drawn import drawing, points

from atlib import bounds, expected, play, sequences
from atlib.algorithm import game
from atlib.baselines import Exp3G
from tools.live import at, load
from tools.notebooks import FOLDER, read

NUMBER = r"−?\d+(?:\.\d+)?"


def notebook(n):
    (path,) = FOLDER.glob(f"{n:02}_*.ipynb")
    return path


@cache
def prose(n):
    return "\n\n".join(c.source for c in read(notebook(n)).cells if c.cell_type == "markdown")


class Prompts:
    """One explorer, and the prompts of the block-th "Try it" in its notebook."""

    def __init__(self, n, name, block=0):
        self.line = cache(partial(at, load(notebook(n)).named(name)))  # each call redraws
        self.text = prose(n).split("**Try it.**")[block + 1]

    def value(self, after, **settings):
        """The number that follows these words in the live line."""
        found = re.search(f"{re.escape(after)}({NUMBER})", self.line(**settings))
        return float(found[1].replace("−", "-"))

    def says(self, i, *phrases, asks=()):
        question = re.search(rf"(?m)^{i}\. .*", self.text)[0]
        answer = re.search(rf"Answer to {i}</summary>(.*?)</details>", self.text, re.S)[1]
        for setting in asks:
            assert setting in question
        for phrase in phrases:
            assert re.sub(r"-(?=\d)", "−", phrase) in answer


def drifting(T, drift, p, seed):
    return play(sequences.uniform_drift(T, drift, seed=seed), p, seed=seed)


def clearly_positive(samples):
    """By five standard errors, which a mean of 0 reaches less than once in a million."""
    return np.mean(samples) > 5 * np.std(samples) / math.sqrt(len(samples))


def test_06():
    ask = Prompts(6, "tickets")
    M, N, tickets = (ask.value(w, drift=1, p=1) for w in ("of M = ", "Switches: ", "2M = "))
    assert N == 0
    ask.says(1, f"{M:g} runs and no switch", f"all {tickets:g} tickets", asks=["$+1$", "p=1"])

    low, middle, high = (ask.value("Switches: ", drift=1, p=p) for p in (0.2, 0.5, 0.8))
    assert middle > max(low, high)
    ask.says(2, "The middle", f"{low:g}, {middle:g} and {high:g}", asks=["0.2", "0.5", "0.8"])
    for p in (0.2, 0.8):
        gaps = [
            drifting(36, 1, 0.5, i).switches - drifting(36, 1, p, i).switches for i in range(60)
        ]
        assert clearly_positive(gaps)

    assert max(ask.value("of M = ", drift=-1, p=p) for p in (0.01, 0.2, 1)) == 1
    ask.says(3, "never passes 1", asks=["$-1$"])


def test_07():
    ask = Prompts(7, "landings")
    short, long = ask.value("One-round runs land at "), ask.value("Longer runs land at ")
    runs = [r for i in range(1000) for r in drifting(150, 0.05, 0.15, i).inspections if r.completed]
    one, more = ([float(r.total) for r in runs if (r.end > r.start) == b] for b in (False, True))
    assert long < short and clearly_positive(np.mean(one) - np.array(more))
    ask.says(1, f"Lower: {long} against {short}", f"{np.mean(more):.2f} and {np.mean(one):.2f}")

    assert ask.line(seed=1135) == ask.line()
    assert ask.value("term ", drift=1) == ask.value("K = ", drift=1) > 0
    assert ask.value("term ", drift=0.5) < ask.value("K = ", drift=0.5)
    ask.says(2, "Drift $+1$", asks=["1135"])
    ask.says(3, f"to {ask.value('term ', drift=-0.3)}", asks=["-0.3"])


def test_07_break_it():
    ask = Prompts(7, "overshoot", 1)
    assert ask.value("strip: ") == 0 < ask.value("strip: ", factor=1.25)
    assert "holds" in ask.line() and "holds" in ask.line(factor=2)
    assert "FAILS" in ask.line(factor=2.25)
    total = f"the {ask.value('K = '):g} runs total {ask.value('term ')}"
    ask.says(1, "at once, at 1.25", "holds at 2, and fails at 2.25", total)


def test_08():
    ask = Prompts(8, "waterfall")
    term = ask.value("term ", drift=-1)
    assert ask.line(drift=-1).endswith(f"= {term:g} + 0.")
    ask.says(1, f"both {term:g}", asks=["$-1$"])

    (d0, K0), (d1, K1) = ([ask.value(w, p=p) for w in ("K = ", " + ")] for p in (0.12, 0.03))
    assert d1 > d0 and K1 < K0
    ask.says(2, f"grows, from {d0} to {d1}", f"shrinks, from {K0:g} to {K1:g}", asks=["0.03"])
    pairs = [(drifting(120, -0.1, 0.12, i), drifting(120, -0.1, 0.03, i)) for i in range(200)]
    assert clearly_positive([float(rare.depth - often.depth) for often, rare in pairs])
    assert clearly_positive([often.K - rare.K for often, rare in pairs])

    run, term = drifting(120, 0, 0.12, 6), ask.value("term ", drift=0, seed=6)
    assert run.s[run.tau - 1] > 0 < term and ask.line(drift=0, seed=6).endswith(f"0 + {run.K}.")
    ask.says(3, f"lost {term}", f"{run.K} completed runs", asks=["drift $0$ and seed 6"])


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


def test_10():
    ask, games = Prompts(10, "luck"), load(notebook(10)).names["games"]
    spread = {name: ask.value("variance ", learner=name) for name in games}
    for name, played in games.items():
        blind_rounds = np.mean([g.actions.count("b") for g in played])
        assert spread[name] == pytest.approx(blind_rounds, abs=0.005)
        assert ask.value("learner earns ", learner=name) == 0
        ask.says(3, f"always {ask.value('Hindsight earns ', learner=name):.3f}")
    most, least = max(spread, key=spread.get), min(spread, key=spread.get)
    ask.says(1, f"*{most.capitalize()}* has the largest variance, {spread[most]:g}")
    ask.says(1, f"*{least}* the smallest, {spread[least]:.2f}")
    ask.says(2, "exactly 0")


def test_11_the_band():
    ask = Prompts(11, "sandwich")
    low, high = ([ask.value(w, T=T) for T in (100, 10_000)] for w in (": ", "regret ≤ "))
    ask.says(1, *(f"from {a} to {b}" for a, b in (low, high)), asks=["T=100", "T=10{,}000"])
    hard, edge = (ask.value(w, T=10**6) for w in ("Algorithm 1 has ", "regret ≤ "))
    assert 0.98 * edge < hard < edge
    ask.says(2, f"at {hard:g}, against {edge:g}: within 2%")


def test_11_the_families():
    ask = Prompts(11, "one_family", 1)
    names = ("constant +1", "constant −1", "slow leak", "rise then fall")
    up, down, leak, turn = (ask.value("which is ", family=name) for name in names)
    ask.says(1, f"{up} and {down}")
    assert leak < bounds.lower(1)
    ask.says(2, f"about {leak:.3f}")
    ask.says(3, f"to {turn} at")


def test_12_open_starts():
    ask = Prompts(12, "ledges")
    ask.says(1, ", ".join(f"{ask.value('d = ', t=t):g}" for t in range(30, 34)), asks=["t=33"])
    before, after = (re.search(r": (.*)\. So", ask.line(t=t))[1].split(", ") for t in (32, 33))
    assert before[:-3] == after
    ask.says(2, "The newest: {}, {} and {}".format(*before[-3:]))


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


def test_13_five_learners():
    ask = Prompts(13, "five_learners")

    def regrets(family, B=7):
        found = re.findall(rf": ({NUMBER}) \(", ask.line(family=family, B=B))
        return dict(zip(("r", "b", "plain", "blocks", "ours"), map(int, found)))

    R = regrets("alternating")
    assert R["r"] == R["b"] == 0
    ask.says(
        1, "regret {plain}, the blocked learner {blocks}, and Algorithm 1 has {ours}".format(**R)
    )
    ask.says(1, f"only {regrets('alternating', 60)['blocks']}.", asks=["to 60"])

    short, long = regrets("constant −1"), regrets("constant −1", 60)
    ask.says(2, f"from {short['blocks']} to {long['blocks']}", f"has {long['ours']}", "doubles")

    def blocked(B, seed):
        rate = math.sqrt(B / 300)
        return float(game(Exp3G(rate, 2 * rate, B, seed=seed), sequences.constant(300)).regret)

    assert clearly_positive([blocked(60, i) - 2 * blocked(7, i) for i in range(500)])

    a, c, total, _ = play(sequences.fall_then_rise(300), seed=1).inspections[0]
    assert total == 0
    ask.says(3, f"round {a}, and ends in round {c}", f"is {regrets('fall then rise')['ours']}.")


def test_13_the_bandit_s_guess():
    ask = Prompts(13, "two_eyes", 1)
    up, down = (ask.value("on r, is ", gap=gap) for gap in (0.03, -0.03))
    assert up < 0 and down < 0
    assert "is 0.030 in 256 of" in ask.line() and "is −0.030 in 256 of" in ask.line(gap=-0.03)
    ask.says(1, f"{up:.3f} and then {down:.3f}", "0.030 to −0.030", "more than one seed in six")
    plays_b = np.arange(256) // 64 % 2 == 1
    pairs = (sequences.multiscale_pairs(256, 0.03, 0.04, seed=i) for i in range(2000))
    assert clearly_positive([(w[plays_b].mean() < v[~plays_b].mean()) - 1 / 6 for v, w in pairs])
