"""All that is needed to draw an explorer's picture, at any setting of its controls."""

from dataclasses import dataclass
from typing import Any

from matplotlib.figure import Figure

from ..controls import Control
from ._drawing import Draw, fresh
from ._layout import Shape
from ._style import SHARP


@dataclass(frozen=True)
class Recipe:
    draw: Draw
    shape: Shape
    arguments: dict[str, Any]  # controls, and values that pass through

    @property
    def controls(self) -> dict[str, Control]:
        return {name: given for name, given in self.arguments.items() if isinstance(given, Control)}

    def values(self, stops: dict[str, Any] | None = None) -> dict[str, Any]:
        """What `draw` gets, with the controls at these stops, or else as they stand."""
        values: dict[str, Any] = {}
        for name, given in self.arguments.items():
            if not isinstance(given, Control):
                values[name] = given
            elif stops:
                values[name] = given.argument(stops[name], values)
            else:
                values[name] = given.read(values)
        return values

    def figure(self, values: dict[str, Any], dpi: int = SHARP) -> tuple[Figure, str]:
        """A new figure, and its live line."""
        return fresh(self.draw, self.shape, values, dpi)
