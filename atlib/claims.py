"""The paper's 8 lemmas and 3 theorems: what each uses, and its two sides on a given sequence."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from . import bounds
from ._powers import Powers
from ._starts import open_starts
from .exact import Expected, expected
from .tables import Table
from .trajectory import Run, play

__all__ = ["CLAIMS", "Claim", "Report", "Verdict", "check", "check_path"]

_Side = int | Fraction | float


@dataclass(frozen=True)
class Claim:
    """A numbered result. `uses` names the results that its proof in the paper cites."""

    name: str
    title: str
    notebook: str
    uses: tuple[str, ...]
    _sides: dict[str, Callable[[Run, Any], tuple[_Side, _Side]]]  # of a game and its `Expected`
    _hypothesis: str = ""
    _applies: Callable[[Run], bool] = lambda run: True

    @property
    def used_by(self) -> tuple[str, ...]:
        return tuple(other.name for other in CLAIMS if self.name in other.uses)


def _mean_G(run: Run, e: Expected) -> float:
    """G is Q, plus a wait in ξ if none of the D starts that stay open is probed."""
    return e.Q + Powers(run.p) ** open_starts(run.x).D * ((1 - run.p) / run.p)


def _witnesses(run: Run) -> int:
    rescues = set(run.rescue_times)
    return sum(t_k in rescues for t_k in run.last_downcrossings.values())


# fmt: off
CLAIMS = (
    Claim("Lemma 1", "Last downcrossings are rescue opportunities", "01_last_downcrossings", (),
          {"levels whose t_k is a rescue opportunity = ⌊depth⌋":
              lambda r, e: (_witnesses(r), math.floor(r.depth))},
          "depth ≥ 1", lambda r: r.depth >= 1),
    Claim("Lemma 2", "A deep fall passes many rescue opportunities", "02_counting_rescues",
          ("Lemma 1",), {"depth ≤ Q + 1": lambda r, e: (r.depth, r.Q + 1)}),
    Claim("Lemma 3", "Missed rescues never outlast the clock", "03_geometric_domination", (),
          {"Q ≤ G": lambda r, e: (r.Q, r.G)}),
    Claim("Lemma 4", "The clock is geometric", "04_geometric_clock", (),
          {"E[G] = (1 − p)/p": lambda r, e: (_mean_G(r, e), (1 - r.p) / r.p)}),
    Claim("Lemma 5", "The rescue-opportunity lemma", "05_rescue_lemma",
          ("Lemma 2", "Lemma 3", "Lemma 4"), {"E[depth] ≤ 1/p": lambda r, e: (e.depth, 1 / r.p)}),
    Claim("Lemma 6", "Runs and switches", "06_runs_and_switches", (),
          {"K ≤ M": lambda r, e: (r.K, r.M),
           "switches ≤ 2M": lambda r, e: (r.switches, 2 * r.M),
           "E[M] ≤ pT": lambda r, e: (e.M, r.p * r.T),
           "E[switches] ≤ 2pT": lambda r, e: (e.switches, 2 * r.p * r.T)}),
    Claim("Lemma 7", "The inspection term", "07_inspection_term", ("Lemma 6",),
          {"inspection term ≤ K": lambda r, e: (r.inspection_reward, r.K),
           "E[inspection term] ≤ pT": lambda r, e: (e.inspection_reward, r.p * r.T),
           "E[regret] ≤ 3pT": lambda r, e: (e.regret, 3 * r.p * r.T)},
          "s_T ≥ 0", lambda r: r.x.total >= 0),
    Claim("Lemma 8", "The blind term", "08_blind_term", ("Lemma 5", "Lemma 6"),
          {"blind term ≤ depth + K": lambda r, e: (-r.blind_reward, r.depth + r.K),
           "E[blind term] ≤ 1/p + pT": lambda r, e: (-e.blind_reward, 1 / r.p + r.p * r.T)},
          "s_T < 0", lambda r: r.x.total < 0),
    Claim("Theorem 1", "The upper bound", "09_upper_bound", ("Lemma 7", "Lemma 8"),
          {"E[regret] ≤ 1/p + 3pT": lambda r, e: (e.regret, bounds.upper(r.T, r.p))}),
    # The last two speak of all sequences at once; these are the parts that one T or x can test.
    Claim("Theorem 2", "The lower bound", "10_lower_bound", (),
          {"√T/(2√3) ≤ E[max(0, S_T)] on fair signs":
              lambda r, e: (bounds.lower(r.T), bounds.rademacher(r.T))}),
    Claim("Theorem 3", "The minimax sandwich", "11_minimax_sandwich", ("Theorem 1", "Theorem 2"),
          {"E[regret] ≤ 2√3·√T (the upper half)": lambda r, e: (e.regret, bounds.upper(r.T))},
          "p = 1/√(3T)", lambda r: math.isclose(r.p, bounds.tuned_p(r.T))),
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
) -> Report:
    """Every claim on x: the pathwise ones on one game of `play`, the others by `expected`."""
    run = play(x, p, seed=seed, probes=probes)
    return report_on(run, expected(run.x, run.p))


def check_path(run: Run) -> Report:
    """The pathwise claims alone, on a game already played."""
    return report_on(run, None)


def report_on(run: Run, means: Expected | None) -> Report:
    """The pathwise claims on `run`, and the others on `means` if they are given."""
    report = Report()
    for claim in CLAIMS:
        for statement, sides in claim._sides.items():
            pathwise = "E[" not in statement
            if not pathwise and means is None:
                continue
            if not claim._applies(run):
                report.not_applicable[claim.name] = claim._hypothesis
                continue
            lhs, rhs = sides(run, means)
            holds = lhs <= rhs if "≤" in statement else lhs == rhs
            if not (holds or pathwise):  # means are floats, and some bounds hold with equality
                holds = math.isclose(lhs, rhs, rel_tol=1e-9)
            report.append(Verdict(claim.name, statement, lhs, rhs, holds, pathwise))
    return report
