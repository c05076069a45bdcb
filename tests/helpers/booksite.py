"""Building a book, and reading it as a browser shows or prints it."""

import contextlib
import html
import io
import re
import subprocess
import sys
import threading
import unicodedata
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, unquote, urlsplit

import nbformat
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
SIDEWAYS = PHONE | {"viewport": {"width": 844, "height": 340}}  # less the browser's own bars


def export(*arguments, cwd=None):
    """The warnings. With -P, Python looks in the current folder no more than for `atlib` itself."""
    command = [sys.executable, "-P", "-m", "atlib_cli", "export", *arguments]
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    lines = [line for line in done.stderr.splitlines() if line and not line.startswith("Drawing")]
    return [line.removeprefix("atlib: warning: ") for line in lines]


def write(path, *cells, **metadata):
    """A text stands for a Markdown cell."""
    cells = [nbformat.v4.new_markdown_cell(c) if isinstance(c, str) else c for c in cells]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), path)


@contextlib.contextmanager
def served(book):
    """The book's address, as a folder of a site."""
    handler = partial(SimpleHTTPRequestHandler, directory=book.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{book.name}"
        finally:
            server.shutdown()


def settle(page):
    page.wait_for_load_state()
    page.evaluate("() => MathJax.startup.promise")


def visit(page, address):
    page.goto(address if isinstance(address, str) else address.as_uri())
    settle(page)


def search(page, query):
    """Type into the search of the page that is open, and return the links found."""
    page.get_by_role("button", name="Search").locator("visible=true").first.click()
    expect(page.locator("input[name=q]:focus")).to_have_count(1)
    with page.expect_navigation():
        page.keyboard.type(f"{query}\n")
    expect(page.locator(".search-summary")).to_contain_text("Search finished")
    return page.locator("#search-results li > a")


def squeezed(text):
    """For comparing with a PDF's text, which has its own line breaks and spaces."""
    return "".join(unicodedata.normalize("NFKC", text).split())


def printed(page, paper="A4"):
    """The sheets of the browser's Print → Save as PDF, and their text."""
    sheets = PdfReader(io.BytesIO(page.pdf(format=paper))).pages
    return sheets, squeezed("".join(sheet.extract_text() for sheet in sheets))


def check_pdf(page, notebook):
    """The PDF has each formula, table cell, shown line of code, output and picture."""
    sheets, text = printed(page)
    shown = "all => all.filter(e => !e.closest('details')).map(e => e.textContent)"
    formulas = page.eval_on_selector_all("article mjx-assistive-mml :is(mi, mo, mn)", shown)
    cells = page.eval_on_selector_all("article :is(td, th):not(:has(mjx-container))", shown)
    assert formulas and cells and page.locator("[data-mml-node=merror]").count() == 0
    for symbol in {squeezed(each) for each in formulas} & {*"≤≥τρξ∈−∞"}:
        assert text.count(symbol) >= formulas.count(symbol), symbol
    assert [cell for cell in cells if squeezed(cell) not in text] == []
    pictures = 0
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        folded = cell.metadata.get("jupyter", {}).get("source_hidden")
        lines = [] if folded else cell.source.splitlines()
        for output in cell.outputs:
            data = output.get("data", {})
            pictures += "image/png" in data
            plain = data.get("text/plain", "") if set(data) == {"text/plain"} else ""
            lines += output.get("text", plain).splitlines()
        assert [line for line in lines if squeezed(line) not in text] == []
    wide = [image for sheet in sheets for image in sheet.images if image.image.width >= 400]
    assert len(wide) == pictures > 0
    return text


def frame(book, figure):
    return Image.open(book / "pictures" / figure.locator("img").get_attribute("src").split("/")[-1])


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
    expect(parts.first).to_be_visible()
    assert parts.count() >= 4 and parts.evaluate_all(hidden) == []
