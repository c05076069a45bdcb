"""One call that tries a learner on many sequences, and shows it beside the known ones."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from .. import sharper, traps
from .._numerics import checks, streams
from ..exact import expected
from ..explore import progress
from ..rewards import Rewards, as_rewards
from ..scoring import REPLAYS, Maker, Referee, Score, rehearsed
from . import _search
from ._comparison import Comparison

__all__ = ["Comparison", "compare"]


def compare(
    make: Maker,
    sequences: Mapping[str, Iterable[Any]] | Iterable[Iterable[Any]] | None = None,
    *,
    T: int | None = None,
    runs: int = 100,
    seed: int | None = 0,
    search: bool = False,
) -> Comparison:
    """Score your own learner on many sequences, beside Algorithm 1 and notebook 15's learner.

    Each score estimates the expected regret R_T on one sequence, from played games. The highest
    is only a lower estimate of the learner's worst case.

    Args:
        make: `make(T, rng)` gives a new learner for each game: an object with `act()` and
            `observe(x_t)`, which draws all its coins from `rng`.
        sequences: A list or a dict of sequences of one length. By default they are
            `traps.standard(T)`, and one made against a rehearsal of the learner.
        T: The horizon of the default sequences, 400 unless given.
        runs: The games on each sequence, at least 2.
        seed: Fixes all the coins. None draws fresh ones.
        search: Whether to play about 6,100 more games in search of a bad sequence, and add it
            as "searched".

    Returns:
        A `Comparison`, which prints as a table. A notebook shows its pictures too.

    Raises:
        ValueError: If an argument is bad, or the learner fails. The message then names the
            sequence and the round. It is raised too if `make` gives one object twice, or if the
            learner does not repeat a game from the same `rng`.

    Example:
        >>> from atlib.baselines import Always
        >>> result = compare(lambda T, rng: Always("b"), {"rise": [1] * 9, "fall": [-1] * 9})
        >>> result.worst, result.fresh
        ('fall', 9.0 ± 0.0)
    """
    if not callable(make):
        raise ValueError(
            "give the class itself, or a function of (T, rng) that builds a new learner in each "
            "call, not a learner already made"
        )
    search = checks.flag(search, "search")
    seeds = streams.stream(seed, "jumps")

    def new_seed() -> int:
        return int(seeds.integers(2**63))

    if sequences is None:
        T = checks.horizon(400 if T is None else T)
        xs = traps.standard(T, seed=seed) | {"rehearsed": rehearsed(make, T, seed=seed)}
    else:
        xs = _named(sequences, T)

    referee, replays = Referee(make), math.ceil(REPLAYS / len(xs))

    def score(name: str) -> Score:
        return referee.score(xs[name], runs, new_seed(), name, replays)

    scores = {name: score(name) for name in progress(list(xs), "Playing the games")}
    found = None
    if search:
        name = "searched"
        while name in xs:
            name += " again"
        xs[name], found = _search.search(referee, len(next(iter(xs.values()))), new_seed())
        scores[name] = score(name)
    worst = max(scores, key=lambda name: scores[name].mean)
    fresh = score(worst)  # the highest of many noisy means is biased upwards; a new one is not

    algorithm_1 = {name: expected(x).regret for name, x in xs.items()}
    better = {name: sharper.regret(x) for name, x in xs.items()}
    settings = (
        f"Scored {getattr(make, '__name__', 'a learner')} with runs = {len(fresh.games):,} and "
        f"seed = {seed}, on {'the standard list' if sequences is None else 'the sequences given'}."
    )
    if not referee.drew_coins:
        settings += " It drew no coin from rng, so all its games on a sequence are the same."
    return Comparison(xs, scores, worst, fresh, algorithm_1, better, found, settings)


def _named(sequences: Any, T: int | None) -> dict[str, Rewards]:
    if hasattr(sequences, "columns"):
        raise ValueError(
            "a DataFrame may hold a sequence in each column or in each row: "
            "give dict(frame) for its columns, or frame.to_numpy() for its rows"
        )
    if not isinstance(sequences, Iterable) or isinstance(sequences, str | Rewards):
        raise ValueError(
            "sequences must be a list or a dict of sequences: write [x] for one, or T="
        )
    if not isinstance(sequences, Mapping):
        sequences = {f"sequence {i}": x for i, x in enumerate(sequences, 1)}
    xs = {}
    for name, x in sequences.items():
        if not isinstance(x, Iterable):
            raise ValueError(f"{name} is {x!r}, not a sequence of rewards: write [x] for one")
        if str(name) in xs:
            raise ValueError(f"two sequences have names that print as {name}; rename one")
        try:
            xs[str(name)] = as_rewards(x)
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
    lengths = {len(x) for x in xs.values()}
    if len(lengths) != 1:
        raise ValueError("give at least one sequence, and all of the same length")
    if T is not None and {checks.horizon(T)} != lengths:
        raise ValueError(f"T = {T} but the sequences have {min(lengths):,} rounds")
    return xs
