"""The book, in Chromium, from file:// and from a folder of a site, with no network."""

import base64
import io
import json
import os
import random
import re
import shutil
import signal
import subprocess
import threading
import time
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlsplit

import ipywidgets as widgets
import nbformat
import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image
from playwright.sync_api import expect
from test_browser import grave_findings

from atlib.controls import choice, new_path, probability, slider
from atlib.explore import _grid
from tools.bench.book import opening_bytes
from tools.browser import ATLIB
from tools.live import load, parts, restored
from tools.notebooks import NOTEBOOKS, read

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
IMPORTS = "from atlib.controls import *\nfrom atlib.explore import explore"
MINE = """
def mine(ax, T, p, name):
    "A bar of height T."
    ax.bar(name, T)
    return f"</script> $T$ = {T}, p = {p:.3f}"

explore(mine, height=2, T=steps("T", [3, 12], 3), p=probability(low=0.5), name=choice("n", ["<a>"]))
"""


def export(*arguments, check=True):
    done = subprocess.run([*ATLIB, "export", *arguments], capture_output=True, text=True)
    assert not check or done.returncode == 0, done.stderr
    return done


def write(path, *cells, **metadata):
    nbformat.write(new_notebook(cells=list(cells), metadata=metadata), path)


def visit(page, url):
    page.goto(url)
    page.evaluate("() => window.MathJax?.startup.promise")


def frame(book, figure):
    return Image.open(book / "pictures" / figure.locator("img").get_attribute("src").split("/")[-1])


def compare(book, figure, explorer, rng):
    """Move each control in the book, then the live explorer to what the book's controls say."""
    with restored(explorer):
        for box in figure.locator(".atlib-control").all():
            field = box.locator("[name]")
            control = explorer._controls[field.get_attribute("name")]
            if options := field.locator("option").all_inner_texts():
                field.select_option(index=rng.randrange(len(options)))
                text = field.input_value()
            else:
                field.fill(str(rng.randint(0, int(field.get_attribute("max")))))
                text = field.get_attribute("aria-valuetext")
            if control.kind == "menu":
                control.set(next(stop for stop in control.stops() if str(stop) == text))
            elif box.locator(":checked[type=checkbox]").count():
                control.set(None)
            else:
                control.set(json.loads(text.replace("−", "-").replace(",", "")))
        expect(figure.get_by_role("status")).to_have_text(explorer.line)
        expect(figure.locator("img")).to_have_attribute("alt", explorer._alt())
        figure.page.wait_for_timeout(100)  # the line may be the same for two pictures
        explorer._rest()  # Playwright runs an event loop, so the last move was drawn as in a drag
        (image,) = parts(explorer.widget, widgets.Image)
        pictures = frame(book, figure), Image.open(io.BytesIO(image.value))
        ours, live = (np.array(picture.convert("RGB"), int) for picture in pictures)
        assert ours.shape[1] == 1800 and (abs(ours - live).max(axis=2) > 64).sum() < 50


def check_page(new_page, book, path):
    page, errors = new_page(), []
    page.on("pageerror", lambda error: errors.append(error))
    assert 0 < opening_bytes(page, book / f"{path.stem}.html") < 1.5e6
    page.evaluate("() => MathJax.startup.promise")
    live, figures = load(path), page.locator(".atlib-sliders").all()
    drawn = [e for e in live.explorers if all(control.stops() for control in e._controls.values())]
    stored = sum(
        "image/png" in o.get("data", {}) for c in read(path).cells for o in c.get("outputs", [])
    )
    assert len(figures) == len(drawn) and page.locator("figure").count() == stored
    assert page.get_by_text("Its controls work in the notebook").count() == len(
        live.explorers
    ) - len(drawn)
    for figure, explorer in zip(figures, drawn):
        expect(figure.get_by_role("status")).to_have_text(explorer.line)
        height = figure.bounding_box()["height"]
        for seed in range(2):
            compare(book, figure, explorer, random.Random(seed))
            assert figure.bounding_box()["height"] == pytest.approx(height, abs=0.5)

    assert (
        page.locator("article details").count() > 0 == page.locator("article details[open]").count()
    )
    assert page.locator("mjx-container svg").count() > 0
    assert page.locator("[data-mml-node=merror], [data-mml-node=mtext][fill=red]").count() == 0
    for target in page.eval_on_selector_all("a[href]", "links => links.map(a => a.href)"):
        assert os.path.isfile(unquote(urlsplit(target).path)), target
    saved = page.get_by_role("link", name="Download this notebook").get_attribute("href")
    assert (book / saved).read_bytes() == path.read_bytes()
    assert grave_findings(page, "body") == [] and errors == []

    page.eval_on_selector_all("article section > details", "all => all.forEach(d => d.open = true)")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 718, "height": 1000})  # A4, less margins of 1 cm
    cut = """all => all.filter(e => e.checkVisibility() && e.getBoundingClientRect().right > 719)
                       .map(e => e.outerHTML.slice(0, 99))"""
    assert page.eval_on_selector_all("article :is(pre span, td, img, svg, p)", cut) == []
    page.emulate_media(media="screen")
    page.set_viewport_size(PHONE["viewport"])
    spills = "() => [document.documentElement, document.querySelector('article')]"
    assert page.evaluate(f"{spills}.map(e => e.scrollWidth - e.clientWidth)") == [0, 0]

    page.eval_on_selector_all("pre, code, script, style", "all => all.forEach(e => e.remove())")
    assert not re.findall(
        r".{0,30}(?:\$|\\[a-zA-Z]|\*\*|\]\().{0,30}", page.text_content("article")
    )
    page.close()


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """Notebook 10, which has few frames, beside a notebook of a reader's own."""
    folder = tmp_path_factory.mktemp("small")
    shutil.copy(NOTEBOOKS[10], folder)
    (folder / "my art").mkdir()
    Image.new("RGB", (7, 7)).save(dot := folder / "my art" / "dot.png")
    text = f"[on](./{NOTEBOOKS[10].name}) ![a](my%20art/dot.png) <img src='my art/dot.png' alt='b'>"
    prose = new_markdown_cell(text + " ![c](attachment:c.png) `![d](as typed)`")
    prose.attachments = {"c.png": {"image/png": base64.b64encode(dot.read_bytes()).decode()}}
    write(
        folder / "my own.ipynb", prose, new_code_cell(f"%time pass\n{IMPORTS}"), new_code_cell(MINE)
    )
    for path in NOTEBOOKS:  # for its links to lead somewhere
        if path != NOTEBOOKS[10]:
            write(folder / path.name)
    done = export(folder / "site" / "book", "--notebooks", folder, "--sliders")
    assert "Drawing: 100%" in done.stderr and "warning" not in done.stderr
    return folder / "site" / "book"


def test_a_chapter(new_page, small):
    check_page(new_page, small, NOTEBOOKS[10])


def test_a_reader_s_own_notebook_on_a_phone_from_a_site_s_subfolder(new_page, small):
    handler = partial(SimpleHTTPRequestHandler, directory=small.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page = new_page(**PHONE)
        visit(page, f"http://127.0.0.1:{server.server_port}/book/my own.html")
        widths = page.eval_on_selector_all("article p img", "all => all.map(i => i.naturalWidth)")
        assert widths == [7, 7, 7] and "![d](as typed)" in page.inner_text("article")
        line, T, p = page.get_by_role("status"), *page.get_by_role("slider").all()
        expect(line).to_have_text("</script> $T$ = 3, p = 0.333")
        T.tap(position={"x": T.bounding_box()["width"] - 5, "y": 16})
        expect(line).to_contain_text("= 12, p = 0.167")
        expect(p).to_have_attribute("aria-valuetext", "0.167")
        p.press("End")
        expect(line).to_contain_text("p = 1.000")
        expect(page.get_by_role("checkbox", name="tuned")).not_to_be_checked()
        page.get_by_role("button", name="Enlarge").tap()
        assert page.locator("figure img").bounding_box()["width"] == 900
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        page.locator("article").get_by_role("link", name="on", exact=True).tap()
        expect(page.get_by_role("heading", name="10 · The lower bound")).to_be_visible()
        page.get_by_role("button", name="Search").tap()
        page.keyboard.type("folklore\n")
        expect(page.locator("#search-results")).to_contain_text("10 · The lower bound")
        server.shutdown()


def test_with_scripts_off_the_stills_show(new_page, small):
    page = new_page(java_script_enabled=False)
    page.goto((small / f"{NOTEBOOKS[10].stem}.html").as_uri())
    expect(page.locator("figure img").first).to_have_js_property("naturalWidth", 1800)
    expect(page.get_by_role("status").first).to_have_text(load(NOTEBOOKS[10]).explorers[0].line)
    expect(page.get_by_role("slider").first).to_be_disabled()


def test_the_plain_book_with_its_front_page_and_search(page, tmp_path):
    assert export(tmp_path).stderr == ""  # an empty folder will do
    pages = {file.stem for file in tmp_path.glob("*.html")}
    assert pages == {"index", "search", *(path.stem for path in NOTEBOOKS)}
    visit(page, (tmp_path / "index.html").as_uri())
    expect(page.locator("figure img")).to_have_attribute("alt", re.compile("Last downcrossings"))
    assert page.locator(".atlib-map a").count() == 11 and grave_findings(page, "body") == []
    page.locator(".atlib-map a", has_text="Lemma 3").click()
    expect(page.locator("figcaption").first).to_contain_text("Run All Cells")
    page.locator(".right-next").click()
    assert NOTEBOOKS[4].stem in page.url
    page.goto(f"{(tmp_path / 'search.html').as_uri()}?q=bandit")
    expect(page.locator("#search-results")).to_contain_text("13 · Why not")


def test_a_plain_export_runs_no_code(tmp_path):
    cell = new_code_cell(f"open({str(tmp_path / 'ran')!r}, 'w')")
    write(
        tmp_path / "search.ipynb",
        cell,
        new_markdown_cell("![a](lost.png)"),
        mystnb={"execution_mode": "force"},
    )
    done = export(tmp_path / "book", "--notebooks", tmp_path)
    assert not (tmp_path / "ran").exists() and "the image lost.png" in done.stderr
    assert "Download this notebook" in (tmp_path / "book" / "search_.html").read_text()
    assert "run the notebooks' code" in " ".join(export("--help").stdout.split())


@pytest.mark.parametrize(
    "source, cause",
    [
        ("explore(lambda ax, n: 1 / n, n=slider('n', 0, 2, 1))", "at n = 0: ZeroDivisionError"),
        ("missing", "NameError"),
    ],
)
def test_a_failure_names_its_place_and_leaves_nothing(tmp_path, source, cause):
    write(tmp_path / "a.ipynb", new_code_cell(IMPORTS), new_code_cell(source))
    done = export(tmp_path / "new" / "book", "--notebooks", tmp_path, "--sliders", check=False)
    said = done.stderr.splitlines()[-1]
    assert done.returncode == 2 and said.startswith("atlib: a.ipynb, cell 2") and cause in said
    assert os.listdir(tmp_path) == ["a.ipynb"]


def test_an_interrupted_build_leaves_nothing(tmp_path):
    source = "import os, time\nopen('pid', 'w').write(str(os.getpid()))\ntime.sleep(600)"
    write(tmp_path / "a.ipynb", new_code_cell(source))
    command = [*ATLIB, "export", "book", "--notebooks", ".", "--sliders"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as build:
        while not ((tmp_path / "pid").exists() and (pid := (tmp_path / "pid").read_text())):
            assert build.poll() is None
            time.sleep(0.1)
        build.send_signal(signal.SIGTERM)
        assert build.wait(60) == 130 and "stopped in a.ipynb, cell 1" in build.stderr.read()
    assert sorted(os.listdir(tmp_path)) == ["a.ipynb", "pid"]
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid), 0)


def test_the_grid():
    controls = {"t": slider("t", 1, 50, 9), "p": probability(0.07), "seed": new_path(5)}
    grid = _grid.choose(controls, {"p": [0.5, None]})
    assert grid == {"t": list(range(1, 51)), "p": [0.01, 0.07, 0.5, 1, None], "seed": [5, 6, 7]}
    grid = _grid.choose({"a": slider("a", 0, 1, 0.123, 0.01), "b": choice("b", "zyx")}, {})
    assert grid["b"] == list("zyx") and len(grid["a"]) > 10 and {0, 0.123, 1} <= set(grid["a"])
    many = _grid.choose({name: slider(name, 0, 999, 5) for name in "abcdefghij"}, {})
    assert 100 < np.prod([len(stops) for stops in many.values()]) <= 1200
    for named, cause in (({"t": [51]}, "t = 51"), ({"u": [1]}, "no control")):
        with pytest.raises(ValueError, match=cause):
            _grid.choose(controls, named)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    book = tmp_path_factory.mktemp("whole")
    assert "warning" not in export(book, "--sliders").stderr
    return book


@pytest.mark.slow
def test_the_whole_book_is_small(whole):
    assert sum(file.stat().st_size for file in whole.rglob("*") if file.is_file()) <= 80e6


@pytest.mark.slow
@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_every_chapter(new_page, whole, path):
    check_page(new_page, whole, path)
    for name in re.findall(r'"file": "(.*?)"', (whole / f"{path.stem}.html").read_text()):
        assert (whole / "pictures" / name).is_file()
