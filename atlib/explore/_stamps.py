"""Ink that is drawn once, cut out, and stamped on later frames."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.font_manager import FontProperties
from PIL import Image

Stamp = tuple[int, int, Any]  # left, bottom, and the pixels from the bottom row up


def cut(sheet: RendererAgg) -> Stamp:
    """All the ink on a transparent sheet."""
    picture = Image.frombuffer("RGBA", (sheet.width, sheet.height), sheet.buffer_rgba())
    left, _, _, foot = box = picture.getbbox() or (0, 0, 1, 1)  # a space has none
    return left, sheet.height - foot, np.asarray(picture.crop(box))[::-1].copy()


class Stamped(Artist):
    """Draws a stamp, in its turn among the other artists."""

    def __init__(self, stamp: Stamp) -> None:
        super().__init__()
        self._stamp = stamp

    def draw(self, renderer: Any) -> None:
        renderer.draw_image(renderer.new_gc(), *self._stamp)


class Stamping(RendererAgg):
    """Text lands on whole pixels, so it may be half a pixel from where a fresh figure has it."""

    def draw_text(self, gc: Any, *what: Any, **how: Any) -> None:
        x, y, s, prop, angle = what
        if how.get("ismath") or angle not in (0, 90) or len(s) > 200 or gc.get_rgb()[3] < 1:
            super().draw_text(gc, *what, **how)
            return
        left, bottom, ink = _lettered(s, prop.copy(), angle, tuple(gc.get_rgb()[:3]), self.dpi)
        self.draw_image(gc, round(x) + left, self.height - round(y) + bottom, ink)


@lru_cache(maxsize=1024)
def _lettered(s: str, prop: FontProperties, angle: float, color: Any, dpi: float) -> Stamp:
    """Its corner is measured from the text's origin."""
    pad = round(1.5 * prop.get_size_in_points() * dpi / 72) + 2
    size = ((len(s) + 2) * pad, 2 * pad)
    sheet = RendererAgg(*(size[::-1] if angle else size), dpi)
    pen = sheet.new_gc()
    pen.set_foreground(color)
    sheet.draw_text(pen, pad, sheet.height - pad, s, prop, angle)
    left, bottom, ink = cut(sheet)
    return left - pad, bottom - pad, ink
