"""Layouts made for one argument each. They draw what they are given, and compute no claim."""

# mypy: implicit-reexport
# ruff: noqa: F401
from ._learners import rivals, scoreboard
from ._proof import whole_proof
from ._regret import (
    balance,
    band,
    both_sides,
    landings,
    open_starts,
    sandwich,
    tickets,
    trade_off,
    waterfall,
)
from ._rescue import chain, chain_means, clock, coupling, feedback_graph, matching, pairs, two_views

__all__ = [name for name in dir() if not name.startswith("_")]  # all that is imported above
