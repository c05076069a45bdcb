"""Notebook 14's workbench."""

import html
import re
from datetime import datetime

import ipywidgets as widgets
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import atlib
from atlib import plots
from atlib.explore import explore
from atlib.sandbox import sandbox
from tools.browser import ATLIB, open_in_lab, run_all, serve
from tools.live import load, parts
from tools.notebooks import NOTEBOOKS, read


def shown(explorer):
    return " ".join(part.value for part in parts(explorer.widget, widgets.HTML))


def my_game(ax, x, p, seed, probes):
    return plots.annotated(ax, atlib.play(x, p, seed=seed, probes=probes))


@pytest.fixture
def bench():
    return sandbox(my_game, "-0.1 -0.2 0.3 -1  # mine")


def upload(bench, name, content):
    file = {"name": name, "type": "", "size": 0, "content": memoryview(content)}
    parts(bench.widget, widgets.FileUpload)[0].value = [
        file | {"last_modified": datetime(2026, 1, 1)}
    ]


def reproduced(bench):
    picture = eval(bench.code, {"atlib": atlib, "plots": plots, "explore": explore})
    return picture.values["run"] == atlib.play(**bench.values) and picture.line == bench.line


def test_bad_text_is_kept_and_explained(bench):
    (box,) = parts(bench.widget, widgets.Textarea)
    box.value = "0.5\n1\n<b>oops"
    assert box.value == "0.5\n1\n<b>oops" and "line 3" in shown(bench)
    assert "<b>" not in shown(bench) and "&lt;b&gt;oops" in shown(bench)
    box.value = "1/3 -1"
    assert bench.error is None and bench.values["x"] == atlib.Rewards(["1/3", -1])
    assert reproduced(bench) and "Lemma 8" in shown(bench)


def test_reset_returns_to_the_example_and_keeps_what_was_typed(bench):
    first, (box,) = dict(bench.values), parts(bench.widget, widgets.Textarea)
    buttons = {button.description: button for button in parts(bench.widget, widgets.Button)}
    parts(bench.widget, widgets.ToggleButton)[1].value ^= True
    buttons["Reset"].click()
    assert bench.values == first and "In the text box" in shown(bench)
    box.value = "1 1"
    upload(bench, "mine.csv", b"a,b\n0,1\n0,1\n1,1\n")
    buttons["Reset"].click()
    assert bench.values == first and "still in the box" in shown(bench) and reproduced(bench)
    buttons["Use the text"].click()
    assert bench.values["x"] == atlib.Rewards([1, 1])


def test_the_text_is_the_one_source_of_rewards_and_probes_can_be_turned(bench):
    toggles = parts(bench.widget, widgets.ToggleButton)
    assert parts(bench.widget, widgets.Text) == []
    for wanted in ([0, 1, 1, 1], [1, 0, 0, 0]):
        for toggle, Z in zip(toggles, wanted):
            toggle.value = bool(Z)
    assert bench.values["probes"] == "1000" and "K = 1" in bench.line
    parts(bench.widget, widgets.Textarea)[0].value = "-0.1 -0.2 0.299 -1"
    assert "K = 0" in bench.line and reproduced(bench)


def test_uploads(bench, tmp_path, monkeypatch):
    content = ("<b>$a$,other\n" + "-0.5,1\n0.25,1\n" * 50).encode("utf-16")
    upload(bench, "<i>.csv", content)
    assert "column" in str(bench.error) and "<b>" not in shown(bench) and "<i>" not in shown(bench)
    (menu,) = parts(bench.widget, widgets.Dropdown)
    assert "in the column menu" in str(bench.error) and menu.options[1:] == ("<b>$a$", "other")
    menu.value = "<b>$a$"
    assert bench.error is None and len(bench.values["x"]) == 100
    monkeypatch.chdir(tmp_path)
    (tmp_path / "<i>.csv").write_bytes(content)
    assert reproduced(bench) and "<b>" not in shown(bench)
    parts(bench.widget, widgets.Button)[0].click()
    assert bench.error is None and len(bench.values["x"]) == 4 and len(menu.options) == 1


def test_a_chosen_column_lasts_while_the_text_has_it(bench):
    (box,), (menu,) = (parts(bench.widget, kind) for kind in (widgets.Textarea, widgets.Dropdown))
    box.value = "x,b\n0,7"
    menu.value = "b"
    assert "outside" in str(bench.error) and "Nothing was read" in shown(bench)
    for text, x in [("x,b\n0,0.5", [0.5]), ("B,c\n1,0", [1]), ("x\n-1", [-1]), ("1 1", [1, 1])]:
        box.value = text
        assert bench.error is None and bench.values["x"] == atlib.Rewards(x)


def test_it_says_what_it_read(bench):
    upload(bench, "gap.csv", b"v,w\n0,1\n\n0.5,0\n")
    said = html.unescape(shown(bench))
    assert "gap.csv, 2 rounds from columns 'w' − 'v': 1, −0.5; left out line 3." in said
    stuck = parts(bench.widget, widgets.FileUpload)
    parts(bench.widget, widgets.Button)[0].click()
    assert "In the text box, 4 rounds" in shown(bench)
    upload(bench, "next.csv", b"1")
    assert "next.csv, 1 round" in shown(bench) and parts(bench.widget, widgets.FileUpload) != stuck


def test_the_answers_to_the_prompts():
    prose = " ".join(cell.source for cell in read(NOTEBOOKS[14]).cells)
    bench = sandbox(load(NOTEBOOKS[14]).names["my_game"], "0")
    (box,) = parts(bench.widget, widgets.Textarea)
    for x, probes, facts, answers in [
        ("-1 -1 -1 -1", "0000", {"depth = 4", "Q = 4"}, ["=Q=4$"]),
        ("1 -1 " * 3 + "1 -1", "10" * 4, {"switches = 7", "regret = 11"}, ["$11$", "$7$ in"]),
        ("-0.1 -0.2 0.3 -1", "1000", {"K = 1", "regret = 2"}, ["$K=1$", "regret $2$"]),
        ("-0.1 -0.2 0.299999 -1", "1000", {"K = 0", "regret = 0"}, ["regret is $0$"]),
    ]:
        box.value = x
        for toggle, Z_t in zip(parts(bench.widget, widgets.ToggleButton), probes, strict=True):
            toggle.value = Z_t == "1"
        assert facts <= set(bench.line.split(",  "))
        assert all(text in prose for text in [*answers, ", ".join(probes)])
    box.value = "1 -1 " * 4
    mean, bound = re.search(r"1/p \+ 3pT</td><td.*?>(.*?)<.*?<td.*?>(.*?)<", shown(bench)).groups()
    assert f"The mean is ${mean}$" in prose and f"the bound is ${bound}$" in prose


@pytest.mark.slow
def test_in_a_browser(page, tmp_path):
    with serve(ATLIB, "lab", tmp_path) as (url, token):
        open_in_lab(page, url, token, NOTEBOOKS[14].name)
        bench = run_all(page)
        box, line = bench.get_by_role("textbox", name="rewards"), bench.get_by_role("status")
        expect(line).to_contain_text("depth")
        expect(bench.locator(".atlib-picture")).to_have_js_property("naturalWidth", 1800)
        picture = bench.locator(".atlib-picture").bounding_box()
        room = page.locator(".jp-WindowedPanel-outer").bounding_box()["height"]
        assert picture["y"] + picture["height"] - bench.bounding_box()["y"] <= room
        found = Axe().run(page, context=".atlib-explorer").response["violations"]
        assert [v["id"] for v in found if v["impact"] in ("serious", "critical")] == []
        box.fill("1 1 1")
        box.blur()
        expect(page.get_by_text("0.333", exact=True).first).to_be_visible()  # p has followed T
        expect(bench.get_by_role("checkbox").first).to_be_checked()
        box.fill("1\n1\n<b>$x$</b>")
        box.blur()
        expect(line).to_contain_text("<b>$x$</b>")
        expect(box).to_have_value("1\n1\n<b>$x$</b>")
        # Past the 10 MB at which a websocket would close by default.
        content = (b"# " + b"padding " * 10_000 + b"\n") * 150 + b"a,b\n" + b"0,1\n" * 50
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="Upload a file").click()
        chooser.value.set_files({"name": "ones.csv", "mimeType": "text/csv", "buffer": content})
        expect(line).to_contain_text("in the column menu")
        bench.get_by_role("combobox", name="column").select_option("b")
        expect(bench).to_contain_text("load_rewards('ones.csv', column='b')")
        box.fill("-1 -1")
        box.blur()
        expect(bench).to_contain_text("In the text box, 2 rounds")


def test_each_click_on_a_probe_draws_once():
    drawn = []
    bench = sandbox(lambda ax, x, p, seed, probes: drawn.append(probes), "0 0 0")
    for toggle in bench._rounds.toggles[:2]:
        toggle.value = not toggle.value
    assert len(drawn) == len(set(drawn)) == 3
