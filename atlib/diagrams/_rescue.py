"""The game, and the way from a fall to the clock: Lemmas 1 to 5."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.transforms import offset_copy
from numpy.typing import ArrayLike

from .. import plots
from ..plots import CLOCK, DEPTH, GREY, INK, PROBE, RESCUE
from ..tables import number
from ..trajectory import Run
from ._page import is_small, share_height


def feedback_graph(ax: Axes, shows: Mapping[str, str]) -> None:
    """Two actions, with an arrow from each one to every action whose reward it shows."""
    plots.bare(ax)
    ax.set(xlim=(-1.2, 1.2), ylim=(-0.4, 0.8))
    places = dict(zip(shows, (-0.55, 0.55)))
    figure = ax.figure.figure
    left, right = (offset_copy(ax.transData, figure, dx, 13, "points") for dx in (-11, 11))
    for action, x in places.items():
        ax.plot(x, 0, "o", ms=34, mfc="white", mec=INK)
        plots.note(ax, action, (x, 0), size=14, style="italic")
        for shown in shows[action]:
            loop = shown == action
            bend = -2 if loop else 0.25 if action in shows[shown] else 0
            gap = 0 if loop else 19
            arrow = {"arrowstyle": "-|>", "color": PROBE, "lw": 1.6, "shrinkA": gap, "shrinkB": gap}
            arrow["connectionstyle"] = f"arc3,rad={bend}"
            head, tail = (right, left) if loop else (ax.transData, ax.transData)
            ax.annotate("", (places[shown], 0), (x, 0), head, tail, arrow, size=16)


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
    plots.segments(ax, top, 0, [bottom[t_k] for t_k in t.values()], -1, color=GREY, lw=1)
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
        f"Levels: {len(t)}. Rounds they hit: {len(set(t.values()))}. "
        f"Depth {number(run.depth)}, against Q + 1 = {run.Q + 1}."
    )


def _path_in_brief(ax: Axes, run: Run) -> None:
    """The path and its rescue opportunities, leaving more room to the panel below."""
    share_height(ax, 1.1, 1)
    plots.path(ax, run.x)
    plots.rescues(ax, run)
    ax.set_xlabel("")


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
    why = f"the rescue in round {run.tau} was taken" if run.tau <= run.T else "no rescue was taken"
    return f"Q = {run.Q} and G = {run.G}: {why}."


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


def chain(ax: Axes, runs: Sequence[Run]) -> None:
    """Three nested bars a game, depth inside Q + 1 inside G + 1, in order of G."""
    runs = sorted(runs, key=lambda run: (run.G, run.depth))
    at = range(1, len(runs) + 1)
    depth, Q, G = np.array([(run.depth, run.Q, run.G) for run in runs], float).reshape(-1, 3).T
    plots.bars(ax, at, G + 1, width=0.86, color=CLOCK, alpha=0.5, label="G + 1")
    plots.bars(ax, at, Q + 1, width=0.6, color=RESCUE, label="Q + 1")
    plots.bars(ax, at, depth, width=0.34, fc=DEPTH, ec="white", lw=0.7, label="depth")
    ax.set(xlim=(0.3, len(runs) + 0.7), ylim=(0, None), xticks=[], xlabel="games, in order of G")
    plots.whole_ticks(ax, "y")


def chain_means(ax: Axes, runs: Sequence[Run]) -> list[float]:
    """The means of depth, Q + 1 and G + 1, with two standard errors each way. Returns them."""
    if len(runs) < 2:
        raise ValueError(f"a standard error needs at least 2 games, not {len(runs)}")
    sample = np.array([(float(run.depth), run.Q + 1, run.G + 1) for run in runs])
    mean, error = sample.mean(axis=0), 2 * sample.std(axis=0, ddof=1) / len(runs) ** 0.5
    at = [1, 2, 3]
    plots.bars(ax, at, mean, width=0.7, color=[DEPTH, RESCUE, to_rgba(CLOCK, 0.5)])
    plots.segments(ax, at, mean - error, at, mean + error, color=INK, label="± 2 standard errors")
    ax.set_xticks(at, ["depth", "Q + 1", "G + 1"])
    ax.set(xlim=(0.4, 3.6), ylim=(0, None))
    return list(mean.tolist())
