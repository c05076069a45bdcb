"""What a kernel keeps each time that notebook 01's explorer cell is run again."""

import nbformat

from ..notebooks import NOTEBOOKS, read, run_all
from . import verdict

RUNS = 50
_RESIDENT = "import psutil\nprint(psutil.Process().memory_info().rss / 1e6)"


def main() -> None:
    imports, explorer = [c.source for c in read(NOTEBOOKS[1]).cells if c.cell_type == "code"][:2]
    sources = [imports, explorer, _RESIDENT, *[explorer] * RUNS, _RESIDENT]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(s) for s in sources])
    run_all(notebook)
    before, after = (float(notebook.cells[i].outputs[0].text) for i in (2, -1))
    each = (after - before) / RUNS
    print(f"{RUNS} more runs: {before:.0f} to {after:.0f} MB,", end=" ")
    print(f"{each:.2f} MB each: {verdict(each < 1)}\n")
