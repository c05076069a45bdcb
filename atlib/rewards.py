"""A reward sequence x_1..x_T, held exactly, because the algorithm turns on ties."""

import math
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from numbers import Integral
from typing import Any, Self, overload

import numpy as np
from numpy.typing import NDArray

from ._numerics.checks import horizon
from ._numerics.integers import (
    Integers,
    RoundError,
    as_integers,
    check_denominator,
    floats,
    largest,
)


class Rewards:
    """The adversary's sequence x_1..x_T in [-1, 1]: immutable, and held exactly.

    A run of Algorithm 1 ends when its sum reaches 0, so a rounding error would change the game.
    Iterating gives Fractions. Indexing counts from 0, as in Python: `x[0]` is x_1. Slices, `-x`
    and `a + b`, which is a followed by b, are exact Rewards again. With a NumPy array, + adds
    floats round by round.

    Args:
        values: A list or a one-dimensional array. A float means the decimal that it prints as.
            A Fraction, a Decimal and a text such as "1/3" mean themselves.

    Raises:
        ValueError: If there are no values, or one is no number in [-1, 1]. It names the round.

    Example:
        >>> -0.1 - 0.2 + 0.3 == 0
        False
        >>> Rewards([-0.1, -0.2, 0.3]).total == 0
        True
    """

    def __init__(self, values: Iterable[Any]) -> None:
        numerators, denominator = _exact(values)
        _check_range(numerators, denominator, "x", low=-1)
        self._hold(numerators, denominator)

    @classmethod
    def from_pairs(cls, v: Iterable[Any], w: Iterable[Any]) -> Self:
        """The normalised game x = w - v, where r earns v_t and b earns w_t, both in [0, 1]."""
        (nv, dv), (nw, dw) = _exact(v), _exact(w)
        if len(nv) != len(nw):
            raise ValueError(f"v has {len(nv)} rounds but w has {len(nw)}")
        _check_range(nv, dv, "v", low=0)
        _check_range(nw, dw, "w", low=0)
        d = math.lcm(dv, dw)
        check_denominator(d, len(nv))
        return cls._over(_times(nw, d // dw) - _times(nv, d // dv), d)

    @classmethod
    def unchecked(cls, values: Iterable[Any]) -> Self:
        """Rewards that may leave [-1, 1], for showing that the lemmas need that range."""
        return cls._over(*_exact(values))

    @classmethod
    def _over(cls, numerators: Integers, denominator: int) -> Self:
        self = cls.__new__(cls)
        self._hold(numerators, denominator)
        return self

    def _hold(self, numerators: Integers, denominator: int) -> None:
        size = max(largest(numerators), denominator)
        if size >= 2**62:
            numerators = numerators.astype(object, copy=False)
        # Lowest terms, so that equal sequences are held alike. The head nearly always settles it.
        common = math.gcd(denominator, *numerators[:64].tolist())
        if common > 1:
            common = math.gcd(common, int(np.gcd.reduce(numerators)))
            numerators = numerators // common if common > 1 else numerators
        fits = size // common * len(numerators) < 2**62
        self._numerators = _frozen(numerators.astype(np.int64 if fits else object))
        self._denominator = denominator // common

    def to_pairs(self) -> tuple[list[Fraction], list[Fraction]]:
        """An original game (v, w) with w - v = x: v is the negative part, w the positive."""
        zero = Fraction(0)
        return [max(-x, zero) for x in self], [max(x, zero) for x in self]

    @property
    def values(self) -> NDArray[np.float64]:
        """x_1..x_T as floats."""
        return _frozen(floats(self._numerators, self._denominator))

    @property
    def path(self) -> NDArray[np.float64]:
        """s_0..s_T as floats, each rounded once from the exact sum."""
        return _frozen(floats(self.path_numerators, self._denominator))

    @property
    def total(self) -> Fraction:
        """s_T."""
        return Fraction(int(self.path_numerators[-1]), self._denominator)

    @property
    def denominator(self) -> int:
        """The least common denominator of the rewards."""
        return self._denominator

    @property
    def numerators(self) -> Integers:
        """x_1..x_T times `denominator`: int64 where every sum fits, Python integers where not."""
        return self._numerators

    @property
    def path_numerators(self) -> Integers:
        """s_0..s_T times `denominator`, for comparing levels exactly."""
        return self._sums

    @cached_property  # which could be assigned to, so it is private
    def _sums(self) -> Integers:
        sums = np.zeros(len(self) + 1, dtype=self._numerators.dtype)
        np.cumsum(self._numerators, out=sums[1:])
        return _frozen(sums)

    def __len__(self) -> int:
        return len(self._numerators)

    def __iter__(self) -> Iterator[Fraction]:
        d = self._denominator
        return map(lru_cache(4096)(lambda n: Fraction(n, d)), self._numerators.tolist())

    @overload
    def __getitem__(self, index: int | np.integer) -> Fraction: ...
    @overload
    def __getitem__(self, index: slice | Sequence[int] | NDArray[Any]) -> Self: ...
    def __getitem__(self, index: Any) -> Self | Fraction:
        if isinstance(index, Integral) and not -len(self) <= int(index) < len(self):
            raise IndexError(f"no x[{index}] in {len(self):,} rounds: indexing counts from 0")
        picked = self._numerators[int(index) if isinstance(index, Integral) else index]
        if not isinstance(picked, np.ndarray):
            return Fraction(int(picked), self._denominator)
        if picked.ndim != 1 or not len(picked):
            raise ValueError("the index must pick a flat sequence of at least one round")
        check_denominator(self._denominator, horizon(len(picked)))
        return self._over(picked, self._denominator)

    def __neg__(self) -> Self:
        return self._over(-self._numerators, self._denominator)

    def __add__(self, other: "Rewards") -> Self:
        if not isinstance(other, Rewards):
            return NotImplemented  # so an array adds round by round
        d = math.lcm(self._denominator, other._denominator)
        check_denominator(d, horizon(len(self) + len(other)))
        parts = [_times(x.numerators, d // x.denominator) for x in (self, other)]
        return self._over(np.concatenate(parts), d)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._over, (self._numerators, self._denominator)  # a copy is read-only too

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Rewards):
            return NotImplemented
        same_unit = self._denominator == other._denominator
        return same_unit and np.array_equal(self._numerators, other._numerators)

    def __hash__(self) -> int:
        return hash((len(self), self._denominator, *self._numerators[:64].tolist()))

    def __repr__(self) -> str:
        head = [spell(Fraction(n, self._denominator)) for n in self._numerators[:12].tolist()]
        rest = f", ... ({len(self):,} rounds)" if len(self) > 12 else ""
        return f"Rewards([{', '.join(head)}{rest}])"


def as_rewards(x: Iterable[Any]) -> Rewards:
    return x if isinstance(x, Rewards) else Rewards(x)


def spell(value: Fraction) -> str:
    """An exact number as short text that reads back as itself: 2, -0.25 or 1/3."""
    decimal = value.denominator > 1 and abs(value) < 1e15 and Fraction(repr(float(value))) == value
    return repr(float(value)) if decimal else str(value)


def _exact(values: Iterable[Any]) -> tuple[Integers, int]:
    if isinstance(values, Rewards):
        return values.numerators, values.denominator
    return as_integers(values)


def _times(numerators: Integers, factor: int) -> Integers:
    fits = max(largest(numerators), 1) * factor < 2**62
    return np.asarray(numerators.astype(np.int64 if fits else object) * factor)


def _check_range(numerators: Integers, denominator: int, name: str, low: int) -> None:
    outside = (numerators < low * denominator) | (numerators > denominator)
    if outside.any():
        t = int(outside.argmax())
        value = Decimal(int(numerators[t])) / denominator
        size = Decimal(largest(numerators)) / denominator
        remedy = (
            f"divide every reward by {size}, the largest size"
            if low
            else "apply one map (value - min) / (max - min) to both v and w"
        )
        raise RoundError(t + 1, f"{name} = {value} is outside [{low}, 1]; to rescale, {remedy}")


def _frozen(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array
