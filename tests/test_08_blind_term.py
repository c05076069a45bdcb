"""Notebook 08: its prompts, followed on the controls, and the numbers in its prose."""

from drawn import bars, drawing, segments
from offered import paths
from prompts import Prompts, clearly_positive, drifting, notebook

from atlib.plots import DEPTH
from tools.live import load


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

    game, term = drifting(120, 0, 0.12, 559), ask.value("term ", drift=0, seed=559)
    assert game.s[game.tau - 1] > 0 < term and ask.line(drift=0, seed=559).endswith(
        f"0 + {game.K}."
    )
    ask.says(3, f"lost {term}", f"{game.K} completed runs", asks=["drift $0$ and seed 559"])


def test_08_each_seed_shows_a_depth_and_several_steps_in_the_lemma_s_case():
    for _, game in paths(8, "waterfall"):
        assert game.x.total < 0 and game.K >= 3 and -game.blind_reward > game.depth + 1 >= 3


def test_08_the_example_s_bracket_is_as_long_as_its_bar():
    names = load(notebook(8)).names
    left, right = drawing(names["path_and_steps"], names["game"], panels=2)
    assert segments(left, color=DEPTH) == [(7, 0, 7, -2.5)]
    assert [height for _, height in bars(right, color=DEPTH)] == [-2.5]
    assert left.get_ylim() == right.get_ylim()


def test_08_only_the_tight_sequence_nears_both_parts_of_the_bound():
    *everyday, tight = [
        (name, float(depth), float(K), total)
        for name, _, depth, K, total in load(notebook(8)).names["rows"]
    ]
    assert len(everyday) == 4 and all(K < 20 / 4 for _, _, K, _ in everyday)
    name, depth, K, total = tight
    assert name == "tight" and min(depth / 60, K / 20, float(total)) > 0.75
