"""The online protocol, and Algorithm 1 as a learner in it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from itertools import compress, zip_longest
from typing import Any, NamedTuple, Protocol

from ._numerics import checks
from .rewards import Rewards, as_rewards

__all__ = ["Game", "GeometricProbing", "Learner", "game"]

_IS_B = bytes.maketrans(b"br", b"\1\0")
_ZERO, _RUN_OUT = 0, object()
_MAX_ROUNDS_UNDER_A_RULE = 2000  # a rule may be called T²/2 times, which then takes seconds


class Learner(Protocol):
    """Anything that picks "r" or "b" each round. `observe` is called only after an "r"."""

    def act(self) -> str: ...

    def observe(self, x_t: Any, /) -> None: ...


class RunSoFar(NamedTuple):
    """What a rule for ending an inspection run is shown, after each round of it."""

    total: Fraction
    length: int
    last: Fraction


Until = Callable[[RunSoFar], bool]


class GeometricProbing:
    """Algorithm 1: geometric probing with the break-even rule. `probes` is Z_1, Z_2, ...

    `until` is another rule for ending a run, as in `play`.
    """

    def __init__(self, probes: Iterable[int], until: Until | None = None) -> None:
        self._until = until
        self._probes = iter(checks.sequence(probes, "probes"))
        self._t = 0
        self.mode = "blind"
        self.C: Fraction | int = 0
        self._started: list[int] = []
        self._completed: list[int] = []

    def act(self) -> str:
        self._t += 1
        Z_t = next(self._probes, _RUN_OUT)  # one a round, ignored in inspection mode
        if Z_t is _RUN_OUT:
            raise ValueError(f"the probes ran out at round {self._t}")
        if Z_t is not _ZERO:  # nearly all are that very object, and need no check
            Z_t = checks.coin(Z_t, self._t)
        if self.mode == "blind":
            if Z_t == 0:
                return "b"
            self.mode = "inspection"
            self._started.append(self._t)
        return "r"

    def observe(self, x_t: Fraction | int) -> None:
        self.C += x_t
        if self._until is None:
            is_over = self.C >= 0
        else:
            run = RunSoFar(Fraction(self.C), self._t - self._started[-1] + 1, Fraction(x_t))
            is_over = _ask(self._until, run, self._t)
        if is_over:
            self.mode, self.C = "blind", 0
            self._completed.append(self._t)

    @property
    def spans(self) -> list[tuple[int, int | None]]:
        """The first and last round of each inspection run so far; None while it is unfinished."""
        return list(zip_longest(self._started, self._completed))


def _ask(until: Until, run: RunSoFar, t: int) -> bool:
    try:
        answer = until(run)
    except Exception as error:
        raise ValueError(
            f"round {t}: the rule raised {error!r} on a run with total = {run.total}, "
            f"length = {run.length} and last = {run.last}"
        ) from error
    if answer is True or answer is False:
        return answer
    return checks.flag(answer, f"round {t}: what the rule returns")


def run_ends(x: Rewards, until: Until) -> Callable[[int], int | None]:
    """a → c(a), the round in which a run started in round a would end, or None if it would not."""
    if not callable(until):
        raise ValueError(
            f"until must be a function of a run, such as lambda run: run.total >= 1, not {until!r}"
        )
    T = checks.count(len(x), "with until=, T", _MAX_ROUNDS_UNDER_A_RULE)
    s, rewards, unit = x.path_numerators.tolist(), list(x), x.denominator
    exact = lru_cache(2**16)(lambda total: Fraction(total, unit))

    @cache
    def c(a: int) -> int | None:
        for t in range(a, T + 1):
            run = RunSoFar(exact(s[t] - s[a - 1]), t - a + 1, rewards[t - 1])
            if is_over := _ask(until, run, t):
                break
        if _ask(until, run, t) != is_over:
            raise ValueError(
                f"round {t}: the rule gave two answers for one run; it may toss no coin"
            )
        return t if is_over else None

    return c


@dataclass(frozen=True)
class Game:
    """A finished game: the rewards, the actions as a string of r and b, and the score."""

    x: Rewards
    actions: str

    @property
    def switches(self) -> int:
        """N_T."""
        return self.actions.count("rb") + self.actions.count("br")

    @property
    def blind_reward(self) -> Fraction:
        """The sum of x_t over the rounds that played b."""
        earned = sum(compress(self.x.numerators.tolist(), self.actions.encode().translate(_IS_B)))
        return Fraction(earned, self.x.denominator)

    @property
    def inspection_reward(self) -> Fraction:
        """The sum of x_t over the rounds that played r: seen, and not earned."""
        return self.x.total - self.blind_reward

    @property
    def regret(self) -> Fraction:
        return max(self.x.total, Fraction(0)) - self.blind_reward + self.switches


def game(learner: Learner, x: Iterable[Any]) -> Game:
    """Play any learner against x. It is shown x_t, as a Fraction, only when it plays r."""
    x = as_rewards(x)
    return Game(x, interact(learner, x))


class NoAction(ValueError):
    """The learner chose something other than "r" or "b"."""


def interact(learner: Learner, rewards: Iterable[Fraction | int]) -> str:
    """The protocol itself: the learner's actions, with each reward shown just as it is given."""
    actions: list[str] = []
    for x_t in rewards:
        A_t = learner.act()
        if not (isinstance(A_t, str) and A_t in ("r", "b")):
            raise NoAction(f"round {len(actions) + 1}: the learner chose {A_t!r}, not 'r' or 'b'")
        if A_t == "r":
            learner.observe(x_t)
        actions.append(A_t)
    return "".join(actions)
