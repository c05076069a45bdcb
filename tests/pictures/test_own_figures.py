"""The layers on a reader's own figure, and on games under another rule."""

import matplotlib
import pytest
from helpers.drawn import drawing, points
from helpers.legible import faults
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from atlib import diagrams, play, plots
from atlib.explore import explore

TEN = [-0.5, -0.75, 1, -1, -0.5, 0.25, -1, -0.5, 0.25, -0.5]
GAME = play(TEN, probes="0100000100")
LAYERS = {"path": [GAME.x], "skyline": [GAME.x], "ceiling": [GAME, 4]}
LAYERS |= dict.fromkeys(["rescues", "levels", "tau", "depth"], [GAME])


@pytest.mark.parametrize("name", LAYERS)
@pytest.mark.parametrize("style", [{"color": "red", "lw": 7}, {"c": "red", "linewidth": 7}])
def test_a_layer_takes_style_keywords_in_either_spelling(name, style):
    ax = drawing(getattr(plots, name), *LAYERS[name], label="mine", **style)
    mine = [line for line in ax.lines if line.get_label() == "mine"]
    assert mine and {(to_hex(line.get_color()), line.get_lw()) for line in mine} == {("#ff0000", 7)}


def test_bands_take_them_too():
    ax = drawing(plots.stretches, GAME, color="red", linewidth=3)
    assert {(to_hex(c.get_fc()[0]), c.get_lw()[0]) for c in ax.collections} == {("#ff0000", 3)}


def test_the_layers_follow_the_reader_s_sizes():
    def sizes(scale):
        theirs = {"font.size": 8 * scale, "lines.linewidth": scale}
        with matplotlib.rc_context(theirs):
            ax = drawing(plots.annotated, GAME)
            plots.skyline(ax, GAME.x)
        assert plots.INK in [line.get_color() for line in ax.lines if line.get_lw() == scale]
        return [text.get_size() for text in ax.texts] + [line.get_lw() for line in ax.lines]

    assert sizes(2) == pytest.approx([2 * size for size in sizes(1)])


@pytest.mark.parametrize("probes", ["1000000000", "0001000000", "0100000100", "0000000000"])
@pytest.mark.parametrize("side", ["left", "center", "right"])
def test_the_label_of_tau_keeps_clear_of_a_title(probes, side):
    def draw(ax):
        plots.annotated(ax, play(TEN, probes=probes))
        ax.set_title("A title that is long enough to cross most of the picture, " * 1, loc=side)

    own = Figure(figsize=(9, 4))
    draw(own.subplots())
    assert faults(own) == faults(explore(draw).recipe.figure({})[0]) == []


@pytest.mark.parametrize("threshold, missed", [(-1, []), (1, [1, 2, 3, 4, 5, 6, 7])])
def test_a_game_under_another_rule_is_drawn_by_that_rule(threshold, missed):
    game = play(TEN, probes="0000000100", until=lambda run: run.total >= threshold)
    missed = [t for t in missed if t != 3]  # round 3 gains 1 at once
    for diagram in (diagrams.matching, diagrams.coupling):
        ax, _ = drawing(diagram, game, panels=2)
        assert [t + 0.5 for t, _ in points(ax, "rescue opportunity, missed")] == missed
    drawing(diagrams.clock, game)
    drawing(diagrams.landings, game, panels=2)
    drawing(diagrams.two_views, game, 10, panels=2)
