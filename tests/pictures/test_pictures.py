"""What `plots`, `proofmap` and the diagrams of Lemmas 1 to 5 draw, against the definitions."""

import math
import random
from itertools import accumulate, product
from types import SimpleNamespace

import numpy as np
import pytest
from helpers.drawn import bars, boxes, drawing, lines, mutate, points, segments, texts
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path

from atlib import diagrams, play, plots, sequences
from atlib.algorithm import Game
from atlib.plots import CLOCK, DEPTH, GREY, INK, PROBE, RESCUE
from atlib.proofmap import proof_map

MISSED, TAKEN = "rescue opportunity, missed", "rescue opportunity, taken"


def worked(x, Z):
    """A game worked out from the paper's definitions. Only `run` comes from atlib.

    Rewards are quarters, which floats add exactly.
    """
    T, s = len(x), [0, *accumulate(x)]
    runs, blind, t = [], [], 1
    while t <= T:
        blind.append(t)
        if Z[t - 1]:
            c = next((c for c in range(t, T + 1) if s[c] >= s[t - 1]), None)
            runs.append((t, c))
            t = c or T
        t += 1
    tau = next((a for a, c in runs if c is None), T + 1)
    rho = [t for t in blind if max(s[t:]) < s[t - 1]]
    last = {
        k: max(t for t in range(1, tau) if s[t - 1] > -k >= s[t])
        for k in range(1, math.floor(-s[tau - 1]) + 1)
    }
    r = [t for a, c in runs for t in range(a, (c or T) + 1)]
    facts = {"runs": runs, "tau": tau, "rho": rho, "last": last, "r": r}
    facts |= {"missed": [t for t in rho if t < tau], "taken": [t for t in rho if t >= tau]}
    return SimpleNamespace(x=x, Z=Z, T=T, s=s, run=play(x, 0.2, seed=4, probes=Z), **facts)


def drawn_at_random(seed):
    rng = random.Random(seed)
    x = [rng.randint(-4, 3) / 4 for _ in range(18)]
    return worked(x, [int(rng.random() < 0.15) for _ in x])


TEN = [-0.5, -0.75, 1, -1, -0.5, 0.25, -1, -0.5, 0.25, -0.5]
EXAMPLE = worked(TEN, [0, 1, 0, 0, 0, 0, 0, 1, 0, 0])
GAMES = [
    EXAMPLE,
    worked(TEN, [0, 1] + [0] * 8),  # no rescue is taken
    worked([1, -0.5, 0.5, 0, -1, 1], [1] * 6),  # runs that touch, the last completed in round T
    worked([-1], [1]),
    worked([0.25], [0]),
    *map(drawn_at_random, range(3)),
]


def test_the_reference_agrees_with_the_example_done_by_hand():
    g = EXAMPLE
    assert (g.runs, g.tau, g.r) == ([(2, 3), (8, None)], 8, [2, 3, 8, 9, 10])
    assert (g.missed, g.taken, g.last) == ([1, 4, 5, 7], [8], {1: 4, 2: 7})


def spans(ax, label):
    return [(left, right) for left, _, right, _ in boxes(ax, label)]


def places(ax, label=None, **which):
    return [x for x, _ in points(ax, label, **which)]


def row(ax, y):
    """The tiles at height y, from the left: (x, letter, colour, whether it is solid)."""
    letters = {}
    for letter in "01rb":
        shape = MarkerStyle(plots._glyph(letter)[0]).get_path().vertices
        for line in ax.lines:
            if np.array_equal(getattr(line.get_marker(), "vertices", None), shape):
                letters |= {x: letter for x, height in line.get_xydata() if height == y}
    tiles = []
    for shapes in ax.collections:
        for left, bottom, right, top in boxes(SimpleNamespace(collections=[shapes])):
            x = round((left + right) / 2, 6)
            if math.isclose((bottom + top) / 2, y, abs_tol=1e-6) and x in letters:
                edge, face = shapes.get_edgecolor()[0], shapes.get_facecolor()[0]
                color = "#" + bytes(round(255 * c) for c in edge[:3]).hex()
                tiles.append((x, letters[x], color, bool((edge == face).all())))
    return sorted(tiles)


def coins(values, colors):
    return [(j, str(v), color, v == 1) for j, (v, color) in enumerate(zip(values, colors), 1)]


def shows_path(ax, g, until=None):
    (curve,) = lines(ax, color=INK, marker="None", ls="-")
    assert curve.get_xydata().tolist() == [[t, g.s[t]] for t in range((until or g.T) + 1)]
    (left, right), (low, high) = ax.get_xlim(), ax.get_ylim()
    assert left <= 0 and right > g.T + 1 and low < min(g.s) and high > max(g.s)


def shows_runs(ax, g, until=None):
    until = until or g.T
    begun = [(a, c or math.inf) for a, c in g.runs if a <= until]
    going = "unfinished run" if until == g.T else "run in progress"
    assert spans(ax, "completed run") == [(a - 1, c) for a, c in begun if c <= until]
    assert spans(ax, going) == [(a - 1, until) for a, c in begun if c > until]
    assert places(ax, "probe") == [a - 0.5 for a, _ in begun]


def middles(g, rounds):
    return [(t - 0.5, (g.s[t - 1] + g.s[t]) / 2) for t in rounds]


def looks(ax):
    return spans(ax, "a look that ends") + spans(ax, "a look that never ends")


def shows_rescues(ax, g):
    assert points(ax, MISSED, color=RESCUE, marker="o") == middles(g, g.missed)
    assert points(ax, TAKEN, color=RESCUE, marker="s") == middles(g, g.taken)
    assert segments(ax, color=RESCUE) == []  # a green step would mean a lit one


def shows_levels(ax, g):
    assert points(ax, "last downcrossing", marker="D") == middles(g, g.last.values())
    assert segments(ax, color=GREY) == [(0, -k, g.T, -k) for k in g.last]


def shows_tau(ax, g):
    assert places(ax, ls=":") == [g.tau - 1] * 2  # the edge of the band
    ((x, _, text),) = [found for found in texts(ax) if "depth" not in found[2]]
    assert (x, text) == (g.tau - 1, f"round τ = {g.tau} begins" if g.tau <= g.T else "τ = T + 1")


def shows_depth(ax, g):
    low = min(g.s[g.tau - 1], 0)
    assert segments(ax, color=DEPTH) == [(g.tau - 1, 0, g.tau - 1, low)]
    assert [text for *_, text in texts(ax) if "depth" in text] == [f"depth {abs(low):g}"]


LAYERS = [shows_path, shows_runs, shows_rescues, shows_levels, shows_tau, shows_depth]


def annotated(game):
    ax = drawing(lambda ax: None)
    return ax, plots.annotated(ax, game)


def check_annotated(g):
    ax, line = annotated(g.run)
    for shows in LAYERS:
        shows(ax, g)
    facts = dict(fact.replace("−", "-").split(" = ") for fact in line.split(",  "))
    switches = sum((t in g.r) != (t + 1 in g.r) for t in range(1, g.T))
    earned = sum(x_t for t, x_t in enumerate(g.x, 1) if t not in g.r)
    assert {name: float(value) for name, value in facts.items()} == {
        "depth": max(-g.s[g.tau - 1], 0),
        "Q": len(g.missed),
        "G": len(g.missed) if g.taken else g.run.G,  # or it rests on the spare coins
        "M": len(g.runs),
        "K": sum(c is not None for _, c in g.runs),
        "switches": switches,
        "regret": max(g.s[-1], 0) - earned + switches,
    }


def check_two_views(g):
    for t in {g.T // 2 + 1, g.T}:
        seen, true = drawing(diagrams.two_views, g.run, t, panels=2)
        shows_path(true, g, t)
        shows_runs(true, g, t)
        past = range(1, t + 1)
        assert seen.transData.transform((t, 0))[0] == pytest.approx(
            true.transData.transform((t - 0.5, 0))[0]
        )
        assert bars(seen, color=PROBE) == [(u, g.x[u - 1]) for u in past if u in g.r]
        assert places(seen, "played b: earned, not seen") == [u for u in past if u not in g.r]
        assert not boxes(seen, color=GREY)  # a blind reward is never shown
        assert len(boxes(seen, "still to play")) == g.T - t
        C = [(u, sum(g.x[a - 1 : u])) for a, c in g.runs for u in range(a, min(c or t, t) + 1)]
        assert points(seen, "running sum C") == C
        assert len(segments(seen, "running sum C")) == len(C) - sum(a <= t for a, _ in g.runs)


def check_matching(g):
    above, ax = drawing(diagrams.matching, g.run, panels=2)
    for shows in LAYERS:
        shows(above, g)
    named = {(x, y): text for x, y, text in texts(ax)}
    joined = [(named[x0, y0], named[x1, y1]) for x0, y0, x1, y1 in segments(ax, color=GREY)]
    assert joined == [(f"−{k}", str(t)) for k, t in g.last.items()]
    assert [named[xy] for xy in points(ax, marker="D")] == [f"−{k}" for k in g.last]
    assert [int(named[xy]) for xy in points(ax, MISSED)] == g.missed
    assert [int(named[xy]) for xy in points(ax, TAKEN)] == g.taken


def completed_coins(g, n):
    """The learner's coins are worked out here; the spare ones are whatever the game drew."""
    own = [g.Z[t - 1] for t in g.rho]
    return own + g.run.Y(n)[len(own) :], [RESCUE] * len(own) + [CLOCK] * n


def check_coupling(g):
    above, ax = drawing(diagrams.coupling, g.run, panels=2)
    for shows in (shows_path, shows_runs, shows_rescues, shows_tau):
        shows(above, g)
    Y, colors = completed_coins(g, 200)
    G = Y.index(1)
    assert row(ax, -1) == coins(Y[: G + 1], colors)
    rounds = [*map(str, g.rho), *"∞" * 200][: G + 1]
    assert [(x, text) for x, _, text in texts(ax) if x > 0] == list(enumerate(rounds, 1))
    names = {y: text for x, y, text in texts(ax) if x < 0}
    lengths = {names[(y0 + y1) / 2]: (x0, x1) for x0, y0, x1, y1 in boxes(ax) if y1 < -1.5}
    assert lengths == {"Q": (0.5, len(g.missed) + 0.5), "G": (0.5, G + 0.5)}


def check_clock(g):
    ax, rounds = drawing(diagrams.clock, g.run), range(1, g.T + 1)
    assert row(ax, 0) == coins([int(t in g.rho) for t in rounds], [GREY] * g.T)
    assert row(ax, -1) == coins(g.Z, [RESCUE if t in g.rho else PROBE for t in rounds])
    assert row(ax, -3) == coins(*completed_coins(g, g.T))
    carried = [(x0, x1) for x0, _, x1, _ in segments(ax, color=RESCUE)]
    assert carried == [(t, j) for j, t in enumerate(g.rho, 1)]
    assert (places(ax, MISSED), places(ax, TAKEN)) == (g.missed, g.taken)
    assert all(text == f"t = {x:g}" for x, _, text in texts(ax) if x > 0)


def sunlit(ax, x):
    plots.path(ax, x)
    plots.skyline(ax, x)


def check_skyline(g):
    ax = drawing(sunlit, g.x)
    lit = [t for t in range(1, g.T + 1) if all(s_u < g.s[t - 1] for s_u in g.s[t:])]
    assert segments(ax, "lit step") == [(t - 1, g.s[t - 1], t, g.s[t]) for t in lit]
    # A point is in shadow when it is above the path, and the path to its right gets higher.
    shadow = Path(ax.patches[0].get_xy())
    for u, y in product(np.arange(0.13, g.T, 0.2), np.arange(min(g.s) - 0.11, max(g.s) + 1, 0.25)):
        dark = np.interp(u, range(g.T + 1), g.s) < y < max(g.s[math.ceil(u) :])
        assert shadow.contains_point((u, y)) == dark


CHECKS = [check_annotated, check_two_views, check_matching, check_coupling, check_clock]
CHECKS += [check_skyline]


@pytest.mark.parametrize("g", GAMES, ids=range(len(GAMES)))
@pytest.mark.parametrize("check", CHECKS)
def test_a_game_is_drawn_as_defined(check, g):
    check(g)


def key(ax):
    return set(ax.get_legend_handles_labels()[1])


def test_an_exact_tie_is_in_shadow():
    assert [x1 for *_, x1, _ in segments(drawing(sunlit, [-0.1, -0.2, 0.3, -1]), "lit step")] == [4]


def test_a_key_lists_only_what_is_drawn():
    assert key(drawing(sunlit, TEN)) == {"lit step", "shadow"}
    assert key(drawing(sunlit, [1, 1])) == {"shadow"}
    assert key(drawing(sunlit, [-1, -1])) == {"lit step"}
    assert key(annotated(play([1, 1], probes="00"))[0]) == set()
    assert key(annotated(play([-1], probes="1"))[0]) == {"unfinished run", "probe", TAKEN}
    assert key(drawing(plots.seen, [1], "r")) == {"played r: seen, not earned"}
    seen, _ = drawing(diagrams.two_views, EXAMPLE.run, 1, panels=2)
    assert key(seen) == {"played b: earned, not seen", "still to play"}
    for word, entries in (("", []), ("1", ["coin"]), ("01", ["coin"])):
        ax = drawing(plots.tiles, range(len(word)), 0, word, PROBE, "coin")
        assert ax.get_legend_handles_labels()[1] == entries


def check_depth_label(_=None):
    for seed, (T, drift, p) in enumerate(product((3, 40, 900), (-0.3, 0, 0.1), (0.01, 0.2, 1))):
        game = play(sequences.uniform_drift(T, drift, seed=seed), p, seed=seed)
        ax = drawing(plots.annotated, game)
        (label,) = [text for text in ax.texts if "depth" in text.get_text()]
        box = label.get_window_extent().transformed(ax.transData.inverted())
        assert ax.get_xlim()[0] < box.x0 and box.x1 < ax.get_xlim()[1] and box.y1 < ax.get_ylim()[1]
        assert not box.x0 <= game.tau - 1 <= box.x1
        assert not Path(list(enumerate(game.x.path))).intersects_bbox(box, filled=False)


def test_the_depth_s_label_is_inside_the_axes_and_clear_of_the_path_and_of_tau():
    check_depth_label()


def test_a_ceiling_is_the_height_before_its_round():
    assert segments(drawing(plots.ceiling, EXAMPLE.run, 4)) == [(3, -0.25, 10, -0.25)]


def test_levels_can_mark_other_rounds():
    ax = drawing(plots.levels, EXAMPLE.run, {1: 2}, "first downcrossing")
    assert points(ax, "first downcrossing") == [(1.5, -0.875)]


def test_the_truth_shows_the_blind_rewards_too():
    ax = drawing(plots.seen, [0.5, -1, 0.25], "brb", truth=True)
    assert (bars(ax, color=PROBE), bars(ax, color="#a6a6a6")) == ([(2, -1)], [(1, 0.5), (3, 0.25)])


def test_a_bound_and_a_cursor_stand_where_they_are_put():
    assert points(drawing(plots.bound, [1, 2], [3, 5]), ls="--") == [(1, 3), (2, 5)]
    ax = drawing(plots.cursor, 0.5, [2, 7])
    assert places(ax, ls=":") == [0.5, 0.5] and points(ax, marker="o") == [(0.5, 2), (0.5, 7)]


def test_ticks_say_their_values():
    whole, log = drawing(plots.whole_ticks), drawing(plots.log_axes)
    say = whole.xaxis.get_major_formatter()
    assert [say(v) for v in (-3, 2500, 10**6)] == ["−3", "2.5k", "1M"]
    say = log.yaxis.get_major_formatter()
    assert [say(v) for v in (1e-4, 0.01, 1e5)] == ["10⁻⁴", "0.01", "10⁵"]
    assert (log.get_xscale(), log.get_yscale()) == ("log", "log")


@pytest.mark.parametrize(
    ("actions", "bands", "switches", "regret"),
    [
        ("rrbbbrbbrr", [(0, 2), (5, 6), (8, 10)], [2, 5, 6, 8], 6),
        ("bbbbbbbbbb", [], [], 3.25),
        ("rrrrrrrrrr", [(0, 10)], [], 0),
    ],
)
def test_any_learner_s_game(actions, bands, switches, regret):
    ax, line = annotated(Game(EXAMPLE.run.x, actions))
    shows_path(ax, EXAMPLE)
    assert (looks(ax), places(ax, "switch")) == (bands, switches)
    assert spans(ax, "a look that never ends") == [band for band in bands if band[1] == 10]
    assert line == f"switches = {len(switches)},  regret = {regret}"


def test_a_long_game_is_thinned_and_stays_true():
    T, rng = 100_000, np.random.default_rng(0)
    x, r = sequences.rademacher(T, seed=0), rng.random(T) < 0.5
    r[40_000:60_000] = False
    ax = drawing(plots.annotated, Game(x, "".join(np.where(r, "r", "b"))))
    s, (t, height) = np.r_[0, np.cumsum(x.values)], np.array(points(ax, color=INK)).T
    assert len(t) < 4000 and (t[0], t[-1]) == (0, T) and (height == s[t.astype(int)]).all()
    assert (height.min(), height.max()) == (s.min(), s.max())
    covered = np.zeros(T, bool)
    for left, right in looks(ax):
        covered[int(left) : int(right)] = True
    assert len(looks(ax)) < 4000 and covered[r].all()
    assert not covered[40_000:60_000].any()
    marked = np.array(places(ax, "switch"), int)
    assert 2000 < len(marked) < 4000 and (r[marked - 1] != r[marked]).all()


def test_coupling_with_more_rescues_than_tiles():
    run = play([-1] * 1200, 0.2, seed=0, probes=[0] * 1200)
    ax = drawing(diagrams.coupling, run, panels=2)[1]
    assert len(boxes(ax, "Z at a rescue opportunity")) == 1000
    assert all(text == f"{x:g}" for x, _, text in texts(ax) if x > 0)


def check_pairs(_=None):
    games = [(0, 0)] * 9 + [(1, 1)] * 4 + [(5, 2), (2, 3), (4, 25)]  # (G, Q)
    ax = drawing(diagrams.pairs, [Q for _, Q in games], [G for G, _ in games])
    grey, sides = boxes(ax, color="#e6e6e6"), {}

    def forbidden(x, y):
        return any(x0 < x < x1 and y0 < y < y1 for x0, y0, x1, y1 in grey)

    for color in (RESCUE, INK):
        for x0, y0, x1, y1 in boxes(ax, color=color):
            G, Q = round((x0 + x1) / 2, 6), round((y0 + y1) / 2, 6)
            sides[G, Q] = x1 - x0
            assert (color == INK) == (Q > G) and y1 < ax.get_ylim()[1]
            assert {forbidden(x, y) for x in (x0, x1) for y in (y0, y1)} == {Q > G}
    assert set(sides) == set(games) and sides[0, 0] > sides[1, 1] > sides[5, 2]


def test_many_games_are_drawn_as_given():
    check_pairs()


def arrows(ax):
    return [(text.xyann, text.xy) for text in ax.texts if getattr(text, "arrow_patch", None)]


def test_the_proof_map_has_the_paper_s_citations():
    ax = drawing(proof_map)

    def box_at(x, y):
        (box,) = [b for b in boxes(ax) if b[0] <= x <= b[2] and b[1] - 1e-6 <= y <= b[3] + 1e-6]
        return box

    heads = [(box_at(x, y), *text.split(" · ")) for x, y, text in texts(ax) if " · " in text]
    named = {box: name[0] + name[-1] for box, name, _ in heads}
    order = [f"L{i}" for i in range(1, 9)] + ["T1", "T2", "T3"]
    assert {named[box]: int(n) for box, _, n in heads} == {n: i for i, n in enumerate(order, 1)}
    cited = {f"{named[box_at(*tail)]}>{named[box_at(*head)]}" for tail, head in arrows(ax)}
    paper = "L1>L2 L2>L5 L3>L5 L4>L5 L6>L7 L5>L8 L6>L8 L7>T1 L8>T1 T1>T3 T2>T3"
    assert cited == set(paper.split())


# fmt: off
FAULTS = {
    "the path upside down": (plots.path, "t, s[t], **", "t, -s[t], **", shows_path),
    "a dot on every blind opportunity":
        (plots.rescues, "run.rescue_times", "run.blind_opportunities", shows_rescues),
    "diamonds a round early":
        (plots.levels, "t - 0.5", "t - 1.5", shows_levels),
    "bands shifted": (plots._bands, "a - 1, 0, c,", "a, 0, c + 1,", shows_runs),
    "τ a round inside its band": (plots.tau, "run.tau - 1", "run.tau", shows_tau),
    "probes at their rounds' ends": (plots.stretches, " - 0.5", "", shows_runs),
    "the taken rescue left out": (plots.rescues, "run.rho[run.Q :]", "[]", shows_rescues),
    "the bracket at τ": (plots.depth, "[t, t]", "[t + 1, t + 1]", shows_depth),
    "the bracket down to s_τ": (plots.depth, "-float(run.depth)", "run.s[run.tau]", shows_depth),
}
DIAGRAM_FAULTS = {
    "shadows from a step's top": (plots.skyline, "share * np.diff(t)", "0", check_skyline),
    "the depth's label on the path": (plots.depth, "near.max(initial=0)", "0", check_depth_label),
    "C without the probe's reward": (diagrams.two_views, "s[a - 1]", "s[a]", check_two_views),
    "levels matched to the first rescues":
        (diagrams.matching, "zip(top, t.values())", "zip(top, run.rho)", check_matching),
    "the Q bar counts the taken rescue":
        (diagrams.coupling, "run.Q + 0.5", "len(run.rho) + 0.5", check_coupling),
    "tiles named by j": (diagrams.coupling, "str(run.rho[j])", "str(j + 1)", check_coupling),
    "spare coins in green": (diagrams._completed_coins, "CLOCK", "RESCUE", check_clock),
    "O at every blind opportunity":
        (diagrams.clock, "int(t in run.rho)", "int(t in run.blind_opportunities)", check_clock),
    "the grey over the diagonal":
        (diagrams.pairs, "rows - 0.5, rows - 0.5", "rows - 0.5, rows", check_pairs),
}
# fmt: on


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_a_layer_fails_that_layer_s_check_alone(monkeypatch, fault):
    *change, victim = FAULTS[fault]
    mutate(monkeypatch, *change)
    ax = drawing(plots.annotated, EXAMPLE.run)
    with pytest.raises(AssertionError):
        victim(ax, EXAMPLE)
    for shows in set(LAYERS) - {victim}:
        shows(ax, EXAMPLE)


@pytest.mark.parametrize("fault", DIAGRAM_FAULTS)
def test_a_fault_in_a_diagram_is_caught(monkeypatch, fault):
    *change, check = DIAGRAM_FAULTS[fault]
    mutate(monkeypatch, *change)
    with pytest.raises(AssertionError):
        check(EXAMPLE)
