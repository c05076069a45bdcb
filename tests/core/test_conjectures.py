"""The search for a small game that breaks a claim."""

import subprocess
import sys
from fractions import Fraction

import pytest
from IPython import display

from atlib import Rewards, play
from atlib.conjectures import counterexample


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    "claim, T",
    [
        (lambda g: g.Q == g.G, 1),
        (lambda g: g.regret >= 0, 4),
        (lambda g: g.Q <= g.depth + g.K + 3, 4),
        (lambda g: g.regret > -3, 8),
        (lambda g: g.switches <= 6, 8),
        (lambda g: g.depth < 15, 15),
        (lambda g: all(r.total <= 0.95 or r.start == r.end for r in g.inspections), 2),
    ],
)
def test_a_false_claim_falls_in_the_fewest_rounds(claim, T, seed):
    found = counterexample(claim, seed=seed)
    assert found and found.game.T == T and not claim(found.game) and found.error is None


def test_the_numbers_are_round_and_the_seed_repeats_the_search():
    game = counterexample(lambda g: g.Q <= g.depth + g.K + 3).game
    assert sorted(map(abs, game.x))[0] == Fraction(1, 10) and game.x.denominator == 10
    game = counterexample(lambda g: g.regret > -3).game
    assert (game.x, game.probes) == (Rewards([1] * 4 + [-1] * 4), [0, 0, 0, 0, 1, 0, 0, 0])
    assert game == counterexample(lambda g: g.regret > -3).game


@pytest.mark.parametrize(
    "rewards, every, words",
    [
        (
            None,
            {1: 26, 2: 676},
            "up to 2 rounds on the rewards 0, ±1, ±0.5, ±0.1, ±0.9, ±0.01, ±0.99",
        ),
        (None, {3: 1000}, "of up to 3 rounds on the rewards 0, ±1, ±0.5."),
        ([1, -1], {4: 256, 5: 1024}, "every game of up to 5 rounds on the rewards ±1."),
        ([-1], {10: 1024}, "up to 10 rounds on the rewards −1."),
    ],
)
def test_a_true_claim_is_told_just_what_was_tried(rewards, every, words):
    tried = set()
    found = counterexample(lambda g: tried.add((g.x, *g.probes)) is None, rewards=rewards)
    assert not found and found.game is None and words in repr(found) and "no proof" in repr(found)
    assert {T: sum(len(x) == T for x, *_ in tried) for T in every} == every
    assert 30 < max(len(x) for x, *_ in tried) <= 40


def hasty(run):
    return run.total >= -1


def test_the_line_of_code_plays_the_game_again():
    def lemma_2(game):
        return game.depth <= game.Q + 1

    rules = [lambda run: run.length > 7, lambda run: run.last < 0 or run.total >= 5]  # on one line
    for found in (
        counterexample(lambda g: g.G < 4),
        counterexample(lemma_2, rewards=["-7/3", 1]),
        counterexample(lemma_2, until=hasty),
        *(counterexample(lambda g: g.K == 0, until=rule) for rule in rules),
    ):
        again = eval(
            repr(found).splitlines()[-1], {"play": play, "Rewards": Rewards, "hasty": hasty}
        )
        assert again == found.game and again.G == found.game.G


def test_a_rule_that_cannot_be_written_out_is_left_to_the_reader():
    threshold = 1
    found = counterexample(lambda g: g.K == 0, until=lambda run: run.total >= threshold)
    assert repr(found).endswith("until=your_rule)")


def test_a_claim_that_raises_is_shown_with_its_error():
    def first_completed_run_is_short(game):
        return game.M < 3 or [1, 1][game.K] == 1

    found = counterexample(first_completed_run_is_short)
    assert isinstance(found.error, IndexError) and (found.game.T, found.game.M) == (3, 3)
    assert "raises IndexError('list index out of range') at “return game.M < 3" in repr(found)


def test_a_claim_that_changes_its_game_does_not_change_the_one_reported():
    assert counterexample(lambda g: not g.rho or g.rho.pop() < 0).game.rho == [1]


@pytest.mark.parametrize(
    "claim, options, message",
    [
        (True, {}, "claim must be a function"),
        (lambda g: None, {}, "what the claim returns must be True or False, not None"),
        (lambda g: (t > 0 for t in g.rho), {}, "not <generator"),
        (bool, {"rewards": []}, "no rewards"),
        (bool, {"rewards": [float("nan")]}, "not a finite number"),
        (bool, {"seed": -1}, "seed must be"),
        (bool, {"until": lambda run: run.sum}, "the rule raised AttributeError"),
    ],
)
def test_bad_arguments(claim, options, message):
    with pytest.raises(ValueError, match=message):
        counterexample(claim, **options)


def test_a_notebook_shows_the_words_and_the_game(monkeypatch):
    shown = []
    monkeypatch.setattr(display, "display", lambda thing, **_: shown.append(thing))
    counterexample(lambda g: g.regret >= 0)._ipython_display_()
    words, picture = shown
    assert "play([1, 1, -1, -1]" in words["text/html"] and picture.line.endswith("regret = −1")


def test_it_needs_only_numpy():
    script = (
        "import sys; sys.modules.update(dict.fromkeys(['matplotlib', 'ipywidgets', 'scipy']))\n"
    )
    script += (
        "import atlib; atlib.conjectures.counterexample(lambda g: g.Q < 1)._ipython_display_()"
    )
    assert "play([-1]" in subprocess.check_output([sys.executable, "-c", script], text=True)
