"""What reaches the paper, read from the PDF that Chromium prints."""

import re

import nbformat
import numpy as np
import pandas as pd
import pypdfium2
import pytest
from helpers.booksite import check_pdf, export, printed, squeezed, visit, write
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from scipy import ndimage

from atlib.tables import Table
from tools.notebooks import NOTEBOOKS, read

pytestmark = pytest.mark.slow

OWN_FOLDS = """<details open><summary>Answer to step 4</summary>Typed first.</details>

<details>
<summary>Solution to 1</summary>

Typed second.

</details>

<details class="hide"><summary>Hint</summary>Typed third.</details>
<details name="one"><summary>A</summary>Typed fourth.</details>
<details name="one"><summary>B</summary>Typed fifth.</details>

<div style="height:1em;overflow:auto">Top.<br><br><br><br>Typed sixth.</div>
"""
VALUES = np.random.default_rng(0).uniform(-1, 1, (3, 24)) * np.tile([1e-5, 1, 1e5], 8)
FRAME = pd.DataFrame(VALUES, ["tight", "ambush", "crash"]).map("{:.7g}".format)
NESTED = FRAME.set_axis(pd.MultiIndex.from_product([[400, 1600], range(12)]), axis=1)
NESTED.index = pd.MultiIndex.from_product([["mine"], FRAME.index])


def showing(kind, text):
    return new_code_cell("", outputs=[new_output("display_data", {f"text/{kind}": text})])


WIDE = {
    "markdown": FRAME.to_markdown(disable_numparse=True),
    "folded": f"<details><summary>Mine</summary>\n\n- {FRAME.to_html()}\n\n</details>",
    "pandas": showing("html", FRAME.to_html()),
    "nested": showing("html", NESTED.to_html()),
    "ours": showing("html", Table(range(25), FRAME.reset_index().values)._repr_html_()),
    "text": showing("plain", FRAME.to_string()),
    "csv": showing("plain", FRAME.to_csv()),
}


def marked(formula):
    """Between a red square and a blue one, which can be found on the rendered page."""
    return rf"{{\color{{red}}\blacksquare}}{formula}{{\color{{blue}}\blacksquare}}"


def squares(page, channel):
    """The left, right and height, in points, of each square of that colour on the first sheet."""
    sheet = pypdfium2.PdfDocument(page.pdf(format="A4"))[0].render(scale=4, rev_byteorder=True)
    pixels = sheet.to_numpy()[..., :3].astype(int)
    is_inked = (pixels > 127) == (np.arange(3) == channel)
    found = ndimage.find_objects(ndimage.label(ndimage.binary_opening(is_inked.all(axis=2)))[0])
    return [(x.start / 4, x.stop / 4, (y.stop - y.start) / 4) for y, x in found]


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("homework")
    homework = read(NOTEBOOKS[17])
    edited = next(cell for cell in homework.cells if "<summary>Hint for 3" in cell.source)
    edited.source = edited.source.replace("3</summary>", "3</summary>\n\nTyped seventh.", 1)
    homework.cells.append(new_markdown_cell(OWN_FOLDS))
    nbformat.write(homework, folder / "homework.ipynb")
    for name, cell in WIDE.items():
        write(folder / f"{name}.ipynb", cell)
    write(folder / "word.ipynb", f"| a | b |\n|-|-|\n| {'rb' * 150} | 0.125 |")
    write(folder / "long.ipynb", "| $\\xi$ | Round |\n|-|-|\n" + "| 1 | 2 |\n" * 90)
    write(folder / "long_plain.ipynb", "| xi | Round |\n|-|-|\n" + "| 1 | 2 |\n" * 90)
    row = "".join(f"| ${marked(f'x_{{{i}}}+y')}$ " for i in range(30))
    write(folder / "formulas.ipynb", "| a " * 30 + "\n" + "|-" * 30 + f"\n{row}")
    for name, terms, tag in [("short", 1, 1), ("tagged", 36, 1), ("untagged", 28, 0)]:
        display = marked("+".join(["x_{10}"] * terms)) + r"\tag{$\color{lime}\blacksquare$}" * tag
        write(folder / f"{name}.ipynb", f"Round 1\n\n$${display}$$")
    export(folder / "book", "--notebooks", folder)
    return folder / "book"


def test_all_that_a_student_typed_is_printed_and_our_solutions_are_not(page, book):
    visit(page, book / "homework.html")
    text = check_pdf(page, read(book.parent / "homework.ipynb"))
    typed = re.findall(r"Typed(\w+)\.", text)
    assert typed == ["first", "second", "third", "fourth", "fifth", "sixth"]
    assert "classWary" not in text and "Hintfor3:notprinted" in text  # though it was edited
    assert page.locator("article details[open]").count() == 1  # as before the printing
    page.get_by_text("Print", exact=True).click()
    page.get_by_label("Include hints, answers and solutions").check()
    assert all(words in printed(page)[1] for words in ("classWary", "Typedseventh"))


@pytest.mark.parametrize("name", WIDE)
def test_every_value_of_a_wide_table_is_whole_and_legible(page, book, name):
    visit(page, book / f"{name}.html")
    tables, sizes = page.locator("article table").count(), []

    def note_size(text, matrix, _, font, size):
        if re.search(r"\d", text):
            sizes.append(size * matrix[0])

    sheets, _ = printed(page)
    words = re.split(r"[\s,]", " ".join(s.extract_text(visitor_text=note_size) for s in sheets))
    assert [value for value in FRAME.values.flat if value not in words] == []
    assert min(sizes) >= 8  # points: the page was not shrunk to fit
    assert (words.count("ambush") > 1) == (tables > 0)  # each part of a table names its rows
    assert page.locator("article table").count() == tables


def test_formulas_in_a_wide_table_keep_their_size(page, book):
    visit(page, book / "untagged.html")
    ((*_, shrunk),) = squares(page, 0)
    visit(page, book / "formulas.html")
    red, blue = squares(page, 0), squares(page, 2)
    assert len(red) == len(blue) >= 30 and min(height for *_, height in red + blue) > 7 > shrunk


@pytest.mark.parametrize("name", ["short", "tagged", "untagged"])
def test_a_display_is_whole_on_the_rendered_page(page, book, name):
    visit(page, book / f"{name}.html")
    (red,), tag, (blue,) = (squares(page, channel) for channel in range(3))
    for left, right, height in (red, blue, *tag):
        assert right - left == pytest.approx(height, abs=0.6) and (height > 7) == (name == "short")
    assert [left > blue[1] for left, *_ in tag] == [True] * (name != "untagged")
    sizes = {}
    printed(page)[0][0].extract_text(
        visitor_text=lambda text, matrix, _, font, size: sizes.update({text: size * matrix[0]})
    )
    assert sizes["Round 1"] == pytest.approx(10.5, abs=0.1)  # the page was not shrunk


def test_a_word_wider_than_the_page_is_all_there(page, book):
    visit(page, book / "word.html")
    _, text = printed(page)
    assert "rb" * 150 in text and "0.125" in text


@pytest.mark.parametrize("name, repeats", [("long", False), ("long_plain", True)])
def test_a_header_is_repeated_unless_its_formula_would_be_upside_down(page, book, name, repeats):
    visit(page, book / f"{name}.html")
    sheets, text = printed(page)
    assert len(sheets) > 1 and (text.count(squeezed("Round")) > 1) == repeats
