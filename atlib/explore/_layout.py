"""Where a picture's panels go."""

from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox, BboxTransform

from ._style import WIDTH


@dataclass(frozen=True)
class Shape:
    """The panels' relative heights and widths, and the picture's height and margin in inches."""

    rows: tuple[float, ...] = (1,)
    columns: tuple[float, ...] = (1,)
    height: float = 4.2
    margin: float = 0.9

    def lay_out(self, figure: Figure) -> list[Axes]:
        """Fixed margins: a layout engine is slow, and makes the axes jump during a drag."""
        figure.set_size_inches(WIDTH, self.height)
        wide, tall = WIDTH - self.margin - 0.25, self.height - 1.4

        def gap(inches: float, room: float, n: int) -> float:
            """Matplotlib wants a gap as a share of the mean size of the n panels."""
            return inches * n / (room - inches * (n - 1))

        grid = figure.add_gridspec(
            len(self.rows),
            len(self.columns),
            height_ratios=self.rows,
            width_ratios=self.columns,
            left=self.margin / WIDTH,
            right=(self.margin + wide) / WIDTH,
            bottom=1.08 / self.height,
            top=(1.08 + tall) / self.height,
            hspace=gap(0.75, tall, len(self.rows)),
            wspace=gap(0.85, wide, len(self.columns)),
        )
        return [figure.add_subplot(grid[i]) for i in range(len(self.rows) * len(self.columns))]


def has_extras(figure: Figure, panels: list[Axes]) -> bool:
    """Whether the figure holds more than its panels: a colorbar, a twin axis or a suptitle, say."""
    return set(figure.get_children()) != {figure.patch, *panels}


def make_room(figure: Figure) -> None:
    """Shrink all the axes together, until their labels clear the edges and the suptitle."""
    if not (axes := [ax for ax in figure.axes if ax.get_visible()]):
        return
    unit, pad = figure.transFigure.inverted(), 0.01
    titles = [text for text in figure.texts if text.get_text() == figure.get_suptitle() != ""]
    top = min([1, *(text.get_window_extent().transformed(unit).y0 for text in titles)]) - pad
    labelled = Bbox.union([ax.get_tightbbox() or ax.bbox for ax in axes]).transformed(unit)
    old = Bbox.union([ax.get_position(original=True) for ax in axes])
    x0 = old.x0 + max(pad - labelled.x0, 0)  # each side moves in by as much as its labels spill
    x1 = old.x1 - max(labelled.x1 - 1 + pad, 0)
    y1 = old.y1 - max(labelled.y1 - top, 0)
    if x1 - x0 > old.width / 2 and y1 - old.y0 > old.height / 2:  # or a stray label is to blame
        shrink = BboxTransform(old, Bbox([[x0, old.y0], [x1, y1]]))
        for ax, place in [(ax, ax.get_position(original=True).frozen()) for ax in axes]:
            ax.set_position(place.transformed(shrink))
