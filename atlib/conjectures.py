"""State a claim about one game of Algorithm 1, and get the smallest game found that breaks it."""

import ast
import inspect
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, count, product
from random import Random
from typing import Any, NamedTuple

from ._numerics import checks, streams
from .algorithm import Until
from .rewards import Rewards, spell
from .tables import counted, escape, number
from .trajectory import Run, play

__all__ = ["counterexample"]

# Whole steps and halves make ties. The rest are small rewards, and near ties.
_SIZES = [Fraction(size) for size in ("1", "0.5", "0.1", "0.9", "0.01", "0.99")]
_REWARDS = [Fraction(0), *_SIZES, *(-size for size in _SIZES)]
_ALL = 1024  # the most games of one length that are tried one and all
_SAMPLED, _LONGEST = 1500, 40  # games made of stretches, and their most rounds
_RETRIES = 250  # shorter games to sample, once a find will not shrink

_Round = tuple[int, int]  # its reward's place among the values, the roundest first; and its coin


class _Case(NamedTuple):
    rounds: tuple[_Round, ...]
    seed: int  # of the spare coins

    def size(self) -> tuple[int, ...]:
        places, coins = zip(*self.rounds)
        return len(places), max(places), sum(places), sum(coins), self.seed


@dataclass(frozen=True, repr=False)
class Search:
    """It is true if a `game` was found. `error` is what the claim raised there, if anything."""

    game: Run | None
    error: Exception | None
    _words: str
    _code: str = ""

    def __bool__(self) -> bool:
        return self.game is not None

    def __repr__(self) -> str:
        return f"{self._words}\n{self._code}".strip()

    def _ipython_display_(self) -> None:
        from IPython.display import display

        code = f'<pre style="white-space:pre-wrap">{escape(self._code)}</pre>' if self else ""
        page = f"<p>{escape(self._words)}</p>{code}"
        display({"text/plain": repr(self), "text/html": page}, raw=True)
        if self.game:
            with suppress(ImportError):  # the words need only NumPy
                from . import plots
                from .explore import explore

                display(explore(plots.annotated, height=3, run=self.game))


def counterexample(
    claim: Callable[[Run], bool],
    *,
    until: Until | None = None,
    rewards: Iterable[Any] | None = None,
    seed: int | None = 0,
) -> Search:
    """Look for a game on which a claim fails, and shrink it to few rounds and round numbers.

    It tries every very short game, and then longer ones made of a few stretches. Each has the
    tuned p, which sets only the spare coins. Finding nothing proves nothing.

    Args:
        claim: It takes a game, as `play` gives it, and returns True or False.
        until: Another rule for ending a run, as for `play`.
        rewards: The values to draw from, which may leave [-1, 1].
        seed: Fixes the search. None draws a fresh one.

    Returns:
        A result that is true if its `game` was found. If the claim raised an exception on that
        game, the result has it as `error`. A notebook shows the game drawn.

    Raises:
        ValueError: If an argument is bad, or the claim or the rule returns no truth value.

    Example:
        >>> bool(counterexample(lambda game: game.depth <= game.Q + 1))
        False
        >>> counterexample(lambda game: game.depth <= game.Q + 1, rewards=[-3, 1]).game.x
        Rewards([-3])
    """
    if not callable(claim):
        raise ValueError(
            f"claim must be a function of a game, such as lambda game: game.Q <= 3, not {claim!r}"
        )
    given = Rewards.unchecked(_REWARDS if rewards is None else rewards)
    values = sorted({*given}, key=lambda value: (value.denominator, abs(value), value < 0))
    trial, rng = _Trial(claim, until, values), Random(streams.entropy(seed))
    short = _short_lengths(len(values))
    case = trial.first_failure(_short_games(short, rng)) or trial.first_failure(
        _in_stretches(rng, values, _length(rng, len(short) + 1)) for _ in range(_SAMPLED)
    )
    if case is None:
        return Search(None, None, _account(values, short))
    case = trial.shrunk(case)
    while (T := len(case.rounds) - 1) > len(short) and (
        shorter := trial.first_failure(_in_stretches(rng, values, T) for _ in range(_RETRIES))
    ):
        case = trial.shrunk(shorter)
    return _report(trial.game(case), trial.error, case.seed, until)


class _Trial:
    """Tries the claim on cases. After its first failure, only failures of that kind count."""

    def __init__(self, claim: Callable[[Run], bool], until: Until | None, values: list[Fraction]):
        self._claim, self._until, self._values = claim, until, values
        pool = Rewards.unchecked(values)
        self._sequence = lru_cache(256)(lambda places: pool[list(places)])
        self._tried: set[_Case] = set()
        self._has_failed = False
        self.error: Exception | None = None  # of the latest failure

    def game(self, case: _Case) -> Run:
        places, Z = zip(*case.rounds)
        return play(self._sequence(places), seed=case.seed, probes=Z, until=self._until)

    def first_failure(self, cases: Iterable[_Case]) -> _Case | None:
        return next((case for case in cases if case not in self._tried and self._fails(case)), None)

    def _fails(self, case: _Case) -> bool:
        self._tried.add(case)
        game, error = self.game(case), None
        try:
            answer = self._claim(game)
        except Exception as raised:
            answer, error = False, raised
        if checks.flag(answer, "what the claim returns"):
            return False
        if self._has_failed and type(error) is not type(self.error):
            return False
        self._has_failed, self.error = True, error
        return True

    def shrunk(self, case: _Case) -> _Case:
        while True:
            size, others = case.size(), _neighbours(case, self._values)
            smaller = self.first_failure(one for one in others if one.rounds and one.size() < size)
            if smaller is None:
                return case
            case = smaller


def _short_lengths(n: int) -> dict[int, int]:
    """T → how many of the n values, roundest first, make up every game of T rounds."""
    lengths: dict[int, int] = {}
    for T in count(1):
        lengths[T] = min(n, int(_ALL ** (1 / T) / 2 + 1e-9))
        if lengths[T] < min(n, 3):
            break
    del lengths[T]
    return lengths


def _short_games(lengths: dict[int, int], rng: Random) -> Iterator[_Case]:
    for T, n in lengths.items():
        for places in sorted(product(range(n), repeat=T), key=max):
            for Z in product((0, 1), repeat=T):
                yield _Case(tuple(zip(places, Z)), rng.randrange(100))


def _length(rng: Random, least: int) -> int:
    return rng.randint(least, 12 if rng.random() < 0.85 else _LONGEST)


def _in_stretches(rng: Random, values: list[Fraction], T: int) -> _Case:
    """Each stretch repeats a few rounds, and may begin with a probe of its own."""
    ends = [values.index(min(values)), values.index(max(values))]

    def one_round(p: float) -> _Round:
        place = rng.choice(ends) if rng.random() < 0.5 else rng.randrange(len(values))
        return place, int(rng.random() < p)

    rounds: list[_Round] = []
    for end in sorted({T, *(rng.randint(1, T) for _ in range(rng.randint(0, 3)))}):
        n, p = end - len(rounds), rng.choice([0, 0, 0.5])
        stretch = ([one_round(p) for _ in range(rng.choice([1, 1, 1, 2, 2, 3, n]))] * n)[:n]
        if rng.random() < 0.4:
            stretch[0] = stretch[0][0], 1
        rounds += stretch
    return _Case(tuple(rounds), rng.randrange(100))


def _neighbours(case: _Case, values: list[Fraction]) -> Iterator[_Case]:
    for rounds in _edits(case.rounds, values):
        yield _Case(rounds, case.seed)
    for seed in range(min(case.seed, 10)):
        yield _Case(case.rounds, seed)


def _edits(rounds: tuple[_Round, ...], values: list[Fraction]) -> Iterator[tuple[_Round, ...]]:
    """Games like this one, with the greatest savings first."""
    T, used = len(rounds), {place for place, _ in rounds}
    low, high = values.index(min(values)), values.index(max(values))
    for n in sorted({T // 2, T // 4, 2, 1} - {0}, reverse=True):
        yield from (rounds[:i] + rounds[i + n :] for i in range(T - n + 1))
    # With longer steps, or another pattern of coins, a round may be spared.
    sharp = tuple((high if values[i] > 0 else low if values[i] < 0 else i, Z) for i, Z in rounds)
    variants = [sharp, tuple((place, 0) for place, _ in rounds)]
    for old, new in product(used, sorted({*range(min(len(values), 7)), low, high})):
        variants.append(tuple((new if place == old else place, Z) for place, Z in rounds))
    yield from variants
    yield from (each[:i] + each[i + 1 :] for each in variants for i in _firsts(each))
    for i, j in combinations(_firsts(rounds), 2):
        yield rounds[:i] + rounds[i + 1 : j] + rounds[j + 1 :]
    for i, (place, Z) in enumerate(rounds):
        for new in [(place, 0), *((rounder, Z) for rounder in range(min(place, 13)))]:
            yield (*rounds[:i], new, *rounds[i + 1 :])


def _firsts(rounds: tuple[_Round, ...]) -> list[int]:
    """Where each stretch of equal rounds begins."""
    return [i for i in range(len(rounds)) if i == 0 or rounds[i] != rounds[i - 1]]


def _account(values: list[Fraction], short: dict[int, int]) -> str:
    def listed(n: int) -> str:
        some = values[:n]
        signs = {value: "±" * (value > 0 and -value in some) for value in some}
        names = [signs[v] + number(v) for v in some if v >= 0 or -v not in some]
        return f"the rewards {', '.join(names)}" if n <= 13 else f"{n} of the rewards"

    longest = {n: T for T, n in short.items()}
    every = [f"up to {counted(T, 'round')} on {listed(n)}" for n, T in longest.items()]
    return (
        f"No counterexample was found, which is no proof. The search tried every game of "
        f"{', and of '.join(every)}. It then drew {_SAMPLED:,} longer games, of up to {_LONGEST} "
        "rounds."
    )


def _report(game: Run, error: Exception | None, seed: int, until: Until | None) -> Search:
    x = f"[{', '.join(repr(text) if '/' in text else text for text in map(spell, game.x))}]"
    if max(map(abs, game.x)) > 1:
        x = f"Rewards.unchecked({x})"
    rule = f", until={_source(until)}" if until else ""
    code = f'play({x}, probes="{"".join(map(str, game.probes))}", seed={seed}{rule})'
    what = "fails"
    if error:
        *_, call = traceback.extract_tb(error.__traceback__)
        what = f"raises {error!r}" + (f" at “{call.line}”" if call.line else "")
    words = f"The claim {what} on this game of {counted(game.T, 'round')}, the smallest found."
    return Search(game, error, words, code)


def _source(rule: Any) -> str:
    """The rule's name, or a lambda's own text. Otherwise the reader must put it in."""
    with suppress(OSError, TypeError, SyntaxError, AttributeError):
        if rule.__globals__.get(rule.__name__) is rule:
            return str(rule.__name__)
        if rule.__name__ == "<lambda>" and not (rule.__closure__ or rule.__defaults__):
            spots = [(line, at) for line, _, at, end in rule.__code__.co_positions() if end]
            for node in ast.walk(ast.parse("".join(inspect.findsource(rule)[0]))):
                if isinstance(node, ast.Lambda) and node.args.args and _holds(node, max(spots)):
                    return ast.unparse(node)
    return "your_rule"


def _holds(node: ast.expr, spot: tuple[int, int]) -> bool:
    return (node.lineno, node.col_offset) <= spot <= (node.end_lineno, node.end_col_offset)
