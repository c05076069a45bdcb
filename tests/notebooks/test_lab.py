"""The lab in docs/teaching.md: a right answer passes, and each usual mistake gets a tiny game."""

import re

import pytest

from tools.notebooks import FOLDER

LAB = (FOLDER.parent / "docs/teaching.md").read_text("utf-8").split("## Lab")[1].split("\n## ")[0]
IMPORT, *CHECKS = filter(None, re.findall(r"```python\n(.*?)```", LAB, re.S)[-1].splitlines())
ANSWER = """
def blind_mode(x, Z):
    modes, blind, C = [], True, 0
    for x_t, Z_t in zip(x, Z):
        modes.append(blind)
        if not blind or Z_t == 1:
            C += x_t
            blind = C >= 0
            C = 0 if blind else C
    return modes

def actions(x, Z):
    return "".join("b" if blind and not Z_t else "r" for blind, Z_t in zip(blind_mode(x, Z), Z))

def rho(x, Z):
    x = list(x)
    lit = [all(sum(x[t : u + 1]) < 0 for u in range(t, len(x))) for t in range(len(x))]
    return [t + 1 for t, blind in enumerate(blind_mode(x, Z)) if lit[t] and blind]

def tau(x, Z):
    return min((t for t in rho(x, Z) if Z[t - 1]), default=len(x) + 1)

def Q(x, Z):
    return sum(t < tau(x, Z) for t in rho(x, Z))

def G(x, Z, xi):
    own = [Z[t - 1] for t in rho(x, Z)]
    return (own + xi[len(own) :]).index(1)
"""
MISTAKES = {  # the check that meets it, the right words, the wrong ones, and the rounds needed
    "a tie does not end the run": (0, "C >= 0", "C > 0", 2),
    "the last reward ends the run": (0, "C >= 0", "x_t >= 0", 3),
    "C is not reset": (0, "C = 0 if blind else C", "pass", 3),
    "τ is T when every run ends": (1, "len(x) + 1)", "len(x))", 1),
    "τ is the last probe": (
        1,
        "min((t for t in rho(x, Z)",
        "max((t for t in range(1, len(x) + 1)",
        1,
    ),
    "a height that is only matched is not regained": (2, "]) < 0", "]) <= 0", 1),
    "Q counts the rescue that was taken": (2, "t < tau", "t <= tau", 1),
    "only the last sum must be negative": (2, "range(t, len(x))", "[len(x) - 1]", 2),
    "G counts the first 1": (3, ".index(1)", ".index(1) + 1", 1),
    "the spare coins start from ξ₁": (3, "xi[len(own) :]", "xi", 1),
    "Y reads every coin": (3, "[Z[t - 1] for t in rho(x, Z)]", "list(Z)", 1),
}


def feedback(answer, check):
    names = {}
    exec(IMPORT + answer, names)
    return eval(CHECKS[check], names)


@pytest.mark.parametrize("check", range(4))
def test_a_right_answer_passes(check):
    assert not feedback(ANSWER, check)


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_usual_mistake_is_shown_on_the_shortest_game_that_can_show_it(mistake):
    check, right, wrong, rounds = MISTAKES[mistake]
    assert ANSWER.count(right) == 1
    found = feedback(ANSWER.replace(right, wrong), check)
    print(mistake, found)
    assert found.error is None and rounds == found.game.T


def test_an_answer_that_crashes_is_told_why():
    found = feedback(ANSWER.replace("if Z[t - 1])", "if Z[t])"), 1)
    assert found.game.T == 1 and "IndexError" in repr(found)
