"""Floats in bulk give just the decimals that they print as one by one."""

import numpy as np
import pytest

from atlib import Rewards
from atlib._numerics import integers


def awkward_floats(kind):
    rng, info = np.random.default_rng(0), np.finfo(kind)
    powers = np.r_[2.0 ** np.arange(info.minexp - info.nmant, 0), 10.0 ** np.arange(-40, 1)]
    powers = powers.astype(kind)
    yield np.r_[powers, np.nextafter(powers, kind(0)), -np.nextafter(powers, kind(1))]
    yield rng.uniform(-1, 1, 20_000).astype(kind)
    yield (rng.uniform(-1, 1, 2000) * 2.0 ** rng.integers(info.minexp - 9, 9, 2000)).astype(kind)
    yield (rng.integers(2**9, size=2000) / 2.0 ** rng.integers(9, 30, 2000)).astype(kind)  # ties
    yield np.round(rng.uniform(-1, 1, 500), 2).astype(kind)
    yield np.zeros(100, kind)
    for places in range(12, 21):  # either side of what 64 bits hold
        yield np.array([999.9] * 50 + [10.0**-places], kind)
        yield np.array([999.9] * 50 + [1.1 * 10.0 ** (8 - places)], kind)


@pytest.mark.parametrize("kind", [np.float64, np.float32, np.float16])
def test_floats_in_bulk_mean_what_they_print_as(kind):
    for values in awkward_floats(kind):
        assert Rewards.unchecked(values) == Rewards.unchecked([str(v) for v in values])


def test_floats_in_bulk_are_not_read_one_by_one(monkeypatch):
    monkeypatch.delattr(integers, "ratio")
    values = np.random.default_rng(0).uniform(-1, 1, 100)
    for x in (values, values.astype(np.float32)):
        assert Rewards(x) == Rewards(list(x))


def test_floats_in_bulk_keep_to_the_limit_on_digits(monkeypatch):
    monkeypatch.setattr(integers, "MAX_TOTAL_DIGITS", 30 * 100)
    assert Rewards([0.5] * 99 + [1e-30]).denominator == 10**30
    with pytest.raises(ValueError, match="round 100: the common denominator passes 30 digits"):
        Rewards([0.5] * 99 + [1e-31])
