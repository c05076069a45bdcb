"""`atlib export` on a reader's own notebooks, in Chromium."""

import base64
import io
import json
import os
import signal
import subprocess
import time

import nbformat
import pytest
from helpers.booksite import (
    check_pdf,
    export,
    printed,
    search,
    served,
    settle,
    squeezed,
    visit,
    write,
)
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_raw_cell
from PIL import Image
from playwright.sync_api import expect

from atlib.explore._files import add_alt_text
from atlib.explore._kept import WIDGET_VIEW
from atlib_cli._outputs import as_stored
from tools.browser import ATLIB, chromium
from tools.notebooks import NOTEBOOKS, read

pytestmark = pytest.mark.slow

LINKS = """# Links

[data](data.csv) <a href='my art/notes &amp; more.txt'>notes</a> [by name][d]
[old](drafts/old.ipynb)
[part](other.ipynb#Part-two) [odd](a%3Cb%3Ec.ipynb)
[lost](lost.csv) [gone](other.ipynb#Part-nine) `[typed](as.csv)` $E[X](1-p)$

![a](my%20art/dot.png) <img src="pictures/face.png" alt="b"> ![c](attachment:my%20dot.png)

[d]: data.csv
"""
HOMEWORK = """
import matplotlib.pyplot as plt
from atlib import arena
from atlib.controls import slider
from atlib.explore import explore

class Mine:
    def __init__(self, T, rng): pass
    def act(self): return "b"
    def observe(self, x_t): pass

display(arena.compare(Mine, T=20, runs=2))
display(explore(lambda ax, n: ax.bar(0, n) and "", n=slider("n", 1, 3, 2)))
print("My worst is ≤ 3 before τ, with sₜ")
plt.plot([1, 2])
plt.show()
"""
PROOF = r"""My proof: $R_T\le\sqrt{6T}$, as $\xi_j\ge0$ for all $j$.

| learner | regret |
|---|---|
| mine | 7 |
"""
FOLDS = """# Folds

> **Lemma 12.** Every **sweet apple** sells.

<details class="atlib-answer"><summary>Answer to 1</summary>

It is forty-two.

</details>

<details><summary>My working</summary>

Six times seven.

</details>
"""


def write_homework(folder):
    """As a plain Jupyter saves it, and as `atlib lab` does."""
    notebook = new_notebook(cells=[new_code_cell(HOMEWORK), new_markdown_cell(PROOF)])
    NotebookClient(notebook).execute()
    assert any(WIDGET_VIEW in output.get("data", {}) for output in notebook.cells[0].outputs)
    nbformat.write(notebook, folder / "work_plain.ipynb")
    for output in notebook.cells[0].outputs:
        add_alt_text(output)
    as_stored(notebook.cells[0])
    nbformat.write(notebook, folder / "work_lab.ipynb")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    root = tmp_path_factory.mktemp("reader")
    folder, dot = root / "notebooks", io.BytesIO()
    Image.new("RGB", (7, 7)).save(dot, "png")
    for name, content in {
        "data.csv": b"1,2",
        "my art/notes & more.txt": b"notes",
        "my art/dot.png": dot.getvalue(),
        "pictures/face.png": dot.getvalue(),
        "drafts/old.ipynb": b"{}",
    }.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    links = new_markdown_cell(LINKS)
    links.attachments = {"my dot.png": {"image/png": base64.b64encode(dot.getvalue()).decode()}}
    write(folder / "links.ipynb", links)
    ran = new_code_cell(f"open({str(root / 'ran')!r}, 'w')")
    write(folder / "search.ipynb", ran, mystnb={"execution_mode": "force"})
    write(folder / "other.ipynb", new_code_cell("import math"), "# After imports", "## Part two")
    write(folder / "a<b>c.ipynb", "No title.", "## One", "# Two")
    write(folder / "tag.ipynb", r"# <a id='top'></a>Übung \<T>", "# A second title")
    write(
        folder / "tex.ipynb",
        r"# Why not $T^{2/3}$, or $\frac{\sqrt{3T}}2\le\tau$?",
        r"## Pears and $\unknown{x}$",
        r"$\href{javascript:a()}{b}$ $\href{https://example.org}{c}$",
    )
    folded = {"jupyter": {"source_hidden": True}}
    mine = new_code_cell("# The example's <b> & {braces}\nmy_rate = 0.125", metadata=folded)
    ours = next(cell for cell in read(NOTEBOOKS[1]).cells if cell.cell_type == "code")
    write(folder / "folds.ipynb", FOLDS, mine, ours, new_raw_cell("A raw remark."))
    write_homework(folder)
    for module in ("random", "sphinx"):
        (folder / f"{module}.py").write_text(ran.source)
    return root / "book", export(root / "book", "--notebooks", ".", cwd=folder)


@pytest.fixture
def book(built):
    return built[0]


def test_github_pages_is_told_to_serve_the_static_folder(book):
    assert (book / ".nojekyll").is_file() and (book / "_static").is_dir()


def test_links_and_images_work(page, book):
    visit(page, book / "links.html")
    widths = page.eval_on_selector_all("article img", "all => all.map(i => i.naturalWidth)")
    links = page.eval_on_selector_all(
        "article p a[href]", "all => all.map(a => [a.textContent, decodeURIComponent(a.href)])"
    )
    to = {text: link.removeprefix(f"{book.as_uri()}/") for text, link in links}
    assert widths == [7, 7, 7] and "[typed](as.csv)" in page.inner_text("article")
    assert (book / to["data"]).read_text() == (book / to["by name"]).read_text() == "1,2"
    assert (book / to["notes"]).read_text() == "notes" and (book / to["odd"]).is_file()
    assert to["old (in the zip)"] == "apple-tasting.zip" and "lost" not in to
    for text in ("part",):
        visit(page, f"{book.as_uri()}/{to[text]}")
        expect(page.locator("h2:target, h2:has(:target)")).to_contain_text("Part two")


def test_the_warnings_name_the_notebook_the_link_and_the_cause(built):
    unrun, *others = built[1]
    assert unrun.startswith("no outputs are saved in folds.ipynb, other.ipynb, search.ipynb, so")
    assert others == ["links.ipynb, cell 1: the link lost.csv is not there"]


def test_a_plain_export_runs_no_code(book):
    assert not (book.parent / "ran").exists()
    assert "cell_input" in (book / "search_.html").read_text()
    said = subprocess.check_output([*ATLIB, "export", "--help"], text=True)
    assert "run the notebooks' code" in " ".join(said.split())


def test_each_notebook_is_listed_once_under_its_title(page, book):
    visit(page, book / "index.html")
    for place in (".toctree-wrapper", ".bd-docs-nav .bd-sidenav:not(.bd-sidenav__home-link)"):
        titles = [title.strip() for title in page.locator(f"{place} a").all_inner_texts()]
        assert titles[:6] == ["a<b>c", "Folds", "Links", "After imports", "search", "Übung <T>"]
        assert titles[6].startswith("Why not") and "\\" not in titles[6] and len(titles) == 9
    visit(page, book / "tag.html")
    assert page.title().startswith("Übung <T> —")
    assert "Übung <T>" in search(page, "Übung").all_inner_texts()


def test_search_and_tabs_have_no_raw_tex(page, book):
    title = "Why not T^(2/3), or (√(3T))/2≤τ?"
    visit(page, book / "tex.html")
    assert page.title().startswith(f"{title} —")
    assert search(page, "pears").all_inner_texts() == ["Pears and unknown x", title]
    found = search(page, "lemma 12")
    with page.expect_navigation():
        found.first.click()
    expect(page.locator(":target")).to_have_text("Lemma 12.")


def test_a_formula_s_link_runs_no_script(page, book):
    visit(page, book / "tex.html")
    links = page.eval_on_selector_all("mjx-container a", "all => all.map(a => a.href.baseVal)")
    assert [link for link in links if link] == ["https://example.org"]


def test_printing_with_the_answers_and_without(page, book):
    visit(page, book / "folds.html")
    expect(
        page.locator("summary").get_by_text("The example's <b> & {braces} (code)").first
    ).to_be_visible()
    page.get_by_text("Answer to 1").click()
    _, without = printed(page)
    page.get_by_text("Answer to 1").click()
    page.get_by_text("Print", exact=True).click()
    page.get_by_label("Include hints, answers and solutions").check()
    _, with_them = printed(page)
    assert "forty-two" in with_them and "forty-two" not in without
    assert "Answerto1:notprinted" in without and "Answerto1:" not in with_them
    for text in (without, with_them):
        for own in ("Six times seven", "my_rate = 0.125", "A raw remark"):
            assert squeezed(own) in text
        assert "fromatlib" not in text and "Setup:" in text and "Print" not in text
    assert page.locator("article details[open]").count() == 0


@pytest.fixture
def site(book):
    with served(book) as address:
        yield address


def test_another_site_s_dark_mode_is_neither_used_nor_changed(new_page, site):
    page = new_page(color_scheme="dark")
    visit(page, f"{site}/folds.html")
    for mode in ("dark", "auto"):
        page.evaluate("mode => Object.assign(localStorage, {mode, theme: 'dark'})", mode)
        page.reload()
        settle(page)
        expect(page.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")
        assert page.evaluate("[localStorage.mode, localStorage.theme]") == [mode, "dark"]


def test_search_with_site_data_blocked(browser, book, tmp_path):
    (tmp_path / "Default").mkdir()
    blocked = {"profile": {"default_content_setting_values": {"cookies": 2}}}
    (tmp_path / "Default" / "Preferences").write_text(json.dumps(blocked))
    launch, errors = browser.browser_type.launch_persistent_context, []
    with launch(tmp_path, executable_path=chromium()) as context, served(book) as site:
        page = context.pages[0]
        page.goto(f"{site}/files/my art/dot.png")
        with pytest.raises(Exception, match="SecurityError"):  # so it is blocked indeed
            page.evaluate("localStorage.length")
        page.on("pageerror", lambda error: errors.append(error))
        visit(page, f"{site}/links.html")
        assert search(page, "lemma 12").first.inner_text() == "Lemma 12"
        assert search(page, "sells").all_inner_texts() == ["Folds"] and errors == []


@pytest.mark.parametrize("name", ["work_plain", "work_lab"])
def test_homework_as_a_pdf_whichever_jupyter_saved_it(page, book, name):
    visit(page, book / f"{name}.html")
    text = check_pdf(page, read(book.parent / "notebooks" / f"{name}.ipynb"))
    assert "Myworstis≤" in text and "ξ" in text and "classMine:" in text and "Widget" not in text


@pytest.mark.parametrize("nohup", [False, True])
def test_a_hangup_leaves_the_folder_empty_unless_under_nohup(tmp_path, nohup):
    write(tmp_path / "a.ipynb", "# A")
    (out := tmp_path / "book").mkdir()
    command = ["nohup"] * nohup + [*ATLIB, "export", "book", "--notebooks", "."]

    def as_a_background_job():
        signal.signal(signal.SIGHUP, signal.SIG_DFL)
        signal.signal(signal.SIGINT, signal.SIG_IGN)

    options = {"cwd": tmp_path, "stdout": subprocess.DEVNULL, "preexec_fn": as_a_background_job}
    with subprocess.Popen(command, **options) as build:
        while not any(out.glob(".atlib-*/source/chapters.json")):
            assert build.poll() is None
            time.sleep(0.02)
        build.send_signal(signal.SIGHUP)
        assert build.wait(90) == (0 if nohup else 130)
    assert (out / "a.html").is_file() if nohup else os.listdir(out) == []
