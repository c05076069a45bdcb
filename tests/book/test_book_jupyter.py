"""One corpus of cells, shown by JupyterLab and by the book. The two must agree."""

import base64
import contextlib
import io

import nbformat
import pytest
from helpers.booksite import export, visit
from IPython import display
from IPython.core.formatters import DisplayFormatter
from nbformat.sign import NotebookNotary
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image
from playwright.sync_api import expect

from tools.browser import ATLIB, open_in_lab, serve

pytestmark = pytest.mark.slow

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="30" height="10"/>'
TABLE = "| formula | words |\n|---|--:|\n| $|x|\\le1$ | the rest |\n| `a` \\| b | **c** |"
PROSE = [
    "# The corpus",
    r"$$R_T\le 3M$$ (by Lemma 7)",
    "Before it\n$$\na\n- b\n+ c\n$$\nand after it",
    r"Inside \begin{align}a_1&=b_1\\c*d&<e*f\end{align} a paragraph",
    "\\begin{equation*}\nx\n= y\n\\end{equation*}",
    r"\\(a^2\\) and \\[b_1*c_1*d\\], but \(e\) and \[f\]",
    r"\\$40 and \\$20",
    r"\$40 and \$20",
    "It costs $5.\n\nIt *sells* for $6.",
    r"$ a_1 $, 2$x$3, **$y$**, $a<b$ and $c>d$, $\{e\}$, $\text{if $f_1$, *g*}$",
    "$a\n+b$ and $$c\\\\d$$ and $$e\\tag{7}$$",
    r"$\newcommand{\best}{R^\star}\best$",
    "$a$, and @@0@@ as typed",
    f"![drawn](data:image/svg+xml;base64,{base64.b64encode(SVG.encode()).decode()})",
    "`$a$` and ``$`b`$``\n\n```python\nc = '$d$'  # \\begin{e} <f> \\end{e}\n```\n\n    $g_1$ *h*",
    "```lean\ntheorem a : ∀ b, b ≤ b\n```\n\n~~~unknown\n$i$ & j\n~~~",
    "% a comment\n\n+++\n\n(label)=\n\n:field: value\n\n::: note\n\n{{ name }} {math}`x`",
    "```{note}\nNo directive\n```\n\n```{include} corpus.ipynb\n```",
    "---\ntitle: no front matter\n---\n\ntext\n\n***",
    "A claim[^1].\n\n[^1]: The text of its footnote.",
    "[a link][r], <https://example.org>, www.example.org\n\n[r]: https://example.org/a_b",
    "[defined in another cell][r]",
    TABLE,
    "~~gone~~ ~too~ _a_b_ 'straight' -- &amp; &copy; a  \nb\\\nc\nd",
    "3. three\n4. four\n   - $x_1$\n\n- [x] done\n- [ ] to do",
    "> **Lemma.** It holds:\n> $$a\n> =b$$\n\n> [!NOTE]\n> No alert",
    "## A heading with $x^2$ and *stress*\n\n# A second title\n\n#### Deep\n\nOver\n===",
    "<details><summary>Hint $h$</summary>\n\n### Within\n\n$$k$$\n\n</details>",
    "<center>$m_1$ *as typed*</center>\n\n<b>left open <T> <script>a()</script>",
    "</div>not bold <style>p { display: none }</style>",
]


def picture(kind):
    Image.new("RGB", (40, 20), "red").save(file := io.BytesIO(), kind)
    return file.getvalue()


class Both:
    """As SymPy offers a formula."""

    def _repr_latex_(self):
        return r"$\displaystyle x^2$"

    def _repr_png_(self):
        return base64.b64encode(picture("png")).decode()


OUTPUTS = [
    display.Markdown(f"### Found\n\nSo $R_T\\le 3M$, and\n$$a\n- b$$\n\n{TABLE}"),
    display.Latex(r"Words <and> $a_1$, then \begin{align}b&=c\end{align}"),
    display.Math(r"\frac12\le p"),
    display.HTML("<table><tr><td>$x_1$</td><td><i>left open</td></tr></table>"),
    display.SVG('<svg width="30" height="10"><rect width="9" height="9"/></svg>'),
    display.Image(picture("jpeg")),
    display.Image(picture("gif"), width=80),
    display.Image(picture("png"), width="50%"),
    display.Image(picture("png"), height=10),
    display.Pretty("$plain$ <b> \x1b[31mred\x1b[0m"),
    Both(),
]
# What a reader sees: the words, the marks that carry meaning, each formula, each picture's size.
SEEN = """cells => cells.map(function seen(node) {
    if (node.nodeType === Node.TEXT_NODE) return node.data;
    const tools = ".headerlink, .jp-InternalAnchorLink, .atlib-tools, .atlib-again, .atlib-notice";
    if (!node.matches || node.matches(tools)) return "";
    const tag = node.localName, inside = [...node.childNodes].map(seen).join("");
    if (tag === "mjx-container") {
        const math = node.querySelector("math");
        const parts = math.querySelectorAll("mi, mn, mo, mtext, mtr");
        const marks = [...parts].map((part) => (part.localName === "mtr" ? ";" : part.textContent));
        return `<${math.getAttribute("display") ?? "inline"} ${marks.join("")}>`;
    }
    if (tag === "img") return `<img ${node.naturalWidth} as ${node.width}x${node.height}>`;
    if (tag === "input") return `<${node.type} ${node.checked}>`;
    if (tag === "pre") return `<pre>${node.textContent.trim()}</pre>`;
    if (node.matches("div, span, figure, thead, tbody")) return inside;
    const detail = node.getAttribute("href") ?? node.getAttribute("start") ?? "";
    return `<${{ s: "del" }[tag] ?? tag} ${detail}>${inside}</>`;
}).map((text) => text.replace(/\\s+/g, " ").replace(/ ?(<[^<>]*>) ?/g, "$1").trim())"""


def test_the_book_shows_what_jupyterlab_shows(new_page, tmp_path):
    cells = [new_markdown_cell(text) for text in PROSE]
    for shown in OUTPUTS:
        data, metadata = DisplayFormatter().format(shown)
        output = new_output("display_data", data, metadata=metadata)
        cells.append(new_code_cell(type(shown).__name__, outputs=[output]))
    kernel = {"name": "python3", "display_name": "Python 3"}
    (tmp_path / "work").mkdir()
    nbformat.write(
        new_notebook(cells=cells, metadata={"kernelspec": kernel}),
        path := tmp_path / "work" / "corpus.ipynb",
    )
    warnings = export(tmp_path / "book", "--notebooks", path.parent)
    assert [warning.split()[5] for warning in warnings] == ["<t>", "<script>", "<style>"]
    page = new_page()
    visit(page, tmp_path / "book" / "corpus.html")
    ours = page.eval_on_selector_all(".atlib-prose, .cell_output", SEEN)
    formulas = page.locator("article mjx-container").count()

    # JupyterLab draws an SVG only in a trusted notebook, and lays out only the cells in view.
    (tmp_path / "JUPYTER_DATA_DIR").mkdir()
    NotebookNotary(data_dir=str(tmp_path / "JUPYTER_DATA_DIR")).sign(nbformat.read(path, 4))
    with serve(ATLIB, "lab", tmp_path) as (url, token):
        page = new_page(viewport={"width": 1366, "height": 9000})
        open_in_lab(page, url, token, path.name)
        shown = page.locator(".jp-MarkdownOutput, .jp-OutputArea-output")
        expect(shown).to_have_count(len(cells))
        with contextlib.suppress(AssertionError):  # the comparison says more
            expect(shown.locator("mjx-container")).to_have_count(formulas, timeout=20_000)
        theirs = shown.evaluate_all(SEEN)
    assert formulas > 25 and len(ours) == len(cells)
    unlike = [f"{c.source!r}\n{a}\n{b}" for c, a, b in zip(cells, ours, theirs) if a != b]
    assert not unlike, "\n\n".join(unlike)
