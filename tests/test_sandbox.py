"""Notebook 14's workbench."""

from datetime import datetime

import ipywidgets as widgets
import pytest
from playwright.sync_api import expect

import atlib
from atlib import plots
from atlib.explore import explore
from atlib.sandbox import sandbox
from tools.browser import ATLIB, serve
from tools.live import parts
from tools.notebooks import NOTEBOOKS


def shown(explorer):
    return " ".join(part.value for part in parts(explorer.widget, widgets.HTML))


def my_run(ax, x, p, seed, probes):
    return plots.annotated(ax, atlib.play(x, p, seed=seed, probes=probes))


@pytest.fixture
def bench():
    return sandbox(my_run, "-0.1 -0.2 0.3 -1  # mine")


def upload(bench, name, content):
    file = {"name": name, "type": "", "size": 0, "content": memoryview(content)}
    parts(bench.widget, widgets.FileUpload)[0].value = [
        file | {"last_modified": datetime(2026, 1, 1)}
    ]


def reproduced(bench):
    picture = eval(bench.code, {"atlib": atlib, "plots": plots, "explore": explore})
    return picture._values["run"] == atlib.play(**bench._values) and picture.line == bench.line


def test_bad_text_is_kept_and_explained(bench):
    (box,) = parts(bench.widget, widgets.Textarea)
    box.value = "0.5\n1\n<b>oops"
    assert box.value == "0.5\n1\n<b>oops" and "line 3" in shown(bench)
    assert "<b>" not in shown(bench) and "&lt;b&gt;oops" in shown(bench)
    box.value = "1/3 -1"
    assert bench.error is None and bench._values["x"] == atlib.Rewards(["1/3", -1])
    assert reproduced(bench) and "Lemma 8" in shown(bench)


def test_single_rewards_and_probes_can_be_edited(bench):
    toggles, cells = (
        parts(bench.widget, widgets.ToggleButton),
        parts(bench.widget, widgets.Text)[1:],
    )
    assert [cell.value for cell in cells] == ["-0.1", "-0.2", "0.3", "-1"]
    for wanted in ([0, 1, 1, 1], [1, 0, 0, 0]):
        for toggle, Z in zip(toggles, wanted):
            toggle.value = bool(Z)
    assert bench._values["probes"] == "1000" and "K = 1" in bench.line
    cells[2].value = "7"
    assert "round 3" in str(bench.error) and cells[2].value == "7"
    cells[2].value = "0.299"
    assert "K = 0" in bench.line and reproduced(bench)
    assert parts(bench.widget, widgets.Textarea)[0].value.endswith("# mine")


def test_uploads(bench, tmp_path, monkeypatch):
    content = ("<b>$a$,other\n" + "-0.5,1\n0.25,1\n" * 50).encode("utf-16")
    upload(bench, "<i>.csv", content)
    assert "column" in str(bench.error) and "<b>" not in shown(bench) and "<i>" not in shown(bench)
    parts(bench.widget, widgets.Text)[0].value = "<b>$a$"
    assert bench.error is None and len(bench._values["x"]) == 100
    monkeypatch.chdir(tmp_path)
    (tmp_path / "<i>.csv").write_bytes(content)
    assert reproduced(bench) and "<b>" not in shown(bench)
    parts(bench.widget, widgets.Text)[0].value = ""
    parts(bench.widget, widgets.Button)[0].click()
    assert len(bench._values["x"]) == 4


def test_in_a_browser(page, tmp_path):
    with serve(ATLIB, "present", tmp_path) as (url, token):
        page.goto(f"{url}/voila/render/{NOTEBOOKS[14].name}?token={token}")
        box, line = page.locator("textarea"), page.get_by_role("status")
        expect(line).to_contain_text("depth")
        box.fill("1 1 1")
        box.blur()
        expect(page.get_by_text("0.333", exact=True).first).to_be_visible()  # p has followed T
        expect(page.get_by_role("checkbox").first).to_be_checked()
        box.fill("1\n1\n<b>$x$</b>")
        box.blur()
        expect(line).to_contain_text("<b>$x$</b>")
        expect(box).to_have_value("1\n1\n<b>$x$</b>")
        # Past the 10 MB at which a websocket would close by default.
        content = b"# " + b"padding " * 1_500_000 + b"\nx\n" + b"1\n" * 50
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="Upload a file").click()
        chooser.value.set_files({"name": "ones.csv", "mimeType": "text/csv", "buffer": content})
        expect(page.get_by_text("load_rewards('ones.csv')")).to_be_visible()
