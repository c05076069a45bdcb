"""Checks on the arguments that many functions share."""

import math
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, Literal, SupportsFloat

MAX_ROUNDS = 20_000_000


def count(value: Any, name: str, most: float = math.inf, least: Literal[0, 1] = 1) -> int:
    """`value` as an integer from `least` to `most`. A whole float, such as 1e6, will do."""
    whole = isinstance(value, Integral) or _as_float(value).is_integer()
    if not whole or isinstance(value, bool) or (n := int(value)) < least:
        kind = "a positive integer" if least else "a whole number, 0 or more"
        raise ValueError(f"{name} must be {kind}, not {value!r}")
    if n > most:
        raise ValueError(f"{name} = {n:,} is past the limit of {most:,}")
    return n


def horizon(T: object) -> int:
    """`T` as the length of a sequence that is about to be built."""
    return count(T, "T", MAX_ROUNDS)


def real(value: object, name: str, low: float, high: float) -> float:
    """`value` as a float in [low, high]."""
    number = _as_float(value)
    if not (low <= number <= high and math.isfinite(number)):
        raise ValueError(f"{name} must be a finite number in [{low:g}, {high:g}], not {value!r}")
    return number


def probability(p: SupportsFloat | None, T: int) -> float:
    """`p` as a float in (0, 1]; None stands for the tuned 1/√(3T)."""
    if p is None:
        return 1 / math.sqrt(3 * T)
    number = _as_float(p)
    if not 0 < number <= 1:
        raise ValueError(f"p must be a number in (0, 1], not {p!r}")
    return number


def _as_float(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return math.nan
    try:
        return float(value)
    except (OverflowError, ValueError):
        return math.nan
