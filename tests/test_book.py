"""The book, in Chromium, from file:// and from a folder of a site, with no network."""

import base64
import html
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
from urllib.parse import parse_qsl, unquote, urlsplit

import ipywidgets as widgets
import nbformat
import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image
from playwright.sync_api import expect
from test_browser import grave_findings

from atlib.algorithm import Game
from atlib.explore import _drawing
from atlib.tables import number
from tools.bench.book import opening_bytes
from tools.browser import ATLIB
from tools.live import load, parts, restored
from tools.notebooks import FOLDER, NOTEBOOKS, read

pytestmark = pytest.mark.slow

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
SIDEWAYS = PHONE | {"viewport": {"width": 844, "height": 340}}  # less the browser's own bars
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
    family=choice("sequence", ["constant +1", "constant −1"]),
    drift=steps("drift", [-0.25, 10_000], -0.25),
    bars=choice("bars", [[1, 2, 3], [4]]),
    p=steps("probe rate p", [0.5], 0.5),
    seed=new_path(7),
)
"""
DEFAULTS = "constant +1; -0.25; [1, 2, 3]; 0.50; 7"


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
            elif control.kind == "slider":  # which shows 1/3 as 0.3333
                control.set(next(stop for stop in control.stops() if number(stop) == text))
            else:
                control.set(json.loads(text))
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
    assert page.locator("figure[id$='-picture']").count() == 0  # no other anchor took its name
    games = page.locator(".atlib-board").count()
    assert games == (path == NOTEBOOKS[0])
    assert page.locator("figcaption").count() == len(live.explorers) - len(drawn) - games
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
    keys = "all => all.filter(key => key.scrollWidth > key.clientWidth).length"
    assert page.eval_on_selector_all(".atlib-key", keys) == 0

    page.set_viewport_size(SIDEWAYS["viewport"])
    for figure in page.locator(".atlib-sliders").element_handles():
        figure.query_selector("img").click()
        fits(page)
        page.keyboard.press("Escape")
        expect(page.locator("dialog.atlib-large")).to_have_count(0)

    page.eval_on_selector_all("pre, code, script, style", "all => all.forEach(e => e.remove())")
    assert not re.findall(
        r".{0,30}(?:\$|\\[a-zA-Z]|\*\*|\]\().{0,30}", page.text_content("article")
    )
    page.close()


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """Notebook 10, which has few frames, and the game of 00, beside two of a reader's own."""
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
    write(folder / NOTEBOOKS[0].name, *read(NOTEBOOKS[0]).cells[:6])
    filler = "\n\n".join(["$$x^2$$"] * 30)
    write(
        folder / "links.ipynb",
        new_markdown_cell(f"# Links\n\n{filler}\n\n## Mine\n\nA section, named as a picture is."),
        new_code_cell(IMPORTS + TALL, metadata={"atlib": {"stops": {"seed": [90]}}}),
        new_code_cell(MINE),
        new_code_cell("explore(mine, T=3, p=1, name=choice('pairs', [['a', 'b'], ['c', 'd']]))"),
        new_markdown_cell(
            f"## The end\n\n[Back up](#mine), or [away](my%20own.ipynb).\n\n{filler}"
        ),
    )
    for path in NOTEBOOKS:  # for its links to lead somewhere
        if not (folder / path.name).exists():
            write(folder / path.name)
    done = export(folder / "site" / "book", "--notebooks", folder, "--sliders")
    assert "Drawing: 100%" in done.stderr and "warning" not in done.stderr
    return folder / "site" / "book"


@pytest.fixture(scope="module")
def site(small):
    """The small book's address, in a subfolder of a site."""
    handler = partial(SimpleHTTPRequestHandler, directory=small.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/book"
        server.shutdown()


def test_a_chapter(new_page, small):
    check_page(new_page, small, NOTEBOOKS[10])


def test_a_reader_s_own_notebook_on_a_phone_from_a_site_s_subfolder(new_page, site):
    page = new_page(**PHONE)
    visit(page, f"{site}/my own.html")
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
    assert page.url.endswith("?mine.T=12&mine.p=1.0#mine")
    page.get_by_role("checkbox", name="tuned").tap()
    expect(line).to_contain_text("= 12, p = 0.167")
    assert page.url.endswith("?mine.T=12#mine")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    page.locator("article").get_by_role("link", name="on", exact=True).tap()
    expect(page.get_by_role("heading", level=1, name="10 · ")).to_be_visible()
    page.get_by_role("button", name="Search").tap()
    page.keyboard.type("folklore\n")
    page.locator("#search-results").get_by_role("link", name="10 · ").first.tap()
    expect(page.locator("article .highlighted").first).to_have_text("folklore", ignore_case=True)


def notebook_s_line(actions, seed):
    names = load(NOTEBOOKS[0]).names
    values = {"deal": names["deal"], "so_far": (actions, seed)}
    return _drawing.fresh(names["board"], _drawing.Shape(rows=(1, 1)), values)[1]


def test_the_game_by_touch(new_page, site):
    page, actions = new_page(**PHONE), "rrbbrbbbbbbbbrrb"
    visit(page, f"{site}/{GAME}")
    game, (rival, _) = page.locator("#board"), load(NOTEBOOKS[0]).names["deal"](1)
    line, bars = game.get_by_role("status"), game.locator(".atlib-bars [title]")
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
    panel = game.locator(".atlib-bars").bounding_box()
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
    visit(page, (small / GAME).as_uri())
    game, deal = page.locator("#board"), load(NOTEBOOKS[0]).names["deal"]
    page.keyboard.type("rr")  # meant for something else
    game.locator(".atlib-board").click()
    page.keyboard.press("Alt+b")
    page.keyboard.type("rxRr" + "b" * 15)  # two rounds too many
    expect(game.get_by_role("status")).to_have_text(notebook_s_line("rrr" + "b" * 13, 0))
    expect(game.get_by_role("button", name="r: reveal")).to_be_disabled()
    game.get_by_role("button", name="New game").press("Enter")
    page.keyboard.type("b")
    assert page.url.endswith("?board.game=1&board.moves=b#board")
    game.get_by_role("button", name="Reset").click()
    assert page.url.endswith(".html#board")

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


def follow(page, book, address):
    """Open an address. Its anchor must be on the screen, and its settings on the controls."""
    page.goto("about:blank")
    visit(page, f"{book.as_uri()}/{address}")
    parts = urlsplit(address)
    if parts.fragment:
        expect(page.locator(f'[id="{unquote(parts.fragment)}"]'), address).to_be_in_viewport()
    assert "".join(page.locator(".atlib-notice").all_inner_texts()) == "", address

    def plain(text):
        text = " ".join(text.replace("−", "-").replace("+", " ").lower().split())
        return float(text.replace(",", "")) if re.fullmatch(r"-?[\d.,]+(e-?\d+)?", text) else text

    for key, value in parse_qsl(parts.query, keep_blank_values=True):
        name, _, argument = key.partition(".")
        figure = page.locator(f'figure[id="{name}"], figure[id="{name}-picture"]')
        assert figure.count() == 1, f"{address}: no picture is named {name}"
        if figure.locator(".atlib-board").count():
            said = figure.locator(".atlib-board").get_attribute("aria-label")
            assert (f"Game {value}." if argument == "game" else f": {' '.join(value)}.") in said
            continue
        box = figure.locator(f'.atlib-control:has([name="{argument}"])')
        field = box.locator("[name]")
        shown = field.get_attribute("aria-valuetext") or field.input_value()
        is_tuned = box.locator(":checked[type=checkbox]").count()
        assert plain("tuned" if is_tuned else shown) == plain(value), address


def addresses(text):
    return [html.unescape(found) for found in re.findall(r"\b\d\d_\w+\.html[^\s)>`\"|]*", text)]


def test_addresses_written_by_hand(page, small):
    line = page.locator("#tall").get_by_role("status")
    follow(page, small, "links.html?tall.family=constant+-1&tall.drift=1e4&tall.seed=90#tall")
    expect(line).to_have_text("constant −1; 10000; [1, 2, 3]; 0.50; 90")
    assert 0 < page.locator("#tall").bounding_box()["y"] < 120  # just under the page's header
    follow(page, small, "links.html?tall.family=constant%20+1&tall.bars=[4]&tall.drift=-.250")
    expect(line).to_have_text("constant +1; -0.25; [4]; 0.50; 7")
    expect(line).to_be_in_viewport()
    follow(page, small, "links.html?mine.p=0.50&tall.drift=10,000#the-end")
    expect(page.locator("#mine-picture").get_by_role("status")).to_contain_text("p = 0.500")
    expect(page.locator("section#mine")).to_have_count(1)
    expect(page.locator("#mine-2 option")).to_have_text(["b", "d"])  # of labelled pairs

    stem = NOTEBOOKS[10].stem
    good, stale = addresses(
        f"| [a]({GAME}?board.game=2&amp;board.moves=rb#board) | `{stem}.html?x.T=2` |"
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
    figure.get_by_label("sequence").select_option(index=1)
    figure.get_by_role("button", name="New path").click()
    assert page.evaluate("history.length") == visits and "mine.T=12&from=class" in page.url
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
    assert page.url == f"{address}?mine.T=12&from=class#tall"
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
    return _drawing.STYLE["legend.fontsize"] / 72 * width / _drawing.WIDTH


def test_the_key_on_a_phone(new_page, small):
    page = new_page(**PHONE, device_scale_factor=2)
    for address, name in (("links.html?tall.family=constant+-1", "tall"), (GAME, "board-2")):
        visit(page, f"{small.as_uri()}/{address}")
        figure = page.locator(f"#{name}")
        assert letter_height(figure) >= 11
        # It has all the ink that is cut from the foot of the picture, and no other.
        whole, box = frame(small, figure).convert("L"), figure.locator("img").bounding_box()
        cut = whole.crop((0, round(1800 * box["height"] / box["width"]), *whole.size))
        shown = Image.open(io.BytesIO(figure.locator(".atlib-key").screenshot())).convert("L")
        ink, large = ((255 - np.array(picture, float)).sum() for picture in (cut, shown))
        scale = 2 * letter_height(figure) / (10 / 72 * _drawing.SHARP)
        assert ink > 0 and large == pytest.approx(ink * scale**2, rel=0.04)
    expect(figure.get_by_text("Your regret is")).to_be_visible()  # a still's line, as text
    page.set_viewport_size({"width": 1280, "height": 800})
    expect(figure.locator(".atlib-key")).to_be_hidden()
    box = figure.locator("img").bounding_box()
    assert box["height"] / box["width"] == pytest.approx(whole.height / whole.width, abs=0.003)


def fits(page):
    """Each part of the enlarged figure is on the screen, whole, with nothing over it."""
    hidden = """all => all.filter(part => {
        const { left, top, right, bottom } = part.getBoundingClientRect();
        const points = [top + 2, bottom - 2].map(y => [(left + right) / 2, y]);
        return left < 0 || right > innerWidth + 0.5
            || points.some(point => !part.contains(document.elementFromPoint(...point)));
    }).map(part => part.outerHTML.slice(0, 99))"""
    every = "img, .atlib-board, .atlib-key span, [role=status], input, select, button"
    parts = page.locator(f".atlib-large[open] :is({every})").filter(visible=True)
    assert parts.count() >= 4 and parts.evaluate_all(hidden) == []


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
    figure.get_by_role("button", name="Close").click()
    expect(enlarge).to_be_focused()
    assert figure.bounding_box() == pytest.approx(before, abs=1)

    visit(page, f"{small.as_uri()}/{GAME}")
    enlarge.tap()
    page.keyboard.type("r" * 16)
    expect(page.get_by_role("status")).to_contain_text("Your regret")
    fits(page)
    page.keyboard.press("Escape")
    expect(page.locator("dialog.atlib-large")).to_have_count(0)


def test_with_scripts_off_the_stills_show(new_page, small):
    page = new_page(java_script_enabled=False)
    page.goto((small / f"{NOTEBOOKS[10].stem}.html").as_uri())
    expect(page.locator("figure img").first).to_have_js_property("naturalWidth", 1800)
    expect(page.get_by_role("status").first).to_have_text(load(NOTEBOOKS[10]).explorers[0].line)
    expect(page.get_by_role("slider").first).to_be_disabled()
    page.goto((small / GAME).as_uri())
    game = page.locator(".atlib-game")
    expect(game.locator("img")).to_have_js_property("naturalWidth", 1800)
    assert "This is a still picture, as scripts are off" in game.inner_text()
    assert game.get_by_role("button").count() == 0


def test_the_plain_book_with_its_front_page_and_search(page, tmp_path):
    assert export(tmp_path).stderr == ""  # an empty folder will do
    pages = {file.stem for file in tmp_path.glob("*.html")}
    chapters = {name for name in pages if not name.endswith("_handout")}
    assert chapters == {"index", "search", *(path.stem for path in NOTEBOOKS)}
    visit(page, (tmp_path / "index.html").as_uri())
    expect(page.locator("figure img")).to_have_attribute("alt", load(NOTEBOOKS[9]).key._alt())
    assert page.locator(".atlib-map a").count() == 11 and grave_findings(page, "body") == []
    page.locator(".atlib-map a", has_text="Lemma 3").click()
    expect(page.locator("figcaption").first).to_contain_text("Run All Cells")
    assert (tmp_path / page.locator("figcaption a").first.get_attribute("href")).is_file()
    page.locator(".right-next").click()
    assert NOTEBOOKS[4].stem in page.url
    page.goto(f"{(tmp_path / 'search.html').as_uri()}?q=bandit")
    expect(page.locator("#search-results")).to_contain_text("13 · Why not")

    visit(page, f"{(tmp_path / GAME).as_uri()}?one_round.t=3#one_round")
    expect(page.locator("#one_round")).to_be_in_viewport()
    expect(page.locator("#one_round .atlib-notice")).to_contain_text("t = 3")
    expect(page.locator("#board figcaption")).to_contain_text("This is a still picture")
    assert page.get_by_role("button", name="r: reveal").count() == 0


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
    assert "cell_input" in (tmp_path / "book" / "search_.html").read_text()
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


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    book = tmp_path_factory.mktemp("whole")
    assert "warning" not in export(book, "--sliders").stderr
    return book


def test_the_whole_book_is_small(whole):
    assert sum(file.stat().st_size for file in whole.rglob("*") if file.is_file()) <= 80e6


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_every_chapter(new_page, whole, path):
    check_page(new_page, whole, path)
    for name in re.findall(r'"file": "(.*?)"', (whole / f"{path.stem}.html").read_text()):
        assert (whole / "pictures" / name).is_file()


def test_the_links_in_the_lesson_plans(page, whole):
    links = addresses((FOLDER.parent / "docs" / "teaching.md").read_text(encoding="utf-8"))
    assert links
    for address in dict.fromkeys(links):
        follow(page, whole, address)
