"""`explore` turns a drawing function and its controls into a widget, with a still for readers."""

from .._numerics.needs import HUB, need
from .._numerics.progress import progress
from ._explorer import Explorer, explore

__all__ = ["Explorer", "explore", "progress"]

for _library in ("numpy", "matplotlib", "ipywidgets"):
    need(_library, HUB[_library])
