"""The minimax regret R*_T of a short game, by a sequence-form linear program.

Rewards in {-1, +1} are all that the adversary needs: notebook 12, the reduction to signs.

A history is what the learner has lived through: a letter a round from b (saw nothing),
- (played r, saw -1) and + (played r, saw +1). Its unknowns are y(h, A): the probability of making
the moves in h and then playing A, given the signs that h shows.
"""

import math
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._numerics import checks
from ._numerics.needs import HUB, need

__all__ = ["Solution", "minimax_value", "solve"]

_MAX_SIZE = 4**10  # the (2·levels)^T coefficients that take about half a minute


@dataclass(frozen=True)
class Solution:
    """R*_T, and an optimal strategy for each side in the game with rewards ±1."""

    value: float
    adversary: dict[tuple[int, ...], float]  # sequence → probability, on its support
    learner: dict[str, float]  # history → probability of playing r next


def minimax_value(T: int, *, switch_cost: float = 1, levels: int = 2) -> float:
    """The minimax regret R*_T of a short game: the least worst-case expected regret of any learner.

    Theorem 3 puts it between √T/(2√3) and 2√3·√T. It is found by a linear program, in floats.

    Args:
        T: The horizon, at most 10, which takes about half a minute.
        switch_cost: The price of a switch. The paper's is 1.
        levels: The adversary is given this many evenly spaced rewards from -1 to +1. More than two
            cost time and give the same value, which checks the reduction to signs of notebook 12.

    Returns:
        The value over all of [-1, 1]^T. `atlib.minimax.solve` gives the strategies too.

    Raises:
        ValueError: If an argument is out of range, or the program would be too large.
        ImportError: If SciPy is missing, or is a version that will not do.

    Example:
        In a single round, the best that a learner can do is toss a fair coin.

        >>> round(minimax_value(1), 6)
        0.5
    """
    return _optimum(T, switch_cost, levels)[0]


def solve(T: int, *, switch_cost: float = 1) -> Solution:
    """`minimax_value`, with the strategies that attain it."""
    T = checks.count(T, "T")
    value, y, weights = _optimum(T, switch_cost, 2)
    histories = ("".join(h) for t in range(T) for h in product("b-+", repeat=t))
    plays_r = y[:, 1] / np.maximum(y.sum(axis=1), 1e-300)
    return Solution(
        value=value,
        adversary={x: w for x, w in zip(product((-1, 1), repeat=T), weights.tolist()) if w > 1e-12},
        learner=dict(zip(histories, plays_r.tolist())),
    )


def _optimum(
    T: int, switch_cost: float, levels: int
) -> tuple[float, NDArray[np.float64], NDArray[np.float64]]:
    """The value, the learner's y with a row a history, and the adversary's weight a sequence.

    Histories are numbered as a tree. With fan = levels + 1, history i has the children fan·i + 1,
    for b, and fan·i + 2 + level, for r. Its y(i, b) and y(i, r) are the unknowns 2i and 2i + 1.
    The last unknown is the value.
    """
    T, levels = _checked_size(T, levels)
    cost = checks.real(switch_cost, "switch_cost", 0, 10**6)
    need("scipy", HUB["scipy"])
    need("scipy", "1.15.3", since="1.15")  # in 1.15.0 the solver is a hundred times slower
    from scipy.optimize import linprog

    shown = np.array(list(product(range(levels), repeat=T)))  # a row a sequence, as levels
    sequences = np.linspace(-1, 1, levels)[shown]
    fan = levels + 1
    n = (fan**T - 1) // levels  # histories
    result = linprog(
        c=np.r_[np.zeros(2 * n), 1],
        A_ub=_regret_rows(sequences, shown, cost, n, fan),
        b_ub=-np.maximum(sequences.sum(axis=1), 0),
        A_eq=_flow_rows(n, fan),
        b_eq=np.r_[1, np.zeros(n - 1)],
        method="highs-ipm",
    )
    if not result.success:
        raise RuntimeError(f"HiGHS did not solve the program: {result.message}")
    return float(result.fun), np.maximum(result.x[:-1], 0).reshape(n, 2), -result.ineqlin.marginals


def _checked_size(T: int, levels: int) -> tuple[int, int]:
    T, levels = checks.count(T, "T"), checks.count(levels, "levels", 101)
    if levels < 2:
        raise ValueError("levels must be at least 2, for the rewards -1 and +1")
    longest = int(math.log2(_MAX_SIZE) / math.log2(2 * levels))
    if T > longest:
        game = f"T = {T}" if levels == 2 else f"T = {T} with {levels} levels"
        raise ValueError(
            f"{game} is past the limit of {longest}: the program has {levels + 1}^T unknowns"
        )
    return T, levels


def _flow_rows(n: int, fan: int) -> Any:
    """y(h, b) + y(h, r) equals the y of the move that led to h, and 1 at the start."""
    from scipy.sparse import coo_array

    child = np.arange(1, n)
    move = 2 * ((child - 1) // fan) + ((child - 1) % fan > 0)
    rows, columns = np.r_[np.arange(2 * n) // 2, child], np.r_[np.arange(2 * n), move]
    signs = np.r_[np.ones(2 * n), -np.ones(n - 1)]
    return coo_array((signs, (rows, columns)), shape=(n, 2 * n + 1))


def _regret_rows(
    sequences: NDArray[np.float64], shown: NDArray[Any], cost: float, n: int, fan: int
) -> Any:
    """Against each sequence, regret is linear in y and at most the value."""
    from scipy.sparse import coo_array

    reached = np.zeros((len(sequences), 1), dtype=int)  # the histories that each one allows so far
    unknowns, prices = [np.full_like(reached, 2 * n)], [np.full(reached.shape, -1.0)]
    for x_t, level in zip(sequences.T[:, :, None], shown.T[:, :, None]):
        after_b, after_r = (reached % fan == 1), (reached % fan != 1) & (reached > 0)
        unknowns += [2 * reached, 2 * reached + 1]
        prices += [cost * after_r - x_t, cost * after_b]
        reached = np.hstack([fan * reached + 1, fan * reached + 2 + level])
    where, price = np.hstack(unknowns), np.hstack(prices)
    rows = np.indices(where.shape)[0]
    shape = len(sequences), 2 * n + 1
    return coo_array((price.ravel(), (rows.ravel(), where.ravel())), shape=shape)
