"""A crowded diagram leaves out detail when `Explorer.save` lays it out for a small page."""

from matplotlib.axes import Axes

FITTED = "atlib-fitted"  # the gid of such a figure; on a reader's own, nothing is left out


def is_small(ax: Axes) -> bool:
    figure = ax.figure.figure
    return figure.get_gid() == FITTED and (figure.get_figwidth() < 8 or figure.get_figheight() < 4)


def share_height(ax: Axes, *ratios: float) -> None:
    """New relative heights for the rows of panels that `ax` is among."""
    if grid := ax.get_gridspec():
        grid.set_height_ratios(ratios)
