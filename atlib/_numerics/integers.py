"""Numbers of any kind, turned into integers over one common denominator."""

import math
from collections.abc import Iterable
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from itertools import islice
from numbers import Integral, Rational
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .checks import MAX_ROUNDS, real, sequence
from .decimals import shortest_decimals

Integers = NDArray[Any]  # int64 where every sum fits, Python integers where not

MAX_DIGITS = 400  # of a denominator; the smallest float needs 324
MAX_TOTAL_DIGITS = 10**9  # rounds × digits of the common denominator
_BULK = 40  # fewer floats than this are quicker one by one
_CHUNK = 16384  # so many floats at a time stay in the cache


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
        return _of_decimal(Decimal(str(value)))
    if isinstance(value, Integral | np.bool_):
        return int(value), 1
    if isinstance(value, Rational):
        return int(value.numerator), int(value.denominator)
    if isinstance(value, str):
        return _of_text(value)
    if isinstance(value, Decimal):
        return _of_decimal(value)
    if isinstance(value, list | tuple | np.ndarray):
        raise ValueError("found a sequence, not a number: rewards must be one-dimensional")
    raise ValueError(f"{short(repr(value))} is not a real number")


def exact(value: object, name: str, low: float, high: float) -> Fraction:
    """An argument in [low, high] that becomes a reward or a height, and so is never rounded."""
    real(value, name, low, high)
    return Fraction(*ratio(value))


def _of_text(text: str) -> tuple[int, int]:
    if text.count("/") == 1:
        top, bottom = (Fraction(*_of_text(part)) for part in text.split("/"))
        if not bottom:
            raise ValueError(f"{short(text)!r} divides by zero")
        return (top / bottom).as_integer_ratio()
    try:
        value = Decimal(text)
    except InvalidOperation:
        raise ValueError(f"{short(text)!r} is not a number") from None
    return _of_decimal(value)


def _of_decimal(value: Decimal) -> tuple[int, int]:
    if not value.is_finite():
        raise ValueError(f"{value} is not a finite number")
    if not value:
        return 0, 1
    # 1e-999999999 is short to write, so look at its size before expanding it.
    if abs(value.adjusted()) > MAX_DIGITS or len(str(value)) > 2 * MAX_DIGITS:
        raise ValueError(f"{short(value)} needs more than {MAX_DIGITS} digits, the limit")
    return value.as_integer_ratio()


def short(value: object) -> str:
    text = str(value)
    return text if len(text) <= 40 else text[:37] + "..."


def as_integers(values: Iterable[Any]) -> tuple[Integers, int]:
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
    for t, value in enumerate(items, 1):
        try:
            top, bottom = ratio(value)
            if denominator % bottom:
                denominator = math.lcm(denominator, bottom)
                check_denominator(denominator, len(items))
        except ValueError as error:
            raise RoundError(t, str(error)) from None
        tops.append(top)
        bottoms.append(bottom)
    return np.array([n * (denominator // d) for n, d in zip(tops, bottoms)], object), denominator


def check_denominator(denominator: int, T: int) -> None:
    """Refuse a denominator that would make T exact sums too large to hold."""
    most = min(MAX_DIGITS, MAX_TOTAL_DIGITS // T)
    if denominator > 10**most:
        raise ValueError(
            f"the common denominator passes {most} digits, the limit for {T:,} rounds; "
            "round the rewards to fewer decimals"
        )


def _flat(values: Iterable[Any]) -> NDArray[Any] | list[Any]:
    if isinstance(values, str | bytes):
        raise ValueError("rewards are a list of numbers; for text, use atlib.parse_rewards")
    sequence(values, "rewards")
    items: NDArray[Any] | list[Any]
    if hasattr(values, "__array__"):
        items = np.asarray(values)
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
    n, e = np.hstack([shortest_decimals(x[i : i + _CHUNK]) for i in range(0, len(x), _CHUNK)])
    places = int(e.max())
    if places * len(x) > MAX_TOTAL_DIGITS:
        return None
    scales = [10**i for i in range(places + 1)]
    return np.array(scales, np.int64 if places <= 15 else object)[places - e] * n, 10**places


def largest(numerators: Integers) -> int:
    """The largest size. np.abs would leave -2^63 negative."""
    return max(int(numerators.max()), -int(numerators.min()))


def floats(numerators: Integers, denominator: int) -> NDArray[np.float64]:
    """Each quotient, rounded once."""
    if numerators.dtype != object and max(denominator, largest(numerators)) > 2**53:
        numerators = numerators.astype(object)  # int64 / int would round twice
    return np.asarray(numerators / denominator, dtype=np.float64)
