"""Long layouts, made for one argument each, in the notebooks' order. They compute no claim."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from . import bounds, plots
from .plots import (
    CLOCK,
    COMPLETED,
    DEPTH,
    FAINT,
    GREY,
    INK,
    PAGE,
    PROBE,
    RESCUE,
    SWITCH,
    UNFINISHED,
    is_small,
)
from .rewards import Rewards
from .tables import counted, number
from .trajectory import Run

__all__ = [
    "balance",
    "band",
    "both_sides",
    "climb_back",
    "clock",
    "coupling",
    "landings",
    "matching",
    "open_starts",
    "pairs",
    "rivals",
    "sunlight",
    "two_views",
    "whole_proof",
]

# 00: the game


def two_views(axes: Sequence[Axes], run: Run, t: int) -> None:
    """What the learner has seen after round t, above the true path."""
    seen, true = axes
    plots.seen(seen, run.x, run.actions[:t])
    plots.path(true, run.x, until=t)
    plots.stretches(true, run, until=t)
    s, rounds, C = run.x.path, [np.nan], [np.nan]
    for a, c, *_ in run.inspections:
        rounds += [*range(a, min(c, t) + 1), np.nan]
        C += [*(s[a : min(c, t) + 1] - s[a - 1]), np.nan]
    label = "running sum C" if "r" in run.actions[:t] else ""
    seen.plot(rounds, C, ".-", color=INK, lw=1, label=label)
    lowest = np.floor(np.nanmin([-1, *C])) - 0.1
    over_its_step = np.add(true.get_xlim(), 0.5)
    seen.set(title="What the learner sees", xlabel="", xlim=over_its_step, ylim=(lowest, 1.1))
    plots.whole_ticks(seen, "y")
    seen.set_xticks([])
    true.set_title("What is true")


# 01 and 20: lit steps


def sunlight(ax: Axes, x: Rewards) -> list[int]:
    """The path under a low sun, which sends one ray to each lit step. Returns those rounds."""
    plots.path(ax, x)
    plots.skyline(ax, x)
    T, s, exact, gold = len(x), x.path, x.path_numerators, "#f0b400"
    lit = [t for t in range(1, T + 1) if exact[t:].max() < exact[t - 1]]
    rays = [(s[t - 1] + s[t:].max()) / 2 for t in lit]  # halfway down each step's sunny part
    hits = [np.interp(ray, [s[t], s[t - 1]], [t, t - 1]) for t, ray in zip(lit, rays)]
    plots.segments(ax, hits, rays, 1.04 * T, rays, color=gold, lw=0.8, alpha=0.55, zorder=2.6)
    sun = 3.8 * ax.figure.figure.get_figwidth()
    ax.plot(1.08 * T, (s.max() + s[T]) / 2, "o", color=gold, ms=sun)
    every = 5 if T < 30 else 10 if T < 80 else 20
    ax.set(xlim=(-0.01 * T, 1.13 * T), xticks=range(0, T + 1, every))
    return lit


def climb_back(ax: Axes, run: Run, t: int) -> str:
    """A run starts at some height, dips, and ends only when the path is back at that height. On
    the way, the path regains the starting height of every round in the run.
    """
    (a, c, *_), s = run.inspections[0], run.x.path
    plots.path(ax, run.x)
    plots.stretches(ax, run)
    plots.segments(ax, t - 1, s[t - 1], t, s[t], color=DEPTH, lw=4, zorder=4)
    for u, color, words in (
        (a, PROBE, "the run must get back to sₐ₋₁"),
        (t, DEPTH, "so it regains sₜ₋₁"),
    ):
        plots.segments(ax, u - 1, s[u - 1], c, s[u - 1], color=color, lw=1.3, ls="--")
        plots.note(ax, words, ((a + c) / 2 - 0.8, s[u - 1]), (0, 9), color=color)
    ax.set_xticks([a - 1, t - 1, t, c], ["a − 1", "t − 1", "t", "c"])
    ax.set(xlabel="round", xlim=(0, run.T))
    return "To end, a run must regain the starting height of each of its rounds."


# 02 to 04: from a fall to the clock


def matching(axes: Sequence[Axes], run: Run) -> str:
    """The path, above a row of its lost levels and a row of its rescue opportunities.
    A line joins each level to the round of its last downcrossing.
    """
    if is_small(axes[0]):
        _path_in_brief(axes[0], run)
        plots.levels(axes[0], run)
    else:
        plots.annotated(axes[0], run)
    ax, t = axes[1], run.last_downcrossings
    wide = max(len(run.rho), len(t), 1)
    # Each row is spread evenly over the width.
    top, places = ([0.5 + (i + 0.5) * wide / n for i in range(n)] for n in (len(t), len(run.rho)))
    bottom = dict(zip(run.rho, places))
    plots.lanes(ax, ["level", "rescue\nround"], wide)
    # Under another rule than the paper's, a last downcrossing may be no rescue opportunity.
    joined = [(u, bottom[t_k]) for u, t_k in zip(top, t.values()) if t_k in bottom]
    plots.segments(ax, [u for u, _ in joined], 0, [v for _, v in joined], -1, color=GREY, lw=1)
    size = 8 if wide < 50 else 4
    plots.dots(ax, top, [0] * len(top), "depth", mfc="white", mew=size / 5, ms=size)
    _missed_and_taken(ax, places, -1, run.Q, size)
    # Labels that would touch are left out.
    room = 14 if is_small(ax) else 23
    for k, place in list(zip(t, top))[:: len(t) // room + 1]:
        plots.note(ax, f"−{k}", (place, 0), (0, 14))
    for u, place in list(bottom.items())[:: math.ceil(wide / (room + 3))]:
        plots.note(ax, str(u), (place, -1), (0, -14))
    return (
        f"The path has lost {counted(len(t), 'level')}, with last downcrossings in "
        f"{counted(len(set(t.values())), 'round')}. "
        f"The depth is {number(run.depth)}, and Q + 1 is {run.Q + 1}."
    )


def _path_in_brief(ax: Axes, run: Run) -> None:
    """The path and its rescue opportunities, leaving more room to the panel below."""
    _share_height(ax, 1.1, 1)
    plots.path(ax, run.x)
    plots.rescues(ax, run)
    ax.set_xlabel("")


def _share_height(ax: Axes, *ratios: float) -> None:
    """New relative heights for the rows of panels that `ax` is among."""
    if grid := ax.get_gridspec():
        grid.set_height_ratios(ratios)


def _missed_and_taken(ax: Axes, places: Sequence[float], y: float, Q: int, size: float) -> None:
    for concept, word, x in (("rescue", "missed", places[:Q]), ("taken", "taken", places[Q:])):
        plots.dots(ax, x, [y] * len(x), concept, f"rescue opportunity, {word}", ms=size)


def coupling(axes: Sequence[Axes], run: Run) -> str:
    """The path with its rescue opportunities, above the coins Y as far as their first 1, each
    under the round that it comes from. Two bars compare Q with G.
    """
    if is_small(axes[0]):
        _path_in_brief(axes[0], run)
    else:
        plots.path(axes[0], run.x)
        for layer in (plots.stretches, plots.rescues, plots.tau):
            layer(axes[0], run)
    ax, Y = axes[1], run.Y(min(run.G + 1, 1000))
    plots.lanes(ax, ["round ρⱼ", "coin Yⱼ", "Q", "G"], max(len(Y), 16))
    for j in range(0, len(Y), math.ceil(len(Y) / (18 if is_small(ax) else 24))):
        rho_j, color = (str(run.rho[j]), INK) if j < len(run.rho) else ("∞", GREY)
        plots.note(ax, rho_j, (j + 1, -0.05), color=color)
    _completed_coins(ax, -1, Y, min(len(run.rho), len(Y)), 0.4)
    ends = [run.Q + 0.5, run.G + 0.5]
    plots.boxes(ax, 0.5, [-2.25, -3.25], ends, [-1.75, -2.75], color=[RESCUE, CLOCK])
    why = f"the one in round {run.tau}" if run.tau <= run.T else "none"
    return f"Here Q = {run.Q} and G = {run.G}. Of the rescue opportunities, {why} was taken."


def _completed_coins(ax: Axes, y: float, Y: list[int], own: int, half: float = 0.3) -> None:
    plots.tiles(ax, range(1, own + 1), y, Y[:own], RESCUE, "Z at a rescue opportunity", half)
    plots.tiles(ax, range(own + 1, len(Y) + 1), y, Y[own:], CLOCK, "spare coin ξ", half)


def pairs(ax: Axes, Q: ArrayLike, G: ArrayLike, name: str = "G") -> None:
    """A square for each pair (G, Q), larger if it is more common and black where Q > G."""
    (g, q), times = np.unique(np.array([G, Q]), axis=1, return_counts=True)
    top = max(20, int(q.max(initial=0)) + 1)
    # Each pair has a unit cell to itself, so none can straddle the edge of the grey.
    rows = np.arange(1, top + 1)
    plots.boxes(ax, -0.5, rows - 0.5, rows - 0.5, rows + 0.5, color="#e6e6e6", snap=True)
    plots.note(ax, f"Q > {name}", (0.3 * top, 0.9 * top))
    half = 0.17 + 0.28 * np.sqrt(times / times.max(initial=1))
    for kept, color in ((q <= g, RESCUE), (q > g, INK)):
        x, y, h = g[kept], q[kept], half[kept]
        plots.boxes(ax, x - h, y - h, x + h, y + h, color=color, zorder=3, snap=False)
    right = 3 * top // 2
    ax.set(xlim=(-1, right + 0.5), ylim=(-1, top + 0.5), ylabel="Q")
    ax.set_xlabel(f"{name} (shown up to {right})")
    plots.whole_ticks(ax)


def clock(ax: Axes, run: Run) -> None:
    """How Y is put together: the coins that O picks out of Z, and then spare coins."""
    rounds, own = range(1, run.T + 1), len(run.rho)
    plots.lanes(ax, ["rescue? O", "coin Z", "", "Y"], run.T)
    plots.tiles(ax, rounds, 0, [int(t in run.rho) for t in rounds], GREY)
    others = [t for t in rounds if t not in run.rho]
    plots.tiles(ax, others, -1, [run.probes[t - 1] for t in others], PROBE, "Z at another round")
    plots.tiles(ax, run.rho, -1, [run.probes[t - 1] for t in run.rho], RESCUE)
    plots.segments(ax, run.rho, -1.3, range(1, own + 1), -2.7, color=RESCUE, lw=1)
    _missed_and_taken(ax, run.rho, -0.5, run.Q, 6)
    _completed_coins(ax, -3, run.Y(run.T), own)
    for t in (1, *range(5, run.T + 1, 5)):
        plots.note(ax, f"t = {t}", (t, 0.3), (0, 9), color=GREY)


# 07: the inspection term


def landings(axes: Sequence[Axes], run: Run) -> str:
    """Left, each inspection run's running sum from a common start, and the strip from 0 to 1.
    Right, the runs' totals adding up to the inspection term, beside the count of completed runs.
    """
    left, right = axes
    s, runs = run.x.path, run.inspections
    # A long unfinished run leaves the panel, or it would squash the strip.
    longest = max([3, *(c - a + 1 if ok else min(c - a + 1, 12) for a, c, _, ok in runs)])
    plots.boxes(left, 0, 0, longest + 0.4, 1, color="#eeeeee", label="the strip [0, 1]", zorder=0)
    for done, color, name in ((True, COMPLETED, "completed"), (False, UNFINISHED, "unfinished")):
        sums = [(s[a - 1 : c + 1] - s[a - 1])[: longest + 2] for a, c, _, ok in runs if ok == done]
        age = [u for C in sums for u in (*range(len(C)), np.nan)]
        left.plot(age, [y for C in sums for y in (*C, np.nan)], color=color, lw=1.2)
        ends = ([len(C) - 1 for C in sums], [C[-1] for C in sums])
        form = "o" if done else "-" if longest + 1 in ends[0] else "v"  # no end in sight: a line
        left.plot(*ends, form, color=color, mec=INK, mew=0.6, label=f"{name} run")
    left.set(xlim=(0, longest + 0.4), xlabel="rounds into the run", ylabel="running sum C")
    if not runs:
        plots.note(left, "no probe in this game", (longest / 2, 0.5))
    K = [0, *accumulate(int(r.completed) for r in runs)]
    plots.bound(right, range(len(K)), K, "K so far")
    term = [0, *accumulate(float(r.total) for r in runs)]
    right.plot(term, color=PROBE, label="inspection term so far")
    right.set(xlim=(0, max(run.M, 1)), xlabel="runs so far")
    for ax in axes:
        plots.whole_ticks(ax)
    return f"The inspection term is {number(run.inspection_reward)}, and K is {run.K}."


# 09: the whole upper bound

Rows = Sequence[Sequence[Fraction | float]]

# Each bar's source, its reason, and its pieces.
_BARS = (
    ("", "", ("regret",)),
    ("Lemmas 7, 8: step 1", "split the regret in three", ("depth", "totals", "switches")),
    ("Lemmas 1, 2", "a deep fall has many rescues", ("Q + 1", "totals", "switches")),
    ("Lemma 3", "the clock G counts every miss", ("G + 1", "totals", "switches")),
    ("Lemmas 7, 8: step 2", "a run totals at most 1", ("G + 1", "K", "switches")),
    ("Lemma 6: step 1", "no more runs finish than start", ("G + 1", "M", "switches")),
    ("Lemma 6: step 2", "a run has at most 2 switches", ("G + 1", "M", "2M")),
    ("Lemmas 4, 6", "take expectations", ("1/p", "pT", "2pT")),
)
_COLORS = {"regret": "#555555", "depth": DEPTH, "Q + 1": RESCUE, "G + 1": CLOCK, "1/p": CLOCK}
_COLORS |= {"totals": COMPLETED, "K": COMPLETED, "M": PROBE, "pT": PROBE}
_COLORS |= {"switches": SWITCH, "2M": SWITCH, "2pT": SWITCH}
_LETTER = 0.0205  # a letter's width, as a share of the longest bar
_LETTER_ON_A_SLIDE = 0.029


def whole_proof(axes: Any, rows: Rows, run: Run | None = None, link: int | str = "all") -> None:
    """Theorem 1's chain as stacked bars, with one `link` picked out. `rows` has each bar's pieces.

    With a `run`, `axes` is two panels, and the upper one shows what the link uses on its path.
    """
    ax = axes[1] if run else axes
    if ax.figure.get_gid() == PAGE:  # the page's own layout places the panels
        if run and is_small(ax):
            axes[0].set_visible(False)
            _share_height(ax, 0.01, 1)
        elif run:
            _game(axes[0], run, link)
    elif run:
        axes[0].set_position((0.08, 0.69, 0.89, 0.25))
        ax.set_position((0.48, 0.105, 0.42, 0.485))
        _game(axes[0], run, link)
    else:
        ax.set_position((0.48, 0.14, 0.42, 0.84))
    low, high = min(float(rows[0][0]), 0), max(float(sum(row)) for row in rows)
    ax.set(xlim=(low, high), ylim=(7.5, -0.5))
    ax.set_axis_off()
    across = ax.get_yaxis_transform()  # x is a share of the bars' width
    for i, (source, reason, _) in enumerate(_BARS):
        lit = link in ("all", i)
        words: dict[str, Any] = {"va": "center", "size": 10, "color": INK if lit else GREY}
        if i and ax.figure.get_gid() == PAGE:
            ax.annotate(f"{i}  {reason}", (0, i), (-170, 0), across, "offset points", **words)
        elif i:
            ax.text(-1.11, i, f"{i}  {source}", transform=across, weight="bold", **words)
            ax.text(-0.6, i, reason, transform=across, **words)
        if i < len(rows):
            _bar(ax, i, rows[i], lit or i == 0)
            sign = "≤ " if sum(rows[i - 1]) <= sum(rows[i]) + 1e-9 else "> "
            total = (sign if 0 < i < 7 else "") + _amount(sum(rows[i]))
            words |= {"ha": "right", "weight": "bold"}
            if ax.figure.get_gid() == PAGE:
                ax.annotate(total, (1, i), (50, 0), across, "offset points", **words)
            else:
                ax.text(1.19, i, total, transform=across, **words)
        else:
            ax.text(0, i, "E[regret] ≤ 1/p + 3pT", weight="bold", **words)


def _bar(ax: Axes, i: int, sizes: Sequence[Fraction | float], lit: bool) -> None:
    """A piece is in full colour where it is new, and pale where it is carried down."""
    letter = (_LETTER_ON_A_SLIDE if is_small(ax) else _LETTER) * np.ptp(ax.get_xlim())
    left, cramped = 0.0, dict[str, Any]()
    for name, size in zip(_BARS[i][2], sizes):
        new, color, width = name not in _BARS[i - 1][2], _COLORS[name], float(size)
        style = {"fc": color, "alpha": 1 if new and lit else 0.22, "ec": "white", "lw": 0.8}
        plots.boxes(ax, left, i - 0.38, left + width, i + 0.38, gid=name, **style)
        full = f"{name} = {_amount(size)}" if new else name
        if fitting := [text for text in (full, name) if (len(text) + 0.4) * letter < abs(width)]:
            dark = color not in (COMPLETED, CLOCK)
            ink = ("white" if dark else INK) if new and lit else "#555555"
            ax.text(left + width / 2, i, fitting[0], ha="center", va="center", size=9.5, color=ink)
        elif new and width:
            cramped[full] = ax.collections[-1]
        left = max(left + width, 0)
    if left + (len(beside := ", ".join(cramped)) + 1) * letter < ax.get_xlim()[1]:
        ax.text(left + letter, i, beside, va="center", size=9.5, color=INK if lit else GREY)
    else:  # no room beside the bar either, so the key names them
        for text, piece in cramped.items():
            color = piece.get_facecolor()[0][:3]
            named: Any = (c for c in ax.collections if not str(c.get_label()).startswith("_"))
            if twin := next(
                (c for c in named if np.allclose(c.get_facecolor()[0][:3], color)), None
            ):
                twin.set_label(f"{twin.get_label()}, {text}")  # one entry a colour
            else:
                piece.set_label(text)


def _amount(size: Fraction | float) -> str:
    return number(round(size, 1) if isinstance(size, float) else size)


def _game(ax: Axes, run: Run, link: int | str) -> None:
    plots.path(ax, run.x)
    low, high = ax.get_ylim()
    ax.set(xlabel="", ylim=(low - 0.05 * (high - low), high + 0.15 * (high - low)))
    ax.text(-0.015, -0.085, "round", ha="right", va="top", size=10, transform=ax.transAxes)
    plots.stretches(ax, run)
    plots.tau(ax, run)
    if link in ("all", 1, 2):
        plots.depth(ax, run)
    if link in ("all", 2, 3):
        plots.rescues(ax, run)
    s = run.x.path
    if link in (1, 4):  # each total is the rise from the height at which its run began
        a, c = np.array([r[:2] for r in run.inspections if r.completed], int).reshape(-1, 2).T
        plots.segments(ax, a - 1, s[a - 1], c, s[a - 1], color=PROBE, lw=1)
        style = {"color": PROBE, "lw": 5, "solid_capstyle": "butt", "zorder": 4}
        plots.segments(ax, c, s[a - 1], c, s[c], label="total of a run", **style)
    if link == 6:  # on the path, clear of the probes at its foot
        t = [t for t in range(1, run.T) if run.actions[t - 1] != run.actions[t]]
        plots.dots(ax, t, s[t], "switch", "switch", ms=9)


# 10 and 11: the lower bound and the sandwich


def balance(ax: Axes, values: ArrayLike, color: str, title: str) -> None:
    """A histogram of integers, resting on a fulcrum at its mean."""
    value, times = np.unique(values, return_counts=True)
    plots.bars(ax, value, times / times.sum(), color=color)
    ax.plot(np.average(value, weights=times), -0.035, "^", color=INK, ms=11, label="mean")
    ax.set(title=title, xlim=(-11, 11), ylim=(-0.07, 0.8), ylabel="share of sequences")
    ax.set_xlabel("earnings")
    plots.whole_ticks(ax, "x")


def band(ax: Axes, Ts: Sequence[int], power: float = 0) -> None:
    """Theorem 3's band, divided by T to that power."""
    low, high = (np.array([f(T) / T**power for T in Ts]) for f in (bounds.lower, bounds.upper))
    ax.fill_between(Ts, low, high, color="#fff8dc", lw=0, zorder=0)
    plots.bound(ax, Ts, low, "Theorem 3")
    plots.bound(ax, Ts, high)


def both_sides(ax: Axes, Ts: Sequence[int], tight: Sequence[float], power: float = 0) -> None:
    """The band, with Algorithm 1's regret `tight` near its top and fair signs near its bottom.

    `power` is 0, for log axes, or 0.5, to divide everything by √T.
    """
    T = np.array(Ts)
    plots.log_axes(ax, "x" if power else "xy")
    band(ax, [1, Ts[-1]], power)
    ax.plot(T, tight / T**power, color=DEPTH, label="Algorithm 1 on a hard sequence")
    fair = [bounds.rademacher(n) / n**power for n in Ts]
    ax.plot(T, fair, color=RESCUE, label="the best learner on fair signs")
    ax.set(xlabel="rounds T", xlim=(0.85, 1.2 * Ts[-1]))
    if power:
        ax.set(ylabel="expected regret / √T", ylim=(0, 3.85))
    else:
        ax.set(ylabel="expected regret", ylim=(0.2, 2 * bounds.upper(Ts[-1])))


# 12 and 15: beyond the paper


def open_starts(axes: Sequence[Axes], x: Rewards, t: int, starts: Sequence[Sequence[int]]) -> None:
    """A ledge for each start that is open at round t, above d_1..d_T. `starts[t]` lists them."""
    s, a = x.path, np.array(starts[t], dtype=int)
    plots.path(axes[0], x)
    style = {"color": UNFINISHED, "lw": 2, "label": "height that an open start is waiting for"}
    plots.segments(axes[0], a - 1, s[a - 1], t - 1, s[a - 1], **style)
    axes[0].plot(t - 1, s[t - 1], "o", color=INK, label="the path as round t begins")
    d = [len(starts[u]) for u in range(1, len(x) + 1)]
    plots.bars(axes[1], range(1, len(x) + 1), d, color=plots.FAINT)
    plots.bars(axes[1], t, len(a), color=UNFINISHED)
    axes[0].set_xlabel("")
    axes[1].set(xlim=axes[0].get_xlim(), ylim=(0, max(d) + 0.5), xlabel="round t", ylabel="dₜ")
    plots.whole_ticks(axes[1])


def rivals(ax: Axes, at: ArrayLike, regrets: Mapping[str, ArrayLike]) -> None:
    """A curve of regrets for each learner. Notebook 15's three keep their colours by name."""
    ax.plot([np.min(at), np.max(at)], [0, 0], color=FAINT, lw=0.8, zorder=1)
    for name, curve in regrets.items():
        style = plots.STYLES.get(name, plots.STYLES["another learner"])
        ax.plot(at, curve, label=name, ms=5, markevery=max(1, np.size(at) // 10), **style)
    ax.set_ylabel("expected regret")
    plots.whole_ticks(ax)
