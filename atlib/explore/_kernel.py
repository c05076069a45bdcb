"""What depends on the kernel that we run in, if there is one: its loop, and a progress bar."""

import asyncio
import contextlib
import signal
import threading
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

import ipywidgets as widgets
from IPython.core.getipython import get_ipython
from IPython.display import display

_Item = TypeVar("_Item")


def running_loop() -> asyncio.AbstractEventLoop | None:
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None


def answering_browser() -> bool:
    """Whether a widget's message is being handled, and not a cell. Only speed depends on it."""
    shell: Any = get_ipython()
    try:
        return bool(shell.kernel.get_parent()["msg_type"] == "comm_msg")
    except Exception:  # no kernel, or one that cannot say
        return False


@contextlib.contextmanager
def interruptible() -> Iterator[None]:
    """Between messages a kernel ignores interrupts, and would die of one that reached its loop."""
    with contextlib.suppress(KeyboardInterrupt), contextlib.ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            before = signal.signal(signal.SIGINT, signal.default_int_handler)
            stack.callback(signal.signal, signal.SIGINT, before)
        yield


def progress(items: Sequence[_Item], label: str) -> Iterator[_Item]:
    """Yield `items` under a progress bar, which goes away at the end."""
    if not hasattr(get_ipython(), "kernel"):
        with contextlib.suppress(ImportError):  # the zip does not ask for it
            from tqdm import tqdm

            items = tqdm(items, label, leave=False, disable=None)  # silent unless on a terminal
        yield from items
        return
    bar = widgets.IntProgress(max=len(items))
    box = widgets.HBox([bar, widgets.Label(label)])
    display(box._repr_mimebundle_() | {"text/plain": ""}, raw=True)
    try:
        for item in items:
            yield item
            bar.value += 1
    finally:
        box.layout.display = "none"
