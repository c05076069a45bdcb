"""Layouts made for one argument each. They draw what they are given, and compute no claim."""

from ._learners import rivals, scoreboard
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

__all__ = [
    "balance",
    "band",
    "both_sides",
    "chain",
    "chain_means",
    "clock",
    "coupling",
    "feedback_graph",
    "landings",
    "matching",
    "open_starts",
    "pairs",
    "rivals",
    "sandwich",
    "scoreboard",
    "tickets",
    "trade_off",
    "two_views",
    "waterfall",
]
