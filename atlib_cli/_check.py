"""`atlib check`: every claim of the paper, on a sequence from a file."""

import argparse
import json
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any

from atlib import bounds
from atlib._numerics.checks import picture_kind, probability
from atlib._numerics.integers import ratio
from atlib.claims import report_on
from atlib.exact import expected
from atlib.reading import read
from atlib.tables import number
from atlib.trajectory import play


def check(arguments: argparse.Namespace) -> int:
    p = None if arguments.p is None else _probability(arguments.p)
    if arguments.plot is not None:
        picture_kind(arguments.plot)
    source = sys.stdin.buffer if arguments.file == "-" else Path(arguments.file)
    reading = read(source, arguments.column)
    x, T, seed = reading.rewards, len(reading.rewards), arguments.seed
    p = probability(p, T)
    run = play(x, p, seed=seed)  # once, for the table and the plot
    report, regret, bound = report_on(run, None), expected(x, p).regret, bounds.upper(T, p)
    if arguments.plot is not None:
        from atlib import plots
        from atlib.explore import explore

        explore(plots.annotated, run=run).save(arguments.plot)

    if arguments.json:
        out: Any = {"T": T, "p": p, "seed": seed, "expected_regret": regret, "bound": _side(bound)}
        out["claims"] = [v._asdict() | {"lhs": _side(v.lhs), "rhs": _side(v.rhs)} for v in report]
        out["not_applicable"] = report.not_applicable
        out["read"] = {
            "columns": reading.columns,
            "rounds": T,
            "first": x[:3].values.tolist(),
            "last": x[-3:].values.tolist(),
            "lines_left_out": reading.left_out,
        }
        print(json.dumps(out, indent=2))
    else:
        print(f"read {reading}")
        print(f"T = {T:,}, s_T = {number(x.total)}, p = {p:.6g}, seed = {seed}")
        print(f"exact expected regret {regret:.6g}, bound 1/p + 3pT = {bound:.6g}\n\n{report!r}")
    return 0 if all(verdict.holds for verdict in report) else 1


def _probability(text: str) -> float:
    try:
        return probability(Fraction(*ratio(text)), 1)
    except ValueError:
        raise ValueError(
            f"-p must be a number in (0, 1], such as 0.1 or 1/8, not {text!r}"
        ) from None


def _side(value: Any) -> float | None:
    return float(value) if abs(value) <= sys.float_info.max else None  # JSON has no infinity
