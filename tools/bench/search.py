"""`compare` with its search, on the learner that notebook 17 hands to the reader."""

from functools import partial

from atlib.arena import compare
from atlib.tables import Table

from ..live import load
from ..notebooks import FOLDER
from . import ms, verdict


def main() -> None:
    Mine = load(FOLDER / "17_your_own_learner.ipynb").names["Mine"]
    plain, both = (ms(partial(compare, Mine, search=search)) / 1000 for search in (False, True))
    row = ("Mine", f"{plain:.1f} s", f"{both:.1f} s", verdict(both <= 20))
    print(Table(("compare, T = 400", "list", "list and search", "target"), [row]), end="\n\n")
