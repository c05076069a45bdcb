"""Our whole book with sliders, built once: each chapter against its notebook, run live."""

import io
import json
import os
import random
import re
from urllib.parse import unquote, urlsplit

import ipywidgets as widgets
import numpy as np
import pytest
from helpers.access import grave_findings
from helpers.booksite import PHONE, SIDEWAYS, addresses, export, fits, follow, frame, visit
from helpers.prompts import prose
from PIL import Image
from playwright.sync_api import expect

from atlib.tables import number
from tools.bench.book import opening_bytes
from tools.live import load, parts, restored
from tools.notebooks import FOLDER, NOTEBOOKS, read

pytestmark = pytest.mark.slow


def alike(*pictures):
    ours, live = (np.array(picture.convert("RGB"), int) for picture in pictures)
    return ours.shape[1] == 1800 and (abs(ours - live).max(axis=2) > 64).sum() < 50


def compare(book, figure, explorer, rng):
    """Move each control in the book, then the live explorer to what the book's controls say."""
    with restored(explorer):
        for box in figure.locator(".atlib-control").all():
            field = box.locator("[name]")
            control = explorer.recipe.controls[field.get_attribute("name")]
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
        expect(figure.locator("img")).to_have_attribute("alt", explorer.alt)
        explorer.redraw()  # Playwright runs an event loop, so the last move was drawn as in a drag
        (image,) = parts(explorer.widget, widgets.Image)
        live = Image.open(io.BytesIO(image.value))
        while True:  # two pictures may share a line, so the right one may still be on its way
            source = figure.locator("img").get_attribute("src")
            if alike(frame(book, figure), live):
                break
            expect(figure.locator("img"), "the book differs").not_to_have_attribute("src", source)


def check_page(new_page, book, path):
    page, errors = new_page(), []
    page.on("pageerror", lambda error: errors.append(error))
    opening = opening_bytes(page, book / f"{path.stem}.html")
    page.evaluate("() => MathJax.startup.promise")
    live, figures = load(path), page.locator(".atlib-sliders").all()
    drawn = [
        e for e in live.explorers if all(control.stops() for control in e.recipe.controls.values())
    ]
    stored = sum(
        "image/png" in o.get("data", {}) for c in read(path).cells for o in c.get("outputs", [])
    )
    assert opening < 1.5e6 and (opening > 0) == (stored > 0)
    assert len(figures) == len(drawn) and page.locator("figure").count() == stored
    assert page.locator("figure[id$='-picture']").count() == 0  # no other anchor took its name
    games = page.locator(".atlib-board").count()
    assert games == (path == NOTEBOOKS[0])
    assert page.locator("figcaption").count() == len(live.explorers) - len(drawn) - games
    for seed, (figure, explorer) in enumerate(zip(figures, drawn)):
        expect(figure.get_by_role("status")).to_have_text(explorer.line)
        height = figure.bounding_box()["height"]
        compare(book, figure, explorer, random.Random(seed))
        assert figure.bounding_box()["height"] == pytest.approx(height, abs=0.5)

    assert page.locator(".atlib-prose details:not([open])").count() == prose(path).count("<details")
    assert page.locator("details.hide[open]").count() == 0
    assert (page.locator("mjx-container svg").count() > 0) == ("$" in prose(path))
    assert page.locator("[data-mml-node=merror], [data-mml-node=mtext][fill=red]").count() == 0
    for target in page.eval_on_selector_all("a[href]", "links => links.map(a => a.href)"):
        assert os.path.isfile(unquote(urlsplit(target).path)), target

    page.eval_on_selector_all(".atlib-prose details", "all => all.forEach(d => d.open = true)")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 718, "height": 1000})  # A4, less margins of 1 cm
    cut = """all => all.filter(e => e.checkVisibility() && e.getBoundingClientRect().right > 719)
                       .map(e => e.outerHTML.slice(0, 99))"""
    assert page.eval_on_selector_all("article :is(pre span, td, img, svg, p)", cut) == []
    page.emulate_media(media="screen")
    page.set_viewport_size(PHONE["viewport"])
    spills = "() => [document.documentElement, document.querySelector('article')]"
    assert page.evaluate(f"{spills}.map(e => e.scrollWidth - e.clientWidth)") == [0, 0]
    wide = "all => all.filter(e => e.scrollWidth > e.clientWidth).map(e => e.textContent)"
    assert page.eval_on_selector_all(".atlib-key, mjx-container[display]", wide) == []

    page.set_viewport_size(SIDEWAYS["viewport"])
    for figure in page.locator(".atlib-sliders").element_handles():
        figure.query_selector("img").click()
        fits(page)
        page.keyboard.press("Escape")
        expect(page.locator("dialog.atlib-large")).to_have_count(0)

    remove = "all => all.forEach(e => e.remove())"
    # The formulas' shapes are most of a page, and axe is slow over each.
    page.eval_on_selector_all("mjx-container svg > *, mjx-assistive-mml math > *", remove)
    assert grave_findings(page, "article") == [] and errors == []
    page.eval_on_selector_all("pre, code, script, style", remove)
    assert not re.findall(
        r".{0,30}(?:\$|\\[a-zA-Z]|\*\*|\]\().{0,30}", page.text_content("article")
    )
    page.close()


@pytest.fixture(scope="module")
def whole(browser, tmp_path_factory):  # with no browser, it is not worth building
    book = tmp_path_factory.mktemp("whole")
    assert export(book, "--sliders") == []
    return book


def test_the_whole_book_is_small(whole):
    assert sum(file.stat().st_size for file in whole.rglob("*") if file.is_file()) <= 80e6


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_every_chapter(new_page, whole, path):
    check_page(new_page, whole, path)
    for name in re.findall(r'"file": "(.*?)"', (whole / f"{path.stem}.html").read_text()):
        assert (whole / "pictures" / name).is_file()


@pytest.mark.parametrize("n, count", [(0, 4), (20, 4), (10, 1)])
def test_the_route_s_pictures_can_be_read_on_a_phone(new_page, whole, n, count):
    page, shown = new_page(**PHONE), "picture => picture.currentSrc"
    visit(page, whole / f"{NOTEBOOKS[n].stem}.html")
    figures = page.locator("figure:has(source)").all()
    assert len(figures) == count
    for figure in figures:
        picture = figure.locator("img")
        expect(picture).to_have_js_property("naturalWidth", 800)  # 4 inches
        box, height = picture.bounding_box(), picture.evaluate("p => p.naturalHeight")
        assert 10 / 72 * box["width"] / 4 >= 11
        assert box["height"] == pytest.approx(box["width"] * height / 800, abs=1)
        expect(figure.locator(".atlib-key")).to_be_hidden()
        for slider in figure.get_by_role("slider").all()[:1]:
            before = picture.evaluate(shown)
            slider.fill("0")
            expect(picture).not_to_have_js_property("currentSrc", before)
            expect(picture).to_have_js_property("naturalWidth", 800)
    figure.get_by_role("button", name="Enlarge").tap()
    expect(page.locator("dialog img")).to_have_js_property("naturalWidth", 1800)


def test_the_links_in_the_lesson_plans(page, whole):
    links = addresses((FOLDER.parent / "docs" / "teaching.md").read_text(encoding="utf-8"))
    assert links
    for address in dict.fromkeys(links):
        follow(page, whole, address)
