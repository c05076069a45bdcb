"""Notebook 09: its prompts, followed on the controls, and the numbers in its prose."""

from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from drawn import drawing, points, texts
from prompts import Prompts, clearly_positive, notebook, prose, says

from atlib import Rewards, bounds, expected, play, plots, sequences
from atlib.claims import CLAIMS
from atlib.explore import _drawing
from atlib.trajectory import outcomes
from tools.live import load


def named(name):
    return load(notebook(9)).names[name]


def picture(name, **settings):
    """The axes of a fresh figure, as the reader sees it."""
    explorer = load(notebook(9)).named(name)
    return _drawing.fresh(explorer._draw, explorer._shape, explorer._values | settings, 100)[0].axes


def pieces(ax):
    """For each bar, the signed length of each named piece and its left end."""
    bars = {}
    for piece in (piece for piece in ax.collections if piece.get_gid()):
        (a, low), (b, _), (_, high) = piece.get_paths()[0].vertices[:3]
        bars.setdefault(round((low + high) / 2), {})[piece.get_gid()] = b - a, min(a, b)
    return [bars[i] for i in sorted(bars)]


def totals(ax):
    return [sum(length for length, _ in bar.values()) for bar in pieces(ax)]


def test_09_opens_with_the_ten_round_chain():
    live = load(notebook(9))
    assert live.key is live.explorers[0] is live.named("every_link")
    assert " ".join(live.key.line.split()) == (
        "Regret 5.75 = depth 2.5 + completed runs 0.25 + switches 3 "
        "≤ (Q + 1) + K + 2M = 10 ≤ (G + 1) + 3M = 11."
    )
    assert pieces(picture("every_link")[1]) == [
        {"regret": (5.75, 0)},
        {"depth": (2.5, 0), "completed runs": (0.25, 2.5), "switches": (3, 2.75)},
        {"Q + 1": (5, 0), "completed runs": (0.25, 5), "switches": (3, 5.25)},
        {"Q + 1": (5, 0), "K": (1, 5), "switches": (3, 6)},
        {"Q + 1": (5, 0), "K": (1, 5), "2M": (4, 6)},
        {"G + 1": (5, 0), "K": (1, 5), "2M": (4, 6)},
        {"G + 1": (5, 0), "M": (2, 5), "2M": (4, 7)},
    ]
    section = prose(9).split("### One game, every link")[1].split("\n#")[0]
    assert all(f"[{claim.name}]({claim.notebook}.ipynb)" in section for claim in CLAIMS[:8])


def test_09_every_link_holds_in_every_short_game():
    cases = set()
    for x in product((-1, Fraction(-1, 4), Fraction(3, 4)), repeat=4):
        for _, game in outcomes(x, 0.5):
            rows = named("chain")(game)
            assert sum(rows[0]) == sum(rows[1]) == game.regret
            for row, below in zip(rows[1:], rows[2:]):
                assert all(a <= b for a, b in zip(row, below))
                assert sum(a != b for a, b in zip(row, below)) <= 1
            assert sum(rows[6]) == (game.G + 1) * (sum(x) < 0) + 3 * game.M
            cases.add((sum(x) < 0, np.sign(rows[1][0])))
    assert len(cases) == 5  # every sign of the first piece, but a positive unfinished run


def test_09_the_chain_does_not_assume_its_lemmas():
    """Outside [-1, 1] the lemmas are false, and the bars must show it."""
    falls = play(Rewards.unchecked([-3] * 4), probes="0001", seed=0)
    jumps = play(Rewards.unchecked([3] * 4), probes="0100", seed=0)
    assert [row[0] for row in named("chain")(falls)[1:3]] == [9, 4]
    assert [row[1] for row in named("chain")(jumps)[2:4]] == [3, 1]


@pytest.mark.parametrize(
    "example, name, length, regret",
    [("above 0 before τ", "net fall", -1.5, 2), ("path ends above 0", "unfinished run", -1, 5.25)],
)
def test_09_a_negative_piece_lies_left_of_zero(example, name, length, regret):
    ax = picture("every_link", example=example)[1]
    bar = pieces(ax)[1]
    assert bar[name] == (length, length) and bar["completed runs"][1] == 0
    assert ax.get_xlim()[0] <= length
    assert [x for x, _ in points(ax, "sum of bar 1")] == [regret] == totals(ax)[:1]


def test_09_each_link_lights_up_what_it_uses():
    def rounds(ax, label):
        return [t for t, _ in points(ax, label)]

    def tags(ax):
        return {t: text for t, y, text in texts(ax) if y == 0.89}

    lit = {link: picture("every_link", link=link)[0] for link in range(1, 8)}
    for label, links in {
        "a completed run's total": {1: [3, 3], 3: [3, 3]},
        "switch": {1: [1, 3, 7], 4: [1, 3, 7]},
        "switch saved": {4: [10]},
        "last downcrossing": {2: [4, 7]},
        "rescue opportunity, missed (Q)": dict.fromkeys((2, 5, 7), [1, 4, 5, 7]),
    }.items():
        assert {i: rounds(ax, label) for i, ax in lit.items() if rounds(ax, label)} == links
    assert [i for i, ax in lit.items() if (7, 0) in points(ax, color=plots.DEPTH)] == [1, 2]
    assert points(lit[3], "a completed run's total") == [(3, -0.5), (3, -0.25)]
    assert points(lit[3], "the run's start + 1") == [(1, 0.5), (3, 0.5)]
    assert tags(lit[5]) == dict(zip((1, 4, 5, 7, 8), "00001"))
    assert tags(lit[6]) == {2: "run 1", 8.5: "run 2"}
    assert tags(lit[7]) == dict(zip((1, 2, 4, 5, 6, 7, 8), "0100001"))


def check_legible(axes):
    figure = axes[0].figure
    words = [text for ax in axes for text in ax.texts if text.get_text().strip()]
    places = {text: text.get_window_extent() for text in [*words, *figure.legends]}
    for text, place in places.items():
        assert 0 <= place.x0 and place.x1 <= figure.bbox.width, text
    for a, b in combinations(words, 2):
        assert not places[a].overlaps(places[b]), (a, b)


@pytest.mark.slow
def test_09_no_words_collide_at_any_link_of_any_game():
    for example, link in product(named("examples"), ("all", *range(1, 8))):
        check_legible(picture("every_link", example=example, link=link))
    for family, p in product(named("shown"), (0.01, 1 / 30, 0.3)):
        check_legible(picture("mean_links", family=family, p=p))


def test_09_the_links():
    ask = Prompts(9, "every_link")
    gains = np.diff([sum(row) for row in named("chain")(named("examples")["ten rounds"])[1:]])
    assert 2 + gains.argmax() == 2 and list(2 + np.flatnonzero(gains == 0)) == [5]
    assert ask.line(link=2) == "Depth 2.5 ≤ Q + 1 = 5." and "Q = 4 ≤ G = 4" in ask.line(link=5)
    ask.says(1, "Link 2 adds the most", "2.5 by $Q+1=5$", "Link 5 adds nothing, as $Q=G=4$")

    Q, G = (ask.value(f"{name} = ", example="no rescue taken", link=5) for name in "QG")
    assert Q < G
    ask.says(2, f"$Q={Q:g}$", f"$G={G:g}$", asks=["no rescue taken"])

    hill = named("examples")["above 0 before τ"]
    assert hill.x.total < 0 < hill.s[hill.tau - 1] and hill.depth == 0
    split = ask.line(example="above 0 before τ", link=1)
    ask.says(3, split.removeprefix("Regret ").rstrip("."), asks=["above 0 before τ"])

    rising = {"example": "path ends above 0"}
    run, end = ask.value("unfinished run ", **rising), ask.value("3M = ", **rising)
    ask.says(4, f"here {run:g}", f"$3M={end:g}$", asks=rising.values())
    lemmas = {text for *_, text in texts(picture("every_link", **rising)[1]) if "Lemma" in text}
    assert lemmas == {"Lemma 6", "Lemma 7"}


def test_09_the_means_are_those_of_played_games():
    games = [play(sequences.tight(300), seed=i) for i in range(400)]
    (ax,) = picture("mean_links")
    drawn = {name: length for bar in pieces(ax) for name, (length, _) in bar.items()}
    for name, term in {
        "regret": lambda game: game.regret,
        "net fall": lambda game: -game.x.path[game.tau - 1],
        "switches": lambda game: game.switches,
        "Q + 1": lambda game: game.Q + 1,
        "G + 1": lambda game: game.G + 1,
        "K": lambda game: game.K,
        "M": lambda game: game.M,
    }.items():
        assert drawn[name] == pytest.approx(np.mean([float(term(game)) for game in games])), name
    assert [drawn[name] for name in ("1/p", "pT", "2pT")] == pytest.approx([30, 10, 20])
    assert all(0 < gain < 6 for gain in np.diff(totals(ax))[1:])  # "no link adds much"
    ends = [game.G + 1 + 3 * game.M for game in games]
    whisker = np.mean(ends) + np.array([-2, 2]) * np.std(ends, ddof=1) / 20
    assert [x for x, _ in points(ax, "bar 6 ± 2 standard errors")] == pytest.approx(whisker)


def test_09_the_means():
    ask = Prompts(9, "mean_links", 1)
    leak = totals(*picture("mean_links", family="slow leak"))
    assert np.diff(leak[:7]).argmax() == 1
    ask.says(1, "Link 2", f"from {leak[1]:.1f} to {leak[2]:.1f}", asks=["slow leak"])

    down = pieces(*picture("mean_links", family="constant −1"))
    assert down[6]["M"][0] <= 1 and down[6]["G + 1"][0] > 0.9 * down[7]["1/p"][0]
    ask.says(2, "$M$ is at most 1", f"$pT={down[7]['pT'][0]:g}$")

    up = pieces(*picture("mean_links", family="constant +1"))
    assert "G + 1" not in up[6] and up[7]["1/p"] == pytest.approx((30, 30))
    assert up[6]["M"][0] > 10 == pytest.approx(expected([1] * 300).M)
    ask.says(3, f"is {up[6]['M'][0]:.1f}, a little over")
    says(9, "400 games on one sequence of 300 rounds")


def test_09_the_trade_off():
    ask = Prompts(9, "trade_off", 2)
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
    assert names["depth"] == pytest.approx(wait, rel=0.3)
