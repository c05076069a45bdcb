"""Memory held by an explorer."""

import gc
import tracemalloc

from ..live import load, sliders
from ..notebooks import NOTEBOOKS


def main() -> None:
    slider = sliders(load(NOTEBOOKS[1]).explorers[0])[0]
    tracemalloc.start()
    for move in range(1, 1201):
        slider.value = 10 + move % 100
        if move % 200 == 0:  # the first 200 fill matplotlib's caches
            gc.collect()
            print(f"after {move:>4} moves: {tracemalloc.get_traced_memory()[0] / 1e6:.2f} MB held")
    tracemalloc.stop()
    print()
