"""Whether a figure's text can all be read: large enough, on the page, and clear of other text."""

from itertools import combinations
from unittest import mock

from matplotlib.text import Text

from atlib.explore import _picture


def faults(figure, least=10):
    drawn, draw = [], Text.draw

    def note(text, renderer):
        draw(text, renderer)
        if text.get_visible() and text.get_text().strip():
            box = Text.get_window_extent(text, renderer)  # without an annotation's arrow
            drawn.append((text.get_text(), text.get_fontsize(), box.padded(-1.5)))

    with mock.patch.object(Text, "draw", note):
        _picture.pixels(figure)
    assert drawn
    page = figure.bbox
    found = [f"small: {text}" for text, size, _ in drawn if size < least]
    for text, _, box in drawn:
        if not (page.contains(*box.p0) and page.contains(*box.p1)):
            found.append(f"cut off: {text}")
    for (a, _, first), (b, _, second) in combinations(drawn, 2):
        if first.overlaps(second):
            found.append(f"overlap: {a} / {b}")
    return found
