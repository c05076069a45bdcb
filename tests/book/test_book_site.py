"""Our own book as a site: finding things, the download, the handout, and printing."""

import re
import zipfile
from html import unescape
from urllib.parse import unquote, urlsplit

import pytest
from helpers.access import grave_findings
from helpers.booksite import (
    PHONE,
    check_pdf,
    export,
    printed,
    search,
    served,
    settle,
    squeezed,
    visit,
)
from helpers.prompts import prose, signs
from playwright.sync_api import expect

from atlib.claims import CLAIMS
from tools.notebooks import FOLDER, NOTEBOOKS, read

pytestmark = pytest.mark.slow

PROSE = {path.stem: prose(path) for path in NOTEBOOKS}
FIRST = """query => {
    const [page, , anchor] = Search._performSearch(...Search._parseQuery(query)).at(-1);
    return [page, decodeURIComponent(anchor.slice(1))];
}"""


def table(header):
    rows = PROSE["00_the_game"].partition(f"| {header} |")[2].split("\n\n")[0].splitlines()[2:]
    assert rows
    return [[cell.strip() for cell in row.split("|")[1:-1]] for row in rows]


def tagged(path, tag):
    return [cell for cell in read(path).cells if tag in cell.metadata.get("tags", [])]


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    book = tmp_path_factory.mktemp("book")  # an empty folder will do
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
    for name, chapter in stated.items():
        for query in (name, name.lower(), name.replace(" ", "") + "."):
            where, html = first(query)
            assert where == chapter and re.match(f"{name}[ .]", html), query
    assert first("thm 2") == first("Theorem 2")
    assert first("Definition 1")[0] == "01_last_downcrossings"
    assert first("equation (7)")[0] == "03_geometric_domination"
    assert first("Algorithm 1")[0] == "00_the_game"


def test_each_result_of_ours_is_found_by_its_name(first):
    heading = r"> \*\*The (.*) \(proved here,"
    stated = [(page, name) for page in PROSE for name in re.findall(heading, PROSE[page])]
    assert len(stated) >= 16
    for chapter, name in stated:
        for query in (name, f"the {name}"):
            where, html = first(query)
            assert where == chapter and html.startswith(f"The {name} ("), query


def test_a_reader_s_first_questions_are_found(first):
    asked = {"adaptive": "05", "high probability": "09", "unknown horizon": "11", "anytime": "11"}
    asked |= {"Regret": "00", "oblivious": "00", "Holder": "10", "Rademacher": "10"}
    asked |= {"Bernoulli": "00", "pathwise": "00", "signed": "00", "completed sequence": "03"}
    assert {query: first(query)[0][:2] for query in asked} == asked


def test_the_signs_lead_along_the_route(page, book):
    visit(page, book / f"{NOTEBOOKS[0].stem}.html")
    for link in signs():
        with page.expect_navigation():
            page.locator("blockquote", has_text="in one sitting?").get_by_role("link").click()
        settle(page)
        assert page.url.endswith(link.replace(".ipynb", ".html"))
    expect(page.locator("h2:target")).to_be_in_viewport()


def test_each_entry_of_the_notation_is_found_where_it_is_defined(first):
    for entry, *_ in table("symbol"):
        for term in re.split("[,;] ", entry):
            for query in {term, term.strip("$"), term.strip("$").replace("\\", "")}:
                where, html = first(query)
                if term.startswith("$"):  # its row of the table
                    cell = html.partition("</td>")[0]
                    assert where == "00_the_game" and term in unescape(cell), query
                else:  # that row, or the sentence that has it in bold
                    assert html.startswith(f"{term}</strong>") or f"<td>{entry}</td>" in html[:60]
    assert first("τ") == first("tau") and first("xₜ") == first("x_t")
    assert first("rescue opportunities") == first("rescue opportunity")


def test_a_student_looks_things_up_on_a_phone(new_page, book):
    page, errors = new_page(**PHONE), []
    page.on("pageerror", lambda error: errors.append(error))
    with served(book) as site:
        for base, query, words in (
            (book.as_uri(), "Theorem 2", "Theorem 2"),
            (site, "tau", next(row[1] for row in table("symbol") if row[0] == r"$\tau$")[:20]),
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
        expect(listed.first).to_be_visible()
        assert listed.count() == page.locator("article :is(h2, h3, h4)").count() > 5
        assert grave_findings(page, ".bd-header-article") == []
        listed.nth(1).tap()
        expect(page.locator("article :is(h2, h3, h4)").nth(1)).to_be_in_viewport()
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
    assert named[:-2] == [(part, re.findall(r"(\w+)\.ipynb", row)) for part, row in table("part")]
    assert page.locator(".left-prev").get_attribute("href") == f"{NOTEBOOKS[12].stem}.html"
    assert page.locator(".right-next").get_attribute("href") == f"{NOTEBOOKS[14].stem}.html"


def test_the_front_page_has_the_sunlit_path_and_the_map(page, book):
    pages = {file.stem for file in book.glob("*.html") if not file.stem.endswith("_handout")}
    assert pages == {"index", "search", "exercises", "proofs", *PROSE}
    (cell,) = tagged(NOTEBOOKS[1], "key-figure")
    visit(page, book / "index.html")
    picture = page.locator("#the-idea-in-one-picture img")
    expect(picture).to_have_attribute("alt", cell.outputs[0].metadata["image/png"]["alt"])
    expect(picture).to_have_js_property("naturalWidth", 1800)
    expect(page.locator("figcaption")).to_be_hidden()
    assert page.locator(".atlib-map a").count() == len(CLAIMS)
    spills = (
        "a => a.querySelector('text').getBBox().width > a.querySelector('rect').getBBox().width"
    )
    assert page.eval_on_selector_all(".atlib-map a", f"all => all.filter({spills}).length") == 0
    assert grave_findings(page, "body") == []
    page.locator(".atlib-map a", has_text=CLAIMS[2].name).click()
    page.wait_for_url(f"**/{CLAIMS[2].notebook}.html")


def test_a_sentence_stands_clear_of_the_code_above_it(page, book):
    visit(page, f"{book.as_uri()}/19_checked_by_machine.html")
    code = page.locator(".atlib-prose pre").first.bounding_box()
    sentence = page.locator(".atlib-prose p", has_text="may be infinite").bounding_box()
    assert sentence["y"] - code["y"] - code["height"] >= 16


def test_a_reader_of_the_book_reaches_every_definition(page, book):
    visit(page, book / "19_checked_by_machine.html")
    page.get_by_text("Every randomised learner", exact=True).last.click()
    expect(page.locator("details[open] pre")).to_contain_text("structure Learner")
    page.get_by_role("link", name="Read the guide and the Lean source").click()
    page.locator("table").get_by_role("link", name="Statements.lean").click()
    expect(page.get_by_role("heading", name="Statements.lean")).to_be_in_viewport()
    page.wait_for_load_state()
    library = NOTEBOOKS[0].parents[1] / "proofs" / "AppleTasting"
    assert page.locator("article pre").all_text_contents()[-2:] == [
        (library / name).read_text("utf-8") for name in ("Definitions.lean", "Statements.lean")
    ]


def test_a_still_says_how_to_wake_it(page, book):
    visit(page, f"{book.as_uri()}/00_the_game.html?board.game=3#board")
    game = page.locator("#board")
    expect(game).to_be_in_viewport()
    expect(game.locator(".atlib-notice")).to_contain_text("game = 3")
    expect(game.locator("figcaption")).to_contain_text("Run All Cells")
    assert (book / game.locator("figcaption a").get_attribute("href")).is_file()
    assert page.get_by_role("button", name="r: reveal").count() == 0
    assert grave_findings(page, ".bd-sidebar-primary, .bd-header-article, .prev-next-area") == []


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
                    assert archive.read(f"apple-tasting-notebooks/{path.name}") == path.read_bytes()


def test_the_problem_sheet_has_every_exercise_and_each_has_a_solution(page, book):
    visit(page, book / "index.html")
    with page.expect_navigation():
        page.get_by_role("link", name="Make a problem sheet").click()
    settle(page)
    written = [
        f"{name[:2]}.{n}"
        for name, text in PROSE.items()
        for n in re.findall(r"<summary>Solution to (\d)", text)
    ]
    exercises = page.locator(".atlib-exercise:visible:has(b:text('Solution'))")
    assert exercises.locator("label").all_inner_texts() == written and len(written) > 40
    sheets, text = printed(page)
    assert all(number in text for number in written) and "Solution." not in text
    for each in (squeezed(sheet.extract_text()) for sheet in sheets):  # no heading is left behind
        assert all(f"{chapter}.1" in each for chapter in re.findall(r"(\d\d)·[A-Z]", each))
    assert "Thegame." in text and "Therescue." in text and text.count("Thegame.") == 1
    assert grave_findings(page, "article") == []


def test_a_lecturer_ticks_exercises_sends_the_address_and_prints_both_sheets(new_page, book):
    page, other = new_page(), new_page(**PHONE)
    visit(page, book / "exercises.html")
    for number in ("09.3", "02.1"):
        page.get_by_label(number).check()
    expect(page.get_by_label("01.1")).to_be_visible()  # while choosing
    expect(page).to_have_url(f"{book.as_uri()}/exercises.html?only=02.1,09.3")
    (_,), questions = printed(page)
    page.get_by_label("Include hints and solutions").check()
    visit(other, page.evaluate("location.href"))
    assert other.locator(".atlib-exercise:visible label").all_inner_texts() == ["02.1", "09.3"]
    assert other.evaluate("document.documentElement.scrollWidth") == 390
    _, solved = printed(other)
    for text in (questions, solved):
        assert re.findall(r"(\d\d\.\d)(?:Since|Show|Round|Find)", text) == ["02.1", "09.3"]
        assert "Tick" not in text and "Print" not in text
    for words in ("withsolutions", "Hint.", "Simulatethelearner"):
        assert words in solved and words not in questions
    visit(page, f"{book.as_uri()}/exercises.html?only=02.1,99.9")
    expect(page.locator(".atlib-notice")).to_contain_text("99.9, which this book does not have")


def test_the_lesson_s_homework_is_on_the_sheet(page, book):
    (link,) = re.findall(
        r"exercises.html\?[\w=.,]+", (FOLDER.parent / "docs/teaching.md").read_text()
    )
    visit(page, f"{book.as_uri()}/{link}")
    assert page.locator(".atlib-exercise:visible").count() == link.count(",") + 1


@pytest.mark.parametrize("n, i", [(11, 0), (20, 1)])
def test_each_handout_is_one_sheet(page, book, n, i):
    chapter = NOTEBOOKS[n].stem
    (cell, *_) = tagged(FOLDER / f"{chapter}.ipynb", "handout")
    title = cell.source.partition("\n")[0].lstrip("# ")
    for start, link in (("index", "Print the handout"), (chapter, "Print this alone")):
        visit(page, book / f"{start}.html")
        with page.expect_navigation():
            page.get_by_role("link", name=link).nth(i if start == "index" else 0).click()
        expect(page.locator("h1")).to_contain_text(title)
    settle(page)
    page.evaluate("() => { window.print = () => document.title = 'printing' }")
    page.get_by_role("button", name="Print this sheet").click()
    expect(page).to_have_title("printing")
    for paper in ("A4", "Letter"):
        sheets, text = printed(page, paper)
        assert len(sheets) == 1 and text.startswith(squeezed(title))
        assert all(squeezed(claim.name) in text for claim in CLAIMS) and "Print" not in text


@pytest.mark.parametrize("n", [0, 14])
def test_a_chapter_s_pdf_keeps_everything(page, book, n):
    visit(page, book / f"{NOTEBOOKS[n].stem}.html")
    text = check_pdf(page, notebook := read(NOTEBOOKS[n]))
    folded = next(cell for cell in notebook.cells if cell.cell_type == "code")
    assert "≤" in text and squeezed(folded.source) not in text
