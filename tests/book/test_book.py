"""A small book with sliders, in Chromium, from file:// and from a folder of a site."""

import io
import json
import os
import random
import re
import signal
import subprocess
import time

import numpy as np
import pytest
from helpers.access import grave_findings
from helpers.booksite import (
    PHONE,
    SIDEWAYS,
    addresses,
    export,
    fits,
    follow,
    frame,
    served,
    visit,
    write,
)
from helpers.webkit import WebKit
from nbformat.v4 import new_code_cell
from PIL import Image
from playwright.sync_api import expect

from atlib.algorithm import Game
from atlib.explore import _style, explore
from atlib.tables import number
from tools.browser import ATLIB
from tools.live import load
from tools.notebooks import NOTEBOOKS, read

pytestmark = pytest.mark.slow

GAME = f"{NOTEBOOKS[0].stem}.html"
IMPORTS = "from atlib.controls import *\nfrom atlib.explore import explore"
MINE = """
def mine(ax, T, p, name):
    "A bar of height T."
    ax.bar(name, T)
    return f"</script> $T$ = {T}, p = {p:.3f}"

explore(mine, height=2, T=steps("T", [3, 12], 3), p=probability(low=0.5), name=choice("n", ["<a>"]))
"""
TALL = """
def tall(ax, family, drift, bars, p, seed):
    for label in ("completed run", "unfinished run", "rescue opportunity, missed", "probe", "Q"):
        ax.plot(bars, "o", label=f"{label} of {family}")
    return f"{family}; {drift}; {bars}; {p:.2f}; {seed}"

explore(
    tall,
    height=4.8,
    family=choice("sequence", ["constant −1", "constant +1"], "constant +1"),
    drift=steps("drift", [-0.25, 10_000], -0.25),
    bars=choice("bars", [[1, 2, 3], [4]]),
    p=steps("probe rate p", [0.5], 0.5),
    seed=new_path(7),
)
"""
DEFAULTS = "constant +1; -0.25; [1, 2, 3]; 0.50; 7"


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """The game of notebook 00, beside two notebooks of a reader's own."""
    folder = tmp_path_factory.mktemp("small")
    code = [cell for cell in read(NOTEBOOKS[0]).cells if cell.cell_type == "code"]
    write(folder / NOTEBOOKS[0].name, code[0], next(c for c in code if "def deal(" in c.source))
    own = new_code_cell(f"%time pass\n{IMPORTS}"), new_code_cell(MINE)
    write(folder / "my own.ipynb", "[on](./links.ipynb)", *own)
    filler = "\n\n".join(["$$x^2$$"] * 30)
    write(
        folder / "links.ipynb",
        f"# Links\n\n{filler}\n\n## Mine\n\nA section, named as a picture is. It is **tall**.",
        new_code_cell(IMPORTS + TALL, metadata={"atlib": {"stops": {"seed": [90]}}}),
        new_code_cell(MINE),
        new_code_cell("explore(mine, T=3, p=1, name=choice('pairs', [['a', 'b'], ['c', 'd']]))"),
        new_code_cell("explore(tall, family='a still', drift=0, bars=[1], p=1, seed=0)"),
        f"## The end\n\n[Back up](#Mine), or [away](my%20own.ipynb).\n\n{filler}",
        "## Exercises\n\n1. One.\n2. Two.",
    )
    assert export(folder / "site" / "book", "--notebooks", folder, "--sliders") == []
    return folder / "site" / "book"


@pytest.fixture(scope="module")
def site(small):
    with served(small) as address:
        yield address


def test_a_reader_s_own_notebook_on_a_phone_from_a_site_s_subfolder(new_page, site):
    page = new_page(**PHONE)
    visit(page, f"{site}/my own.html")
    line, T, p = page.get_by_role("status"), *page.get_by_role("slider").all()
    expect(line).to_have_text("</script> $T$ = 3, p = 0.333")
    T.tap(position={"x": T.bounding_box()["width"] - 5, "y": 16})
    expect(line).to_contain_text("= 12, p = 0.167")
    expect(p).to_have_attribute("aria-valuetext", "0.167")
    p.press("End")
    expect(line).to_contain_text("p = 1.000")
    expect(page.get_by_role("checkbox", name="tuned")).not_to_be_checked()
    expect(page).to_have_url(f"{site}/my%20own.html?mine.T=12&mine.p=1.0#mine")
    page.get_by_role("checkbox", name="tuned").tap()
    expect(line).to_contain_text("= 12, p = 0.167")
    expect(page).to_have_url(f"{site}/my%20own.html?mine.T=12#mine")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    page.locator("article").get_by_role("link", name="on", exact=True).tap()
    page.wait_for_url("**/links.html")  # and for its scripts, which make Search work
    expect(page.get_by_role("heading", level=1, name="Links")).to_be_visible()
    page.get_by_role("button", name="Search").tap()
    expect(page.locator("dialog input[name=q]")).to_be_focused()
    page.keyboard.type("named\n")
    page.locator("#search-results").get_by_role("link", name="Links").first.tap()
    expect(page.locator("article .highlighted").first).to_have_text("named", ignore_case=True)


def test_a_picture_that_is_slow_to_load_says_so(page, site):
    sign = "frame => getComputedStyle(frame, '::after').visibility"
    visit(page, f"{site}/my own.html")
    held, frame = [], page.locator(".atlib-frame")
    page.route("**/*.webp", lambda route: held.append(route))
    assert frame.evaluate(sign) == "hidden"
    page.get_by_role("slider").first.press("End")
    expect(frame.locator("img")).to_have_css("opacity", "0.25")
    assert frame.evaluate(sign) == "visible"
    for route in held:
        route.continue_()
    expect(page.get_by_role("status")).to_contain_text("= 12, p")
    expect(frame.locator("img")).to_have_css("opacity", "1")
    assert frame.evaluate(sign) == "hidden"


def test_back_and_forward_in_webkit_with_its_page_cache(site):
    def returned_to(step, state, expected):
        webkit.send(step, {})
        webkit.wait(
            "window.wasLeft && document.readyState === 'complete'"
        )  # so it is the same page
        time.sleep(0.5)  # WebKit resets the fields a moment later
        webkit.wait(f"JSON.stringify({state}) === JSON.stringify({json.dumps(expected)})")

    fields = "[...document.querySelectorAll('article input')]"
    with WebKit() as webkit:
        webkit.send("url", {"url": f"{site}/my%20own.html"})
        webkit.type("[name=p]", "\ue010")  # End
        webkit.wait("document.querySelector('[role=status]').textContent.endsWith('p = 1.000')")
        controls = f"{fields}.map(field => [field.value, field.checked])"
        moved = webkit.run(f"(window.wasLeft = true) && {controls}")
        webkit.send("url", {"url": f"{site}/exercises.html?only=links.2"})
        webkit.type("[name=solutions]", " ")
        webkit.run("window.wasLeft = true")
        returned_to("back", controls, moved)
        ticks = f"{fields}.filter(field => field.checked).map(field => field.name || field.value)"
        returned_to("forward", ticks, ["narrowed", "solutions", "links.2"])


def notebook_s_line(actions, seed):
    names = load(NOTEBOOKS[0]).names
    values = {"deal": names["deal"], "so_far": (actions, seed)}
    return explore(names["board"], rows=(1, 1), **values).line


def test_the_game_by_touch(new_page, site):
    page, actions = new_page(**PHONE), "rrbbrbbbbbbbbrrb"
    visit(page, f"{site}/{GAME}")
    game, (rival, _) = page.locator("#board"), load(NOTEBOOKS[0]).names["deal"](1)
    line, bars = game.get_by_role("status"), game.locator(".atlib-bars [class^=atlib-bar-]")
    game.get_by_role("button", name="New game").tap()
    for action in actions[:5]:
        game.get_by_role("button", name=f"{action}: ").tap()
    seen = number(rival.x[4])
    expect(line).to_have_text(f"{notebook_s_line(actions[:5], 1)} Round 5 showed {seen}.")
    assert bars.count() == 3 and game.locator(".atlib-tiles").last.inner_text() == ""
    page.reload()
    for action in actions[5:]:
        game.get_by_role("button", name=f"{action}: ").tap()
    expect(line).to_have_text(notebook_s_line(actions, 1))
    lanes = ["".join(text.split()) for text in game.locator(".atlib-tiles").all_inner_texts()]
    assert lanes == [actions, rival.actions]
    panel, values = game.locator(".atlib-bars").bounding_box(), game.locator(".atlib-reward")
    assert values.all_inner_texts() == [number(x_t) for x_t in rival.x]
    assert max(value.bounding_box()["width"] for value in values.all()) < panel["width"] / 16
    for bar, x_t in zip(bars.all(), rival.x.values, strict=True):
        box, half = bar.bounding_box(), panel["height"] / 2
        tip = box["y"] + box["height"] * (x_t < 0)
        assert tip == pytest.approx(panel["y"] + half * (1 - x_t), abs=1.1)
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert grave_findings(page, "#board") == []

    visit(page, f"{site}/{GAME}?board.game=999&board.moves=rr")
    expect(line).to_have_text(notebook_s_line("", 0))
    expect(game.locator(".atlib-notice")).to_contain_text("game = 999")


def test_the_game_by_keys_and_its_score(page, small):
    visit(page, address := (small / GAME).as_uri())
    game, deal = page.locator("#board"), load(NOTEBOOKS[0]).names["deal"]
    page.keyboard.type("rr")  # meant for something else
    game.locator(".atlib-board").click()
    page.keyboard.press("Alt+b")
    page.keyboard.type("rxRr" + "b" * 15)  # two rounds too many
    expect(game.get_by_role("status")).to_have_text(notebook_s_line("rrr" + "b" * 13, 0))
    expect(game.get_by_role("button", name="r: reveal")).to_be_disabled()
    game.get_by_role("button", name="New game").press("Enter")
    page.keyboard.type("b")
    expect(page).to_have_url(f"{address}?board.game=1&board.moves=b#board")
    game.get_by_role("button", name="Reset").click()
    expect(page).to_have_url(f"{address}#board")

    rng, plays, lines = random.Random(0), [], []
    for seed in range(36):
        rival, mean = deal(seed)
        drawn = ("".join(rng.choices("rb", (i, 31 - i), k=16)) for i in range(1, 31))
        for actions in ("r" * 16, "b" * 16, "rb" * 8, rival.actions, *drawn):
            plays.append(f"?board.game={seed}&board.moves={actions}")
            lines.append(
                f"Always b earns {number(rival.x.total)} and always r earns 0. "
                f"Your regret is {number(Game(rival.x, actions).regret)}. "
                f"Algorithm 1's is {number(rival.regret)} in this game, {mean:.2f} on average."
            )
    # Chromium ignores a flood of changes to the address, so the board is given each directly.
    play_all = """(figure, plays) => {
        const data = JSON.parse(figure.querySelector("script").textContent);
        const board = atlibBoard(figure, data, () => {});
        return plays.map((play) => {
            board.open(new Map(new URLSearchParams(play.replaceAll("board.", ""))));
            return figure.querySelector("[role=status]").textContent;
        });
    }"""
    untouched = "html => new DOMParser().parseFromString(html, 'text/html').querySelector('figure')"
    figure = page.evaluate_handle(untouched, (small / GAME).read_text(encoding="utf-8"))
    assert figure.evaluate(play_all, plays) == lines


def test_addresses_written_by_hand(page, small):
    line = page.locator("#tall").get_by_role("status")
    follow(page, small, "links.html?tall.family=constant+-1&tall.drift=1e4&tall.seed=90#tall")
    expect(line).to_have_text("constant −1; 10000; [1, 2, 3]; 0.50; 90")
    assert 0 < page.locator("#tall").bounding_box()["y"] < 120  # just under the page's header
    follow(page, small, "links.html?tall.family=constant%20+1&tall.bars=[4]&tall.drift=-.250")
    expect(line).to_have_text("constant +1; -0.25; [4]; 0.50; 7")
    expect(line).to_be_in_viewport()
    follow(page, small, "links.html?mine.p=0.50&tall.drift=10,000#The-end")
    expect(page.locator("#mine").get_by_role("status")).to_contain_text("p = 0.500")
    expect(page.locator("#mine-2 option")).to_have_text(["b", "d"])  # of labelled pairs

    good, stale = addresses(
        f"| [a]({GAME}?board.game=2&amp;board.moves=rb#board) | `{GAME}?x.T=2` |"
    )
    follow(page, small, good)
    with pytest.raises(AssertionError, match="no picture is named x"):
        follow(page, small, stale)


def test_bad_values_open_at_the_defaults_and_stay_text(page, small):
    errors, tag = [], "<img src=x onerror=document.title=1>"
    page.on("pageerror", lambda error: errors.append(error))
    query = f"tall.family={tag}&tall.seed=8&tall.drift=&tall.constructor=1&tall.p=%E0%A4&gone.p=1"
    visit(page, f"{(small / 'links.html').as_uri()}?{query}#%E0")
    expect(page.locator("#tall").get_by_role("status")).to_have_text(DEFAULTS)
    notice = page.locator("#tall .atlib-notice")
    expect(notice).to_contain_text(f"family = {tag} and seed = 8 and drift =  and constructor = 1")
    assert notice.locator("*").count() == 0 and errors == []


@pytest.mark.parametrize("scheme", ["file", "http"])
def test_a_link_a_reload_and_back_restore_the_settings(new_page, small, site, scheme):
    page = new_page(permissions=["clipboard-read", "clipboard-write"])
    address = f"{site if scheme == 'http' else small.as_uri()}/links.html"
    visit(page, f"{address}?mine.T=12&from=class&highlight=section")
    expect(page.locator("article .highlighted")).to_have_text("section")
    figure, moved = page.locator("#tall"), "constant −1; -0.25; [1, 2, 3]; 0.50; 90"
    line, visits = figure.get_by_role("status"), page.evaluate("history.length")
    figure.get_by_label("sequence").select_option(index=0)
    figure.get_by_role("button", name="New path").click()
    expect(page).to_have_url(re.compile("mine.T=12&from=class.*tall.seed=90"))
    assert page.evaluate("history.length") == visits
    page.reload()
    expect(line).to_have_text(moved)
    page.get_by_role("link", name="away").click()
    page.wait_for_url("**/my%20own.html")
    page.go_back()
    expect(line).to_have_text(moved)
    expect(figure.get_by_label("seed")).to_have_value("90")

    figure.get_by_role("button", name="Copy link").click()
    expect(figure).to_contain_text("The link is copied.")
    assert ("a file on this device" in figure.inner_text()) == (scheme == "file")
    link = page.evaluate("navigator.clipboard.readText()")
    assert link == f"{address}?tall.family=constant+%E2%88%921&tall.seed=90#tall"

    page.get_by_role("link", name="Back up").click()
    expect(page.get_by_role("heading", name="Mine")).to_be_in_viewport()
    figure.get_by_role("button", name="Reset").click()
    expect(line).to_have_text(DEFAULTS)
    expect(page).to_have_url(f"{address}?mine.T=12&from=class#tall")
    page.go_back()  # to before the link within the page
    expect(line).to_have_text(moved)


def test_a_link_can_be_copied_where_there_is_no_clipboard(page, site):
    page.add_init_script("delete Navigator.prototype.clipboard")  # as on a site without https
    visit(page, f"{site}/links.html")
    page.locator("#tall").get_by_role("button", name="Copy link").click()
    expect(page.locator("#tall")).to_contain_text("Copy this link.")
    assert page.evaluate("String(getSelection())") == f"{site}/links.html#tall"


def letter_height(figure):
    """Of the large key, in CSS pixels, from the scale at which it shows the picture."""
    column = figure.locator(".atlib-key span").first
    expect(column).to_be_visible()
    width = column.evaluate("span => parseFloat(getComputedStyle(span).backgroundSize)")
    return _style.STYLE["legend.fontsize"] / 72 * width / _style.WIDTH


def test_the_key_on_a_phone(new_page, small):
    page = new_page(**PHONE, device_scale_factor=2)
    visit(page, f"{small.as_uri()}/links.html?tall.family=constant+-1")
    for name in ("tall", "tall-2"):
        figure = page.locator(f"#{name}")
        assert letter_height(figure) >= 11
        # It has all the ink that is cut from the foot of the picture, and no other.
        whole, box = frame(small, figure).convert("L"), figure.locator("img").bounding_box()
        cut = whole.crop((0, round(1800 * box["height"] / box["width"]), *whole.size))
        shown = Image.open(io.BytesIO(figure.locator(".atlib-key").screenshot())).convert("L")
        ink, large = ((255 - np.array(picture, float)).sum() for picture in (cut, shown))
        scale = 2 * letter_height(figure) / (10 / 72 * _style.SHARP)
        assert ink > 0 and large == pytest.approx(ink * scale**2, rel=0.04)
    expect(
        figure.locator(".atlib-again", has_text="a still; 0")
    ).to_be_visible()  # a still's line, as text
    page.set_viewport_size({"width": 1280, "height": 800})
    expect(figure.locator(".atlib-key")).to_be_hidden()
    box = figure.locator("img").bounding_box()
    assert box["height"] / box["width"] == pytest.approx(whole.height / whole.width, abs=0.003)


@pytest.mark.parametrize("phone", [SIDEWAYS, PHONE], ids=["sideways", "upright"])
def test_enlarge_fits_a_phone(new_page, small, phone):
    page = new_page(**phone)
    visit(page, f"{small.as_uri()}/links.html#tall")
    figure, enlarge = page.locator("#tall"), page.get_by_role("button", name="Enlarge").first
    enlarge.scroll_into_view_if_needed()
    before = figure.bounding_box()
    enlarge.tap()
    fits(page)
    box = figure.locator("img").bounding_box()
    assert max(box["width"], box["height"]) > 450 and letter_height(figure) >= 11
    track = figure.get_by_role("slider").first.bounding_box()
    finger = page.context.new_cdp_session(page)
    for i, along in enumerate(np.linspace(0.04, 0.96, 8)):
        x, y = (along, 0.5) if phone is SIDEWAYS else (0.5, along)  # upright, it is turned
        point = {"x": track["x"] + x * track["width"], "y": track["y"] + y * track["height"]}
        touch = {"type": "touchMove" if i else "touchStart", "touchPoints": [point]}
        finger.send("Input.dispatchTouchEvent", touch)
    page.wait_for_timeout(500)  # lifted in motion, it flings, and the next tap only stops that
    finger.send("Input.dispatchTouchEvent", touch)
    finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(figure.get_by_role("status")).to_contain_text("; 10000;")
    expect(page).to_have_url(re.compile("tall.drift=10000"))
    assert grave_findings(page, ".atlib-large") == []
    figure.get_by_role("button", name="Close").tap()
    expect(enlarge).to_be_focused()
    assert figure.bounding_box() == pytest.approx(before, abs=1)

    visit(page, f"{small.as_uri()}/{GAME}")
    enlarge.tap()
    expect(page.get_by_role("button", name="Close")).to_be_focused()
    page.keyboard.type("r" * 16)
    expect(page.get_by_role("status")).to_contain_text("Your regret")
    fits(page)
    page.get_by_role("button", name="Close").tap()
    expect(page.locator("dialog.atlib-large")).to_have_count(0)


def test_with_scripts_off_the_stills_show(new_page, small):
    page = new_page(java_script_enabled=False)
    page.goto((small / "links.html").as_uri())
    expect(page.locator("figure img").first).to_have_js_property("naturalWidth", 1800)
    expect(page.get_by_role("status").first).to_have_text(DEFAULTS)
    expect(page.get_by_role("slider").first).to_be_disabled()
    page.goto((small / GAME).as_uri())
    game = page.locator(".atlib-game")
    expect(game.locator("img")).to_have_js_property("naturalWidth", 1800)
    assert "This is a still picture, as scripts are off" in game.inner_text()
    assert game.get_by_role("button").count() == 0


@pytest.mark.parametrize(
    "source, cause",
    [
        ("explore(lambda ax, n: 1 / n, n=slider('n', 0, 2, 1))", "at n = 0: ZeroDivisionError"),
        ("missing", "NameError"),
    ],
)
def test_a_failure_names_its_place_and_leaves_nothing(tmp_path, source, cause):
    write(tmp_path / "a.ipynb", new_code_cell(IMPORTS), new_code_cell(source))
    command = [*ATLIB, "export", tmp_path / "new" / "book", "--notebooks", tmp_path, "--sliders"]
    done = subprocess.run(command, capture_output=True, text=True)
    said = done.stderr.splitlines()[-1]
    assert "Drawing: " in done.stderr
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
