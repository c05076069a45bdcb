"""Notebook 06: its prompts, followed on the controls, and what its picture draws."""

from helpers.drawn import boxes, drawing, points
from helpers.offered import paths
from helpers.prompts import Prompts, drifting, notebook

from atlib.plots import PROBE
from tools.live import load


def test_06(move):
    ask = Prompts(6, "count_the_ones")
    assert max(move(6, "count_the_ones", drift=-1, p=p)[1].M for p in (0.01, 0.2, 1)) == 1
    ask.says(1, "never passes 1", asks=["$-1$"])

    M = ask.value("starts ", drift=1, p=1)
    assert ask.line(drift=1, p=1).endswith("no switches.")
    ask.says(2, f"{M:g} runs and no switch", asks=["$+1$", "p=1"])


def test_06_each_seed_shows_several_runs_and_a_coin_that_is_ignored():
    for _, game in paths(6, "count_the_ones"):
        assert 4 <= game.M < sum(game.probes) and game.switches == 2 * game.M - 1


def test_06_each_run_starts_under_a_one_and_has_its_switches_at_its_ends():
    game = drifting(36, 0, 0.2, 1549)
    ax = drawing(load(notebook(6)).names["count_the_ones"], 36, 0, 0.2, 1549)
    ones = [round((a + b) / 2, 9) for a, _, b, _ in boxes(ax, color=PROBE)]
    assert ones == [t + 0.5 for t, Z in enumerate(game.probes) if Z]
    assert {t for t, _ in points(ax, "probe")} < set(ones)
    edges = [u for a, c, *_ in game.inspections for u in (a - 1, c)]
    assert [t for t, _ in points(ax, "switch")] == edges[:-1]  # the last run never ends
