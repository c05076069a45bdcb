"""What the reader gets in Chromium: frames painted in a drag, and the wait under Voilà."""

import contextlib
import math
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import ipywidgets as widgets
import nbformat
from playwright.sync_api import Locator, Page, sync_playwright

from atlib.explore import Explorer, _files, _layout, _picture, _style
from atlib.explore._canvas import Canvas
from atlib.tables import Table

from .. import browser
from ..notebooks import FOLDER, NOTEBOOKS, read
from . import verdict

SECONDS = 2
DRAGS = 15  # single drags differ by a factor of two
# A frame counts once it is loaded and the browser goes on to paint; two in one paint count once.
_WATCH = """part => {
    window.painted = [];
    let waiting = false;
    part.watch ??= event => {
        const width = event.target.naturalWidth;
        if (!waiting) requestAnimationFrame(() => {
            waiting = false;
            painted.push([Date.now() / 1000, width]);
        });
        waiting = true;
    };
    part.addEventListener("load", part.watch, true);
}"""


def stock(explorer: Explorer) -> None:
    """The same drawing function and first slider, under `interact` with the inline backend."""
    from matplotlib import pyplot

    name, control = next(pair for pair in explorer.recipe.controls.items() if pair[1].slides)

    def draw(value: Any) -> None:
        with _style.styled():
            figure = pyplot.figure(dpi=_style.DPI)
            values = explorer.values | {name: value}
            print(
                _picture.call(explorer.recipe.draw, explorer.recipe.shape.lay_out(figure), values)
            )
            _layout.add_key(figure)
            pyplot.show()

    widgets.interact(draw, value=widgets.SelectionSlider(options=list(control.stops())))


def limit(explorer: Explorer) -> Any:
    """The same slider, swapping frames that are ready-made: all the time left is Jupyter's own."""
    name, control = next(pair for pair in explorer.recipe.controls.items() if pair[1].slides)
    canvas, frames, start = Canvas(explorer.recipe), {}, time.process_time()
    for stop in control.stops():
        picture, _ = canvas.frame(explorer.values | {name: stop})
        frames[stop] = _files.encode(picture, "jpeg", quality=80)
    print(f"drawing takes {1000 * (time.process_time() - start) / len(frames):.0f} ms")
    slider = widgets.SelectionSlider(options=list(frames))
    image = widgets.Image(value=frames[slider.value], format="jpeg")
    slider.observe(lambda change: setattr(image, "value", frames[change.new]), "value")
    return widgets.VBox([slider, image]).add_class("ready-made")


def drag(page: Page, part: Locator) -> tuple[float, float]:
    """Frames a second as the mouse sweeps the first slider, and seconds from rest to the last."""
    browser.bring(part).evaluate(_WATCH)
    track: Any = part.locator(".noUi-base").first.bounding_box()
    part.locator(".noUi-handle").first.hover()
    page.mouse.down()
    mouse = page.context.new_cdp_session(page)  # Playwright's own moves run scripts in the page
    held = {"type": "mouseMoved", "button": "left", "y": track["y"] + track["height"] / 2}
    start = time.time()
    while (elapsed := time.time() - start) < SECONDS:
        share = 0.5 + math.asin(math.sin(3 * math.pi * elapsed)) / math.pi  # to and fro
        mouse.send("Input.dispatchMouseEvent", held | {"x": track["x"] + share * track["width"]})
    end = time.time()
    page.mouse.up()
    page.wait_for_timeout(1500)
    times = [when for when, _ in page.evaluate("painted")]
    return sum(when <= end for when in times) / (end - start), times[-1] - end


@contextlib.contextmanager
def visit(command: str) -> Iterator[tuple[Page, Path, str, str]]:
    with (
        tempfile.TemporaryDirectory() as scratch,
        browser.serve(browser.ATLIB, command, Path(scratch)) as (url, token),
        sync_playwright() as playwright,
    ):
        chromium = playwright.chromium.launch(executable_path=browser.chromium())
        yield chromium.new_page(viewport=browser.LAPTOP), Path(scratch, "work"), url, token


def dragging() -> None:
    rows = []
    for path in (NOTEBOOKS[n] for n in (1, 3, 11)):
        with visit("lab") as (page, work, url, token):
            notebook = read(path)
            source = f"import sys\nsys.path.append({str(FOLDER.parent)!r})\n"
            source += "from tools.bench.drag import limit, stock\n"
            source += "first = next(e for e in Out.values() if getattr(e, 'widget', None))\n"
            notebook.cells += map(
                nbformat.v4.new_code_cell, (source + "stock(first)", "limit(first)")
            )
            nbformat.write(notebook, work / path.name)
            browser.open_in_lab(page, url, token, path.name)
            parts = [browser.run_all(page), *map(page.locator, (".widget-interact", ".ready-made"))]
            trials = [[drag(page, part) for part in parts] for _ in range(DRAGS)]
            drawing = page.locator(".jp-OutputArea").get_by_text("drawing takes").inner_text()
        ours, theirs, most = (median(trial[i][0] for trial in trials) for i in range(3))
        sharp = median(trial[0][1] for trial in trials)
        rates = [f"{rate:.1f}" for rate in (ours, theirs, most)]
        figures = f"{ours / theirs:.1f}×", f"{ours / most:.0%}", f"{sharp:.2f} s"
        met = verdict(ours >= 2.5 * theirs, ours >= 0.7 * most, sharp <= 0.5)
        rows.append((path.stem, *rates, *figures, drawing.strip(), met))
    header = "drag", "frames/s", "interact", "limit", "of interact", "of limit", "sharp after"
    print(Table((*header, "kernel", "targets"), rows), "\n")


def presenting() -> None:
    rows = []
    with visit("present") as (page, _, url, token):
        for path in NOTEBOOKS[:19] + NOTEBOOKS[20:]:  # 19 has no picture
            start, waits = time.perf_counter(), []
            page.goto(f"{url}/voila/render/{path.name}?token={token}", wait_until="commit")
            for part in ("h1", "img:visible", ".atlib-picture[src]"):
                page.locator(f"#rendered_cells {part}").first.wait_for(timeout=browser.PATIENCE)
                waits.append(time.perf_counter() - start)
            page.locator(".voila-skeleton-container").last.wait_for(state="detached", timeout=1e5)
            met = verdict(waits[0] <= 3, waits[2] <= 8)
            rows.append((path.stem, *(f"{wait:.1f} s" for wait in waits), met))
    print(Table(("atlib present", "text", "a still", "live picture", "targets"), rows), "\n")


def main() -> None:
    dragging()
    presenting()
