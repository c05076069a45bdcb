"""The explorers in JupyterLab, Notebook 7 and Voilà, in Chromium, with no network."""

import json
import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from helpers.access import grave_findings
from helpers.prompts import signs
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

from atlib.controls import slider
from atlib.explore import explore
from atlib.explore._kept import WIDGET_VIEW
from tools.browser import ATLIB, LAPTOP, bring, idle, menu, open_in_lab, run_all, serve
from tools.notebooks import METADATA, NOTEBOOKS, read

PROJECTOR = {"width": 1920, "height": 1080}


def move_a_slider(explorer):
    page, picture, line = (
        explorer.page,
        explorer.locator(".atlib-picture"),
        explorer.get_by_role("status"),
    )
    expect(line).to_contain_text("The sun lights")
    before, said = picture.screenshot(), line.inner_text()
    explorer.get_by_role("slider").first.hover()
    page.mouse.down()
    page.mouse.move(explorer.bounding_box()["x"], 300, steps=4)
    page.mouse.up()
    expect(line).not_to_have_text(said)
    for _ in range(40):  # on a busy machine, the moves on the way may still be arriving
        shown = picture.get_attribute("src")
        page.wait_for_timeout(1500)
        if picture.get_attribute("src") == shown:
            break
    expect(picture).to_have_js_property("naturalWidth", 1800)
    assert picture.screenshot() != before
    expect(picture).to_have_attribute("alt", re.compile(rf"\. {re.escape(line.inner_text())}$"))


def extent(explorer):
    """From the top of the controls to the foot of the picture, in pixels of the screen."""
    picture = explorer.locator(".atlib-picture")
    expect(picture).to_have_js_property("naturalWidth", 1800)
    box = picture.bounding_box()
    return box["y"] + box["height"] - explorer.bounding_box()["y"]


def test_today_and_tomorrow(page, tmp_path):
    name, config = NOTEBOOKS[1].name, tmp_path / "JUPYTER_CONFIG_DIR"
    their_tabs = config / "lab" / "workspaces" / "default-37a8.jupyterlab-workspace"
    their_tabs.parent.mkdir(parents=True)
    their_tabs.write_text(thesis := '{"data": {"notebook:thesis.ipynb": {}}, "metadata": {}}')
    with serve(ATLIB, "lab", tmp_path) as (url, token):
        assert page.request.get(f"{url}/api/contents").status == 403
        open_in_lab(page, url, token, name)
        explorer = run_all(page)
        move_a_slider(explorer)
        assert grave_findings(page) == []
        with_p = bring(page.locator(".atlib-explorer").nth(1))
        with_p.get_by_role("checkbox").check()
        p = with_p.get_by_role("slider", name="probe rate p")
        expect(p).to_have_attribute("aria-valuetext", "0.0816")  # tuned for T = 50
        bring(explorer)
        expect(page.get_by_text("Jupyter news")).to_have_count(0)
        with page.expect_response(
            lambda answer: answer.request.method == "PUT" and name in answer.url
        ):
            page.keyboard.press("Control+s")

        expect(explorer.get_by_role("alert")).to_be_hidden()
        menu(page, "Kernel", "Restart Kernel…")
        page.locator(".jp-Dialog .jp-mod-accept").click()
        expect(explorer.get_by_role("alert")).to_contain_text("The kernel has stopped")
        page.goto("about:blank")
    saved = (tmp_path / "work" / name).read_text(encoding="utf-8")
    assert WIDGET_VIEW not in saved and "data:image" not in saved
    assert not list(tmp_path.rglob("page_config.json"))
    theirs = {file: file.read_text() for file in config.rglob("*.*") if file.is_file()}
    assert theirs == {their_tabs: thesis}
    assert name in (tmp_path / "work" / ".atlib-workspaces" / their_tabs.name).read_text()

    with serve(ATLIB, "lab", tmp_path) as (url, token):
        open_in_lab(page, url, token, name)
        still = page.locator(".jp-RenderedHTML img").first
        expect(still).to_have_js_property("naturalWidth", 1800)
        expect(still).to_have_attribute("alt", re.compile(r".{30}\. The sun lights"))
        expect(page.get_by_text("This is a still").first).to_be_attached()
        assert "model not found" not in page.content()
    assert "Kept your" not in (tmp_path / "lab.log").read_text()


def test_the_signs_lead_along_the_route_in_jupyterlab(page, servers):
    open_in_lab(page, *servers[0], NOTEBOOKS[0].name)
    tabs, shown = page.locator(".jp-NotebookPanel"), page.locator(".jp-NotebookPanel").first
    for link, tab in zip(signs(), (1, 2, 1)):  # each notebook opens in a tab of its own
        sign = shown.locator("blockquote", has_text="in one sitting?")
        for _ in range(100):  # JupyterLab lays out cells as they come into view
            if not sign.is_visible():
                shown.locator(".jp-WindowedPanel-outer").evaluate("part => part.scrollBy(0, 400)")
                page.wait_for_timeout(200)
        bring(sign).get_by_role("link").click()
        shown = tabs.nth(tab)
        heading = link.partition("#")[2].replace("-", " ") or f"{link[:2]} · "
        expect(shown.get_by_role("heading", name=heading)).to_be_in_viewport()


def press_the_keys(page):
    """Each key that a reader is told to press, and some that Jupyter takes for commands."""

    def kinds():
        return page.locator(".jp-Cell").count(), page.locator(".jp-RawCell").count()

    game = run_all(page)
    game.locator(".atlib-picture").click()
    before = kinds()
    for t in range(1, 17):
        expect(game.get_by_role("status")).to_contain_text(f"Round {t} of 16")
        page.keyboard.press("r" if t < 4 else "b")
    expect(game.get_by_role("status")).to_contain_text("Your regret is")
    page.keyboard.type("brddx")  # add a cell, make it raw, delete it, cut it
    game.get_by_role("button", name="New game").click()
    expect(game.get_by_role("status")).to_contain_text("Round 1 of 16")
    page.keyboard.press("r")
    expect(game.get_by_role("status")).to_contain_text("Round 2 of 16")
    game.get_by_role("button", name="Reset").click()
    expect(game.get_by_role("status")).to_contain_text("Round 1 of 16")

    rounds = bring(page.locator(".atlib-explorer").nth(1))
    rounds.get_by_role("slider").first.click()
    for key in ("ArrowUp", "b", "r", "ArrowRight"):
        page.keyboard.press(key)
    expect(rounds.get_by_role("status")).to_contain_text("Round 24")
    rounds.get_by_role("spinbutton").fill("301")
    page.keyboard.press("Enter")
    rounds.get_by_role("button", name="Reset").click()
    expect(rounds.get_by_role("status")).to_have_text(re.compile("Round 22.*−0.37"))
    expect(rounds.get_by_role("spinbutton")).to_have_value("299")
    assert kinds() == before and before[1] == 0

    bring(game).locator(".atlib-picture").click()
    page.keyboard.press("b")
    expect(game.get_by_role("status")).to_contain_text("Round 2 of 16")
    page.keyboard.press("Shift+Enter")  # which runs the game's cell again
    expect(game.get_by_role("status")).to_contain_text("Round 1 of 16")


def test_keys_in_jupyterlab(page, tmp_path):
    with serve(ATLIB, "lab", tmp_path) as (url, token):
        page.goto(f"{url}/?token={token}")
        expect(page.get_by_role("heading", name="00 · The game")).to_be_visible()
        expect(page.get_by_text(re.compile(r"\| Idle"))).to_be_visible()
        press_the_keys(page)
        still = page.locator(".atlib-still:not(:has(small)) img").first  # the kernel's own
        expect(still).to_have_attribute("alt", re.compile("Your regret is"))


ENDLESS = """import matplotlib, threading, time
from atlib.controls import slider
from atlib.explore import explore

def draw(ax, n):
    if n == 1:
        open("drawing", "w").close()
        while True:
            time.sleep(0.05)
    return f"n = {n} on {threading.current_thread().name}"

explore(draw, n=slider("n", 0, 2, 0))"""


@pytest.mark.parametrize("subshells", ["disabled", "perCommTarget"])
def test_an_endless_drawing_can_be_interrupted(page, tmp_path, subshells):
    """With subshells, the default of JupyterLab 4.5, a move arrives on another thread."""
    settings = tmp_path / "JUPYTER_CONFIG_DIR/lab/user-settings/@jupyterlab/apputils-extension"
    settings.mkdir(parents=True)
    (settings / "kernels-settings.jupyterlab-settings").write_text(
        json.dumps({"commsOverSubshells": subshells})
    )
    (tmp_path / "work").mkdir()
    cells = [nbformat.v4.new_markdown_cell("# Mine"), nbformat.v4.new_code_cell(ENDLESS)]
    nbformat.write(
        nbformat.v4.new_notebook(cells=cells, metadata=METADATA), tmp_path / "work/a.ipynb"
    )
    with serve(ATLIB, "lab", tmp_path) as (url, token):
        open_in_lab(page, url, token, "a.ipynb")
        explorer = run_all(page)
        explorer.get_by_role("slider").press("ArrowRight")
        for _ in range(900):
            if not (tmp_path / "work" / "drawing").exists():
                page.wait_for_timeout(100)
        menu(page, "Kernel", "Interrupt Kernel")
        expect(explorer.get_by_role("status")).to_contain_text("interrupted")
        expect(explorer.locator(".atlib-picture")).to_be_hidden()
        explorer.get_by_role("slider").press("ArrowRight")
        expect(explorer.get_by_role("status")).to_have_text("n = 2 on MainThread")
        expect(explorer.locator(".atlib-picture")).to_be_visible()


TYPED = """from atlib.controls import new_path, slider, steps
from atlib.explore import explore

explore(
    lambda ax, **values: repr(values),
    seed=new_path(4),
    a=slider("a", -1, 1, 0, 0.05),
    n=slider("n", -5, 2000, 1),
    k=steps("k", [1, 10, 100], 10),
)"""


def test_a_typed_readout_is_obeyed_or_takes_no_typing(page, servers):
    url, token = servers[0]
    cells = [nbformat.v4.new_markdown_cell("# Mine"), nbformat.v4.new_code_cell(TYPED)]
    notebook = {
        "type": "notebook",
        "content": nbformat.v4.new_notebook(cells=cells, metadata=METADATA),
    }
    assert page.request.put(f"{url}/api/contents/typed.ipynb?token={token}", data=notebook).ok
    open_in_lab(page, url, token, "typed.ipynb")
    explorer = run_all(page)
    a, n, k = explorer.locator(".widget-readout").all()
    for readout, typed, key, value, shown in [
        (a, "−0.25", "Enter", "'a': -0.25", "−0.25"),
        (a, "-0,5", "Enter", "'a': -0.5", "−0.50"),
        (a, "−0,1", "Tab", "'a': -0.1", "−0.10"),
        (a, "1/2", "Enter", "'a': -0.1", "−0.10"),
        (n, "1,500", "Enter", "'n': 1500", "1500"),
        (n, "−3", "Enter", "'n': -3", "−3"),
    ]:
        readout.fill(typed)
        readout.press(key)
        expect(readout).to_have_text(shown)
        expect(explorer.get_by_role("status")).to_contain_text(value)
    seed = explorer.get_by_label("seed")
    for typed, key, value, is_refused in [
        ("2.7", "Enter", 4, True),
        ("27", "Enter", 27, False),
        ("3,5", "Tab", 27, True),
        ("1e3", "Enter", 27, True),
        ("-6", "Enter", 27, True),
        ("1,500", "Enter", 1500, False),
        ("", "ArrowUp", 1501, False),
    ]:
        seed.click()
        page.keyboard.press("Control+a")
        page.keyboard.type(typed)
        page.keyboard.press(key)
        expect(seed).to_have_value(str(value))
        expect(explorer.get_by_role("status")).to_contain_text(f"'seed': {value},")
        assert (f'not "{typed}"' in seed.evaluate("box => box.validationMessage")) == is_refused
    k.click()
    page.keyboard.type("0")
    expect(k).to_have_text("10")
    expect(k).to_have_attribute("contenteditable", "false")
    menu(page, "Kernel", "Shut Down Kernel")


SAVE_BOTH = """async part => {  // the second comes long before the first is answered
    for (const kind of [0, 1]) {
        part.querySelector("select").selectedIndex = kind;
        part.querySelector("select").dispatchEvent(new Event("change", { bubbles: true }));
        await new Promise(done => setTimeout(done, 30));
        part.querySelector("button").click();
    }
}"""


@pytest.mark.parametrize("server", ["lab", "present"])
def test_save_downloads_the_picture_as_it_stands(page, servers, server):
    url, token = servers[server == "present"]
    if server == "lab":
        open_in_lab(page, url, token, NOTEBOOKS[1].name)
        explorer = run_all(page)
    else:
        page.goto(f"{url}/voila/render/{NOTEBOOKS[1].name}?token={token}")
        explorer = page.locator(".atlib-explorer").first
        expect(explorer.locator(".atlib-picture")).to_have_attribute(
            "alt", re.compile("The sun lights")
        )
    downloads = []
    page.on("download", lambda download: downloads.append(download.suggested_filename))
    explorer.get_by_role("slider").press("ArrowRight")
    expect(explorer.get_by_role("status")).to_contain_text("of the 51")
    for _ in range(2):
        with page.expect_download() as download:
            explorer.get_by_role("button", name="Save").click()
        (sheet,) = PdfReader(download.value.path()).pages
        assert "of the 51" in sheet.extract_text() and round(float(sheet.mediabox.width)) == 6 * 72
    for key in ("Shift+Tab", "ArrowDown", "Tab"):
        page.keyboard.press(key)
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert Image.open(download.value.path()).size == (1200, 660)
    assert downloads == ["sunlit.pdf", "sunlit.pdf", "sunlit.png"] and grave_findings(page) == []
    with page.expect_download(lambda download: download.suggested_filename == "sunlit.png"):
        explorer.locator(".atlib-saving").evaluate(SAVE_BOTH)
    assert downloads[3:] == ["sunlit.pdf", "sunlit.png"]
    if server == "lab":
        menu(page, "Kernel", "Shut Down Kernel")


def test_keys_in_notebook_7(page, tmp_path):
    (tmp_path / "work").mkdir()
    shutil.copy(NOTEBOOKS[0], tmp_path / "work")
    command = "notebook --allow-root" if os.geteuid() == 0 else "notebook"
    with serve([sys.executable, "-m", "jupyter"], command, tmp_path) as (url, token):
        page.goto(f"{url}/notebooks/{NOTEBOOKS[0].name}?token={token}")
        expect(page.locator(".jp-RenderedImage img").first).to_be_attached()
        idle(page)
        press_the_keys(page)


def test_a_presented_page_that_never_connects_loses_its_kernel(page, tmp_path):
    sooner = "from atlib_cli import _present, main; _present._CULL_AFTER = 8; main()"
    with serve([sys.executable, "-c", sooner], "present", tmp_path) as (url, token):

        def kernels(event):
            return set(re.findall(rf"{event}[^\n]*?([\da-f-]{{36}})", log.read_text()))

        log, address = tmp_path / "present.log", f"{url}/voila/render/{NOTEBOOKS[0].name}"
        page.goto(f"{address}?token={token}")
        expect(page.get_by_role("status").first).to_contain_text("Round 1 of 16")
        watched = kernels("Kernel started")
        assert page.request.get(address).ok  # fetched, and never opened
        for _ in range(900):
            if not kernels("Kernel shutdown"):
                page.wait_for_timeout(100)
        assert kernels("Kernel shutdown") == kernels("Kernel started") - watched != set()
        page.get_by_role("button", name="r: reveal").click()  # idle for longer, but connected
        expect(page.get_by_role("status").first).to_contain_text("Round 2 of 16")


def test_nbconvert_gives_stills_offline(browser, tmp_path):
    shutil.copy(NOTEBOOKS[1], tmp_path)
    command = ["jupyter", "nbconvert", NOTEBOOKS[1].name, "--to", "html", "--execute"]
    subprocess.run([sys.executable, "-m", *command], cwd=tmp_path, check=True)
    page = browser.new_context(offline=True).new_page()
    page.goto((tmp_path / NOTEBOOKS[1].name).with_suffix(".html").as_uri())
    stills = page.locator(".jp-OutputArea img")
    expect(stills.first).to_have_js_property("naturalWidth", 1800)
    stored = NOTEBOOKS[1].read_text(encoding="utf-8").count('"alt": ')
    assert page.locator(".jp-OutputArea img:visible").count() == stored
    page.context.close()


def test_the_script_waits_for_the_explorer_s_classes(page):
    head = explore(lambda ax, n: "", n=slider("n", 0, 1, 0)).widget.children[0].value
    page.set_content(f'<div id="box">{head}<img id="picture"><p data-alt="A path"></p></div>')
    page.wait_for_function("() => !!customElements.get('atlib-access')")
    for name, kind in (("box", "atlib-explorer"), ("picture", "atlib-picture")):
        page.locator(f"#{name}").evaluate("(part, kind) => part.classList.add(kind)", kind)
        page.wait_for_timeout(200)
    expect(page.locator("#picture")).to_have_attribute("alt", "A path")


def test_voila(page, tmp_path):
    slow = read(NOTEBOOKS[1])
    wait = "import os, time\nwhile not os.path.exists('go'):\n    time.sleep(0.1)"
    slow.cells.insert(1, nbformat.v4.new_code_cell(wait))
    (tmp_path / "work").mkdir()
    nbformat.write(slow, tmp_path / "work" / NOTEBOOKS[1].name)
    with serve(ATLIB, "present", tmp_path) as (url, token):
        assert "the game" not in page.request.get(url).text()
        page.goto(f"{url}/?token={token}")
        page.get_by_role("link", name="01 last downcrossings").click()
        # The text and the stills wait for no cell.
        expect(page.get_by_role("heading", name="Lemma 1: Last downcrossings")).to_be_visible()
        expect(page).to_have_title(re.compile("01 · Lemma 1"))
        expect(page.locator(".atlib-waiting img").first).to_be_visible()
        (tmp_path / "work" / "go").touch()
        move_a_slider(bring(page.locator(".atlib-explorer").first))
        expect(page.locator(".atlib-waiting:visible")).to_have_count(0)
        expect(page.locator(".atlib-still img").first).to_have_attribute("alt", re.compile(".{30}"))
        assert page.locator("mjx-container").count() > 30
        assert "def sunlit" not in page.inner_text("body")
        page.get_by_role("link", name="00 the game").last.click()
        expect(page.get_by_role("status").first).to_contain_text("Round 1 of 16")
        expect(page.locator("#atlib-stopped")).to_be_hidden()
        bring(page.locator(".atlib-explorer").nth(1))  # far down the page, where a lecture is
    expect(page.locator("#atlib-stopped")).to_contain_text("atlib present has stopped")
    expect(page.locator("#atlib-stopped")).to_be_in_viewport()
    expect(page.locator(".atlib-controls").first).to_have_css("pointer-events", "none")


@pytest.fixture(scope="module")
def servers(tmp_path_factory):
    with (
        serve(ATLIB, "lab", tmp_path_factory.mktemp("lab")) as lab,
        serve(ATLIB, "present", tmp_path_factory.mktemp("present")) as present,
    ):
        yield lab, present


def test_a_presented_link_leads_to_its_section(page, servers):
    url, token = servers[1]
    page.goto(f"{url}/voila/render/{NOTEBOOKS[10].name}?token={token}")
    expect(page.locator(".atlib-explorer")).to_have_count(count_explorers(NOTEBOOKS[10]))
    page.locator("blockquote", has_text="in one sitting?").get_by_role("link").click()
    page.wait_for_url(f"**/{NOTEBOOKS[20].name}#*", wait_until="commit")
    expect(page.locator(".atlib-explorer")).to_have_count(count_explorers(NOTEBOOKS[20]))
    expect(page.locator(".atlib-waiting:visible")).to_have_count(0)
    page.wait_for_timeout(1000)
    heading = signs()[-1].partition("#")[2].replace("-", " ")
    expect(page.get_by_role("heading", name=heading)).to_be_in_viewport(timeout=9000)
    page.goto("about:blank")


def count_explorers(path):
    return path.read_text(encoding="utf-8").count('"live": true')


@pytest.mark.parametrize("path", [*filter(count_explorers, NOTEBOOKS)], ids=lambda path: path.stem)
def test_explorers_fit_a_laptop_in_jupyterlab(page, servers, path):
    url, token = servers[0]
    open_in_lab(page, url, token, path.name)
    window = page.locator(".jp-NotebookPanel:visible .jp-WindowedPanel-outer").bounding_box()
    first = page.locator(".jp-RenderedHTML img").first.bounding_box()
    on_first_screen = first["y"] < window["y"] + window["height"]
    # Or else, nothing but the claim, the imports and the definitions that it needs come before it.
    cells = read(path).cells
    before = next(i for i, cell in enumerate(cells) if "image/png" in str(cell.get("outputs")))
    assert on_first_screen or before <= 5 and sum(len(c.source) for c in cells[2:before]) < 1500
    run_all(page)
    expect(page.locator(".atlib-explorer")).to_have_count(count_explorers(path))
    for explorer in page.locator(".atlib-explorer").all():
        assert extent(bring(explorer)) <= window["height"]
    assert page.locator(".atlib-still:has(small):visible").count() == 0
    clipped = "all => all.filter(readout => readout.scrollWidth > readout.clientWidth).length"
    assert page.eval_on_selector_all(".atlib-wide .widget-readout", clipped) == 0
    unnamed = ".atlib-picture:not([alt]), [role=slider]:not([aria-label])"
    expect(page.locator(unnamed)).to_have_count(0)
    assert grave_findings(page) == []
    assert page.locator("mjx-merror, .jp-RenderedText[data-mime-type$=stderr]").count() == 0
    menu(page, "Kernel", "Shut Down Kernel")


@pytest.mark.parametrize("path", [NOTEBOOKS[n] for n in (0, 9, 14)], ids=lambda path: path.stem)
def test_explorers_fit_and_are_accessible_when_presented(page, servers, path):
    """JupyterLab leaves less room, so here we try only the game, the tallest and the workbench."""
    url, token = servers[1]
    page.goto(f"{url}/voila/render/{path.name}?token={token}")
    expect(page.locator(".atlib-explorer")).to_have_count(count_explorers(path))
    expect(page.locator(".atlib-waiting:visible")).to_have_count(0)
    pictures = path.read_text(encoding="utf-8").count('"alt": ')
    expect(page.locator(".jp-OutputArea img:visible")).to_have_count(pictures)
    for screen in (LAPTOP, PROJECTOR):
        page.set_viewport_size(screen)
        for explorer in page.locator(".atlib-explorer").all():
            assert extent(explorer) <= screen["height"]
    expect(
        page.locator(".atlib-picture:not([alt]), [role=slider]:not([aria-label])")
    ).to_have_count(0)
    assert grave_findings(page) == []
    assert page.locator("mjx-merror, .jp-RenderedText[data-mime-type$=stderr]").count() == 0
    page.goto("about:blank")  # which ends the kernel
