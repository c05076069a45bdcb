"""The paper's 8 lemmas and 3 theorems: what each uses, and its two sides on a given sequence."""

import math
import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from . import bounds
from .algorithm import Until
from .exact import Expected, by_recursion
from .tables import Table
from .trajectory import Run, play

__all__ = ["CLAIMS", "Claim", "Report", "Verdict", "check", "check_path"]

_Side = int | Fraction | float


@dataclass(frozen=True)
class _Means(Expected):
    G: float


class _Statement(NamedTuple):
    """`text` is only shown. What is tested is `relation` between the two `sides`."""

    text: str
    sides: Callable[[Run, Any], tuple[_Side, _Side]]  # of a game, and of its `_Means`
    relation: Callable[[Any, Any], bool]
    pathwise: bool  # whether it is about one game, and not about means


def _in_each_game(
    text: str,
    sides: Callable[[Run], tuple[_Side, _Side]],
    relation: Callable[[Any, Any], bool] = operator.le,
) -> _Statement:
    return _Statement(text, lambda run, _: sides(run), relation, pathwise=True)


def _on_average(
    text: str,
    sides: Callable[[Run, _Means], tuple[_Side, _Side]],
    relation: Callable[[Any, Any], bool] = operator.le,
) -> _Statement:
    return _Statement(text, sides, relation, pathwise=False)


@dataclass(frozen=True)
class Claim:
    """A numbered result. `uses` names the results that its proof in the paper cites."""

    name: str
    title: str
    notebook: str
    uses: tuple[str, ...]
    statements: tuple[_Statement, ...]
    hypothesis: str = ""
    applies: Callable[[Run], bool] = lambda run: True

    @property
    def used_by(self) -> tuple[str, ...]:
        return tuple(other.name for other in CLAIMS if self.name in other.uses)


def _witnesses(run: Run) -> int:
    rescues = set(run.rescue_times)
    return sum(t_k in rescues for t_k in run.last_downcrossings.values())


# In the sides, r is a game and e holds its sequence's means.
# fmt: off
CLAIMS = (
    Claim("Lemma 1", "Last downcrossings are rescue opportunities", "01_last_downcrossings", (), (
        _in_each_game("levels whose t_k is a rescue opportunity = ⌊depth⌋",
                      lambda r: (_witnesses(r), math.floor(r.depth)), operator.eq),
    ), "depth ≥ 1", lambda r: r.depth >= 1),

    Claim("Lemma 2", "A deep fall passes many rescue opportunities", "02_counting_rescues",
          ("Lemma 1",), (
        _in_each_game("depth ≤ Q + 1", lambda r: (r.depth, r.Q + 1)),
    )),

    Claim("Lemma 3", "Missed rescues never outlast the clock", "03_geometric_domination", (), (
        _in_each_game("Q ≤ G", lambda r: (r.Q, r.G)),
    )),

    Claim("Lemma 4", "The clock is geometric", "04_geometric_clock", (), (
        _on_average("E[G] = (1 − p)/p", lambda r, e: (e.G, (1 - r.p) / r.p), operator.eq),
    )),

    Claim("Lemma 5", "The rescue-opportunity lemma", "05_rescue_lemma",
          ("Lemma 2", "Lemma 3", "Lemma 4"), (
        _on_average("E[depth] ≤ 1/p", lambda r, e: (e.depth, 1 / r.p)),
    )),

    Claim("Lemma 6", "Runs and switches", "06_runs_and_switches", (), (
        _in_each_game("K ≤ M", lambda r: (r.K, r.M)),
        _in_each_game("switches ≤ 2M", lambda r: (r.switches, 2 * r.M)),
        _on_average("E[M] ≤ pT", lambda r, e: (e.M, r.p * r.T)),
        _on_average("E[switches] ≤ 2pT", lambda r, e: (e.switches, 2 * r.p * r.T)),
    )),

    Claim("Lemma 7", "The inspection term", "07_inspection_term", ("Lemma 6",), (
        _in_each_game("inspection term ≤ K", lambda r: (r.inspection_reward, r.K)),
        _on_average("E[inspection term] ≤ pT", lambda r, e: (e.inspection_reward, r.p * r.T)),
        _on_average("E[regret] ≤ 3pT", lambda r, e: (e.regret, 3 * r.p * r.T)),
    ), "s_T ≥ 0", lambda r: r.x.total >= 0),

    Claim("Lemma 8", "The blind term", "08_blind_term", ("Lemma 5", "Lemma 6"), (
        _in_each_game("blind term ≤ depth + K", lambda r: (-r.blind_reward, r.depth + r.K)),
        _on_average("E[blind term] ≤ 1/p + pT",
                    lambda r, e: (-e.blind_reward, 1 / r.p + r.p * r.T)),
    ), "s_T < 0", lambda r: r.x.total < 0),

    Claim("Theorem 1", "The upper bound", "09_upper_bound", ("Lemma 7", "Lemma 8"), (
        _on_average("E[regret] ≤ 1/p + 3pT", lambda r, e: (e.regret, bounds.upper(r.T, r.p))),
    )),

    # The last two speak of all sequences at once; these are the parts that one T or x can test.
    Claim("Theorem 2", "The lower bound", "10_lower_bound", (), (
        _on_average("√T/(2√3) ≤ E[max(0, S_T)] on fair signs",
                    lambda r, e: (bounds.lower(r.T), bounds.rademacher(r.T))),
    )),

    Claim("Theorem 3", "The minimax sandwich", "11_minimax_sandwich", ("Theorem 1", "Theorem 2"), (
        _on_average("E[regret] ≤ 2√3·√T (the upper half)",
                    lambda r, e: (e.regret, bounds.upper(r.T))),
    ), "p = 1/√(3T)", lambda r: math.isclose(r.p, bounds.tuned_p(r.T))),
)
# fmt: on


class Verdict(NamedTuple):
    """One statement, evaluated. `pathwise` ones are exact and speak of a single game."""

    name: str
    statement: str
    lhs: _Side
    rhs: _Side
    holds: bool
    pathwise: bool


class Report(list[Verdict]):
    """The verdicts that apply. `not_applicable` maps each other claim to what it would need."""

    def __init__(self) -> None:
        super().__init__()
        self.not_applicable: dict[str, str] = {}

    def _table(self) -> Table:
        rows: list[tuple[object, ...]] = []
        for claim in CLAIMS:
            if needs := self.not_applicable.get(claim.name):
                rows.append((claim.name, f"needs {needs}", "", "", "does not apply"))
            for v in self:
                if v.name == claim.name:
                    word = "holds" if v.holds else "FAILS"
                    rows.append((*v[:4], word + (" in this game" if v.pathwise else "")))
        return Table(("claim", "statement", "left", "right", "verdict"), rows)

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))


def check(
    x: Iterable[Any],
    p: float | None = None,
    *,
    seed: int | None = None,
    probes: Iterable[int] | str | None = None,
    until: Until | None = None,
) -> Report:
    """Both sides of each of the paper's lemmas and theorems, on the sequence x.

    Claims about every game are compared exactly, on one game of `play`. Claims about means use a
    recursion over the rounds, which assumes no lemma.

    Args:
        x: The rewards x_1..x_T, in [-1, 1]; or `Rewards.unchecked`, to break that hypothesis.
        p, seed, probes, until: As for `play`.

    Returns:
        A `Report`: a list of verdicts, which prints as a table. A claim whose hypothesis fails is
        left out, and named in its `not_applicable`.

    Raises:
        ValueError: As `play` does.

    Example:
        Lemma 2 needs rewards of at least -1.

        >>> from atlib import Rewards
        >>> all(verdict.holds for verdict in check([-1], probes="0", seed=0))
        True
        >>> report = check(Rewards.unchecked([-3]), probes="0", seed=0)
        >>> [verdict.statement for verdict in report if not verdict.holds]
        ['depth ≤ Q + 1']
    """
    return report_on(play(x, p, seed=seed, probes=probes, until=until), until)


def check_path(run: Run) -> Report:
    """The pathwise claims alone, on a game already played."""
    return _report(run, None)


def report_on(run: Run, until: Until | None) -> Report:
    """All the claims, on a game that was played under this rule."""
    means, G = by_recursion(run.x, run.p, until)
    return _report(run, _Means(**vars(means), G=G))


def _report(run: Run, means: _Means | None) -> Report:
    report = Report()
    for claim in CLAIMS:
        statements = [one for one in claim.statements if one.pathwise or means is not None]
        if statements and not claim.applies(run):
            report.not_applicable[claim.name] = claim.hypothesis
        else:
            report.extend(_verdict(claim.name, one, run, means) for one in statements)
    return report


def _verdict(name: str, statement: _Statement, run: Run, means: _Means | None) -> Verdict:
    lhs, rhs = statement.sides(run, means)
    holds = statement.relation(lhs, rhs)
    if not (holds or statement.pathwise):  # means are floats, and some bounds hold with equality
        holds = math.isclose(lhs, rhs, rel_tol=max(1e-9, 1e-15 * run.T))
    return Verdict(name, statement.text, lhs, rhs, holds, statement.pathwise)
