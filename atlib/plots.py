"""The picture vocabulary: one colour and one marker a concept, the same in every notebook.

Round t is the step from (t - 1, s_(t-1)) to (t, s_t), and its marks sit at the step's middle.
The colours are safe for colour-blind readers, and each concept has its own marker as well.
A layer, such as `path`, passes matplotlib's style keywords to its main mark. Its lines, markers and
text follow the sizes in `rcParams`.
"""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb, to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.markers import TICKLEFT
from matplotlib.patches import Polygon
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import TextPath
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator
from matplotlib.transforms import Affine2D, offset_copy
from numpy.typing import ArrayLike, NDArray

from .algorithm import Game
from .rewards import as_rewards
from .tables import number
from .trajectory import Run

INK, GREY, FAINT = "#222222", "#808080", "#d4d4d4"
PROBE = "#0072b2"  # blue: probes and M
COMPLETED = "#56b4e9"  # sky blue: completed runs and K
UNFINISHED = "#e69f00"  # amber: the unfinished run
RESCUE = "#009e73"  # green: rescue opportunities and Q
DEPTH = "#d55e00"  # vermilion: last downcrossings and depth
CLOCK = "#cc79a7"  # pink: ξ and G
SWITCH = "#5d3a9b"  # violet: switches

STYLES: dict[str, dict[str, Any]] = {
    "probe": {"color": PROBE, "marker": "^"},
    "rescue": {"color": RESCUE, "marker": "o"},
    "taken": {"color": RESCUE, "marker": "s", "mec": INK, "mew": 1.2},
    "depth": {"color": DEPTH, "marker": "D"},
    "switch": {"color": SWITCH, "marker": "p"},
    "failure": {"color": INK, "marker": "x", "mew": 2},
    "regret": {"color": INK, "marker": "."},
    "Algorithm 1": {"color": GREY, "marker": "s"},
    "rising rate": {"color": PROBE, "marker": "^"},
    "random head start": {"color": RESCUE, "marker": "o"},
    "another learner": {"color": DEPTH, "marker": "D"},
}
PAGE = "atlib-page"  # the gid of a figure that `explore` lays out for a slide or a phone

_BLIND = "#a6a6a6"
_UNDECIDED = "#5f4b9b"
_SOLID = ("1", "r", "+")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST = 3000  # points; no screen tells more apart


def dots(ax: Axes, x: ArrayLike, y: ArrayLike, concept: str, label: str = "", **style: Any) -> None:
    """Points in a concept's colour and marker; `concept` is a key of STYLES."""
    ours = {"ls": "", "ms": rcParams["lines.markersize"], "zorder": 4, **STYLES[concept]}
    ax.plot(x, y, **_keyed(x, label=label, **_styled(ours, style)))


def _styled(ours: dict[str, Any], theirs: dict[str, Any], kind: Any = Line2D) -> dict[str, Any]:
    """Their style over ours, whether they write `lw` or `linewidth`."""
    return normalize_kwargs(ours, kind) | normalize_kwargs(theirs, kind)


def _lw(width: float) -> float:
    """This width under `explore`, and in proportion to the reader's lines elsewhere."""
    return width * float(rcParams["lines.linewidth"]) / 1.8


def _points() -> float:
    """Notes are as large as the numbers on an axis."""
    return FontProperties(size=rcParams["xtick.labelsize"]).get_size_in_points()


def _keyed(drawn: Any, **style: Any) -> dict[str, Any]:
    """The style, without its label if nothing is drawn: a key lists only what it can point to."""
    return style if np.size(drawn) else style | {"label": ""}


def bound(ax: Axes, x: ArrayLike, y: ArrayLike, label: str = "", **style: Any) -> None:
    """A bound of the paper's: always dashed."""
    ours = {"color": INK, "ls": "--", "lw": _lw(1.3), "zorder": 3}
    ax.plot(x, y, label=label, **_styled(ours, style))


def cursor(ax: Axes, x: float, ys: Sequence[float] = ()) -> None:
    """Where a slider stands: a dotted vertical line, with a dot at each of `ys`."""
    ax.plot([x, x], [0, 1], color=GREY, ls=":", lw=1.2, transform=ax.get_xaxis_transform())
    ax.plot([x] * len(ys), ys, "o", color=INK, ms=5, zorder=6)


def note(ax: Axes, text: str, xy: Any, offset: Any = (0, 0), **style: Any) -> None:
    """Text near a point, `offset` points away, with an arrow if that is far."""
    arrow = {"arrowstyle": "->", "color": style.get("color", INK), "shrinkB": 6, "lw": 1}
    ours = {"ha": "center", "va": "center", "size": _points(), "color": INK, "zorder": 8}
    ax.annotate(
        text,
        (float(xy[0]), float(xy[1])),
        offset,
        textcoords="offset points",
        arrowprops=arrow if math.hypot(*offset) > 24 else None,
        annotation_clip=False,
        **_styled(ours, style, Text),
    )


def segments(ax: Axes, x0: Any, y0: Any, x1: Any, y1: Any, **style: Any) -> None:
    """Many straight lines, as one artist."""
    ends = np.stack(np.broadcast_arrays(x0, y0, x1, y1, np.nan, np.nan), axis=-1).astype(float)
    ax.plot(*ends.reshape(-1, 2).T, **_keyed(ends, **style))  # a NaN lifts the pen


def boxes(ax: Axes, x0: Any, y0: Any, x1: Any, y1: Any, **style: Any) -> None:
    """Many rectangles, as one artist: far quicker than `ax.bar`."""
    corners = np.stack(np.broadcast_arrays(x0, y0, x1, y0, x1, y1, x0, y1), axis=-1).astype(float)
    style = _keyed(corners, **_styled({"lw": 0}, style, PolyCollection))
    shapes = PolyCollection(corners.reshape(-1, 4, 2), **style)  # type: ignore[arg-type]
    refit = "transform" not in style and (ax.get_autoscalex_on() or ax.get_autoscaley_on())
    ax.add_collection(shapes, autolim=refit)
    if refit:
        ax.autoscale_view()


def bars(ax: Axes, x: Any, top: Any, bottom: Any = 0, width: float = 0.8, **style: Any) -> None:
    """Upright bars centred on x."""
    x = np.asarray(x, float)
    boxes(ax, x - width / 2, bottom, x + width / 2, top, **style)


def whole_ticks(ax: Axes, which: str = "xy") -> None:
    """Ticks at integers only."""
    for name in which:
        axis = ax.xaxis if name == "x" else ax.yaxis
        most = 3 if name == "y" and ax.bbox.height < 1.2 * ax.figure.dpi else 6
        axis.set_major_locator(MaxNLocator(most, integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(FuncFormatter(_compact))


def _compact(value: float, _: object) -> str:
    """Short enough for the fixed margins."""
    size, suffix = (1e6, "M") if abs(value) >= 1e6 else (1e3, "k") if abs(value) >= 1e3 else (1, "")
    return number(float(value) / size) + suffix


def log_axes(ax: Axes, which: str = "xy") -> None:
    """Logarithmic axes with a plain tick at each power of ten."""

    def power(value: float, _: object) -> str:
        exponent = str(round(math.log10(value))).translate(_RAISED)
        return f"{value:g}" if 0.001 <= value <= 1000 else f"10{exponent}"

    for name in which:
        (ax.set_xscale if name == "x" else ax.set_yscale)("log")
        axis = ax.xaxis if name == "x" else ax.yaxis
        axis.set_major_locator(LogLocator(numticks=8))
        axis.set_major_formatter(FuncFormatter(power))
        axis.set_minor_locator(NullLocator())


def is_small(ax: Axes) -> bool:
    """Whether a crowded diagram should leave out detail. On a reader's own figure, none does."""
    figure = ax.figure.figure
    return figure.get_gid() == PAGE and (figure.get_figwidth() < 8 or figure.get_figheight() < 4)


def path(ax: Axes, x: Iterable[Any], until: int | None = None, **style: Any) -> None:
    """The path s_t, up to round `until`. It sets the limits, so draw it first."""
    s = as_rewards(x).path
    T = len(s) - 1
    t = _outline(s[: (T if until is None else until) + 1])
    ax.plot([0, T + 1], [0, 0], color=FAINT, lw=_lw(0.8), zorder=1)
    ax.plot(
        t, s[t], **_styled({"color": INK, "lw": _lw(1.8 if T <= 150 else 1), "zorder": 3}, style)
    )
    span = max(s.max() - s.min(), 1)
    ax.set_xlim(-0.01 * T, T + 1 + 0.02 * T)
    ax.set_ylim(s.min() - 0.16 * span, s.max() + 0.14 * span)
    ax.set_xlabel("round t")
    ax.set_ylabel("path")
    whole_ticks(ax)


def skyline(ax: Axes, x: Iterable[Any], **style: Any) -> None:
    """After `path`: the shadows cast by a low sun on the right, and the steps that it lights."""
    x = as_rewards(x)
    s, T, exact = x.path, len(x), x.path_numerators
    t = _outline(s)
    sky = np.maximum.accumulate(s[t][::-1])[::-1]
    # A lit step may dip under the skyline ahead of it, and the shadow starts where it does.
    share = np.divide(np.diff(sky), np.diff(s[t]), np.zeros(len(t) - 1), where=np.diff(sky) < 0)
    edge = np.r_[0, np.c_[t[:-1] + share * np.diff(t), t[1:]].ravel()]
    outline = np.c_[np.r_[edge, t[::-1]], np.r_[np.repeat(sky, 2)[1:], s[t][::-1]]]
    shade = {"color": "#3c4a63", "alpha": 0.2, "lw": 0, "zorder": 0.5, "label": "shadow"}
    ax.add_artist(Polygon(outline, **_keyed(t[sky > s[t]], **shade)))  # `fill` is slow over limits
    a = _thinned(1 + np.flatnonzero(np.diff(np.maximum.accumulate(exact[::-1])[::-1])), T)
    ours = {"color": RESCUE, "lw": _lw(_weight(T) / 2), "solid_capstyle": "round", "zorder": 3.4}
    segments(ax, a - 1, s[a - 1], a, s[a], **_styled(ours | {"label": "lit step"}, style))


def _outline(s: NDArray[np.float64]) -> NDArray[np.intp]:
    """Rounds enough to draw a long path: the highest and lowest of each slice."""
    if len(s) <= _MOST:
        return np.arange(len(s))
    width = len(s) // (_MOST // 4)
    slices = s[: len(s) // width * width].reshape(-1, width)
    firsts = width * np.arange(len(slices))
    tail = np.arange(slices.size - 1, len(s))
    return np.unique(np.r_[0, firsts + slices.argmin(1), firsts + slices.argmax(1), tail])


def _thinned(rounds: Iterable[int], T: int) -> NDArray[np.intp]:
    t = np.fromiter(rounds, np.intp)
    return t if len(t) <= _MOST else t[np.unique(t * _MOST // T, return_index=True)[1]]


def stretches(ax: Axes, run: Run, until: int | None = None, **style: Any) -> None:
    """Inspection runs as bands, each with the probe that began it. Blind stretches stay white."""
    until = run.T if until is None else until
    begun = [(a, c or run.T) for a, c in run.spans if a <= until]
    a, c = np.array(begun, dtype=np.intp).reshape(-1, 2).T
    done = (c <= until) & (a != run.tau)
    # Amber is for a run that never ends, which is not known before the game is over.
    going = (UNFINISHED, "unfinished run") if until == run.T else (_UNDECIDED, "run in progress")
    for kept, color, label in ((done, COMPLETED, "completed run"), (~done, *going)):
        _bands(ax, a[kept], np.minimum(c[kept], until), run.T, color, label, **style)
    _along_the_foot(ax, _thinned(a, run.T) - 0.5, run.T, "probe")


def _bands(ax: Axes, a: Any, c: Any, T: int, color: str, label: str, /, **style: Any) -> None:
    """A band over the steps of rounds a..c, for each a and c."""
    if len(a) > _MOST:  # join the bands that share a sliver of the picture
        first = np.unique(a * _MOST // T, return_index=True)[1]
        a, c = a[first], np.maximum.reduceat(c, first)
    face = to_rgba(style.pop("color", color), 0.27)
    ours = {"fc": face, "ec": "white", "lw": 1 if T <= 150 else 0, "label": label, "zorder": 0}
    style = _styled(ours, style, PolyCollection)
    boxes(ax, a - 1, 0, c, 1, transform=ax.get_xaxis_transform(), **style)


def _along_the_foot(ax: Axes, t: NDArray[Any], T: int, concept: str) -> None:
    edge = ax.get_xaxis_transform()
    dots(ax, t, np.full(len(t), 0.035), concept, concept, transform=edge, ms=_size(T) + 1)


def _weight(T: int) -> float:
    """Marks are smaller in a longer game."""
    return 7 if T <= 60 else 5.5 if T <= 150 else 4


def _size(T: int) -> float:
    return _weight(T) * float(rcParams["lines.markersize"]) / 6


def mark(ax: Axes, run: Run, rounds: Iterable[int], concept: str, label: str, **style: Any) -> None:
    """Colour the steps of these rounds, and put the concept's marker at their middles."""
    t, s = _thinned(rounds, run.T), run.x.path
    color = STYLES[concept]["color"]
    segments(ax, t - 1, s[t - 1], t, s[t], color=color, lw=_lw(_weight(run.T) / 2.6), zorder=3.5)
    dots(ax, t - 0.5, (s[t - 1] + s[t]) / 2, concept, label, **_styled({"ms": _size(run.T)}, style))


def rescues(ax: Axes, run: Run, **style: Any) -> None:
    """The rescue opportunities: a dot for each one before τ, and a square for the one taken.

    Their steps keep their colour, since a green step means a lit one.
    """
    s, size = run.x.path, _size(run.T)
    missed, taken = _thinned(run.rescue_times, run.T), np.array(run.rho[run.Q :], np.intp)
    rim = {"mec": "white", "mew": size / 9} if len(missed) <= 60 else {}  # clear of a green step
    for t, concept, ours in (
        (missed, "rescue", {"label": "rescue opportunity, missed", "ms": size + 1.5, **rim}),
        (taken, "taken", {"label": "rescue opportunity, taken", "ms": max(size, 6) + 1}),
    ):
        dots(ax, t - 0.5, (s[t - 1] + s[t]) / 2, concept, **_styled(ours, style))


def levels(
    ax: Axes, run: Run, times: dict[int, int] | None = None, label: str = "", **style: Any
) -> None:
    """The levels -k, each with a diamond around its last downcrossing (or around `times[k]`)."""
    times = run.last_downcrossings if times is None else times
    low, high = ax.get_ylim()
    if high - low <= 30:  # or the lines would merge
        k = -np.array(list(times))
        segments(ax, 0, k, run.T, k, color=GREY, lw=_lw(0.6), ls=(0, (4, 4)), zorder=1)
    t, s = _thinned(times.values(), run.T), run.x.path
    crowded = len(t) > 30
    size = _size(run.T) + 4 - 2 * crowded
    style = _styled({"mfc": "none", "mew": _lw(0.7 if crowded else 1.6), "ms": size}, style)
    dots(ax, t - 0.5, (s[t - 1] + s[t]) / 2, "depth", label or "last downcrossing", **style)


def tau(ax: Axes, run: Run, **style: Any) -> None:
    """A dotted line where round τ begins, at the edge of the unfinished run's band."""
    t, edge = run.tau - 1, ax.get_xaxis_transform()
    style = _styled({"color": INK, "ls": ":", "lw": _lw(1.1)}, style)
    ax.plot([t, t], [0, 1], transform=edge, **style)
    text = "τ = T + 1" if run.tau > run.T else f"round τ = {run.tau:,} begins"
    side = "right" if t > 0.85 * run.T else "left" if t < 0.15 * run.T else "center"
    words = {"ha": side, "va": "bottom", "size": _points(), "color": style["color"], "zorder": 8}
    ax.add_artist(_AboveUnlessTitled(t, 1.015, text, transform=edge, clip_on=False, **words))


class _AboveUnlessTitled(Text):
    """A title may be set later, so only when it is drawn can it tell that its place is taken."""

    def draw(self, renderer: Any) -> None:
        ax: Any = self.axes
        if any(ax.get_title(side) for side in ("left", "center", "right")):
            beside = offset_copy(ax.get_xaxis_transform(), ax.figure.figure, 2, 0, "points")
            text = self.get_text().removeprefix("round ").removesuffix(" begins")
            self.set(text=text, y=0.99, transform=beside, rotation=90, ha="left", va="top")
        super().draw(renderer)


def depth(ax: Axes, run: Run, **style: Any) -> None:
    """A bracket at τ - 1, from 0 down to the path, with the depth written by its top."""
    t, s, ends = run.tau - 1, run.x.path, [0, -float(run.depth)]
    ours = {"color": DEPTH, "lw": _lw(2), "marker": TICKLEFT, "ms": 7, "mew": _lw(2), "zorder": 3.8}
    ax.plot([t, t], ends, **(style := _styled(ours, style)))
    text = f"depth {number(run.depth)}"
    pixels = 0.009 * _points() * len(text) * ax.figure.dpi
    wide = math.ceil(pixels / ax.bbox.width * np.ptp(ax.get_xlim()))
    # The label covers `wide` rounds to one side of τ's line, and climbs over a path in its way.
    side, dx, near = "right", -3.0, s[t - wide : t + 1]
    if t < wide:
        side, dx, near = "left", 1.4 * _points(), s[t : t + wide + wide // 3 + 2]
    clear = near.min(initial=np.inf) > 0.15 * np.ptp(ax.get_ylim())
    y = 0 if clear else near.max(initial=0)
    note(ax, text, (t, y), (dx, 3), ha=side, va="bottom", color=style["color"], weight="bold")


def ceiling(
    ax: Axes, run: Run, t: int, label: str = "height before that round", **style: Any
) -> None:
    """The height s_(t-1), out to the horizon: a run started at t ends when the path reaches it."""
    height = float(run.x.path[t - 1])
    ours = {"color": DEPTH, "lw": _lw(1.1), "label": label, "zorder": 2}
    ax.plot([t - 1, run.T], [height] * 2, **_styled(ours, style))


def annotated(ax: Axes, run: Game) -> str:
    """The path, with a band over each look, or stretch of r: blue if it ends, and amber if not.

    A game of Algorithm 1 also gets its probes, rescue opportunities, last downcrossings, τ and
    depth. Any other learner's gets its switches. Returns a line with the game's numbers.
    """
    path(ax, run.x)
    facts: dict[str, object] = {}
    if isinstance(run, Run):
        for layer in (stretches, rescues, levels, tau, depth):
            layer(ax, run)
        facts = {"depth": run.depth, "Q": run.Q, "G": run.G, "M": run.M, "K": run.K}
    else:
        T, r = len(run.actions), np.frombuffer(run.actions.encode(), np.uint8) == ord("r")
        edges = np.flatnonzero(np.diff(r, prepend=False, append=False))  # where r begins and ends
        a, c = edges[::2] + 1, edges[1::2]
        _bands(ax, a[c < T], c[c < T], T, COMPLETED, "a look that ends")
        _bands(ax, a[c == T], c[c == T], T, UNFINISHED, "a look that never ends")
        _along_the_foot(ax, _thinned(edges[(edges > 0) & (edges < T)], T), T, "switch")
    facts |= {"switches": run.switches, "regret": run.regret}
    return ",  ".join(f"{name} = {number(value)}" for name, value in facts.items())


def tiles(
    ax: Axes, x: Any, y: Any, word: Any, color: str, label: str = "", half: float = 0.3
) -> None:
    """Coins, actions or signs at (x, y): solid for 1, r and +, and grey for b.

    They are lettered if there is room.
    """
    spelled = np.array(list(word), dtype=str)
    x, y, letters = (a.ravel() for a in np.broadcast_arrays(np.array(x, float), y, spelled))
    solid = np.isin(letters, _SOLID)
    across = np.ptp(ax.get_xlim()) / ax.get_position().width  # tiles to the figure's width
    edge: Any = {"edgecolor": color, "lw": 1 if across < 110 else 0, "zorder": 3}
    pale = tuple(0.78 + 0.22 * channel for channel in to_rgb(color))
    blind = letters == "b"
    for kept, style in (
        (~solid & ~blind, edge | {"fc": pale, "label": label}),
        (blind, edge | {"fc": _BLIND, "edgecolor": _BLIND, "label": label}),
        (solid, edge | {"fc": color, "label": label if solid.all() else ""}),
    ):
        if kept.any():
            bars(ax, x[kept], y[kept] + half, y[kept] - half, 0.86, **style)
    for letter in sorted(set(letters)) if across < 72 else ():
        kept = letters == letter
        _letters(ax, x[kept], y[kept], letter, "white" if letter in _SOLID else INK)


def _letters(ax: Axes, x: Any, y: Any, letter: str, color: str, label: str = "") -> None:
    """One letter at many places, as a marker: a Text for each would be slow."""
    (shape, size), y = _glyph(letter), np.broadcast_to(y, len(x))
    ax.plot(x, y, **_keyed(x, ls="", marker=shape, ms=size, mew=0, c=color, zorder=4, label=label))


@cache
def _glyph(letter: str) -> tuple[Path, float]:
    font: Any = "DejaVu Sans:style=normal:weight=normal:stretch=normal"  # not the reader's
    outline = TextPath((0, 0), letter, size=10.5, prop=font)
    box = outline.get_extents()
    centred = outline.transformed(Affine2D().translate(-(box.x0 + box.x1) / 2, -3.8))
    return centred, 2 * float(np.abs(centred.vertices).max())


def seen(ax: Axes, x: Iterable[Any], actions: str, truth: bool = False) -> None:
    """The rewards as bars, for the rounds played so far. Blind rounds show "?" unless `truth`."""
    values = as_rewards(x).values
    t, r = np.arange(1, len(actions) + 1), np.array([A == "r" for A in actions], dtype=bool)
    ax.set(xlim=(0.3, len(values) + 0.7), ylim=(-1.1, 1.1), yticks=(-1, 0, 1))
    ax.set(xlabel="round t", ylabel="reward xₜ")
    whole_ticks(ax, "x")
    ax.plot([0, len(values) + 1], [0, 0], color=FAINT, lw=0.8, zorder=1)
    bars(ax, t[r], values[t[r] - 1], color=PROBE, label="played r: seen, not earned", zorder=2)
    unseen = "played b: earned, not seen"
    if truth:
        bars(ax, t[~r], values[t[~r] - 1], color=_BLIND, label=unseen, zorder=2)
    else:
        _letters(ax, t[~r], 0.2, "?", INK, unseen)
    ahead = np.arange(len(actions) + 1, len(values) + 1)
    bars(ax, ahead, 1, -1, color="#e6e6e6", label="still to play", zorder=0)


def bare(ax: Axes) -> None:
    """No ticks and no frame; a panel in the last row also takes the room that they left."""
    ax.set_axis_off()
    cell, figure = ax.get_subplotspec(), ax.figure.figure  # the whole figure, even from a subfigure
    if cell and cell.is_last_row():
        left, bottom, wide, tall = cell.get_position(figure).bounds
        room = 0.45 / figure.get_figheight()
        ax.set_position((left, bottom - room, wide, tall + room))


def lanes(ax: Axes, names: Sequence[str], width: float) -> None:
    """Bare axes for a diagram, with a named row at each of y = 0, -1, -2, ..."""
    bare(ax)
    ax.set_xlim(0.3, width + 0.7)
    ax.set_ylim(0.45 - len(names), 0.55)
    for i, name in enumerate(names):
        ax.text(-0.008, -i, name, ha="right", va="center", transform=ax.get_yaxis_transform())
