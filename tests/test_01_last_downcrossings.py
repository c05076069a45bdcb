"""Notebook 01: its prompts, followed on the controls, and the numbers in its prose."""

from offered import paths
from prompts import says

from atlib import play, sequences


def test_01_downcrossings(move):
    for k, t_k in enumerate((6, 31, 36, 37), 1):
        line, game = move(1, "downcrossings", k=k)
        assert line.endswith(f" = {t_k}.") and game.actions[t_k - 1] == "b"
    assert {5, 30} <= {c for _, c, *_ in game.inspections}
    says(1, "rounds 6, 31, 36 and 37", "The first two come straight after a band")
    assert (game.Q, len(game.last_downcrossings), game.rho[0]) == (8, 4, 1) and game.s[1] > -1
    says(1, "8 dots and 4 diamonds", "Round 1, for one")
    games = [game, *(move(1, "downcrossings", p=p)[1] for p in (0.5, 1))]
    assert [(g.tau, len(g.last_downcrossings)) for g in games] == [(38, 4), (31, 1), (1, 0)]
    says(1, "to 0.5, and then to 1", "from 38 to 31 and then to 1", "One diamond is left")


def test_01_a_larger_p_never_delays_tau():
    for seed in range(200):
        x = sequences.uniform_drift(50, -0.15, seed=seed)
        taus = [play(x, p, seed=seed).tau for p in (0.08, 0.5, 1)]
        assert taus == sorted(taus, reverse=True)


def test_01_first_crossings(move):
    for drift, levels, failed in ((-0.1, 5, 3), (-0.3, 8, 1), (-0.6, 16, 0)):
        line, game = move(1, "first_crossings", drift=drift)
        assert line == f"First downcrossings: {levels}. Not rescue opportunities: {failed}."
    assert max(game.x) < 0
    says(1, "three of the five", "1 of 8 fails at −0.3", "0 of 16 at −0.6")


def test_01_a_steeper_fall_has_fewer_crosses():
    def crosses(drift, seed):
        game = play(sequences.uniform_drift(60, drift, seed=seed), 0.04, seed=seed)
        return sum(game.downcrossings(k)[0] not in game.rho for k in game.last_downcrossings)

    gentle, steep, sheer = (sum(crosses(d, i) for i in range(200)) for d in (-0.1, -0.3, -0.6))
    assert gentle > 1.5 * steep > sheer == 0


def test_01_each_seed_shows_diamonds_with_dots_inside():
    for line, game in paths(1, "downcrossings", 5):
        diamonds = set(game.last_downcrossings.values())
        assert len(diamonds) >= 3 and diamonds < set(game.rescue_times) and game.K >= 1
        assert "Level −2 has" in line


def test_01_each_seed_shows_first_downcrossings_that_fail():
    for _, game in paths(1, "first_crossings"):
        fails = [game.downcrossings(k)[0] not in game.rho for k in game.last_downcrossings]
        assert 2 <= sum(fails) < len(fails)
