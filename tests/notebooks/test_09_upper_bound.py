"""Notebook 09: its prompts, followed on the controls, and the numbers in its prose."""

import math
import re
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from helpers.drawn import drawing, lines, points, segments, texts
from helpers.prompts import Prompts, notebook, prose, says

from atlib import Rewards, bounds, expected, play, plots, sequences, simulate
from atlib.claims import CLAIMS
from atlib.trajectory import outcomes
from tools.live import load


def named(name):
    return load(notebook(9)).names[name]


def picture(name, **settings):
    """The axes of a fresh figure, as the reader sees it."""
    explorer = load(notebook(9)).named(name)
    return explorer.recipe.figure(explorer.values | settings, 100)[0].axes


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
    assert (
        live.key.line == "Regret 5.75 ≤ depth 2.5 + totals 0.25 + switches 3 ≤ (G + 1) + 3M = 11."
    )
    assert pieces(picture("every_link")[1]) == [
        {"regret": (5.75, 0)},
        {"depth": (2.5, 0), "totals": (0.25, 2.5), "switches": (3, 2.75)},
        {"Q + 1": (5, 0), "totals": (0.25, 5), "switches": (3, 5.25)},
        {"G + 1": (5, 0), "totals": (0.25, 5), "switches": (3, 5.25)},
        {"G + 1": (5, 0), "K": (1, 5), "switches": (3, 6)},
        {"G + 1": (5, 0), "M": (2, 5), "switches": (3, 7)},
        {"G + 1": (5, 0), "M": (2, 5), "2M": (4, 7)},
    ]
    section = prose(9).split("### One game, every link")[1].split("\n#")[0]
    assert all(f"[{claim.name}]({claim.notebook}.ipynb)" in section for claim in CLAIMS[:8])


def test_09_facts_about_one_game_cite_steps_that_state_them():
    cited = {int(y): text for _, y, text in texts(picture("every_link")[1]) if "Lemma" in text}
    for link, lemmas, step, heading in (
        (1, (7, 8), 1, "Split the regret"),
        (4, (7, 8), 2, "A completed run totals at most 1"),
        (5, (6,), 1, "Count the runs"),
        (6, (6,), 2, "Count the switches"),
    ):
        assert cited[link].endswith(f"{', '.join(map(str, lemmas))}: step {step}")
        assert all(f"### Step {step}. {heading}\n" in prose(n) for n in lemmas)


def test_09_every_link_holds_in_every_short_game():
    for x in product((-1, Fraction(-1, 4), Fraction(3, 4)), repeat=4):
        for _, game in outcomes(x, 0.5):
            rows = named("chain")(game)
            assert game.regret == sum(rows[0]) <= sum(rows[1])
            for row, below in zip(rows[1:], rows[2:]):
                assert all(a <= b for a, b in zip(row, below))
                assert sum(a != b for a, b in zip(row, below)) <= 1
            assert sum(rows[6]) == game.G + 1 + 3 * game.M
            assert sum(x) < 0 or game.depth == 0  # the answer to prompt 3


def test_09_the_chain_does_not_assume_its_lemmas():
    """Outside [-1, 1] the lemmas are false, and the bars must show it."""
    falls = play(Rewards.unchecked([-3] * 4), probes="0001", seed=0)
    jumps = play(Rewards.unchecked([3] * 4), probes="0100", seed=0)
    assert [row[0] for row in named("chain")(falls)[1:3]] == [9, 4]
    assert [row[1] for row in named("chain")(jumps)[3:5]] == [3, 1]


def test_09_each_link_shows_what_it_uses():
    lit = {link: picture("every_link", link=link)[0] for link in range(1, 8)}
    for label, links in {
        "total of a run": dict.fromkeys((1, 4), [3, 3]),
        "switch": {6: [1, 3, 7]},
        "rescue opportunity, missed": dict.fromkeys((2, 3), [0.5, 3.5, 4.5, 6.5]),
    }.items():
        marked = {i: [t for t, _ in points(ax, label)] for i, ax in lit.items()}
        assert {i: rounds for i, rounds in marked.items() if rounds} == links
    assert [i for i, ax in lit.items() if (7, 0) in points(ax, color=plots.DEPTH)] == [1, 2]


def check_legible(axes):
    figure = axes[0].figure
    words = [text for ax in axes for text in ax.texts if text.get_text().strip()]
    places = {text: text.get_window_extent() for text in [*words, *figure.legends]}
    for text, place in places.items():
        assert 0 <= place.x0 and place.x1 <= figure.bbox.width, text
    for a, b in combinations(words, 2):
        assert not places[a].overlaps(places[b]), (a, b)
    reasons = [text for text in words if text.get_position()[0] == -0.6]
    assert len(reasons) == 7 and all(places[text].x1 < axes[-1].bbox.x0 for text in reasons)


@pytest.mark.slow
def test_09_no_words_collide_at_any_link_of_any_game():
    for example, link in product(named("examples"), ("all", *range(1, 8))):
        axes = picture("every_link", example=example, link=link)
        check_legible(axes)
        marks = [line for name in ("probe", "switch") for line in lines(axes[0], name)]
        spots = [xy for line in marks for xy in line.get_transform().transform(line.get_xydata())]
        assert all(np.hypot(*(a - b)) > 11 for a, b in combinations(spots, 2))  # none hides another
    for family, p in named("chains"):
        check_legible(picture("mean_links", family=family, p=p))


def test_09_the_links():
    ask = Prompts(9, "every_link")
    gains = np.diff([sum(row) for row in named("chain")(named("examples")["ten rounds"])[1:]])
    assert 2 + gains.argmax() == 2 and list(2 + np.flatnonzero(gains == 0)) == [3]
    assert ask.line(link=2) == "The depth is 2.5, and Q + 1 is 5."
    assert ask.value("Q = ", link=3) == ask.value("G = ", link=3) == 4
    ask.says(1, "Link 2 adds the most", "2.5 by $Q+1=5$", "Link 3 adds nothing, as $Q=G=4$")

    Q, G = (ask.value(f"{name} = ", example="no rescue taken", link=3) for name in "QG")
    assert Q < G
    ask.says(2, f"$Q={Q:g}$", f"$G={G:g}$", asks=["no rescue taken"])

    assert ask.value("depth ", example="path ends above 0") == 0
    ask.says(3, "the depth is 0", asks=["path ends above 0"])


def test_09_the_shown_bars_are_the_drawn_ones():
    for game in named("examples").values():
        assert named("bars")(game) == [sum(pieces) for pieces in named("chain")(game)]


def test_09_the_title_fits_on_one_line():
    explorer = load(notebook(9)).named("every_link")
    for example in named("examples"):
        values = explorer.values | {"example": example}
        assert len(explorer.recipe.figure(values, 100)[1]) < 85


def test_09_the_trade_off():
    ask = Prompts(9, "trade_off", 1)
    assert [ask.value(w) for w in ("regret is ", "and ")] == pytest.approx([60, 60], abs=1)
    before, after = ask.value("bound is "), ask.value("bound is ", T=4800)
    ask.says(1, f"from {before:g} to {after:g}", "$1/60$ to $1/120$", asks=["1,200 to 4,800"])


def test_09_each_constant_sequence_follows_its_arm():
    short, long = (drawing(named("trade_off"), T, 0.1) for T in (1200, 4800))
    assert (short.get_xlim(), short.get_ylim()) == (long.get_xlim(), long.get_ylim())
    p, down = np.transpose(points(short, "on constant −1"))
    _, up = np.transpose(points(short, "on constant +1"))
    arms = np.reshape([y for _, y in points(short, ls="--")], (2, -1))
    assert np.allclose(arms, [1 / p, 3 * p * 1200], rtol=1e-5)
    shares, middle = np.array([down, up]) / arms, (0.004 < p) & (p < 0.1)
    assert shares.max() <= 1 and shares[:, middle].min() > 0.9
    assert p[np.maximum(down, up).argmin()] == pytest.approx(1 / 60, rel=0.1)


def test_09_tight_is_nearly_the_worst_only_in_long_games():
    line = load(notebook(9)).named("teeth_and_fall").line
    assert "61% at T = 60" in line and "95% at T = 30,000" in line
    assert expected([1] * 10).regret > expected(sequences.tight(10)).regret
    says(9, "at $T=10$ even constant $+1$ does more harm")
    x = sequences.tight(60)
    lone = [play(x, probes=np.arange(60) == t) for t in range(1, 36)]  # one probe, in the teeth
    assert np.mean([g.inspection_reward + g.switches > 2.99 for g in lone]) > 0.7


def test_09_the_means_are_those_of_played_games():
    games = [play(sequences.tight(300), seed=i) for i in range(400)]
    (ax,) = picture("mean_links")
    drawn = {name: length for bar in pieces(ax) for name, (length, _) in bar.items()}
    for name, term in {
        "regret": lambda game: game.regret,
        "depth": lambda game: game.depth,
        "switches": lambda game: game.switches,
        "Q + 1": lambda game: game.Q + 1,
        "G + 1": lambda game: game.G + 1,
        "K": lambda game: game.K,
        "M": lambda game: game.M,
    }.items():
        assert drawn[name] == pytest.approx(np.mean([float(term(game)) for game in games])), name
    assert [drawn[name] for name in ("1/p", "pT", "2pT")] == pytest.approx([30, 10, 20])
    assert all(0 < gain < 6 for gain in np.diff(totals(ax))[1:])  # "no link adds much"
    error = 2 * np.std([game.G + 1 + 3 * game.M for game in games], ddof=1) / 20
    assert f"± {error:.1f}." in load(notebook(9)).named("mean_links").line


def test_09_the_means():
    for family, link in (("constant −1", 7), ("constant +1", 3)):
        gains = np.diff(totals(*picture("mean_links", family=family)))
        assert 1 + gains.argmax() == link and 0.4 < gains.max() / bounds.upper(300) < 0.6
        says(9, f"On constant ${family[-2:]}$, link {link} gives".replace("−", "-"))
    says(9, "400 games on one sequence of 300 rounds", "$pT=10$")


def test_09_the_schedule_probes_no_lit_step():
    picture = load(notebook(9)).named("schedule")
    ax = drawing(picture.recipe.draw, **picture.values)
    lit = {(a + b) / 2 for a, _, b, _ in segments(ax, "lit step")}
    probes = {t for t, _ in points(ax, "probe")}
    assert (len(lit), len(probes), len(lit | probes)) == (44, 4, 48)
    assert picture.line.startswith("The schedule has regret 52.")  # 44 lost, and 8 switches


def high_probability(T, p, delta):
    L = math.log(2 / delta)
    return L / p + 3 * p * T + 3 * math.sqrt(2 * p * T * L) + 2 * L


def test_09_single_games():
    line, T = load(notebook(9)).named("spread").line, 10_000
    assert re.findall(r"\d[\d,]*\d", line) == ["321", "32", "346", "99", "850", "1,176"]
    assert round(high_probability(T, bounds.tuned_p(T), 0.01)) == 1176
    games = simulate(sequences.tight(T), runs=100_000, seed=1)
    over = games.regret > bounds.upper(T)
    assert games.Q[over].mean() > 3 * games.Q[~over].mean()
    assert np.mean(games.tau[games.regret > 830] == T + 1) > 0.8  # the bump
    says(9, "about a third of all games")


@pytest.mark.parametrize("reward, T, p", [(-1, 6000, 0.001), (1, 10**6, 0.001)])
def test_09_the_high_probability_bound_is_nearly_tight_in_each_arm(reward, T, p):
    """The true 99th percentile is over seven standard errors inside each limit."""
    regrets = simulate(sequences.constant(T, reward), p, runs=20_000, seed=0).regret
    bound = high_probability(T, p, 0.01) - (math.log(200) / p if reward > 0 else 0)  # as Q = 0
    assert 0.75 * bound < np.quantile(regrets, 0.99) < bound
