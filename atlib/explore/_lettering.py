"""A renderer that stamps text from a cache: setting it again is a third of a quick frame."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.font_manager import FontProperties
from numpy.typing import NDArray
from PIL import Image


class Stamping(RendererAgg):
    """Text lands on whole pixels, so it may be half a pixel from where a fresh figure has it."""

    def draw_text(self, gc: Any, *what: Any, **how: Any) -> None:
        x, y, s, prop, angle = what
        if how.get("ismath") or angle not in (0, 90) or len(s) > 200 or gc.get_rgb()[3] < 1:
            super().draw_text(gc, *what, **how)
            return
        stamp, left, bottom = _stamp(s, prop.copy(), angle, tuple(gc.get_rgb()[:3]), self.dpi)
        self.draw_image(gc, round(x) + left, self.height - round(y) + bottom, stamp)


@lru_cache(maxsize=1024)
def _stamp(
    s: str, prop: FontProperties, angle: float, color: Any, dpi: float
) -> tuple[NDArray[Any], int, int]:
    """The text's pixels, bottom row first, and their corner relative to the text's origin."""
    pad = round(1.5 * prop.get_size_in_points() * dpi / 72) + 2
    size = ((len(s) + 2) * pad, 2 * pad)
    sheet = RendererAgg(*(size[::-1] if angle else size), dpi)
    pen = sheet.new_gc()
    pen.set_foreground(color)
    sheet.draw_text(pen, pad, sheet.height - pad, s, prop, angle)
    pixels = np.asarray(sheet.buffer_rgba())[::-1]
    left, bottom, right, top = Image.fromarray(pixels).getbbox() or (0, 0, 1, 1)  # a space has none
    return pixels[bottom:top, left:right].copy(), left - pad, bottom - pad
