"""The problem sheet, from a lecturer's own exercises: all of them, or a word on why not."""

import textwrap

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from atlib_cli.book._chapters import chapters


def fold(title, text):
    return f"<details><summary>{title}</summary>\n\n{text}\n\n</details>"


@pytest.fixture
def sheet(tmp_path):
    def make(*cells):
        cells = [
            new_markdown_cell(c) if isinstance(c, str) else c for c in ("## Exercises", *cells)
        ]
        made = chapters({tmp_path / "05_mine.ipynb": new_notebook(cells=cells)}, tmp_path)
        return BeautifulSoup(made.get("exercises", {}).get("html", ""), "html.parser")

    return make


def exercises(sheet):
    return [" ".join(each.get_text(" ").split()) for each in sheet.select(".atlib-exercise")]


@pytest.mark.parametrize("title", ["### Part {}", "*Part {}*", "**Part {}.** Easy."])
@pytest.mark.parametrize("folds_come_last", [False, True])
def test_two_parts_that_each_count_from_1(sheet, title, folds_come_last):
    a, b = f"{title.format('A')}\n\n1. one\n2. two\n\n$$x$$", f"{title.format('B')}\n\n1. three"
    if folds_come_last:
        made = sheet("For all.", a, b, fold("Solution to A1", "S"), fold("Hint for B1", "H"))
    else:
        made = sheet("For all.", a, fold("Solution to 1", "S"), b, fold("Hint for 1", "H"))
    assert exercises(made) == ["05.1.1 one Solution. S", "05.1.2 two $$x$$", "05.2.1 three Hint. H"]
    parts = [part.text.split()[:2] for part in made.select(".atlib-group .atlib-group")]
    assert [letter[0] for _, letter in parts] == ["A", "B"] and "For all." in made.text


def test_what_follows_an_exercise_unindented_is_part_of_it(sheet):
    first = "1. one\n\n$$x$$\n\n| a |\n|-|\n| 7 |\n\nWhy?"
    made = sheet(first, fold("Solution", "S"), "---", "2. two", "---", "Next")
    assert exercises(made) == ["05.1 one $$x$$ a 7 Why? Solution. S", "05.2 two"]


def test_a_solution_is_known_under_any_such_title_and_indented_too(sheet):
    indented = textwrap.indent(fold("Show the hint", "H"), "   ")
    made = sheet(f"1. one\n\n{indented}\n\n2. two", fold("Click for the solution to 2", "S"))
    assert exercises(made) == ["05.1 one Hint. H", "05.2 two Solution. S"]
    assert len(made.select(".atlib-worked")) == 2


def test_a_heading_over_the_folds_is_no_part_of_a_question(sheet):
    made = sheet("1. one", "### Hints and solutions", fold("Solution to 1", "S"))
    assert exercises(made) == ["05.1 one Solution. S"]


@pytest.mark.parametrize(
    "last",
    [
        fold("Solution to 1", "Of which part?"),
        fold("Solution to 7", "There is none."),
        fold("Solution to 2.1", "Not of 2."),
        fold("Solution", "Of which?"),
        "### Solutions\n\n1. It is 42.",
        fold("Proof", "It is 42."),
        new_markdown_cell("It is 42.", metadata={"tags": ["hide-cell"]}),
    ],
)
def test_a_doubt_is_refused_and_its_cell_named(sheet, capsys, last):
    assert exercises(sheet("### A\n\n1. one\n2. two", "### B\n\n1. three", last)) == []
    said = capsys.readouterr().err
    assert "05_mine.ipynb, cell 4: " in said and "sheet leaves this notebook out" in said


def test_code_among_the_exercises_is_named(sheet, capsys):
    made = sheet("1. one", new_code_cell(""), new_code_cell("answer = 42"), "2. two")
    assert exercises(made) == ["05.1 one", "05.2 two"]
    (said,) = capsys.readouterr().err.splitlines()
    assert "cell 4: code among the exercises is left off" in said
