"""The game, and the way from a fall to the clock: Lemmas 1 to 5."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .. import plots
from ..plots import CLOCK, DEPTH, GREY, INK, PROBE, RESCUE
from ..trajectory import Run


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
    seen.plot(rounds, C, ".-", color=INK, lw=1, label="running sum C")
    lowest = np.floor(np.nanmin([-1, *C])) - 0.1
    seen.set(title="What the learner sees", xlabel="", xlim=true.get_xlim(), ylim=(lowest, 1.1))
    plots.whole_ticks(seen)
    true.set_title("What is true")


def matching(axes: Sequence[Axes], run: Run) -> None:
    """The path, above the map k → t_k from levels to rescue opportunities."""
    plots.annotated(axes[0], run)
    ax, t = axes[1], run.last_downcrossings
    wide = max(run.Q, len(t), 1)

    def spread(n: int) -> list[float]:
        return [0.5 + (i + 0.5) * wide / n for i in range(n)]

    top, bottom = spread(len(t)), dict(zip(run.rescue_times, spread(run.Q)))
    plots.lanes(ax, ["level", "rescue\nround"], wide)
    plots.segments(ax, top, 0, [bottom[t_k] for t_k in t.values()], -1, color=GREY, lw=1)
    size = 8 if wide < 50 else 4
    plots.dots(ax, top, [0] * len(top), "depth", mfc="white", mew=size / 5, ms=size)
    plots.dots(ax, list(bottom.values()), [-1] * run.Q, "rescue", ms=size)
    if wide <= 26:
        for k, place in zip(t, top):
            plots.note(ax, f"−{k}", (place, 0), (0, 14))
        for u, place in bottom.items():
            plots.note(ax, str(u), (place, -1), (0, -14))


def coupling(axes: Sequence[Axes], run: Run) -> None:
    """The path, above Y up to its first success, with bars of length Q and G."""
    plots.path(axes[0], run.x)
    for layer in (plots.stretches, plots.rescues, plots.tau):
        layer(axes[0], run)
    ax, Y = axes[1], run.Y(min(run.G + 1, 1000))
    plots.lanes(ax, ["Y", "Q", "G"], max(len(Y), 16))
    _completed_coins(ax, 0, Y, len(run.rho))
    ends = [run.Q + 0.5, run.G + 0.5]
    plots.boxes(ax, 0.5, [-1.2, -2.2], ends, [-0.8, -1.8], color=[RESCUE, CLOCK])


def _completed_coins(ax: Axes, y: float, Y: list[int], own: int) -> None:
    plots.tiles(ax, range(1, own + 1), y, Y[:own], RESCUE, "Z at a rescue opportunity")
    plots.tiles(ax, range(own + 1, len(Y) + 1), y, Y[own:], CLOCK, "spare coin ξ")


def pairs(ax: Axes, Q: ArrayLike, G: ArrayLike, name: str = "G") -> None:
    """A disc for each pair (G, Q), larger if it is more common and black where Q > G."""
    (g, q), times = np.unique(np.array([G, Q]), axis=1, return_counts=True)
    top = 20
    ax.fill([-2, top, -2], [-2, top, top], color="#f0f0f0", zorder=0)
    plots.note(ax, f"Q > {name}", (7, top - 2))
    sizes = 7 + 900 * times / max(int(times.sum()), 300)
    ax.scatter(g, q, sizes, np.where(q > g, INK, RESCUE), alpha=0.8, lw=0, zorder=3)
    ax.set(xlim=(-2, 50), ylim=(-1, top), xlabel=f"{name} (shown up to 50)", ylabel="Q")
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
    _completed_coins(ax, -3, run.Y(run.T), own)
    for t in (1, *range(5, run.T + 1, 5)):
        plots.note(ax, f"t = {t}", (t, 0.3), (0, 9), color=GREY)


def chain(ax: Axes, runs: Sequence[Run]) -> None:
    """Three nested bars a game, depth inside Q + 1 inside G + 1, in order of G."""
    runs = sorted(runs, key=lambda run: (run.G, run.depth))
    at = range(1, len(runs) + 1)
    plots.bars(
        ax, at, [run.G + 1 for run in runs], width=0.86, color=CLOCK, alpha=0.5, label="G + 1"
    )
    plots.bars(ax, at, [run.Q + 1 for run in runs], width=0.6, color=RESCUE, label="Q + 1")
    depths = [run.depth for run in runs]
    plots.bars(ax, at, depths, width=0.34, fc=DEPTH, ec="white", lw=0.7, label="depth")
    ax.set(xlim=(0.3, len(runs) + 0.7), ylim=(0, None), xticks=[], xlabel="games, in order of G")
    plots.whole_ticks(ax, "y")
