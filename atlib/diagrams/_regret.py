"""What regret is made of, and its bounds: Lemma 6 onwards."""

from collections.abc import Mapping, Sequence
from itertools import accumulate

import numpy as np
from matplotlib.axes import Axes
from matplotlib.markers import TICKUP
from matplotlib.transforms import ScaledTranslation
from numpy.typing import ArrayLike

from .. import bounds, plots
from ..exact import Expected
from ..plots import COMPLETED, DEPTH, GREY, INK, PROBE, RESCUE, UNFINISHED
from ..rewards import Rewards
from ..tables import number
from ..trajectory import Run


def tickets(ax: Axes, run: Run) -> str:
    """The actions as a square wave between b and r. Each inspection run has two tickets, one at
    each end: solid where the wave jumps and a switch is paid, and hollow where it is saved.
    """
    ax.set(xlim=(-0.6, run.T + 0.6), ylim=(-0.3, 1.2), xlabel="round t", ylabel="action")
    ax.set_yticks([0, 1], ["b", "r"])
    plots.whole_ticks(ax, "x")
    plots.stretches(ax, run)
    wave = np.repeat([A == "r" for A in run.actions], 2)
    ax.plot(np.repeat(np.arange(run.T + 1), 2)[1:-1], wave, color=INK, zorder=3)
    # A switch at u lies between rounds u and u + 1.
    at = np.array([u for a, c, *_ in run.inspections for u in (a - 1, c)], dtype=int)
    y = np.tile([0.68, 0.32], run.M)
    paid = np.array([0 < u < run.T and run.actions[u - 1] != run.actions[u] for u in at], bool)
    style = {"ms": 11 if run.T <= 50 else 8, "mew": 1.5}
    plots.dots(ax, at[paid], y[paid], "switch", "switch paid", **style)
    plots.dots(ax, at[~paid], y[~paid], "switch", "switch saved", mfc="white", **style)
    return (
        f"K = {run.K} completed of M = {run.M} started. "
        f"Switches: {run.switches}, against 2M = {2 * run.M} tickets."
    )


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
    return f"Inspection term {number(run.inspection_reward)}, against K = {run.K}."


def waterfall(ax: Axes, run: Run) -> str:
    """A bar for the earnings, then a step up for each completed run's total, arriving at a
    bar for the path's height just before τ. A dashed line marks minus the sum of depth and K.
    """
    B, height = float(run.blind_reward), run.x.path[run.tau - 1]
    stairs = B + np.cumsum([0, *(float(r.total) for r in run.inspections if r.completed)])
    at, wide = range(1, run.K + 1), max(1, run.K / 7)  # the outer bars stay wide among many runs
    outer = [0.5 - wide / 2, run.K + 0.5 + wide / 2]
    plots.bars(ax, outer[:1], B, width=0.8 * wide, color=GREY, label="earnings")
    plots.bars(ax, at, stairs[1:], stairs[:-1], color=COMPLETED, label="total of a completed run")
    plots.bars(ax, outer[1:], height, width=0.8 * wide, color=DEPTH, label="path just before τ")
    joints = [outer[0], *at, outer[1]]
    plots.segments(ax, joints[:-1], stairs, joints[1:], stairs, color=INK, lw=0.6)
    span = [outer[0] - 0.6 * wide, outer[1] + 0.6 * wide]
    ax.plot(span, [0, 0], color=INK, lw=0.8)
    plots.bound(ax, span, [-float(run.depth + run.K)] * 2, "−(depth + K)")
    named = at[:: 1 + run.K // 12]
    names = ["earnings", *(f"C{plots.sub(j)}" for j in named), "before τ"]
    ax.set_xticks([outer[0], *named, outer[1]], names)
    ax.set(xlim=span, ylabel="reward")
    plots.whole_ticks(ax, "y")
    return f"Loss {number(-run.blind_reward)}, against depth + K = {number(run.depth)} + {run.K}."


def trade_off(ax: Axes, T: int, grid: Sequence[float], means: Sequence[Expected]) -> None:
    """Expected regret and its two terms against p, on log axes, under the V of Theorem 1."""
    regret, switches = np.array([(e.regret, e.switches) for e in means]).T
    p, floor = np.array(grid), 0.3
    # The limits do not follow T, so that the star is seen to move.
    ax.set(xlabel="probe rate p", ylabel="expected regret")
    plots.log_axes(ax)
    ax.set(xlim=(p[0], 1), ylim=(floor, max(3 / p[0], 5 * bounds.upper(T))))
    plots.bound(ax, p, [bounds.upper(T, each) for each in grid], "1/p + 3pT")
    lowest = bounds.tuned_p(T), bounds.upper(T)  # a star right on it would hide the gap below
    lifted = ax.transData + ScaledTranslation(0, 0.3, ax.figure.dpi_scale_trans)
    ax.plot(*lowest, marker=TICKUP, color=INK, ms=18, mew=1.2, zorder=3)
    ax.plot(*lowest, "*", color=INK, ms=14, label="tuned p", transform=lifted, zorder=3)
    whole, signed, paid = np.maximum([regret, regret - switches, switches], floor / 10)
    ax.plot(p, whole, color=INK, lw=2.2, label="expected regret")
    ax.plot(p, signed, color=PROBE, lw=1.5, label="signed term")
    ax.plot(p, paid, color=plots.SWITCH, ls="-.", lw=1.5, label="switches")
    if len(gains := p[regret < -1e-9]):  # a log axis has no place for these
        ax.plot(gains, 0 * gains + 1.3 * floor, "v", color=INK, ms=5, label="regret is negative")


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


def sandwich(
    axes: Sequence[Axes],
    Ts: Sequence[int],
    regrets: Mapping[str, Sequence[float]],
    values: Mapping[int, float],
    family: str,
) -> None:
    """The band with every curve at once, on log axes and then divided by √T."""
    everyday = np.array([curve for name, curve in regrets.items() if name != "tight"])
    T, small = np.array(Ts), np.array(list(values))
    for ax, power in zip(axes, (0, 0.5)):
        plots.log_axes(ax, "x" if power else "xy")
        floor = -np.inf if power else 0  # a log axis has no place for the rest
        R = np.where(everyday > floor, everyday, np.nan) / T**power
        band(ax, [1, *Ts], power)
        fair = [bounds.rademacher(n) / n**power for n in Ts]
        ax.plot(T, fair, color=RESCUE, label="E[max(0, S)]")
        solved = np.array(list(values.values())) / small**power
        ax.plot(small, solved, "s", ms=4, color=RESCUE, label="minimax regret, exact")
        ends = T[:-1], R[:, :-1], T[1:], R[:, 1:]
        plots.segments(ax, *ends, color="#aaaaaa", lw=0.8, label="Algorithm 1, each family")
        ax.plot(T, R[list(regrets).index(family)], color=PROBE, lw=2.4, label="the one picked out")
        ax.plot(T, np.nanmax(R, axis=0), "o", color=INK, mfc="none", label="worst family")
        ax.plot(T, regrets["tight"] / T**power, color=DEPTH, label="tight sequence")
        ax.set(xlabel="rounds T", xlim=(0.8, 1.4 * Ts[-1]))
    axes[0].set(ylabel="regret", ylim=(0.2, 1.6 * bounds.upper(Ts[-1])))
    axes[1].set(ylabel="regret / √T", ylim=(-1, 3.7))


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
