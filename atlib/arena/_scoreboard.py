"""The picture of a comparison: a learner's scores beside the known learners and the bounds."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.markers import CARETLEFT, CARETRIGHT

from .. import plots
from ..plots import DEPTH, FAINT, GREY, INK, RESCUE, STYLES, is_small

_CUT = {-1: CARETLEFT, 1: CARETRIGHT}
_WORST = 7  # rows that a slide has room for


def scoreboard(
    ax: Axes,
    rows: Mapping[str, tuple[float, float, float, float]],
    bounds: tuple[float, float, float],
) -> None:
    """A row a sequence: (mean, standard error, Algorithm 1's regret, notebook 15's).

    `bounds` is the lower bound and the two learners' upper bounds. The scale follows those, so
    a regret far outside them is an arrowhead in a grey margin, with its number beside it.
    """
    if is_small(ax) and len(rows) > _WORST:
        worst = sorted(rows, key=lambda name: rows[name][0])[-_WORST:]
        ax.set_ylabel(f"worst {_WORST} of {len(rows)}")
        rows = {name: row for name, row in rows.items() if name in worst}
    mean, error, first, second = np.array(list(rows.values())).T
    y, low, high = -np.arange(len(rows)), -0.3 * bounds[2], 1.8 * bounds[2]
    near, reach = (low <= mean) & (mean <= high), [mean - 2 * error, mean + 2 * error]
    pad = 0.05 * bounds[2]  # the scale widens, within reason, to hold the error bars on it
    low = max((reach[0][near] - pad).min(initial=low), -bounds[2])
    high = min((reach[1][near] + pad).max(initial=high), 2.6 * bounds[2])
    ends, slot = [0.7, 0.3 - len(rows)], (0.2 if is_small(ax) else 0.12) * (high - low)
    regrets = np.array([mean, first, second])
    below, above = ((out.sum(axis=0).max() + 0.1) * slot for out in (regrets < low, regrets > high))
    ax.set(xlim=(low - below, high + above), ylim=ends[::-1], xlabel="expected regret")
    ax.set_yticks(y, [n if len(n) <= 20 else n[:19] + "…" for n in rows], parse_math=False)
    plots.whole_ticks(ax, "x")
    ticks = ax.xaxis.get_major_locator().tick_values(low, high)
    ax.set_xticks([tick for tick in ticks if low <= tick <= high])
    plots.segments(ax, low, y, high, y, color="#ececec", lw=0.8, zorder=0)
    ax.plot([0, 0], ends, color=FAINT, lw=0.8, zorder=0)
    whose = "Theorem 2" if math.isclose(12 * bounds[0], bounds[2]) else "notebook 16"
    names = (f"{whose}'s lower bound", "15's bound", "the paper's Theorem 1")
    if is_small(ax):
        names = ("lower bound", "15's", "Theorem 1")
    colors, alignments = (INK, RESCUE, GREY), ("right", "center", "left")
    for bound, name, color, ha in zip(bounds, names, colors, alignments):
        plots.bound(ax, [bound] * 2, ends, color=color)
        plots.note(ax, name, (bound, ends[0]), (0, 7), color=color, size=9, ha=ha)

    learners: tuple[tuple[str, dict[str, Any]], ...] = (
        ("this learner, ± 2 standard errors", STYLES["another learner"] | {"zorder": 5, "ms": 5.5}),
        ("Algorithm 1", STYLES["Algorithm 1"] | {"mfc": "none", "ms": 7}),
        ("notebook 15's learner", STYLES["random head start"] | {"ms": 6}),
    )
    for values, (label, style) in zip(regrets, learners):
        inside = (low <= values) & (values <= high)
        ax.plot(values[inside], y[inside], ls="", label=label, **style)
    left, right = np.clip(reach, low, high)
    plots.segments(ax, left, y, right, y, color=DEPTH, lw=1.6, zorder=5)
    for edge, side, marker, ha in ((low, -1, "<", "left"), (high, 1, ">", "right")):
        cut = (left < right) & (side * mean + 2 * error > side * edge)  # a bar that goes on
        ax.plot([edge] * cut.sum(), y[cut], ls="", marker=_CUT[side], ms=4, color=DEPTH, zorder=5)
        beyond = side * regrets > side * edge
        # In a margin, each regret of a row has its own slot, counted outwards in order of size.
        slots = (side * regrets).argsort(axis=0).argsort(axis=0) + beyond.sum(axis=0) - 2
        if beyond.any():
            plots.boxes(ax, edge, ends[1], edge + side * 4 * slot, ends[0], fc="#f3f3f3", zorder=0)
        for i, row in np.argwhere(beyond):
            at, style = (edge + side * slot * (slots[i, row] - 0.1), y[row]), learners[i][1]
            ax.plot(*at, **style | {"marker": marker, "ms": 6})
            text = f"{regrets[i, row]:,.0f}".replace("-", "−")
            plots.note(ax, text, at, (-5 * side, 0), ha=ha, color=style["color"], size=8.5)
