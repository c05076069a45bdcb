"""Notebook 06: its prompts, followed on the controls, and the numbers in its prose."""

from drawn import boxes, drawing
from offered import paths
from prompts import Prompts, clearly_positive, drifting, notebook

from atlib import bounds
from tools.live import load

SHARES = "E[M] / pT", "E[switches] / 2pT"


def test_06():
    ask = Prompts(6, "tickets")
    M, N, tickets = (ask.value(w, drift=1, p=1) for w in ("of M = ", "Switches: ", "2M = "))
    assert N == 0
    ask.says(1, f"{M:g} runs and no switch", f"all {tickets:g} tickets", asks=["$+1$", "p=1"])

    low, middle, high = (ask.value("Switches: ", drift=1, p=p) for p in (0.2, 0.5, 0.8))
    assert middle > max(low, high)
    ask.says(2, "The middle", f"{low:g}, {middle:g} and {high:g}", asks=["0.2", "0.5", "0.8"])
    for p in (0.2, 0.8):
        gaps = [
            drifting(36, 1, 0.5, i).switches - drifting(36, 1, p, i).switches for i in range(60)
        ]
        assert clearly_positive(gaps)

    assert max(ask.value("of M = ", drift=-1, p=p) for p in (0.01, 0.2, 1)) == 1
    ask.says(3, "never passes 1", asks=["$-1$"])


def test_06_each_seed_shows_tickets_spent_and_tickets_saved():
    for _, game in paths(6, "tickets"):
        assert 4 <= game.M < game.switches < 2 * game.M


def test_06_the_exact_means_are_under_their_bounds():
    for p in (0.001, bounds.tuned_p(1000), 1):
        ax = drawing(load(notebook(6)).names["shares"], 1000, p)
        names = [label.get_text() for label in ax.get_yticklabels()]
        M, N = ([right for *_, right, _ in boxes(ax, label)] for label in SHARES)
        assert len(M) == len(N) == 9 and max(M + N) == M[names.index("constant +1")] == 1
        assert p == 0.001 or M[names.index("constant −1")] < 0.1
