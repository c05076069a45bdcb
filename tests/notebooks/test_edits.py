"""A reader changes a shown cell, and what is under it stays true."""

import re
from fractions import Fraction

import pytest
from helpers.drawn import drawing, points, texts
from helpers.legible import faults
from helpers.prompts import NUMBER, lit_steps, notebook

from atlib import play
from atlib.tables import number
from atlib.trajectory import outcomes
from tools.live import load, run
from tools.notebooks import read

TEN = [-0.5, -0.75, 1, -1, -0.5, 0.25, -1, -0.5, 0.25, -0.5]
GAMES = {
    "three probes": (TEN, "0100010100"),
    "only the unfinished run": (TEN, "0000000100"),
    "no probes": (TEN, "0" * 10),
    "all probes": (TEN, "1" * 10),
    "twelve rounds": ([*TEN, 1, -0.25], "010000000010"),
    "a rise": ([0.5, -0.25, 1, 0.75], "0101"),
    "one round": ([-1], "1"),
    "level": ([0, 0, 0], "010"),
}
games = pytest.mark.parametrize("x, Z", GAMES.values(), ids=list(GAMES))


def edited(n, old, new, cells=1):
    """What is shown by the cell that matches `old`, once changed, and by the next code cells."""
    sources = [cell.source for cell in read(notebook(n)).cells if cell.cell_type == "code"]
    i = next(i for i, source in enumerate(sources) if re.search(old, source))
    names = dict(load(notebook(n)).names)
    todo = [re.sub(old, new, sources[i], count=1), *sources[i + 1 : i + 1 + cells]]
    return [printed or shown for printed, shown in (run(source, names) for source in todo)]


def with_game(n, x, Z, cells=1):
    new = f'x = {x}\nexample = play(x, probes="{Z}")'
    *shown, picture = edited(n, r"x = .*\nexample = .*", new, cells)
    found = faults(picture.recipe.figure(picture.values)[0])  # only a slide has a least size
    assert picture.error is None and all(fault.startswith("small") for fault in found)
    return *shown[1:], picture


def numbers(text):
    return [Fraction(each.replace("−", "-")) for each in re.findall(NUMBER, str(text))]


@games
def test_00(x, Z):
    (table, picture), game = with_game(0, x, Z, 2), play(x, probes=Z)
    rows = [line.split() for line in repr(table).splitlines()[1:]]
    assert [(row[4], row[5]) for row in rows] == list(zip(Z, game.actions))
    totals = [total for _, _, total, completed in game.inspections if completed]
    told = numbers(picture.line.replace("no switches", "0"))
    assert told == [game.depth, sum(totals), game.switches, game.regret]
    bars = points(drawing(picture.recipe.draw, game), "total of a completed run")
    assert [top - foot for (_, foot), (_, top) in zip(bars[::2], bars[1::2])] == totals


@games
def test_01(x, Z):
    (picture,), game = with_game(1, x, Z), play(x, probes=Z)
    if game.depth < 1:
        assert "applies to no level" in picture.line
    else:
        t, height = numbers(picture.line)
        assert t == game.last_downcrossings[1] and t in lit_steps(game.x)
        assert height == game.s[int(t) - 1] and "stays below" in picture.line


@games
def test_07(x, Z):
    (picture,), game = with_game(7, x, Z), play(x, probes=Z)
    cost, regret = numbers(picture.line.split(". The path")[0].split(" = ")[-1])
    assert (cost, regret) == (game.inspection_reward + game.switches, game.regret)
    assert ("Lemma 8" in picture.line) == (game.x.total < 0)


@games
def test_09(x, Z):
    new = f'"ten rounds": play({x}, probes="{Z}", seed=0),'
    (_, picture), game = edited(9, r'"ten rounds": .*', new), play(x, probes=Z, seed=0)
    regret, depth, *_, bar = numbers(picture.line)
    assert (regret, depth, bar) == (game.regret, game.depth, game.G + 1 + 3 * game.M)


@pytest.mark.parametrize("x", [[1, 1], [-1], [-1, -1, -1], [-1, 1, -1, 0]], ids=str)
@pytest.mark.parametrize("p", ["Fraction(1, 3)", "1"])
def test_the_cells_about_means(x, p):
    old, new, rate = r"x, p = .*", f"x, p = {x}, {p}", eval(p)

    def mean(f):
        return sum(chance * f(game) for chance, game in outcomes(x, rate))

    _, tree = edited(4, old, new)
    assert tree.error is None and set(re.findall(r"chance (\S+) after", tree.line)) == {str(rate)}
    assert f"is {number(mean(lambda game: game.depth))}," in edited(5, old, new, 0)[0]
    assert f"is {number(mean(lambda game: game.Q))}," in edited(20, old, new, 0)[0]
    for n, row, f in ((6, "M", lambda game: game.M), (8, "regret", lambda game: game.regret)):
        told = re.search(rf"(?m)^{row} +(\S+)", repr(edited(n, old, new, 0)[0]))[1]
        assert float(Fraction(told.replace("−", "-"))) == pytest.approx(mean(f), abs=1e-3)


@pytest.mark.parametrize(
    "n, right, wrong",
    [
        (0, "C >= 0", "C > 0"),
        (1, r"game.s\[u\] <", "game.s[u] <="),
        (1, r"return max\(t for", "return min(t for"),
        (2, "t < game.tau", "t <= game.tau"),
        (3, r"inf\) - 1", "inf)"),
        (3, r"game.xi\(j\)\[-1\]", "0"),
        (6, r"I\(game, t\) \* ", ""),
        (7, '== "r"', '== "b"'),
        (8, r"depth \+ game.K", "depth"),
        (9, r"\+ 2 \* game.M", "+ game.M"),
        (20, r"T \+ 1\) if max\(game.s\[t:\]\) <", r"\g<0>="),
    ],
)
def test_a_wrong_definition_is_caught_by_the_search_under_it(n, right, wrong):
    def search(new):
        return next(each for each in edited(n, right, new, 3) if hasattr(each, "game"))

    assert not search(r"\g<0>") and search(wrong).game.T <= 3


def test_04_the_tree_names_the_coins_that_were_picked():
    _, tree = edited(4, "return game.rho\n", "return [1, 2]\n")
    words = [text for *_, text in texts(drawing(tree.recipe.draw, **tree.values))]
    assert [text[-2:] for text in words if " is " in text] == ["Z₁", "Z₂", "Z₂"]


@pytest.mark.parametrize(
    "n, game",
    [
        (1, ([-1, 1, -1], "000")),
        (2, ([-2, -2], "00")),
        (3, ([-1], "0")),
        (7, ([2], "1")),
        (8, ([-1, 0.5], "01")),
    ],
)
def test_each_break_it_finds_the_game_that_the_prose_describes(n, game):
    (found,) = (
        shown for _, shown in load(notebook(n)).outputs.values() if getattr(shown, "game", 0)
    )
    assert (list(found.game.x), "".join(map(str, found.game.probes))) == game and not found.error
    assert n != 3 or (found.game.xi(1), found.game.Q, found.game.G) == ([1], 1, 1)
