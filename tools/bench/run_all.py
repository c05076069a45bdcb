"""Each notebook in a new kernel."""

from atlib.tables import Table

from ..notebooks import NOTEBOOKS, read, run_all
from . import verdict

LIMITS = {"12": 30, "13": 30, "15": 15, "16": 15, "17": 30, "18": 15}  # seconds


def main() -> None:
    seconds = {path.stem: run_all(read(path)) for path in NOTEBOOKS}
    limits = {name: LIMITS.get(name[:2], 10) for name in seconds}
    rows = [(name, f"{s:.1f} s", verdict(s <= limits[name])) for name, s in seconds.items()]
    print(Table(("Run All", "time", "target"), rows))
