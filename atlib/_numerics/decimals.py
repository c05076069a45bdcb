"""The decimals that a whole array of floats prints as, without printing them one by one.

A float is m/2^k, where 1/2^k is the step to the next float. It prints as the shortest decimal
within half a step of it. Let e be the number of digits of 2^k. An interval one step wide holds a
decimal of e places, and at most one of e - 1 places. So a float prints rounded to e - 1 places if
that is within half a step, and otherwise rounded to e places.

To round exactly we need the gap from the float to a decimal n/10^e. In units of 1/(2^k·5^e), it is
the integer m·5^e - n·2^(k-e). Both products may overflow 64 bits, which leaves each right only
modulo 2^64. But when n is nearly right the gap is below 2^63, so their difference is exact.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_MAX_K = 79  # so k - e ≤ 55, and twice the gap fits even if n is out by 100


def shortest_decimals(x: NDArray[Any]) -> NDArray[np.int64]:
    """Two rows, n and e, with x[i] printing as n[i]/10^e[i]. Every |x[i]| is below 1000."""
    true_k = 1 - np.frexp(np.spacing(np.abs(x)))[1].astype(np.int64)
    k = np.minimum(true_k, _MAX_K)
    m, e = np.ldexp(x, k).astype(np.int64), np.ceil(k * np.log10(2)).astype(np.int64)
    step, last_place = 5**e, 2 ** (k - e)  # 1/2^k and 1/10^e, in the units of a gap

    guess = 10 * np.rint(x * 10.0 ** (e - 1)).astype(np.int64)  # floats get n to within 50
    gap = m * step - guess * last_place
    units, tens = (size * ((2 * gap // (size * last_place) + 1) // 2) for size in (1, 10))
    shorter = 2 * np.abs(gap - tens * last_place) < step
    decimals = np.stack([guess + np.where(shorter, tens, units), e])

    # Left to print: tiny floats, ties, and powers of two, whose step down is only half as long.
    tie = 2 * np.abs(gap - units * last_place) == last_place
    rest = (true_k > _MAX_K) | tie | (np.abs(np.frexp(x)[0]) == 0.5)
    values, which = np.unique(x[rest], return_inverse=True)
    if len(values):
        texts = (np.format_float_positional(value).split(".") for value in values)
        decimals[:, rest] = np.array([(int(a + b), len(b)) for a, b in texts])[which].T
    return decimals
