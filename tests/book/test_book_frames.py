"""What the book draws ahead: the stops of each control, and the place of a picture's key."""

import base64
import io

import numpy as np
import pytest
from PIL import Image

from atlib.controls import choice, new_path, probability, slider, steps
from atlib.explore import explore
from atlib_cli.book import _grid
from tools.live import load
from tools.notebooks import NOTEBOOKS


def test_the_grid():
    controls = {"t": slider("t", 1, 50, 9), "p": probability(0.07), "seed": new_path(5)}
    grid = _grid.choose(controls, {"p": [0.5, None]})
    assert grid == {"t": list(range(1, 51)), "p": [0.01, 0.07, 0.5, 1, None], "seed": [5, 6, 7]}
    grid = _grid.choose({"a": slider("a", 0, 1, 0.123, 0.01), "b": choice("b", "zyx")}, {})
    assert grid["b"] == list("zyx") and len(grid["a"]) > 10 and {0, 0.123, 1} <= set(grid["a"])
    many = _grid.choose({name: slider(name, 0, 999, 5) for name in "abcdefghij"}, {})
    assert 100 < np.prod([len(stops) for stops in many.values()]) <= 1200
    for named, cause in (({"t": [51]}, "t = 51"), ({"u": [1]}, "no control")):
        with pytest.raises(ValueError, match=cause):
            _grid.choose(controls, named)


@pytest.mark.parametrize("t", [slider("t", 1, 1300, 9), steps("t", range(0, 2600, 2), 8)])
def test_the_round_t_is_never_thinned(t):
    others = {"k": slider("k", 1, 9, 3), "seed": new_path(5)}
    assert _grid.choose({"t": t, **others}, {}) == {"t": list(t.stops()), "k": [3], "seed": [5]}
    assert len(_grid.choose({"u": t}, {})["u"]) <= 70


def test_seeds_go_first_when_there_are_too_many_frames():
    grid = _grid.choose({"m": choice("m", range(500)), "seed": new_path(5)}, {})
    assert grid == {"m": list(range(500)), "seed": [5]}


def test_a_cell_that_names_seeds_offers_only_those_and_its_default():
    controls = {"seed": new_path(5)}
    assert _grid.choose(controls, {"seed": [301, 2]}) == {"seed": [2, 5, 301]}
    assert _grid.choose(controls, {"seed": []}) == {"seed": [5]}


@pytest.mark.parametrize("make", [choice, steps])
@pytest.mark.parametrize("options", [[[3, 2, 1], [4], []], [{"a": 1}, {"a": 2}, {}]])
def test_options_that_cannot_be_hashed(make, options):
    assert _grid.choose({"x": make("x", options, options[1])}, {"x": [options[2]]}) == {
        "x": options
    }


def check_key(picture):
    """Against the stored still's pixels: the columns hold all the ink of the key, and each some."""
    data, metadata = picture._repr_mimebundle_()
    key = metadata["image/png"]["key"]
    assert (key is None) == (not picture._figure.legends)
    if key:
        still = Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).convert("L")
        ink = np.array(still)[-key["top"] - 8 :] < 200  # book.js adds these margins
        for left, right in key["columns"]:
            column = ink[: len(ink) - key["bottom"] + 8, max(left - 8, 0) : right + 8]
            assert column.any()
            column[:] = False
        assert not ink.any()


@pytest.mark.parametrize(
    "labels", [[], ["Q"], ["i", "a  b", "Q"], [f"{i} long " * 3 for i in range(5)]]
)
@pytest.mark.parametrize("style", ["-", "--", ":", ".", "|", "o"])
def test_the_key_is_found(labels, style):
    def draw(ax):
        ax.set_xlabel("a label that hangs low: gypsy")
        for label in labels:
            ax.plot([0, 1], style, label=label, ms=4)

    check_key(explore(draw, height=2.2))


@pytest.mark.slow
@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_the_key_of_every_picture_is_found(path):
    for picture in load(path).pictures.values():
        check_key(picture)
