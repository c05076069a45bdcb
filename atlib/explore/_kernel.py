"""What an explorer needs to know of the kernel that it runs in, if there is one."""

import asyncio
import contextlib
import signal
import threading
from collections.abc import Iterator
from typing import Any

from IPython.core.getipython import get_ipython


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
