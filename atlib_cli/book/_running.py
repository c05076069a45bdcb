"""Run notebooks, a kernel to a core, so that each explorer is drawn at all the book's settings."""

import asyncio
import json
import os
import sys
from pathlib import Path
from subprocess import DEVNULL
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from tqdm import tqdm

from . import _tags
from ._frames import FRAMES

# The notebooks' folder may hold the zip's own atlib, of another release. So ours is imported first.
_PREPARE = (
    f"import sys; sys.path.insert(0, {str(Path(__file__).parents[2])!r})\n"
    "import atlib_cli.book._frames as _atlib_frames; del sys.path[0]\n"
)
# Or glibc hands each frame's memory back to the system, which costs a fifth of the time.
_KEEP = {"MALLOC_TRIM_THRESHOLD_": str(2**28), "MALLOC_MMAP_THRESHOLD_": str(2**25)}


def run(notebooks: dict[Path, Any], pictures: Path) -> None:
    """Replace the notebooks' outputs, and write their frames to `pictures`."""
    try:
        asyncio.run(_run_all(notebooks, pictures))
    except ExceptionGroup as failures:
        raise failures.exceptions[0] from None


async def _run_all(notebooks: dict[Path, Any], pictures: Path) -> None:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    cores = asyncio.Semaphore(min(usable or 1, 8))
    total = sum(cell.cell_type == "code" for each in notebooks.values() for cell in each.cells)

    async def one(path: Path) -> None:
        async with cores:
            await _run(path, notebooks[path], pictures, bar)

    with tqdm(total=total, desc="Drawing", unit="cell", mininterval=1, smoothing=0) as bar:
        async with asyncio.TaskGroup() as group:
            tasks = [group.create_task(one(path)) for path in notebooks]
            while not all(task.done() for task in tasks):
                await asyncio.wait(tasks, timeout=2)  # one cell may take a minute, so show life
                bar.set_postfix_str(f"{len(os.listdir(pictures)):,} pictures")


async def _run(path: Path, notebook: Any, pictures: Path, bar: Any) -> None:
    # With no folders to search, the kernel is this Python, which is sure to have the package.
    manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(notebook, km=manager, record_timing=False, store_widget_state=False)
    try:
        await manager.start_kernel(cwd=str(path.parent), env=_KEEP | os.environ, stderr=DEVNULL)
        kernel: Any = await client.async_start_new_kernel_client()
        for i, cell in enumerate(notebook.cells):
            if cell.cell_type != "code":
                continue
            stops = json.dumps(cell.metadata.get("atlib", {}).get("stops", {}))
            order = f"prepare({str(pictures)!r}, {stops!r}, {'phone' in _tags.of(cell)})"
            if {"remove-cell", "remove-output"} & _tags.of(cell):
                order = "draw_none()"  # it still runs, for the sake of later cells
            await kernel.execute(f"{_PREPARE}_atlib_frames.{order}", silent=True, reply=True)
            where = f"{path.name}, cell {i + 1}"
            try:
                await client.async_execute_cell(cell, i)
            except CellExecutionError as error:
                raise ValueError(f"{where}: {error.ename}: {error.evalue}") from None
            except DeadKernelError:  # nbclient reports a cancellation so too
                if (task := asyncio.current_task()) and task.cancelling():
                    bar.write(f"atlib: stopped in {where}", sys.stderr)
                    raise asyncio.CancelledError from None
                raise ValueError(f"{where}: the kernel died") from None
            for output in cell.outputs:
                if failure := output.get("data", {}).get(FRAMES, {}).get("error"):
                    raise ValueError(f"{where}: {failure}")
            bar.update()
    finally:
        if client.kc:
            client.kc.stop_channels()
        if manager.has_kernel:
            await manager.shutdown_kernel(now=True)
