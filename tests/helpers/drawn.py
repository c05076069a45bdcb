"""Read back what a function drew, from the artists' data; and break a function on purpose."""

import inspect
import textwrap

import numpy as np
from matplotlib.colors import to_hex
from matplotlib.figure import Figure


def drawing(draw, *arguments, panels=1, **options):
    """The axes after `draw(ax, ...)`; a list of them if there are several panels."""
    axes = Figure(figsize=(9, 4)).subplots(panels)
    axes = axes if panels == 1 else list(axes)
    draw(axes, *arguments, **options)
    return axes


def _chosen(artists, label, color, get_color):
    def colors(artist):
        value = get_color(artist)
        return {to_hex(c) for c in (value if isinstance(value, np.ndarray) else [value])}

    return [
        artist
        for artist in artists
        if label in (None, artist.get_label()) and (color is None or colors(artist) == {color})
    ]


def _rounded(rows):
    return [tuple(round(float(value), 9) for value in row) for row in rows]


def lines(ax, label=None, color=None, marker=None, ls=None):
    """The lines with this label, colour (in hex), marker and line style; None matches any."""
    found = _chosen(ax.lines, label, color, lambda line: line.get_color())
    return [
        line
        for line in found
        if (marker is None or line.get_marker() == marker) and ls in (None, line.get_linestyle())
    ]


def points(ax, label=None, **which):
    """(x, y) for each point of the chosen lines, in the order drawn, without the gaps."""
    rows = [row for line in lines(ax, label, **which) for row in line.get_xydata()]
    return _rounded(row for row in rows if not np.isnan(row).any())


def segments(ax, label=None, **which):
    """(x0, y0, x1, y1) for each straight piece of the chosen lines."""
    joined = [line.get_xydata() for line in lines(ax, label, **which) if line.get_ls() != "None"]
    rows = [row for xy in joined for row in np.c_[xy[:-1], xy[1:]]]
    return _rounded(row for row in rows if not np.isnan(row).any())


def boxes(ax, label=None, color=None):
    """(left, bottom, right, top) for each rectangle with this label and face colour."""
    found = _chosen(ax.collections, label, color, lambda shapes: shapes.get_facecolor())
    corners = [path.vertices for shapes in found for path in shapes.get_paths()]
    return _rounded((*xy.min(axis=0), *xy.max(axis=0)) for xy in corners)


def bars(ax, label=None, color=None):
    """(centre, signed height) for each bar that stands on 0."""
    found = boxes(ax, label, color)
    assert all(0 in (bottom, top) for _, bottom, _, top in found)
    return _rounded(((left + right) / 2, bottom + top) for left, bottom, right, top in found)


def texts(ax):
    """(x, y, text) for each text, at the point that it speaks of."""
    places = _rounded(getattr(text, "xy", None) or text.get_position() for text in ax.texts)
    return [(*place, text.get_text()) for place, text in zip(places, ax.texts)]


def mutate(monkeypatch, function, old, new):
    """Until the test ends, `function` runs with its one `old` changed to `new` in its source."""
    source = textwrap.dedent(inspect.getsource(function))
    assert source.count(old) == 1, f"{function.__name__} has {source.count(old)} of {old!r}"
    made = {}
    exec(source.replace(old, new), dict(function.__globals__), made)
    monkeypatch.setattr(function, "__code__", made[function.__name__].__code__)
