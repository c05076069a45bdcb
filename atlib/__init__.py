"""The mathematics behind the companion to *Two-Action Apple Tasting with Switching Costs*."""

from . import bounds, conjectures, sequences, sharper, traps
from .claims import check
from .exact import expected
from .minimax import minimax_value
from .reading import load_rewards, parse_rewards
from .rewards import Rewards
from .sampling import simulate
from .trajectory import play

__version__ = "0.6.0"

__all__ = [
    "Rewards",
    "bounds",
    "check",
    "conjectures",
    "expected",
    "load_rewards",
    "minimax_value",
    "parse_rewards",
    "play",
    "sequences",
    "sharper",
    "simulate",
    "traps",
]
