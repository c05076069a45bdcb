"""`counterexample` against Hypothesis's `find` with 2,000 examples, on true and false claims."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from random import Random

from hypothesis import HealthCheck, find, settings
from hypothesis import strategies as st
from hypothesis.errors import NoSuchExample

from atlib import play
from atlib.conjectures import counterexample
from atlib.tables import Table
from atlib.trajectory import Run

from . import ms, verdict

CLAIMS: dict[str, Callable[[Run], bool]] = {
    "depth ≤ Q": lambda g: g.depth <= g.Q,
    "Q ≤ G": lambda g: g.Q <= g.G,
    "regret ≤ Q + 3M": lambda g: g.regret <= g.Q + 3 * g.M,
    "switches ≤ 2K + 1": lambda g: g.switches <= 2 * g.K + 1,
    "Q = G": lambda g: g.Q == g.G,
    "regret ≥ 0": lambda g: g.regret >= 0,
    "regret > −3": lambda g: g.regret > -3,
    "Q ≤ depth + K + 3": lambda g: g.Q <= g.depth + g.K + 3,
    "regret ≤ depth + 2M + 1": lambda g: g.regret <= g.depth + 2 * g.M + 1,
    "blind term ≤ depth + 2": lambda g: -g.blind_reward <= g.depth + 2,
    "no long run totals over 0.95": lambda g: all(
        run.total <= 0.95 or run.start == run.end for run in g.inspections
    ),
    "no completed run has 6 rounds": lambda g: all(
        run.end - run.start < 5 or not run.completed for run in g.inspections
    ),
    "switches ≤ 6": lambda g: g.switches <= 6,
    "depth < 7": lambda g: g.depth < 7,
    "the path before τ stays above −depth − 2": lambda g: min(g.s[: g.tau]) >= -g.depth - 2,
    "K < 2 or Q < 3 or τ > T": lambda g: g.K < 2 or g.Q < 3 or g.tau > g.T,
    "regret ≤ T + 2": lambda g: g.regret <= g.T + 2,
}
_GAMES = st.lists(st.tuples(st.integers(-100, 100), st.booleans()), min_size=1, max_size=40).map(
    lambda rounds: play([n / 100 for n, _ in rounds], probes=[Z for _, Z in rounds], seed=0)
)
_SETTINGS = settings(
    max_examples=2000, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)


def _theirs(claim: Callable[[Run], bool], found: list[int]) -> None:
    with suppress(NoSuchExample):
        found.append(find(_GAMES, lambda g: not claim(g), settings=_SETTINGS, random=Random(0)).T)


def _ours(claim: Callable[[Run], bool], found: list[int]) -> None:
    if game := counterexample(claim).game:
        found.append(game.T)


def main() -> None:
    rows, totals = [], [0.0, 0.0]
    for name, claim in CLAIMS.items():
        ours, theirs = list[int](), list[int]()
        a, b = ms(partial(_ours, claim, ours)), ms(partial(_theirs, claim, theirs))
        totals = [totals[0] + a, totals[1] + b]
        met = verdict(not theirs or (bool(ours) and ours <= theirs), bool(ours) or a < 1000)
        lengths = (str(found[0]) if found else "none" for found in (ours, theirs))
        rows.append((name, *lengths, round(a), round(b), f"{a / b:.2f}×", met))
    a, b = totals
    rows.append(("all", "", "", round(a), round(b), f"{a / b:.2f}×", verdict(a <= b / 5)))
    header = "claim", "rounds", "Hypothesis's", "ms", "Hypothesis's", "ratio", "targets"
    print(Table(header, rows), end="\n\n")
