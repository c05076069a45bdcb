"""Draw an explorer at every stop of its tour, as a drag would: on one reused canvas."""

import re

from atlib.explore._canvas import Canvas
from tools.live import tour


def drive(explorer, compare=True):
    """`compare` also checks that what earlier frames left on the canvas does not show."""
    canvas, frames = Canvas(explorer.recipe), set()
    for i, (place, values, sliding) in enumerate(tour(explorer)):
        where = f"{explorer.recipe.draw.__name__} at {place}"
        try:
            picture, line = canvas.frame(values)
        except Exception as error:
            raise AssertionError(f"{where}: {error!r}") from error
        assert line and not re.search(r"\bnan\b", line), where
        frames.add(hash(picture.tobytes()))
        if compare and sliding and i % 4 == 1:
            new, _ = Canvas(explorer.recipe).frame(values)
            assert picture.tobytes() == new.tobytes(), where
    assert len(frames) > 1
