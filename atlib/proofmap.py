"""The proof map, drawn from the list of claims."""

from matplotlib.axes import Axes

from . import plots
from .claims import CLAIMS
from .plots import is_small

__all__ = ["proof_map"]

# Each box's place and text. Its name, and the arrows, come from CLAIMS.
_BOXES = {
    "Lemma 1": ((0, 4), "tₖ is a rescue opportunity"),
    "Lemma 2": ((0, 3), "depth ≤ Q + 1"),
    "Lemma 3": ((1, 3), "Q ≤ G"),
    "Lemma 4": ((2, 3), "E[G] = (1 − p)/p"),
    "Lemma 5": ((1, 2), "E[depth] ≤ 1/p"),
    "Lemma 6": ((3, 2), "E[switches] ≤ 2pT"),
    "Lemma 8": ((1.5, 1), "R ≤ 1/p + 3pT if r wins"),
    "Lemma 7": ((3, 1), "R ≤ 3pT if b wins"),
    "Theorem 1": ((2.25, 0), "R ≤ 1/p + 3pT"),
    "Theorem 2": ((0.75, 0), "R* ≥ √T/(2√3)"),
    "Theorem 3": ((1.5, -1), "√T/(2√3) ≤ R* ≤ 2√(3T)"),
}
PLACES = {name: place for name, (place, _) in _BOXES.items()}
STATEMENTS = {name: text for name, (_, text) in _BOXES.items()}
_WIDE, _TALL = 0.47, 0.32
_LETTER = 0.029  # what each letter adds to a box's half width, on a slide


def proof_map(ax: Axes) -> str:
    """A box with each of the paper's results, and an arrow to it from each result that it uses."""
    plots.bare(ax)
    ax.set(xlim=(-0.76 if is_small(ax) else -0.5, 3.5), ylim=(-0.72, 4.2))
    for claim in CLAIMS:
        x, y = PLACES[claim.name]
        fill = "#fff3c4" if claim.name.startswith("Theorem") else "#ebebeb"
        wide = max(_WIDE, _LETTER * len(STATEMENTS[claim.name])) if is_small(ax) else _WIDE
        corners = (x - wide, y - _TALL, x + wide, y + _TALL)
        plots.boxes(ax, *corners, facecolor=fill, edgecolor=plots.INK, lw=1, clip_on=False)
        plots.note(ax, f"{claim.name} · {claim.notebook[:2]}", (x, y + 0.14), weight="bold")
        plots.note(ax, STATEMENTS[claim.name], (x, y - 0.14))
        for used in claim.uses:
            a, b = PLACES[used]
            tail, head = (a + 0.12 * (x - a), b - _TALL), (x + 0.2 * (a - x), y + _TALL)
            arrow = {"arrowstyle": "-|>", "color": plots.INK}
            ax.annotate("", head, tail, arrowprops=arrow, annotation_clip=False)
    alone = ", ".join(claim.name for claim in CLAIMS if not claim.uses)
    return f"These use no other result: {alone}."
