"""Notebook 12's open starts, which depend on the rewards alone.

A run from round a would break even in round c_a, the first u ≥ a with s_u ≥ s_(a-1), or T + 1 if
there is none. So start a is open at t when a < t ≤ c_a, and d_t counts such starts. Those that
never break even are a_1 < ... < a_D, with a_(D+1) = T + 1, and h_j is the height s_(a_j - 1).
"""

import weakref
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..rewards import Rewards
from .integers import Integers, floats

_CHUNK = 32768  # fixed, so the work is linear in T and the tables stay in cache
_KEPT: dict[int, "OpenStarts"] = {}  # while the sequence lives, so another p costs little


class OpenStarts(NamedTuple):
    """Rounds with equal d_t are added up, so that Σ_t x_t·q^(d_t) is Σ_d rewards[d]·q^d."""

    rewards: NDArray[np.float64]  # at d, the sum of x_t over the rounds with d_t = d
    before_T: NDArray[np.intp]  # at d, how many of those rounds have t < T
    completing: NDArray[np.intp]  # at d, how many of those rounds are no a_j
    depths: NDArray[np.float64]  # [-h_j]₊ for j = 1..D + 1: the depth if τ = a_j
    d_T: int
    D: int


def open_starts(x: Rewards) -> OpenStarts:
    if id(x) not in _KEPT:
        _KEPT[id(x)] = _tabulate(x)
        weakref.finalize(x, _KEPT.pop, id(x), None)
    return _KEPT[id(x)]


def _tabulate(x: Rewards) -> OpenStarts:
    T, s, c = len(x), x.path_numerators, break_even_times(x.path_numerators)
    depths = floats(np.maximum(-s[c > T], 0), x.denominator)
    closed = np.bincount(c)[:T]  # at u, how many starts break even in round u
    d = np.arange(T) - np.cumsum(closed, out=closed)  # d_t: t - 1 starts, less those with c_a < t
    D, completing = len(depths) - 1, np.bincount(d)
    before_T, sums = completing.copy(), np.zeros(len(completing), dtype=s.dtype)
    before_T[d[-1]] -= 1
    completing[:D] -= 1  # d_t = j - 1 at t = a_j, by the proof of the exit rule
    np.add.at(sums, d, x.numerators)
    return OpenStarts(floats(sums, x.denominator), before_T, completing, depths, int(d[-1]), D)


def break_even_times(s: Integers) -> NDArray[np.int32]:
    """c_1..c_(T+1), by the stack of open starts. It takes a chunk of the path at a time."""
    c = np.arange(1, len(s) + 1, dtype=np.int32)  # c_a = a, unless round a steps down
    # Each open start, oldest first, as a - 1 and as -s_(a-1), which increases up the stack.
    stack, minus_level, size = np.empty(len(s), dtype=np.int32), np.empty_like(s), 0
    for first in range(0, len(s), _CHUNK):
        chunk = s[first : first + _CHUNK]
        # Pop the starts whose level this chunk regains: each closes at one of its record highs.
        kept = int(np.searchsorted(minus_level[:size], -chunk.max()))
        if kept < size:
            record = np.maximum.accumulate(chunk)
            c[stack[kept:size]] = first + np.searchsorted(record, -minus_level[kept:size])
        # Push the chunk's own starts whose level is above all the rest of the chunk.
        stays_open = np.append(chunk[:-1] > np.maximum.accumulate(chunk[:0:-1])[::-1], True)
        pushed = np.flatnonzero(stays_open)
        size = kept + len(pushed)
        stack[kept:size], minus_level[kept:size] = first + pushed, -chunk.take(pushed)
        # Its other steps down are regained within the chunk.
        dips = np.flatnonzero((chunk[1:] < chunk[:-1]) & ~stays_open[:-1])
        c[first:][dips] = first + _first_reach(chunk, 1, dips + 2, chunk.take(dips))
    c[stack[:size]] = len(s)
    return c


def _first_reach(highest: Integers, width: int, u: NDArray[Any], level: Integers) -> NDArray[Any]:
    """Advance each u until [u, u + width) holds the first time from u on with s ≥ its level.

    `highest[u]` is the maximum of s on that window. Where it is too low, we go on with windows
    twice as wide, and then pick the half that holds it. The time must exist.
    """
    far = np.flatnonzero(highest.take(u) < level)
    if len(far):
        wider, level = highest.copy(), level.take(far)
        np.maximum(highest[:-width], highest[width:], out=wider[:-width])
        near = _first_reach(wider, 2 * width, u.take(far) + width, level)
        u[far] = near + width * (highest.take(near) < level)
    return u
