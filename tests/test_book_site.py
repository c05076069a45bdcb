"""Our own book as a site: finding things, the download, the handout, and printing."""

import re
import zipfile
from html import unescape
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from booksite import PHONE, check_pdf, export, printed, search, served, settle, squeezed, visit
from nbclient import NotebookClient
from playwright.sync_api import expect
from test_browser import grave_findings

from atlib._outputs import WIDGET_VIEW, add_alt_text, as_stored
from atlib.claims import CLAIMS
from tools.notebooks import NOTEBOOKS, read

pytestmark = pytest.mark.slow

PROSE = {
    path.stem: "\n\n".join(c.source for c in read(path).cells if c.cell_type == "markdown")
    for path in NOTEBOOKS
}
FIRST = """query => {
    const [page, , anchor] = Search._performSearch(...Search._parseQuery(query)).at(-1);
    return [page, decodeURIComponent(anchor.slice(1))];
}"""


def table(header):
    rows = PROSE["00_the_game"].partition(f"| {header} |")[2].split("\n\n")[0].splitlines()[2:]
    assert rows
    return [[cell.strip() for cell in row.split("|")[1:-1]] for row in rows]


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    book = tmp_path_factory.mktemp("site") / "book"
    assert export(book) == []
    return book


@pytest.fixture
def first(page, book):
    """first(query): the chapter of the first result, and the HTML from its anchor on."""
    visit(page, book / "search.html")

    def found(query):
        chapter, anchor = page.evaluate(FIRST, query)
        html = (book / f"{chapter}.html").read_text("utf-8")
        return chapter, html.partition(f' id="{anchor}">')[2] if anchor else ""

    return found


def test_each_numbered_result_is_found_where_it_is_stated(first):
    stated = {claim.name: claim.notebook for claim in CLAIMS}
    for chapter, text in PROSE.items():
        for name in re.findall(r"\*\*(Proposition [A-Z])\b", text):
            stated.setdefault(name, chapter)
    assert {"Proposition A", "Proposition I"} < set(stated)
    for name, chapter in stated.items():
        for query in (name, name.lower(), name.replace(" ", "") + "."):
            where, html = first(query)
            assert where == chapter and html.startswith(name), query
    assert first("thm 2")[0] == "10_lower_bound"
    assert first("Definition 1")[0] == "01_last_downcrossings"
    assert first("equation (7)")[0] == "03_geometric_domination"
    where, html = first("Algorithm 1")
    assert where == "00_the_game" and "<h2>Algorithm 1" in html[:99]


def test_each_entry_of_the_notation_is_found_where_it_is_defined(first):
    for entry, *_ in table("symbol"):
        for term in re.split("[,;] ", entry):
            for query in {term, term.strip("$"), term.strip("$").replace("\\", "")}:
                where, html = first(query)
                if term.startswith("$"):  # its row of the table
                    cell = html.partition("</td>")[0]
                    assert where == "00_the_game" and rf"\({term[1:-1]}\)" in cell, query
                else:  # that row, or the sentence that has it in bold
                    assert html.startswith(f"{term}</strong>") or f"<p>{entry}</p>" in html[:60]
    assert first("τ") == first("tau") and first("xₜ") == first("x_t")
    assert first("rescue opportunities")[0] == "01_last_downcrossings"
    assert first("clock")[0] == "03_geometric_domination"


def test_a_student_looks_things_up_on_a_phone(new_page, book):
    page, errors = new_page(**PHONE), []
    page.on("pageerror", lambda error: errors.append(error))
    with served(book) as site:
        for base, query, words in (
            (book.as_uri(), "Proposition F", "Proposition F"),
            (site, "tau", "the start of the unfinished run"),
        ):
            visit(page, f"{base}/index.html")
            found = search(page, query)
            with page.expect_navigation():
                found.first.tap()
            settle(page)
            expect(page.locator(":target")).to_contain_text(words)
            assert 48 <= page.locator(":target").bounding_box()["y"] < 400

        page.get_by_text("Sections", exact=True).tap()  # from far down the chapter
        listed = page.get_by_role("navigation", name="Sections").get_by_role("link")
        assert listed.count() == page.locator("article :is(h2, h3, h4)").count() > 5
        assert grave_findings(page, ".bd-header-article") == []
        listed.filter(has_text="The rules").tap()
        expect(page.get_by_role("heading", name="The rules")).to_be_in_viewport()
        expect(listed).to_have_count(0)
        assert page.evaluate("document.documentElement.scrollWidth") == 390 and errors == []


def test_the_sidebar_has_the_parts_and_next_follows_the_numbers(page, book):
    visit(page, book / f"{NOTEBOOKS[13].stem}.html")
    groups = page.eval_on_selector_all(
        ".bd-docs-nav .caption",
        """all => all.map(caption => [caption.textContent.trim(),
           [...caption.nextElementSibling.querySelectorAll('a')].map(a => a.href)])""",
    )
    named = [(part, re.findall(r"(\w+)\.html", " ".join(links))) for part, links in groups]
    assert named[:-1] == [(part, re.findall(r"(\w+)\.ipynb", row)) for part, row in table("part")]
    assert page.locator(".left-prev").get_attribute("href") == f"{NOTEBOOKS[12].stem}.html"
    assert page.locator(".right-next").get_attribute("href") == f"{NOTEBOOKS[14].stem}.html"


def test_the_front_page_has_the_whole_proof(page, book):
    (cell,) = (c for c in read(NOTEBOOKS[9]).cells if "key-figure" in c.metadata.get("tags", []))
    visit(page, book / "index.html")
    picture = page.locator("#the-upper-bound-in-one-picture img").first
    expect(picture).to_have_attribute("alt", cell.outputs[0].metadata["image/png"]["alt"])
    expect(picture).to_have_js_property("naturalWidth", 1800)
    expect(page.locator("figcaption")).to_be_hidden()
    assert grave_findings(page, "body") == []


def test_every_link_leads_somewhere_and_none_to_raw_json(book):
    pages = {file.name: file.read_text("utf-8") for file in book.glob("*.html")}
    for name, html in pages.items():
        links = [urlsplit(unescape(link)) for link in re.findall(r'<a [^>]*?href="(.*?)"', html)]
        assert "apple-tasting.zip" in [link.path for link in links]
        assert "&amp;#" not in html and not re.search(r"<title>[^<]*[\\{$]", html)
        for link in (link for link in links if not link.scheme and link.path[-4:] != ".zip"):
            target = unescape(pages[link.path or name])
            assert not link.fragment or f'id="{unquote(link.fragment)}"' in target, (name, link)


def test_the_download_from_a_file_and_from_a_site(page, book):
    with served(book) as site:
        for address in (book / "index.html", f"{site}/{NOTEBOOKS[3].stem}.html"):
            visit(page, address)
            with page.expect_download() as download:
                page.get_by_role("link", name="Download the notebooks").first.click()
            assert download.value.suggested_filename == "apple-tasting.zip"
            with zipfile.ZipFile(download.value.path()) as archive:
                for path in NOTEBOOKS:
                    assert archive.read(f"apple-tasting/{path.name}") == path.read_bytes()


def test_the_handout_is_one_sheet(page, book):
    for start, link in (("index", "Print the handout"), (NOTEBOOKS[11].stem, "Print this alone")):
        visit(page, book / f"{start}.html")
        with page.expect_navigation():
            page.get_by_role("link", name=link).click()
        expect(page.locator("h1")).to_contain_text("Both bounds on one page")
    settle(page)
    page.evaluate("() => { window.print = () => document.title = 'printing' }")
    page.get_by_role("button", name="Print this sheet").click()
    expect(page).to_have_title("printing")
    for paper in ("A4", "Letter"):
        sheets, text = printed(page, paper)
        assert len(sheets) == 1 and text.startswith("Bothboundsononepage")
        assert all(squeezed(claim.name) in text for claim in CLAIMS) and "Print" not in text


@pytest.mark.parametrize("n, symbols", [(0, "≤τ"), (1, "≤τ"), (14, "≤")])
def test_a_chapter_s_pdf_keeps_everything(page, book, n, symbols):
    visit(page, book / f"{NOTEBOOKS[n].stem}.html")
    text = check_pdf(page, read(NOTEBOOKS[n]))
    assert set(symbols) <= set(text) and (n != 14 or "Q≤G" in text and "depth≤Q+1" in text)
    assert "importmath" not in text  # our own folded code


HOMEWORK = """
import matplotlib.pyplot as plt
print("My worst is ≤", round(mine.fresh.mean), "before τ, with sₜ")
plt.plot(mine.scores["tight"].regrets)
plt.show()
"""


def test_homework_as_a_pdf_whichever_jupyter_saved_it(page, tmp_path):
    notebook = read(NOTEBOOKS[17])
    for cell in notebook.cells:
        cell.source = re.sub(r"runs=\d+", "runs=4", cell.source)
    notebook.cells += [
        nbformat.v4.new_code_cell(HOMEWORK),
        nbformat.v4.new_markdown_cell(r"My proof: $R_T\le\sqrt{6T}$, as $\xi_j\ge0$ for all $j$."),
    ]
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any(WIDGET_VIEW in output.get("data", {}) for output in outputs)
    nbformat.write(notebook, tmp_path / "plain.ipynb")
    for output in outputs:
        add_alt_text(output)
        as_stored(output)
    nbformat.write(notebook, tmp_path / "lab.ipynb")
    for warning in export(tmp_path / "book", "--notebooks", tmp_path):
        assert warning.endswith(".ipynb, which is not there")
    for name in ("plain", "lab"):
        visit(page, tmp_path / "book" / f"{name}.html")
        text = check_pdf(page, read(tmp_path / f"{name}.ipynb"))
        assert "Myworstis≤" in text and "ξ" in text and "classMine:" in text
        assert "classWary" not in text and "Widget" not in text  # a solution; a dead widget
