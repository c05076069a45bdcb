"""Notebook 12: its prompts, followed on the controls, and the numbers in its prose."""

import re

from prompts import Prompts, notebook

from tools.live import load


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
