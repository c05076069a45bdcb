"""The online protocol, and Algorithm 1 as a learner in it."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest
from typing import Any, Protocol

from ._numerics import checks
from .rewards import Rewards, as_rewards

__all__ = ["Game", "GeometricProbing", "Learner", "game"]


class Learner(Protocol):
    """Anything that picks "r" or "b" each round. `observe` is called only after an "r"."""

    def act(self) -> str: ...

    def observe(self, x_t: Any, /) -> None: ...


class GeometricProbing:
    """Algorithm 1: geometric probing with the break-even rule. `probes` is Z_1, Z_2, ..."""

    def __init__(self, probes: Iterable[int]) -> None:
        self._probes = iter(checks.sequence(probes, "probes"))
        self._t = 0
        self.mode = "blind"
        self.C: Fraction | int = 0
        self._started: list[int] = []
        self._completed: list[int] = []

    def act(self) -> str:
        self._t += 1
        try:  # one a round, ignored in inspection mode
            Z_t = checks.coin(next(self._probes), self._t)
        except StopIteration:
            raise ValueError(f"the probes ran out at round {self._t}") from None
        if self.mode == "blind":
            if Z_t == 0:
                return "b"
            self.mode = "inspection"
            self._started.append(self._t)
        return "r"

    def observe(self, x_t: Fraction | int) -> None:
        self.C += x_t
        if self.C >= 0:
            self.mode, self.C = "blind", 0
            self._completed.append(self._t)

    @property
    def spans(self) -> list[tuple[int, int | None]]:
        """The first and last round of each inspection run so far; None while it is unfinished."""
        return list(zip_longest(self._started, self._completed))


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
        earned = sum(n for n, A in zip(self.x.numerators.tolist(), self.actions) if A == "b")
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
