"""A picture's size and look, whatever the reader's own matplotlib settings are."""

import contextlib
import threading
from collections.abc import Iterator
from typing import Any

import matplotlib

WIDTH, DPI = 9.0, 100  # a picture is shown 900 pixels wide
SHARP = 2 * DPI
POINTS = 10  # the size of the key, and the least size of any text on a page
STYLE: Any = {
    "font.family": "DejaVu Sans",
    "font.size": 11,
    "figure.facecolor": "white",
    "axes.facecolor": "none",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#666666",
    "axes.titlesize": 11,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.axisbelow": True,
    "xtick.labelsize": 10,
    "ytick.labelsize": 10,
    "lines.linewidth": 1.8,
    "legend.fontsize": POINTS,
    "pdf.fonttype": 42,
}
ON_A_PAGE = {"font.size": POINTS, "axes.titlesize": POINTS, "axes.titlepad": 4, "axes.labelpad": 2}
# Under the style lie matplotlib's defaults, not the reader's settings. The backend stays theirs.
_SETTINGS = {k: v for k, v in dict.items(matplotlib.rcParamsDefault) if k != "backend"} | STYLE
DRAWING = threading.RLock()  # rcParams are global, so two threads must never style at once


@contextlib.contextmanager
def styled(changes: Any = None) -> Iterator[None]:
    with DRAWING, matplotlib.rc_context():  # setting a value validates it, which is slow
        theirs = dict.copy(matplotlib.rcParams)
        matplotlib.rcParams.update({k: v for k, v in _SETTINGS.items() if v is not theirs[k]})
        matplotlib.rcParams.update(changes or {})
        yield
