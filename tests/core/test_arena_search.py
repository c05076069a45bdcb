"""The search for a bad sequence: what it finds, what it says, and that it plays fair."""

import math
import re
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from helpers.drawn import drawing
from helpers.flawed import FLAWED, RandomPhase, Rounding, Sound

from atlib import Rewards, bounds, expected, sequences, sharper, traps
from atlib.algorithm import GeometricProbing
from atlib.arena import _search, compare
from atlib.baselines import Always
from atlib.scoring import Referee

slow = pytest.mark.slow


def searched(make, seed, runs=100, T=400):
    """With only zeros on the list, so that the search gets no help."""
    return compare(make, [[0] * T], runs=runs, seed=seed, search=True)


@pytest.fixture
def brief(monkeypatch):
    monkeypatch.setattr(_search, "_STAGES", [_search._Stage(30, 1, 5), _search._Stage(10, 2, 1)])
    monkeypatch.setattr(_search, "_FOR_THE_PLAIN", [_search._Stage(0, 1, 1)])


@slow
@pytest.mark.parametrize("seed, make", list(enumerate(FLAWED)))
def test_a_flawed_learner_is_driven_past_theorem_1(seed, make):
    """By three standard errors, which a sound learner would reach about once in 1,000."""
    result = searched(make, seed, runs=300)
    assert result.worst == "searched"
    assert result.fresh.mean - 3 * result.fresh.error > bounds.upper(400), result.found


@slow
def test_algorithm_1_is_driven_nearly_as_far_as_by_tight():
    """Notebook 17's tests try another seed."""
    exact = searched(Sound, 1, runs=2).algorithm_1["searched"]
    assert 0.9 * expected(traps.standard(400)["tight"]).regret < exact <= bounds.upper(400)


@pytest.mark.parametrize(
    "make, eps", [(Sound, 1e-6), (Rounding, 0.004), (lambda T, rng: Always("b"), 1e-6)]
)
def test_the_least_loss_that_a_learner_notices(make, eps):
    assert _search._noticed(Referee(make), 400, np.random.default_rng(0)) == eps


@slow
def test_a_rounding_tolerance_is_no_improvement():
    """With losses that it notices, it plays just as Algorithm 1, whose regret there is exact."""
    result = searched(Rounding, 1, runs=2)
    assert "small losses of 0.004" in result.found and result.algorithm_1["searched"] > 52


@slow
def test_notebook_15_s_learner_is_driven_near_its_bound():
    """Five standard errors: about one false alarm in a million."""
    result = searched(lambda T, rng: sharper.learner(T, seed=rng.integers(2**62)), 0)
    assert 0.9 * sharper.upper(400) < result.sharper["searched"] <= sharper.upper(400)
    assert abs(result.fresh.mean - result.sharper["searched"]) < 5 * result.fresh.error


@slow
def test_a_near_tie_is_found():
    def greedy(T, rng):
        return GeometricProbing(rng.random(T) < bounds.tuned_p(T), until=rule)

    def rule(run):
        return run.total >= 1

    found = searched(greedy, 0, runs=2).sequences["searched"]
    assert expected(found, until=rule).regret >= expected([0.99] * 400, until=rule).regret > 43.8


def test_the_plain_members_are_what_their_words_say():
    members = {member.describe(6): member.build(6) for member in _search._plain()}
    assert members["+0.99 for 6 rounds"] == Rewards([0.99] * 6)
    assert all(from_words(words, 6) == x for words, x in members.items())


def from_words(words, T):
    x = []
    for part in words.replace("−", "-").split(", then "):
        if found := re.fullmatch(r"repeat: (\d+) of (\S+), (\d+) of (\S+)", part):
            x += (([found[2]] * int(found[1]) + [found[4]] * int(found[3])) * T)[: T - len(x)]
            continue
        what, n = re.fullmatch(r"(.+) for ([1-9]\d*) rounds?", part).groups()
        if found := re.fullmatch(r"level, in the blocks of tight(?: with .* of (\S+))?,", what):
            blocks = sequences.tight(T, c=0, eps=float(found[1] or 1e-6))
            whole = max(t for t in range(int(n) + 1) if blocks.path_numerators[t] == 0)
            x += [0] * (int(n) - whole) + list(blocks)[:whole]
        else:
            x += [0 if what == "level" else what] * int(n)
    return Rewards([Fraction(x_t) for x_t in x])


@pytest.mark.parametrize("T", [1, 2, 3, 50, 1600])
def test_the_words_are_enough_to_rebuild_the_sequence(T):
    rng = Random(T)
    for _ in range(40):
        member = _search._random(rng, T)
        for eps in (1e-6, 4e-5, 0.1):
            x, words = member.build(T, eps), member.describe(T, eps)
            assert len(x) == T and from_words(words, T) == x, words
            member = _search._mutated(member, rng, T)


def test_the_words():
    member = _search.Member(280, 0, 1, False, 50, 0.8, 1, 1)
    assert member.describe(400) == "level for 280 rounds, then repeat: 40 of −1, 10 of +1"
    assert _search.Member(9, 1, -1, True, 5, 1, 1, 0).describe(20) == "−1 for 20 rounds"


@pytest.mark.parametrize("T", [1, 2])
def test_the_shortest_games_with_the_whole_search(T):
    result = searched(lambda T, rng: Always("b"), 0, runs=2, T=T)
    assert result.sequences["searched"] == Rewards([-1] * T) and result.fresh.mean == T


def test_the_find_is_one_more_row_and_the_seed_repeats_it(brief):
    plain = compare(Sound, T=30, runs=3, seed=5)
    first, again, other = (compare(Sound, T=30, runs=3, seed=n, search=True) for n in (5, 5, 6))
    assert list(first.scores) == [*plain.scores, "searched"]
    assert all(first.scores[name] == one for name, one in plain.scores.items())
    assert repr(first) == repr(again) and first.found != other.found
    assert from_words(first.found, 30) == first.sequences["searched"]
    assert first.algorithm_1["searched"] == expected(first.sequences["searched"]).regret
    assert f"The search found “{first.found}”." in repr(first) and "No search" not in repr(first)


def test_the_reader_s_own_row_named_searched_is_kept(brief):
    result = compare(lambda T, rng: Always("b"), {"searched": [1] * 8}, runs=2, search=True)
    assert result.sequences["searched"] == Rewards([1] * 8) and result.worst == "searched again"


def test_every_game_has_new_coins_and_is_shown_fractions_only_under_r(brief):
    coins, kinds = [], set()

    class Spy(Sound):
        def __init__(self, T, rng):
            super().__init__(T, rng)
            coins.append(rng.random())

        def act(self):
            self.A_t = super().act()
            return self.A_t

        def observe(self, x_t):
            kinds.add((type(x_t), self.A_t))
            super().observe(x_t)

    searched(Spy, 0, runs=5, T=20)
    replayed = 3 * 5  # the scored games, to see that they repeat
    assert len(set(coins)) == len(coins) - replayed > 3 * 5 + 30 and kinds == {(Fraction, "r")}


def test_a_fault_met_in_the_search_names_the_sequence_in_words(brief):
    class Fragile(Always):
        def observe(self, x_t):
            math.sqrt(x_t)

    with pytest.raises(ValueError) as caught:
        searched(lambda T, rng: Fragile("r"), 0, T=20)
    words, t = re.match(r"the search \((.*)\), round (\d+): .*raised", str(caught.value)).groups()
    assert [x_t < 0 for x_t in from_words(words, 20)].index(True) == int(t) - 1


def test_a_notebook_shows_what_a_marker_needs_and_a_game_on_the_find(brief, monkeypatch):
    shown, bars = [], []
    monkeypatch.setattr("atlib.arena._comparison.display", lambda what, **_: shown.append(what))
    monkeypatch.setattr(_search, "progress", lambda items, label: bars.append(label) or items)
    result = searched(RandomPhase, 4, runs=20, T=60)
    result._ipython_display_()
    page, _, picture = shown
    for needed in ("RandomPhase", "runs = 20", "seed = 4", "T = 60", result.found, result.fresh):
        assert str(needed) in page["text/html"]
    one, x = result.scores["searched"], result.sequences["searched"]
    drawn = float(re.search(r"least regret, (.*)\.$", picture.line)[1])
    assert drawn == pytest.approx(min(one.regrets[one.regrets >= one.mean]), abs=0.05)
    assert list(x.path) in [list(line.get_ydata()) for line in drawing(picture.recipe.draw).lines]
    assert len(bars) == 1
