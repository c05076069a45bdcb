"""The random streams behind a seed."""

from numbers import Integral
from typing import Literal, get_args

import numpy as np

Purpose = Literal["rewards", "probes", "xi", "jumps", "learner"]


def entropy(seed: object) -> int:
    """`seed` as a non-negative integer; None draws a fresh one."""
    if seed is None:
        return int(np.random.default_rng().integers(2**63))
    if isinstance(seed, bool) or not isinstance(seed, Integral) or int(seed) < 0:
        raise ValueError(f"seed must be a non-negative integer or None, not {seed!r}")
    return int(seed)


def stream(seed: int | None, purpose: Purpose) -> np.random.Generator:
    """One seed feeds independent streams, so a sequence and its probes may share a seed."""
    key = (get_args(Purpose).index(purpose),)
    return np.random.default_rng(np.random.SeedSequence(entropy(seed), spawn_key=key))
