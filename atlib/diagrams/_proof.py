"""The whole upper bound in one picture."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .. import plots
from ..plots import CLOCK, COMPLETED, DEPTH, GREY, INK, PROBE, RESCUE, SWITCH
from ..tables import number
from ..trajectory import Run
from ._page import FITTED, is_small, share_height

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
    if ax.figure.get_gid() == FITTED:  # the page's own layout places the panels
        if run and is_small(ax):
            axes[0].set_visible(False)
            share_height(ax, 0.01, 1)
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
        if i and ax.figure.get_gid() == FITTED:
            ax.annotate(f"{i}  {reason}", (0, i), (-170, 0), across, "offset points", **words)
        elif i:
            ax.text(-1.11, i, f"{i}  {source}", transform=across, weight="bold", **words)
            ax.text(-0.6, i, reason, transform=across, **words)
        if i < len(rows):
            _bar(ax, i, rows[i], lit or i == 0)
            total = ("≤ " if 0 < i < 7 else "") + _amount(sum(rows[i]))
            words |= {"ha": "right", "weight": "bold"}
            if ax.figure.get_gid() == FITTED:
                ax.annotate(total, (1, i), (50, 0), across, "offset points", **words)
            else:
                ax.text(1.19, i, total, transform=across, **words)
        else:
            ax.text(0, i, "E[regret] ≤ 1/p + 3pT", weight="bold", **words)


def _bar(ax: Axes, i: int, sizes: Sequence[Fraction | float], lit: bool) -> None:
    """A piece is in full colour where it is new, and pale where it is carried down."""
    letter = (_LETTER_ON_A_SLIDE if is_small(ax) else _LETTER) * np.ptp(ax.get_xlim())
    left, cramped = 0.0, {}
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
