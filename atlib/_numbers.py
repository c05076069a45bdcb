"""Numbers of any kind, turned into integers over one common denominator."""

import math
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from itertools import islice
from numbers import Integral, Rational
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import MAX_ROUNDS
from ._floats import shortest_decimals

Integers = NDArray[Any]  # int64 where every sum fits, Python integers where not

MAX_DIGITS = 400  # of a denominator; the smallest float needs 324
MAX_TOTAL_DIGITS = 10**9  # rounds × digits of the common denominator
_MAX_DENOMINATOR = 10**MAX_DIGITS
_BULK = 40  # fewer floats than this are quicker one by one


class RoundError(ValueError):
    """A bad value at a known round, so that a file reader can name the line instead."""

    def __init__(self, t: int, cause: str) -> None:
        super().__init__(t, cause)
        self.t, self.cause = t, cause

    def __str__(self) -> str:
        return f"round {self.t}: {self.cause}"


def ratio(value: object) -> tuple[int, int]:
    """One number in lowest terms. A float means the decimal that it prints as."""
    if isinstance(value, float | np.floating):
        value = Decimal(str(value))
    elif isinstance(value, Integral | np.bool_):
        return int(value), 1
    elif isinstance(value, Rational):
        return int(value.numerator), int(value.denominator)
    elif isinstance(value, str):
        if "/" in value:
            return _quotient(value)
        try:
            value = Decimal(value)
        except InvalidOperation:
            raise ValueError(f"{short(value)!r} is not a number") from None
    if not isinstance(value, Decimal):
        if isinstance(value, list | tuple | np.ndarray):
            raise ValueError("found a sequence, not a number: rewards must be one-dimensional")
        raise ValueError(f"{short(repr(value))} is not a real number")
    if not value.is_finite():
        raise ValueError(f"{value} is not a finite number")
    if not value:
        return 0, 1
    # 1e-999999999 is short to write, so look at its size before expanding it.
    if abs(value.adjusted()) > MAX_DIGITS or len(str(value)) > 2 * MAX_DIGITS:
        raise ValueError(f"{short(value)} needs more than {MAX_DIGITS} digits, the limit")
    return value.as_integer_ratio()


def _quotient(text: str) -> tuple[int, int]:
    top, _, bottom = text.partition("/")
    if "/" in bottom:
        raise ValueError(f"{short(text)!r} is not a number")
    divisor = Fraction(*ratio(bottom))
    if not divisor:
        raise ValueError(f"{short(text)!r} divides by zero")
    return (Fraction(*ratio(top)) / divisor).as_integer_ratio()


def short(value: object) -> str:
    text = str(value)
    return text if len(text) <= 40 else text[:37] + "..."


def over_common_denominator(values: Iterable[Any]) -> tuple[Integers, int]:
    """Exact (numerators, denominator) for a one-dimensional collection of numbers."""
    items = _flat(values)
    if isinstance(items, np.ndarray):
        if items.dtype.kind in "ib":
            return items.astype(np.int64), 1
        if items.dtype == np.float64 and (gridded := _on_decimal_grid(items)):
            return gridded
        if items.dtype.char in "efd" and len(items) >= _BULK and (printed := _as_printed(items)):
            return printed

    tops, bottoms, denominator = [], [], 1
    known: dict[int, int] = {}  # shares one object among equal denominators
    for t, value in enumerate(items, 1):
        try:
            top, bottom = ratio(value)
            if bottom not in known:
                known[bottom] = bottom
                denominator = math.lcm(denominator, bottom)
                check_denominator(denominator, len(items))
        except ValueError as error:
            raise RoundError(t, str(error)) from None
        tops.append(top)
        bottoms.append(known[bottom])
    scale = {bottom: denominator // bottom for bottom in known}
    return np.array([n * scale[d] for n, d in zip(tops, bottoms)], dtype=object), denominator


def check_denominator(denominator: int, T: int) -> None:
    """Refuse a denominator that would make T exact sums too large to hold."""
    most = min(MAX_DIGITS, MAX_TOTAL_DIGITS // T)
    if denominator > (_MAX_DENOMINATOR if most == MAX_DIGITS else 10**most):
        raise ValueError(
            f"the common denominator passes {most} digits, the limit for {T:,} rounds; "
            "round the rewards to fewer decimals"
        )


def _flat(values: Iterable[Any]) -> NDArray[Any] | list[Any]:
    if isinstance(values, str | bytes):
        raise ValueError("rewards are a list of numbers; for text, use atlib.parse_rewards")
    if isinstance(values, Mapping | Set) or not isinstance(values, Iterable):
        raise ValueError(f"rewards must be a sequence of numbers, not {type(values).__name__}")
    if np.ma.is_masked(values):
        raise ValueError("the array has masked entries; fill or drop them first")
    items: NDArray[Any] | list[Any]
    if hasattr(values, "__array__"):
        items = np.asarray(values)
        if items.ndim != 1:
            raise ValueError(f"rewards must be one-dimensional, not of shape {items.shape}")
    else:
        items = list(islice(values, MAX_ROUNDS + 1))
    if len(items) == 0:
        raise ValueError("no rewards: a game needs at least one round")
    if len(items) > MAX_ROUNDS:
        raise ValueError(f"more than {MAX_ROUNDS:,} rounds, the limit")
    if isinstance(items, list):
        if all(type(v) in (float, np.float64) or (type(v) is int and -1 <= v <= 1) for v in items):
            return np.array(items, dtype=np.float64)
        if all(type(v) is np.float32 for v in items):
            return np.array(items)
    return items


def _on_decimal_grid(x: NDArray[np.float64]) -> tuple[Integers, int] | None:
    """The quick way. No two decimals of up to 15 digits share a float, so a match is the one."""
    if not np.abs(x).max() <= 1:
        return None
    for digits in range(16):
        scale = 10.0**digits
        if all(np.array_equal(np.rint(part * scale) / scale, part) for part in (x[:64], x)):
            return np.rint(x * scale).astype(np.int64), 10**digits
    return None


def _as_printed(x: NDArray[Any]) -> tuple[Integers, int] | None:
    """Any floats, in bulk. None leaves a bad value to the loop, which names its round."""
    if not np.abs(x).max() < 1000:
        return None
    n, places = shortest_decimals(x)
    bottoms = {}
    for e in np.flatnonzero(np.bincount(places)).tolist():
        group = places == e
        common = math.gcd(10**e, int(np.gcd.reduce(n[group])))
        bottoms[e] = 10**e // common
        if 1 < common < 2**63:  # a larger one divides only zeros
            n[group] //= common
    denominator = math.lcm(*bottoms.values())
    try:
        check_denominator(denominator, len(x))
    except ValueError:
        return None
    fits = denominator * math.ceil(np.abs(x).max()) < 2**62
    scale = [denominator // bottoms.get(e, denominator) for e in range(max(bottoms) + 1)]
    numerators = np.array(scale, dtype=np.int64 if fits else object).take(places)
    numerators *= n
    return numerators, denominator


def floats(numerators: Integers, denominator: int) -> NDArray[np.float64]:
    """Each quotient, rounded once."""
    if numerators.dtype != object and (
        max(denominator, int(numerators.max()), -int(numerators.min())) > 2**53
    ):
        numerators = numerators.astype(object)  # int64 / int would round twice
    return np.asarray(numerators / denominator, dtype=np.float64)
