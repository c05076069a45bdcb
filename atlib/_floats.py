"""The decimals that a whole array of floats prints as, without printing them one by one.

A float is m·2^q, and stands for the reals within 2^q/2 of it. Measure in units of 10^-e, with e
such that this interval has a width W in [1, 10). It then holds the integer nearest to m·W, and at
most one multiple of 10. The shortest decimal is that multiple if there is one, else that integer.
"""

import math
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

_CHUNK = 16384  # the temporaries stay in cache
_CLOSE = 1e-9  # nearer than this to a boundary, Python prints the float; the error is under 1e-13


def shortest_decimals(x: NDArray[Any]) -> tuple[NDArray[np.int64], NDArray[np.int16]]:
    """(n, e) with x[i] printing as n[i] / 10^e[i]. Floats have up to 64 bits, and |x| < 1000."""
    n, e, sure = np.empty(len(x), np.int64), np.empty(len(x), np.int16), np.empty(len(x), bool)
    for first in range(0, len(x), _CHUNK):
        part = slice(first, first + _CHUNK)
        n[part], e[part], sure[part] = _by_arithmetic(x[part])
    few, index = np.unique(x[~sure], return_inverse=True)
    if len(few):
        n[~sure], e[~sure] = np.array([_by_printing(value) for value in few])[index].T
    return n, e


def _by_printing(value: np.floating) -> tuple[int, int]:
    sign, digits, exponent = Decimal(str(value)).as_tuple()
    return int(Decimal((sign, digits, max(int(exponent), 0)))), max(-int(exponent), 0)


def _by_arithmetic(x: NDArray[Any]) -> tuple[NDArray[Any], ...]:
    info = np.finfo(x.dtype)
    mantissa, exponent = np.frexp(np.abs(x).astype(np.float64))
    m, q = np.ldexp(mantissa, info.nmant + 1), exponent - (info.nmant + 1)
    scales = zip(*map(_scale, range(q.min(), q.max() + 1)))
    e, W, high, low = (np.array(column).take(q - q.min()) for column in scales)

    # m·W = 100·hundreds + rest. Products that wrap round at 2^64 keep just the digits of the rest.
    rest = (m.astype(np.uint64) * high.astype(np.uint64) + (m * low).astype(np.uint64)) / 2.0**64
    hundreds = np.rint(m * (high + low) / 2.0**64 - rest).astype(np.int64)
    rest *= 100
    unit, ten = np.rint(rest), 10 * np.rint(rest / 10)
    room = W / 2 - np.abs(ten - rest)
    n = 100 * hundreds + np.where(room > 0, ten, unit).astype(np.int64)

    sure = (np.abs(room) > _CLOSE) & (np.abs(unit - rest) < 0.5 - _CLOSE)
    sure &= (mantissa > 0.5) & (exponent > info.minexp)  # else the interval is not as described
    return np.where(x < 0, -n, n), e, sure


@cache
def _scale(q: int) -> tuple[int, float, int, float]:
    """e, W, and the whole and fractional parts of W/100 · 2^64."""
    e = math.ceil(-q * math.log10(2))
    W = Fraction(2) ** q * 10**e
    high, low = divmod(W / 100 * 2**64, 1)
    return e, float(W), high, float(low)
