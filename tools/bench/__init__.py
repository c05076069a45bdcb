"""Speed against baselines measured in the same run: `python -m tools.bench [PART ...]`.

Each module here is a part, with a `main`. docs/performance.md has the method.
"""

import time
from collections.abc import Callable


def ms(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)


def verdict(*met: bool) -> str:
    return "met" if all(met) else "MISSED"
