"""Learners side by side: notebooks 15 and 17."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .. import plots
from ..plots import DEPTH, FAINT, GREY, INK, PROBE, RESCUE

_STYLES: dict[str, dict[str, Any]] = {
    "Algorithm 1": {"color": GREY, "marker": "s"},
    "rising rate": {"color": PROBE, "marker": "^"},
    "random head start": {"color": RESCUE, "marker": "o"},
}
_OTHER: dict[str, Any] = {"color": DEPTH, "marker": "D"}


def rivals(ax: Axes, at: ArrayLike, regrets: Mapping[str, ArrayLike]) -> None:
    """A curve of regrets for each learner. Notebook 15's three keep their colours by name."""
    ax.plot([np.min(at), np.max(at)], [0, 0], color=FAINT, lw=0.8, zorder=1)
    for name, curve in regrets.items():
        marked: dict[str, Any] = {"ms": 5, "markevery": max(1, np.size(at) // 10)}
        ax.plot(at, curve, label=name, **marked, **_STYLES.get(name, _OTHER))
    ax.set_ylabel("expected regret")
    plots.whole_ticks(ax)


def scoreboard(
    ax: Axes,
    rows: Mapping[str, tuple[float, float, float, float]],
    bounds: tuple[float, float, float],
) -> None:
    """A row a sequence: (mean, standard error, Algorithm 1's regret, notebook 15's).

    `bounds` is the lower bound and the two learners' upper bounds. The scale follows those, so
    a regret far outside them is an arrowhead at the edge, with the learner's written beside it.
    """
    mean, error, first, second = np.array(list(rows.values())).T
    y, low, high = -np.arange(len(rows)), -0.5 * bounds[2], 1.6 * bounds[2]
    ends = [0.7, 0.3 - len(rows)]
    ax.set(xlim=(low - 0.02 * high, 1.02 * high), ylim=ends[::-1], xlabel="expected regret")
    ax.set_yticks(y, [name if len(name) <= 20 else name[:19] + "…" for name in rows])
    for tick in ax.get_yticklabels():
        tick.set_parse_math(False)
    plots.whole_ticks(ax, "x")
    plots.segments(ax, low, y, high, y, color="#ececec", lw=0.8, zorder=0)
    ax.plot([0, 0], ends, color=FAINT, lw=0.8, zorder=0)
    names = ("lower bound", "15's bound", "Theorem 1")
    for bound, color, name, ha in zip(
        bounds, (INK, RESCUE, GREY), names, ("right", "center", "left")
    ):
        plots.bound(ax, [bound] * 2, ends, color=color)
        plots.note(ax, name, (bound, ends[0]), (0, 7), color=color, size=9, ha=ha)

    for values, label, style in (
        (mean, "this learner, ± 2 standard errors", _OTHER | {"zorder": 5, "ms": 5.5}),
        (first, "Algorithm 1", _STYLES["Algorithm 1"] | {"mfc": "none", "ms": 7}),
        (second, "notebook 15's learner", _STYLES["random head start"] | {"ms": 6}),
    ):
        inside = (low <= values) & (values <= high)
        ax.plot(values[inside], y[inside], ls="", label=label, **style)
        for edge, beyond, marker in ((low, values < low, "<"), (high, values > high, ">")):
            arrowhead: dict[str, Any] = {**style, "marker": marker, "ms": 7}
            ax.plot([edge] * beyond.sum(), y[beyond], ls="", **arrowhead)
    left, right = (np.clip(mean + side * 2 * error, low, high) for side in (-1, 1))
    plots.segments(ax, left, y, right, y, color=DEPTH, lw=1.6, zorder=5)
    for value, place in zip(mean, y):
        if not low <= value <= high:
            side, edge = (1, low) if value < low else (-1, high)
            text = f"{value:,.0f}".replace("-", "−")
            style = {"ha": "left" if side > 0 else "right", "color": DEPTH, "size": 9}
            plots.note(ax, text, (edge, place), (8 * side, 0), **style)
