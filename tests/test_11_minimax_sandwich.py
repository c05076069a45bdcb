"""Notebook 11: its prompts, followed on the controls, and the numbers in its prose."""

from prompts import Prompts

from atlib import bounds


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
