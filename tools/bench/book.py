"""The book with sliders: its build, its size, and its frames in Chromium."""

import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median
from urllib.parse import urlsplit
from urllib.request import url2pathname

from playwright.sync_api import Page, sync_playwright

from atlib.tables import Table

from .. import browser
from ..notebooks import NOTEBOOKS
from . import verdict

# A step in every paint, for two seconds. Gives the new pictures a second, and the paints a second.
_SWEEP = """async slider => {
    const picture = slider.closest("figure").querySelector("img"), start = performance.now();
    let paints = 0, shown = 0, last = picture.currentSrc;
    while (performance.now() - start < 2000) {
        slider.value = paints++ % (+slider.max + 1);
        slider.dispatchEvent(new Event("input"));
        await new Promise(requestAnimationFrame);
        if (picture.complete && picture.currentSrc != last) {
            shown++;
            last = picture.currentSrc;
        }
    }
    return [shown / 2, paints / 2];
}"""


def opening_bytes(page: Page, file: Path) -> int:
    """The size of the pictures that a page fetches before a control is touched."""
    fetched: set[str] = set()
    page.on("request", lambda request: fetched.add(url2pathname(urlsplit(request.url).path)))
    page.goto(file.as_uri())
    return sum(
        Path(name).stat().st_size for name in fetched if Path(name).parent.name == "pictures"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        plain, book, seconds = Path(scratch, "plain"), Path(scratch, "book"), []
        for arguments in ([str(plain)], [str(book), "--sliders"]):
            start = time.perf_counter()
            subprocess.run([*browser.ATLIB, "export", *arguments], check=True, capture_output=True)
            seconds.append(time.perf_counter() - start)
        size = sum(file.stat().st_size for file in book.rglob("*") if file.is_file()) / 1e6
        chromium = playwright.chromium.launch(executable_path=browser.chromium())
        page = chromium.new_page(viewport=browser.LAPTOP, device_scale_factor=2)
        opening = max(opening_bytes(page, book / f"{path.stem}.html") for path in NOTEBOOKS) / 1e6
        page.goto((book / f"{NOTEBOOKS[0].stem}.html").as_uri())
        slider = browser.bring(page.get_by_role("slider").first)
        slider.focus()  # which loads its frames
        page.wait_for_timeout(1000)
        shown, paints = map(median, zip(*(slider.evaluate(_SWEEP) for _ in range(5))))
        frames = len(list(book.rglob("*.webp")))
    rows = [
        ("plain export", f"{seconds[0]:.0f} s", ""),
        (f"with {frames:,} frames", f"{seconds[1]:.0f} s", verdict(seconds[1] <= 480)),
        ("size", f"{size:.1f} MB", verdict(size <= 80)),
        ("most pictures on opening a page", f"{opening:.2f} MB", verdict(opening <= 1.5)),
        ("frames/s, of paints/s", f"{shown:.0f} of {paints:.0f}", verdict(shown >= 30)),
    ]
    print(Table(("the book", "measured", "target"), rows), "\n")
