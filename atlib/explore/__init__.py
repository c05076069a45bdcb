"""`explore` turns a drawing function and its controls into a widget, with a still for readers."""

from .._jupyter.needs import need
from ._explorer import Explorer, explore
from ._progress import progress

__all__ = ["Explorer", "explore", "progress"]

need("numpy", "1.26")
need("matplotlib", "3.8")
need("ipywidgets", "8.0")
