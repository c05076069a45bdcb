"""Where a run started at each round would end: all that the fast route needs to know of x.

Notebook 12 proves the facts that `exact` and `sampling` draw from this.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ._numbers import Integers

_CHUNK = 32768  # fixed, so the work is linear in T and the tables stay in cache


def break_even_times(s: Integers) -> NDArray[np.int32]:
    """For i = 0..T, the first u > i with s_u ≥ s_i, or T + 1: where a run from round i + 1 ends.

    This is a monotone stack, advanced a chunk at a time so that NumPy runs the inner loops.
    """
    end = np.arange(1, len(s) + 1, dtype=np.int32)  # right wherever the next step is not down
    stack = np.empty(len(s), dtype=np.int32)  # starts still waiting, by strictly falling level
    minus_level = np.empty_like(s)
    height = 0
    for first in range(0, len(s), _CHUNK):
        chunk = s[first : first + _CHUNK]
        kept = int(np.searchsorted(minus_level[:height], -chunk.max()))
        if kept < height:
            record = np.maximum.accumulate(chunk)
            end[stack[kept:height]] = first + np.searchsorted(record, -minus_level[kept:height])

        waits = np.append(chunk[:-1] > np.maximum.accumulate(chunk[:0:-1])[::-1], True)
        slow = np.flatnonzero((chunk[1:] < chunk[:-1]) & ~waits[:-1])
        end[first:][slow] = first + _gallop(chunk, 1, slow + 2, chunk.take(slow))

        waiting = np.flatnonzero(waits)
        height = kept + len(waiting)
        stack[kept:height], minus_level[kept:height] = first + waiting, -chunk.take(waiting)
    end[stack[:height]] = len(s)
    return end


def _gallop(
    highest: Integers, width: int, u: NDArray[np.intp], level: Integers
) -> NDArray[np.intp]:
    """Advance each u until the first later time with s ≥ level is in [u, u + width).

    `highest[u]` is the maximum of s over that window, and such a time must exist.
    """
    far = np.flatnonzero(highest.take(u) < level)
    if len(far):
        wider, level = highest.copy(), level.take(far)
        np.maximum(highest[:-width], highest[width:], out=wider[:-width])
        near = _gallop(wider, 2 * width, u.take(far) + width, level)
        u[far] = near + width * (highest.take(near) < level)
    return u


def heights(end: NDArray[np.int32]) -> NDArray[np.int32]:
    """d_1..d_(T+1): the starts before round t, less those that have broken even."""
    change = np.ones(len(end) + 1, dtype=np.int32)
    np.subtract.at(change, end, np.int32(1))
    change[0] = 0
    return np.cumsum(change, out=change)[:-1]


def open_for_good(s: Integers) -> int:
    """D: how many starts never break even."""
    return int(np.count_nonzero(s[:-1] > np.maximum.accumulate(s[:0:-1])[::-1]))


def rate(p: float) -> float:
    """λ with 1 - p = exp(-λ). At p = 1 it is large and finite, so that 0·λ is still 0."""
    return -math.log1p(-p) if p < 1 else 1e6
