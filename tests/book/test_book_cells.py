"""What the book makes of a cell, short of building it. test_book_jupyter.py checks the look."""

import base64
import io

import pytest
from bs4 import BeautifulSoup
from nbformat.sign import NotebookNotary
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image

from atlib.explore._kept import WIDGET_VIEW
from atlib.proofmap import STATEMENTS
from atlib_cli.book import _chapters, _site
from tools.notebooks import NOTEBOOKS, read

SECRET = b"not for the class"


def showing(data, **metadata):
    return new_code_cell("shown", outputs=[new_output("display_data", data, metadata=metadata)])


@pytest.fixture
def chapters(tmp_path):
    """chapters(name=[cells]), where a text stands for a Markdown cell."""
    (tmp_path / "book" / "pictures").mkdir(parents=True)
    (tmp_path / "work").mkdir()

    def make(**named):
        notebooks = {
            tmp_path / "work" / f"{name}.ipynb": new_notebook(
                cells=[new_markdown_cell(c) if isinstance(c, str) else c for c in cells]
            )
            for name, cells in named.items()
        }
        return _chapters.chapters(notebooks, tmp_path / "book")

    return make


def soup(chapter):
    return BeautifulSoup(chapter["html"], "html.parser")


@pytest.mark.parametrize(
    "cell, loss",
    [
        ("[lost](lost.csv)", "the link lost.csv is not there"),
        ("![a](attachment:gone.png)", "the image attachment:gone.png is not there"),
        (showing({"text/html": "<img src=a.png>"}), "the image a.png is not there"),
        ("[a](javascript://a)", "the link javascript://a is not there"),
        ("If x<y and z>w", "the tag <y> is left out, as it is in JupyterLab"),
        ("```mermaid\ngraph LR\n```", "a Mermaid diagram is shown as its source"),
        (showing({"application/json": {"a": 1}}), "an output of type application/json needs"),
        (showing({"application/javascript": "1"}), "an output of type application/javascript"),
        (showing({WIDGET_VIEW: {"model_id": "a"}}), f"an output of type {WIDGET_VIEW} needs"),
    ],
)
def test_what_cannot_be_kept_is_named_with_its_notebook_and_cell(chapters, capsys, cell, loss):
    chapters(a=["# Fine"], b=["# Fine too", cell])
    (said,) = capsys.readouterr().err.splitlines()
    assert said.startswith(f"atlib: warning: b.ipynb, cell 2: {loss}")


def test_an_error_names_its_notebook_and_cell(chapters):
    with pytest.raises(ValueError, match=r"^b\.ipynb, cell 2: cannot identify image"):
        chapters(b=["# B", showing({"image/png": "bm90IGEgUE5H"})])


@pytest.mark.parametrize(
    "told, size",
    [({"width": "50%"}, (8, 4)), ({"width": 20.2}, (20, 10)), ({"height": 2}, (4, 2))],
)
def test_a_picture_s_size(chapters, told, size):
    Image.new("RGB", (8, 4)).save(png := io.BytesIO(), "png")
    cell = showing({"image/png": base64.b64encode(png.getvalue()).decode()}, **{"image/png": told})
    picture = soup(chapters(a=[cell])["a"]).img
    assert (int(picture["width"]), int(picture["height"])) == size


def test_a_markdown_cell_brings_no_script_or_style(chapters):
    cell = "<script>a()</script><style>p {}</style><iframe></iframe><b onclick='a()'>kept</b>"
    prose = soup(chapters(a=[cell])["a"]).select_one(".atlib-prose")
    assert prose.decode_contents().strip() == "<b>kept</b>"


RUNS = """<script>a()</script><img src="data:," onerror="a()"><svg onload="a()"></svg>
<form action="javascript:a()"><button formaction="javascript:a()">b</button></form>
<iframe srcdoc="a()"></iframe><map><area href="javascript:a()"></map>
<table style="color:red"><tr><td colspan="2">54.1</td></tr></table>"""


@pytest.mark.parametrize("trust", ["never signed", "signed, then changed", "signed", "run"])
def test_an_output_runs_scripts_only_if_jupyter_trusts_it(tmp_path, monkeypatch, capsys, trust):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(data := tmp_path / "jupyter"))
    data.mkdir()
    notebook = new_notebook(cells=[showing({"text/html": RUNS}), new_markdown_cell(RUNS)])
    if trust.startswith("signed"):
        NotebookNotary().sign(notebook)
        notebook.cells[0].source += " " * ("changed" in trust)
    made = _chapters.chapters({tmp_path / "a.ipynb": notebook}, tmp_path, were_run=trust == "run")
    output, prose = soup(made["a"]).select(".cell_output, .atlib-prose")
    is_trusted = trust in ("signed", "run")
    assert ("a()" in str(output)) == is_trusted and "a()" not in str(prose)
    assert output.select_one('table[style] td[colspan="2"]').text == "54.1"
    assert ("`jupyter trust`" in capsys.readouterr().err) != is_trusted
    assert any(data.iterdir()) == trust.startswith("signed")


def test_no_text_of_a_notebook_becomes_markup_or_a_directive(chapters, tmp_path):
    (key,) = [c for c in read(NOTEBOOKS[1]).cells if "key-figure" in c.metadata.get("tags", [])]
    key.outputs[0].metadata["image/png"]["alt"] = "a\n\n:::{raw} html\r\r:::{include} a"
    sheet = new_markdown_cell('<b title="</h2><img onerror=a()>">b</b>')
    sheet.metadata.tags = ["handout"]
    made = chapters(**{NOTEBOOKS[1].stem: [key, sheet], "a\n:::{raw}": ["Text"]})
    assert not any(soup(page).select("[onerror]") for page in made.values())
    _site.write_source(made, tmp_path / "source", False)
    front = (tmp_path / "source" / "index.md").read_text("utf-8")
    assert "{raw} html" in front and "\n:::" not in front


def test_no_error_or_warning_quotes_removed_code(chapters):
    trace = ["Cell In[1], line 2", "----> 2 \x1b[32m1\x1b[0m / SOLVED", "ZeroDivisionError: by 0"]
    outputs = [
        new_output("stream", name="stderr", text="a.py:1: Warning: mind\n  warn(SOLVED)\n"),
        new_output("error", ename="ZeroDivisionError", evalue="by 0", traceback=trace),
    ]
    tags = {"tags": ["remove-input"]}
    removed = new_code_cell("warn(SOLVED)\n1 / SOLVED", outputs=outputs, metadata=tags)
    later = new_code_cell("caller()", outputs=outputs)
    made = chapters(a=[removed, later], b=[later])
    assert "SOLVED" not in str(made["a"]) and made["b"]["html"].count("SOLVED") == 2
    assert [made["a"]["html"].count(text) for text in ("Error: by 0", "Warning: mind")] == [2, 2]


def test_a_link_that_downloads_the_zip_says_so(chapters, tmp_path):
    (tmp_path / "work" / "old.ipynb").write_text("{}")
    made = chapters(**{"19_checked_by_machine": ["[my draft](old.ipynb)"]})
    links = [a.text for page in made.values() for a in soup(page).select('[href$=".zip"]')]
    assert len(links) == 4 and all(text.endswith(" (in the zip)") for text in links)


def test_text_that_looks_like_a_lifted_formula_stays(chapters):
    typed = "$a$ @@0@@ $b @@7@@"
    assert soup(chapters(a=[typed])["a"]).p.text == typed


def test_printed_text_keeps_its_place_among_the_outputs(chapters):
    def printed(text):
        return new_output("stream", name="stdout", text=text)

    table = new_output("display_data", {"text/html": "<i>table</i>"})
    outputs = [printed("a\n1%"), printed("\r99%\r"), printed("done\n"), table, printed("b")]
    shown = soup(chapters(a=[new_code_cell("", outputs=outputs)])["a"]).select(".cell_output")
    assert [output.text.strip() for output in shown] == ["a\ndone", "table", "b"]


def test_nothing_is_copied_from_outside_the_folder(chapters, tmp_path, capsys):
    for name in ("secret.txt", "secret.png"):
        (tmp_path / name).write_bytes(SECRET)
    (tmp_path / "work" / "linked.txt").symlink_to(tmp_path / "secret.txt")
    (tmp_path / "work" / "linked").symlink_to(tmp_path)
    text = f"""[up](../secret.txt) [absolute]({tmp_path}/secret.txt) [linked](linked.txt)
[folder](linked/secret.txt) <a href="../secret.txt">raw</a> ![up](../secret.png) ![by name][s]
<img src={tmp_path}/secret.png alt=raw> <video src="../secret.png"></video>

[s]: ../../../secret.png"""
    chapters(a=[text])
    refused = capsys.readouterr().err.splitlines()
    assert len(refused) == 9
    assert all(w.endswith("outside the notebooks' folder, and was not copied") for w in refused)
    assert [file for file in (tmp_path / "book").rglob("*") if file.is_file()] == []


def test_no_page_takes_another_s_name(chapters):
    sheet = new_markdown_cell("## Sheet\n\nText", metadata={"tags": ["handout"]})
    made = chapters(a=["# A", sheet], a_handout=["# Mine"], search=["No title"])
    titles = {page: chapter["title"] for page, chapter in made.items()}
    assert titles == {"a": "A", "a_handout": "Sheet", "a_handout_": "Mine", "search_": "search"}
    assert soup(made["a"]).select_one("h2 + .atlib-offer a")["href"] == "a_handout.html"


def test_no_two_pages_are_one_file_on_macos_or_windows(chapters):
    names = ["index", "Index", "SEARCH", "genindex", "a", "A", "A_Handout", "\xe9", "e\u0301"]
    made = list(chapters(**dict.fromkeys(names, ["Text"])))
    assert made[:7] == ["index_", "Index__", "SEARCH_", "genindex_", "a", "A_", "A_Handout_"]
    assert made[7:] == ["\xe9", "e\u0301_"]


@pytest.mark.parametrize(
    "tag, shown, folded",
    [
        ("remove-cell", "", ""),
        ("remove_cell", "", ""),
        ("remove-input", "out err", ""),
        ("remove-output", "source", ""),
        ("remove-stdout", "source err", ""),
        ("remove-stderr", "source out", ""),
        ("hide-cell", "source out err", "source out err"),
        ("hide-input", "source out err", "source"),
        ("hide-output", "source out err", "out err"),
    ],
)
def test_jupyter_book_s_tags(chapters, capsys, tag, shown, folded):
    def words(selector):
        return " ".join(part.text.strip() for part in page.select(selector))

    outputs = [new_output("stream", name=f"std{text}", text=text) for text in ("out", "err")]
    cell = new_code_cell("source", outputs=outputs, metadata={"tags": [tag]})
    page = soup(chapters(a=["# A", cell])["a"])
    assert (words("pre"), words("details:not([open]) pre")) == (shown, folded)
    assert ("a.ipynb, cell 2: remove-" in capsys.readouterr().err) == tag.startswith("remove")


def test_each_place_has_an_anchor_of_its_own(chapters):
    made = chapters(a=["# A", "## My hint\n\n**run** **run**", "## My hint"])["a"]
    assert list(made["places"])[:2] == ["A", "My-hint"] and len(made["places"]) == 5
    for anchor, place in made["places"].items():
        assert [tag.text for tag in soup(made).find_all(id=anchor)] == [place["text"]]


def test_the_front_page_explains_the_sunlit_path(chapters, tmp_path):
    cells = [c for c in read(NOTEBOOKS[1]).cells if "key-figure" in c.metadata.get("tags", [])]
    _site.write_source(chapters(**{NOTEBOOKS[1].stem: cells}), tmp_path / "source", False)
    front = (tmp_path / "source" / "index.md").read_text("utf-8")
    assert "low sun" in front and "<figure" in front
    assert all(statement in front for statement in STATEMENTS.values())
