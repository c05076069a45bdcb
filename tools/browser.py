"""Start a server as a user would, and drive it in Chromium. For the tests and the benchmark."""

import contextlib
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from playwright.sync_api import Locator, Page, ViewportSize, expect

ATLIB = [sys.executable, "-m", "atlib_cli"]
LAPTOP: ViewportSize = {"width": 1366, "height": 768}
PATIENCE = 90_000  # ms

expect.set_options(timeout=PATIENCE)


def chromium() -> str | None:
    names = (os.getenv("ATLIB_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def _listening(port: int) -> bool:
    """Jupyter prints its address a moment before it answers there."""
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextlib.contextmanager
def serve(program: Sequence[str | Path], command: str, scratch: Path) -> Iterator[tuple[str, str]]:
    """Yields (base URL, token). The working folder is scratch/work."""
    port = free_port()
    private = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    env = os.environ | {name: str(scratch / name) for name in private}
    for name in ("PYTHONPATH", "JUPYTER_TOKEN"):
        env.pop(name, None)
    log = scratch / f"{command}.log"
    with log.open("w") as out:
        arguments = [*program, *command.split(), "work", "--port", str(port), "--no-browser"]
        server = subprocess.Popen(arguments, cwd=scratch, env=env, stdout=out, stderr=out)
    try:
        deadline = time.monotonic() + PATIENCE / 1000
        address = r"(http://(?:127\.0\.0\.1|localhost):(\d+))\S*\?token=([\w.]+)"
        while not ((found := re.search(address, log.read_text())) and _listening(int(found[2]))):
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        yield found[1], found[3]
    finally:
        server.terminate()
        try:
            server.wait(8)
        except subprocess.TimeoutExpired:
            server.kill()


def menu(page: Page, name: str, item: str) -> None:
    page.get_by_role("menuitem", name=name, exact=True).click()
    page.locator(".lm-Menu").get_by_text(item, exact=True).click()


def idle(page: Page) -> None:
    expect(page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]")).to_be_attached()


def open_in_lab(page: Page, url: str, token: str, name: str) -> None:
    page.goto(f"{url}/lab/tree/{name}?reset&token={token}")
    expect(page.locator(".jp-NotebookPanel:visible h1").first).to_be_visible()
    expect(page.get_by_text(re.compile(r"\| Idle"))).to_be_visible()


def run_all(page: Page) -> Locator:
    """Run every cell, and return the first explorer, scrolled into view."""
    menu(page, "Run", "Run All Cells")
    expect(page.locator(".atlib-explorer").first).to_be_attached()
    idle(page)
    for _ in range(3):  # JupyterLab 4.4 hides the cells that are out of view
        page.wait_for_timeout(200)
        page.locator(".jp-WindowedPanel-outer:visible").evaluate("panel => panel.scrollTo(0, 0)")
    return bring(page.locator(".atlib-explorer").first)


def bring(part: Locator) -> Locator:
    """Scroll to it until it stays put: JupyterLab lays out cells as they come into view."""
    place = None
    for _ in range(40):
        part.evaluate("part => part.scrollIntoView({block: 'center'})")
        part.page.wait_for_timeout(200)
        before, place = place, part.bounding_box()
        if place and place == before and 0 <= place["y"] + place["height"] / 2 < 1000:
            break
    return part
