"""`atlib export` on a reader's own notebooks, its download, and its failures."""

import base64
import io
import os
import re
import shlex
import signal
import subprocess
import sys
import tempfile
import time
import zipfile

import pytest
from booksite import export, printed, search, settle, squeezed, visit, write
from nbformat.v4 import new_code_cell, new_markdown_cell, new_raw_cell
from PIL import Image
from playwright.sync_api import expect

from atlib import cli
from tools.browser import ATLIB
from tools.notebooks import FOLDER, NOTEBOOKS, read

SECRET = "not for the class"
LINKS = """# Links

[data](data.csv) <a href='my art/notes &amp; more.txt'>notes</a> [by name][d]
[old](drafts/old.ipynb)
[part](other.ipynb#Part-two) [slug](other.ipynb#part-two) [odd](a%3Cb%3Ec.ipynb)
[lost](lost.csv) [gone](other.ipynb#Part-nine) `[typed](as.csv)` $E[X](1-p)$

![a](my%20art/dot.png) <img src="pictures/face.png" alt="b"> ![c](attachment:my%20dot.png)

[d]: data.csv
"""
OUTSIDE = """
[up](../secret.txt) [absolute]({0}/secret.txt) [linked](linked.txt) [folder](linked/secret.txt)
<a href="../secret.txt">raw</a> ![up](../secret.png) ![by name][s] <img src={0}/secret.png alt=raw>
{{download}}`../secret.txt`

```{{include}} {0}/secret.txt
```

[s]: ../../../secret.png
"""
FOLDS = """# Folds

> **Lemma 12.** Every **sweet apple** sells.

<details><summary>Answer to 1</summary>

It is forty-two.

</details>

<details><summary>My working</summary>

Six times seven.

</details>
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    root = tmp_path_factory.mktemp("reader")
    folder, dot = root / "notebooks", io.BytesIO()
    Image.new("RGB", (7, 7)).save(dot, "png")
    for name, content in {
        "data.csv": b"1,2",
        "unlinked.csv": SECRET.encode(),
        "my art/notes & more.txt": b"notes",
        "my art/dot.png": dot.getvalue(),
        "pictures/face.png": dot.getvalue(),
        "drafts/old.ipynb": b"{}",
        "../secret.txt": SECRET.encode(),
        "../secret.png": SECRET.encode(),
    }.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    (folder / "linked.txt").symlink_to(root / "secret.txt")
    (folder / "linked").symlink_to(root)
    links = new_markdown_cell(LINKS)
    links.attachments = {"my dot.png": {"image/png": base64.b64encode(dot.getvalue()).decode()}}
    write(folder / "links.ipynb", links)
    write(folder / "outside.ipynb", OUTSIDE.format(root))
    write(folder / "other.ipynb", new_code_cell("import math"), "# After imports", "## Part two")
    write(folder / "a<b>c.ipynb", "No title.", "## One", "# Two")
    write(folder / "tag.ipynb", "# <a id='top'></a>Übung <T>", "# A second title")
    write(
        folder / "tex.ipynb",
        r"# Why not $T^{2/3}$, or $\frac{\sqrt{3T}}2\le\tau$?",
        r"## Pears and $\unknown{x}$",
    )
    folded = {"jupyter": {"source_hidden": True}}
    mine = new_code_cell("# The example's <b> & {braces}\nmy_rate = 0.125", metadata=folded)
    ours = read(NOTEBOOKS[1]).cells[1]
    write(folder / "folds.ipynb", FOLDS, mine, ours, new_raw_cell("A raw remark."))
    return root / "book", export(root / "book", "--notebooks", folder)


@pytest.fixture
def book(built):
    return built[0]


def test_github_pages_is_told_to_serve_the_static_folder(book):
    assert (book / ".nojekyll").is_file() and (book / "_static").is_dir()


def test_links_and_images_work(page, book):
    visit(page, book / "links.html")
    widths = page.eval_on_selector_all("article img", "all => all.map(i => i.naturalWidth)")
    links = page.eval_on_selector_all(
        "article p a", "all => all.map(a => [a.textContent, decodeURIComponent(a.href)])"
    )
    to = {text: link.removeprefix(f"{book.as_uri()}/") for text, link in links}
    assert widths == [7, 7, 7] and "[typed](as.csv)" in page.inner_text("article")
    assert (book / to["data"]).read_text() == (book / to["by name"]).read_text() == "1,2"
    assert (book / to["notes"]).read_text() == "notes" and (book / to["odd"]).is_file()
    assert to["old"] == "apple-tasting.zip" and "lost" not in to
    for text in ("part", "slug"):
        visit(page, f"{book.as_uri()}/{to[text]}")
        assert (
            page.evaluate("document.querySelector(':target').closest('section').id") == "part-two"
        )


def test_the_warnings_name_the_notebook_the_link_and_the_cause(built):
    assert [warning for warning in built[1] if not warning.startswith("outside.ipynb")] == [
        "links.ipynb has the link lost.csv, which is not there",
    ]


def test_nothing_is_copied_from_outside_the_folder(built):
    book, warnings = built
    with zipfile.ZipFile(book / "apple-tasting.zip") as archive:
        held = [archive.read(name) for name in archive.namelist()]
    held += [file.read_bytes() for file in book.rglob("*") if file.is_file()]
    assert not any(SECRET.encode() in content for content in held)
    refused = [warning for warning in warnings if warning.startswith("outside.ipynb")]
    assert len(refused) == 9
    assert all(w.endswith("outside the notebooks' folder, and was not copied") for w in refused)


@pytest.mark.slow
def test_each_notebook_is_listed_once_under_its_title(page, book):
    visit(page, book / "index.html")
    for place in (".toctree-wrapper", ".bd-docs-nav .bd-sidenav:not(.bd-sidenav__home-link)"):
        titles = [title.strip() for title in page.locator(f"{place} a").all_inner_texts()]
        assert titles[:-1] == ["a<b>c", "Folds", "Links", "After imports", "outside", "Übung <T>"]
        assert titles[-1].startswith("Why not") and "\\" not in titles[-1]
    visit(page, book / "tag.html")
    assert page.title().startswith("Übung <T> —") and page.locator("h1").count() == 1


@pytest.mark.slow
def test_search_and_tabs_have_no_raw_tex(page, book):
    title = "Why not T^(2/3), or (√(3T))/2≤τ?"
    visit(page, book / "tex.html")
    assert page.title().startswith(f"{title} —")
    assert search(page, "pears").all_inner_texts() == ["Pears and unknown x", title]
    found = search(page, "lemma 12")
    with page.expect_navigation():
        found.first.click()
    expect(page.locator(":target")).to_have_text("Lemma 12.")


@pytest.mark.slow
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
    assert "forty-two" in with_them and "forty-two" not in without and "Answer" not in without
    for text in (without, with_them):
        for own in ("Six times seven", "my_rate = 0.125", "A raw remark"):
            assert squeezed(own) in text
        assert "import" not in text and "Print" not in text
    assert page.locator("article details[open]").count() == 0


@pytest.mark.slow
def test_another_site_s_dark_mode_is_neither_used_nor_changed(new_page, book):
    page = new_page(color_scheme="dark")
    visit(page, book / "folds.html")
    for mode in ("dark", "auto"):
        page.evaluate("mode => Object.assign(localStorage, {mode, theme: 'dark'})", mode)
        page.reload()
        settle(page)
        expect(page.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")
        assert page.evaluate("[localStorage.mode, localStorage.theme]") == [mode, "dark"]


def test_the_zip_has_the_notebooks_their_files_and_the_package(book, tmp_path):
    with zipfile.ZipFile(book / "apple-tasting.zip") as archive:
        archive.extractall(tmp_path)
    (folder,) = tmp_path.iterdir()
    for name in ("a<b>c.ipynb", "data.csv", "my art/dot.png", "drafts/old.ipynb"):
        assert (folder / name).read_bytes() == (book.parent / "notebooks" / name).read_bytes()
    code = "import atlib; print(atlib.__file__, atlib.play([-1, 1], probes='10').actions)"
    said = subprocess.check_output([sys.executable, "-c", code], cwd=folder, text=True)
    assert said == f"{folder / 'atlib' / '__init__.py'} rr\n"
    project = (FOLDER.parent / "pyproject.toml").read_text()
    named = re.findall(r'"(\w+>=[\d.]+)"', (folder / "README.txt").read_text())
    assert named and [library for library in named if f'"{library}' not in project] == []


@pytest.mark.install
def test_the_zip_from_a_wheel_runs_with_only_the_libraries_that_it_names(tmp_path):
    def run(*command, cwd=tmp_path):
        clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        done = subprocess.run(command, capture_output=True, text=True, cwd=cwd, env=clean)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run(sys.executable, "-m", "build", "--no-isolation", "--wheel", "-o", ".", FOLDER.parent)
    wheel = next(tmp_path.glob("*.whl"))
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", "wheel", wheel)
    run(*ATLIB, "export", tmp_path / "book", cwd=tmp_path / "wheel")  # -m looks there first

    run(sys.executable, "-m", "venv", "hub")
    python, folder = tmp_path / "hub" / "bin" / "python", tmp_path / "apple-tasting"
    run(python, "-m", "zipfile", "-e", "book/apple-tasting.zip", ".")
    libraries = shlex.split(re.search("%pip install (.*)", (folder / "README.txt").read_text())[1])
    run(python, "-m", "pip", "install", "ipykernel", "nbclient", *libraries)
    assert not re.search("(?i)apple|atlib|voila|sphinx", run(python, "-m", "pip", "freeze"))
    assert sorted(path.name for path in folder.rglob("*.ipynb")) == [p.name for p in NOTEBOOKS]
    for path in NOTEBOOKS:
        run(python.with_name("jupyter-execute"), "--inplace", path.name, cwd=folder)
        pictures = [each.read_text().count('"image/png": "') for each in (path, folder / path.name)]
        assert pictures[1] >= pictures[0] > 0, path.name


@pytest.mark.parametrize("nohup", [False, pytest.param(True, marks=pytest.mark.slow)])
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


def test_a_folder_that_only_looks_empty_is_explained(tmp_path, capsys):
    (tmp_path / ".atlib-left").mkdir()
    assert cli.main(["export", str(tmp_path)]) == 2
    assert "it holds .atlib-left" in capsys.readouterr().err


@pytest.mark.parametrize("below", ["", "new/book"])
def test_a_read_only_folder_is_named(tmp_path, capsys, monkeypatch, below):
    def refuse(*_, **__):
        raise PermissionError(13, "Permission denied", "a hidden name")

    tmp_path.chmod(0o555)
    if os.geteuid() == 0:  # who may write anywhere
        monkeypatch.setattr(tempfile, "mkdtemp", refuse)
    assert cli.main(["export", str(tmp_path / below)]) == 2
    said = capsys.readouterr().err
    assert f"cannot write in {tmp_path}: Permission denied" in said and "Errno" not in said
