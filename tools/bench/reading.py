"""Files of a million rows, against pandas, which reads them as rounded floats."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from atlib import load_rewards
from atlib.tables import Table

from . import ms


def main() -> None:
    T, rng, rows = 10**6, np.random.default_rng(0), []
    x, dates = rng.integers(-1000, 1001, T) / 1000, pd.date_range("2020", periods=T, freq="min")
    frames = {
        "three decimals": pd.DataFrame({"x": x}),
        "the same, beside dates": pd.DataFrame({"date": dates, "x": x}),
        "full-precision floats": pd.DataFrame({"x": rng.uniform(-1, 1, T)}),
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, frame in frames.items():
            frame.to_csv(file := Path(folder, "x.csv"), index=False)
            ours, theirs = (
                ms(partial(load_rewards, file)),
                ms(partial(pd.read_csv, file, engine="python")),
            )
            tracemalloc.start()
            load_rewards(file)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            rows.append(
                (name, f"{ours / 1000:.1f} s", f"{ours / theirs:.1f}×", f"{peak // 10**6} MB")
            )
    print(Table(("10⁶ rows", "time", "of pandas' Python engine", "peak memory"), rows), end="\n\n")
