"""Sequences made to beat a learner. Notebooks 15 to 17 say how each one works."""

import math
from typing import Any

import numpy as np

from . import sequences
from ._numerics import checks, streams
from ._numerics.integers import exact
from .rewards import Rewards

__all__ = ["ambush", "crash", "standard"]


def ambush(T: int, *, rise: int = 0, wait: int = 0) -> Rewards:
    """`rise` rounds of +1, then `wait` rounds that sum to 0, and then -1.

    The wait is as many blocks of `sequences.tight` as fit, after zeros for the rounds to spare.
    """
    T = checks.horizon(T)
    rise = checks.count(rise, "rise", T, least=0)
    fall = rise + checks.count(wait, "wait", T - rise, least=0)
    blocks = sequences.tight(T, c=0)
    whole = np.flatnonzero(blocks.path_numerators[: fall - rise + 1] == 0)[-1]
    x = np.repeat([1.0, 0.0, -1.0], [rise, fall - rise, T - fall])
    x[fall - whole : fall] = blocks.values[:whole]
    return Rewards(x)


def crash(T: int, after: int, delta: Any = None) -> Rewards:
    """δ for `after` rounds, and then -1. None stands for √(2/T), to six decimals and at most 1.

    These are the sequences of the crash bound, in exercise 1 of notebook 16.
    """
    T = checks.horizon(T)
    if delta is None:
        delta = min(round(math.sqrt(2 / T), 6), 1)
    delta = exact(delta, "delta", 0, 1)
    after = checks.count(after, "after", T, least=0)
    return Rewards([delta, -1])[np.repeat([0, 1], [after, T - after])]


def standard(T: int, *, seed: int | None = 0) -> dict[str, Rewards]:
    """name → sequence: one draw of each everyday family, and the hard ones of notebooks 12 on."""
    T, seed = checks.horizon(T), streams.entropy(seed)
    rise = min(math.ceil(2 * math.sqrt(T)), T)  # above any head start of notebook 15
    return {name: family(T, seed) for name, family in sequences.FAMILIES.items()} | {
        "tight": sequences.tight(T),
        "false promise": ambush(T, rise=rise),
        "false alarm": -ambush(T, rise=rise),
        "ambush": ambush(T, rise=rise // 2, wait=max(T - 3 * rise, 0)),
        "staircase": Rewards(np.arange(T) % 2 - 1),
        "slow rise": crash(T, T),
        "slow rise, crash": crash(T, T // 2),
    }
