"""Notebook 06: its prompts, followed on the controls, and the numbers in its prose."""

from prompts import Prompts, clearly_positive, drifting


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
