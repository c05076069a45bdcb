"""Building a book, and reading it as a browser shows or prints it."""

import contextlib
import io
import subprocess
import threading
import unicodedata
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import nbformat
from playwright.sync_api import expect
from pypdf import PdfReader

from tools.browser import ATLIB

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}


def export(*arguments):
    """The warnings."""
    done = subprocess.run([*ATLIB, "export", *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return [line.removeprefix("atlib: warning: ") for line in done.stderr.splitlines()]


def write(path, *cells):
    """A text stands for a Markdown cell."""
    cells = [nbformat.v4.new_markdown_cell(c) if isinstance(c, str) else c for c in cells]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)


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
    cells = page.eval_on_selector_all("article :is(td, th):not(:has(.math))", shown)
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
