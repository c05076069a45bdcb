"""A notebook that is saved in a reader's own Jupyter holds what was on the screen."""

import base64
import os
import sys

import ipywidgets as widgets
import pytest
from helpers.booksite import write
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect

from atlib.controls import slider
from atlib.explore import explore
from atlib.explore._kept import WIDGET_VIEW
from atlib.sandbox import sandbox
from tools.browser import bring, idle, menu, serve
from tools.live import parts, sliders
from tools.notebooks import METADATA, read

CELLS = [
    """from atlib.controls import slider
from atlib.explore import explore, progress
from atlib.sandbox import sandbox

def fall(ax, n):
    ax.plot([0, -6 / n])
    return f"n is {n}"

display(explore(fall, n=slider("n", 0, 9, 2)))
print("Shown under it:", sum(progress([1, 2], "adding")))""",
    'sandbox(lambda ax, x, p, seed, probes: f"{len(x)} rounds", "1 1")',
]
PICTURES = ".jp-OutputArea img:visible"


def fall(ax, n):
    ax.plot([0, -6 / n])
    return f"n is {n}"


def saved(page, path, words):
    """The outputs in the file, once it has these words."""
    for _ in range(90):
        page.keyboard.press("Control+s")
        page.wait_for_timeout(1000)
        cells = [cell.get("outputs", []) for cell in read(path).cells]
        if words in str(cells):
            return cells
    raise AssertionError(f"{words} was never saved")


@pytest.mark.parametrize("jupyter, route", [("lab", "lab/tree"), ("notebook", "notebooks")])
def test_today_and_tomorrow_in_a_plain_jupyter(new_page, tmp_path, jupyter, route):
    (tmp_path / "work").mkdir()
    write(path := tmp_path / "work" / "a.ipynb", *map(new_code_cell, CELLS), **METADATA)
    command = jupyter + " --allow-root" * (os.geteuid() == 0)
    page = new_page(viewport={"width": 1366, "height": 2400})

    def visit(url, token):
        page.goto(f"{url}/{route}/a.ipynb?token={token}")
        idle(page)

    with serve([sys.executable, "-m", "jupyter"], command, tmp_path) as server:
        visit(*server)
        page.locator(".jp-InputArea-prompt").first.click()
        menu(page, "Run", "Run All Cells")
        first, bench = (page.locator(".atlib-explorer").nth(i) for i in (0, 1))
        expect(bench.get_by_role("status")).to_have_text("2 rounds")
        first.get_by_role("slider").press("ArrowRight")
        bring(bench).get_by_role("textbox").fill("-1 1/3 -0.5")
        bench.get_by_role("textbox").blur()
        _, still, bar, _ = saved(page, path, "parse_rewards('-1 1/3 -0.5')")[0]
        fresh = explore(fall, n=slider("n", 0, 9, 3))._repr_mimebundle_()[0]["image/png"]
        assert base64.b64decode(still.data["image/png"]) == base64.b64decode(fresh)
        assert WIDGET_VIEW not in bar.data
        expect(page.locator(PICTURES)).to_have_count(2)
        expect(page.get_by_text("To draw this again").filter(visible=True)).to_have_count(1)
        expect(page.get_by_text("Shown under it: 3")).to_be_visible()
        page.wait_for_timeout(2000)
        unlinked = page.get_by_text("Saving would keep an older").filter(visible=True)
        assert unlinked.count() == 0

        visit(*server)  # the kernel lives on, and Jupyter forgets which output is whose
        first.get_by_role("slider").press("ArrowRight")
        expect(first.get_by_role("status")).to_have_text("n is 4")
        expect(unlinked).to_have_count(1)
        page.goto("about:blank")

    with serve([sys.executable, "-m", "jupyter"], command, tmp_path) as server:
        visit(*server)
        expect(page.locator(PICTURES)).to_have_count(2)
        assert page.locator(PICTURES).first.get_attribute("src").endswith(fresh[-99:])
        expect(page.get_by_text("parse_rewards('-1 1/3 -0.5')")).to_be_visible()


def test_a_failed_picture_leaves_its_cause_and_no_still():
    explorer = explore(fall, n=slider("n", 0, 9, 2))
    sliders(explorer)[0].value = 0
    ((data, _),) = explorer.outputs()
    assert list(data) == ["text/plain"] and "ZeroDivisionError" in data["text/plain"]


def test_whatever_was_typed_in_the_workbench_is_kept_once():
    def kept():
        return bench.outputs()[1][0]["text/plain"]

    bench = sandbox(lambda ax, x, p, seed, probes: "", "1 1")
    (box,) = parts(bench.widget, widgets.Textarea)
    assert kept() == f"To draw this again:\n{bench.code}"
    for text in ("-1 1/3", "0.5 " * 2001, "1 oops", "-1 0"):
        box.value = text
        assert kept().count(text) == 1 and ("draw this" in kept()) == ("oops" not in text)
    parts(bench.widget, widgets.Button)[-1].click()  # Reset
    assert "'1 1'" in kept() and kept().endswith("The text box held:\n-1 0")
