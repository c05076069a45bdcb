"""Checks on the arguments that many functions share."""

import math
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from numbers import Integral, Real
from pathlib import Path
from typing import Any, Literal, SupportsFloat

import numpy as np

MAX_ROUNDS = 20_000_000
_COINS = {0: 0, 1: 1, "0": 0, "1": 1}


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


def flag(value: object, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def coin(value: Any, t: int) -> int:
    """Round t's probe, as 0 or 1."""
    try:
        return _COINS[value]
    except (KeyError, TypeError):
        raise ValueError(f"round {t}: the probe is {value!r}, not 0 or 1") from None


def sequence(values: Any, name: str) -> Any:
    """`values`, if going through them gives one entry a round, in order."""
    if isinstance(values, Mapping | Set) or not isinstance(values, Iterable):
        raise ValueError(f"{name} must be a sequence of numbers, not {type(values).__name__}")
    if getattr(values, "ndim", 1) != 1:
        raise ValueError(f"{name} must be one-dimensional, not of shape {np.shape(values)}")  # type: ignore[call-overload]
    return unmasked(values, name)


def unmasked(values: Any, name: str) -> Any:
    if np.ma.is_masked(values):
        raise ValueError(f"there are masked entries in {name}; fill or drop them first")
    return values


def _as_float(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return math.nan
    try:
        return float(value)
    except (OverflowError, ValueError):
        return math.nan


def picture_kind(path: str | Path) -> str:
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in ("png", "pdf"):
        raise ValueError(f"{path}: the name must end in .png or .pdf")
    return kind
