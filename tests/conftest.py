import re

import pytest
from helpers.drawn import drawing
from helpers.missing import no_browser
from helpers.prompts import notebook
from hypothesis import settings
from playwright.sync_api import sync_playwright

from atlib import play
from tools.browser import LAPTOP, PATIENCE, chromium
from tools.live import at, load

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="module")
def browser():
    if chromium() is None:
        no_browser("no Chromium found: install it, or set ATLIB_CHROMIUM to its path")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium())


@pytest.fixture
def new_page(browser):
    """Pages on a laptop's screen. Asking for anything beyond this machine fails the test."""
    contexts, outside = [], []

    def block(route):
        outside.append(route.request.url)
        route.abort()

    def make(**options):
        contexts.append(browser.new_context(**{"viewport": LAPTOP, **options}))
        contexts[-1].route(re.compile(r"^https?://(?!127\.0\.0\.1|localhost)"), block)
        contexts[-1].set_default_timeout(PATIENCE)
        return contexts[-1].new_page()

    yield make
    for context in contexts:
        context.close()
    assert outside == []


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def move(monkeypatch):
    """move(notebook, picture, **settings): the live line, and the game that was drawn."""

    def moved(n, name, **settings):
        live, games = load(notebook(n)), []

        def recorded(*arguments, **options):
            games.append(play(*arguments, **options))
            return games[-1]

        explorer, shown = live.named(name), dict(live.named(name).values)
        line = at(explorer, **settings)
        with monkeypatch.context() as patch:
            patch.setitem(live.names, "play", recorded)
            panels = len(explorer.recipe.shape.rows) * len(explorer.recipe.shape.columns)
            drawing(explorer.recipe.draw, panels=panels, **shown | settings)
        return line, games[-1] if games else None

    return moved
