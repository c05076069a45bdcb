"""Re-run notebooks and store them in their committed form: `python -m tools.notebooks [PATH ...]`.

That form has stills and no widget state, which would show as "model not found" without a kernel.
"""

import sys
import time
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient

from atlib_cli._notebooks import read as read
from atlib_cli._outputs import as_stored

FOLDER = Path(__file__).resolve().parent.parent / "notebooks"
NOTEBOOKS = sorted(FOLDER.glob("[0-9][0-9]_*.ipynb"))
KEPT = ("atlib", "jupyter", "tags")  # the book's stops, the fold, and the key figure
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def run_all(notebook: Any) -> float:
    """Execute in a new kernel; returns the seconds taken, the kernel's start included."""
    start = time.perf_counter()
    options: Any = {"record_timing": False, "store_widget_state": False, "coalesce_streams": True}
    NotebookClient(notebook, kernel_name="python3", **options).execute(cwd=FOLDER)
    return time.perf_counter() - start


def normalise(notebook: Any) -> None:
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        cell.metadata = {key: cell.metadata[key] for key in KEPT if cell.metadata.get(key)}
        as_stored(cell)


def main() -> None:
    for path in [Path(name) for name in sys.argv[1:]] or NOTEBOOKS:
        notebook = read(path)
        seconds = run_all(notebook)
        normalise(notebook)
        nbformat.write(notebook, path)
        print(f"{path.name}: {seconds:.1f} s", flush=True)


if __name__ == "__main__":
    main()
