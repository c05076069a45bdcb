"""What a notebook offers a reader of the book: each explorer's seeds, and its stills."""

from unittest.mock import patch

from atlib import play
from atlib_cli.book import _grid
from helpers.drawn import drawing
from helpers.prompts import notebook
from tools.live import NAMED_STOPS, load


def paths(n, name, count=3, **settings):
    """(live line, game drawn) for each of the `count` seeds chosen for this explorer's book."""
    live = load(notebook(n))
    explorer, found = live.named(name), []
    seeds = _grid.choose(explorer.recipe.controls, NAMED_STOPS[explorer])["seed"]
    assert "seed" in NAMED_STOPS[explorer] and len(seeds) == count
    panels = len(explorer.recipe.shape.rows) * len(explorer.recipe.shape.columns)

    def draw(axes, seed):
        games = []

        def recorded(*arguments, **options):
            games.append(play(*arguments, **options))
            return games[-1]

        with patch.dict(live.names, play=recorded):
            line = explorer.recipe.draw(axes, **explorer.values | settings | {"seed": seed})
        found.append((line, games[0]))

    for seed in seeds:
        drawing(draw, seed, panels=panels)
    return found


def still(n, name):
    """The one picture without controls that this drawing function makes."""
    pictures = load(notebook(n)).pictures.values()
    (found,) = [each for each in pictures if each.recipe.draw.__name__ == name and not each.widget]
    return found
