"""Markdown as JupyterLab reads it: the formulas are lifted out, and the rest is plain GFM."""

import re
from collections.abc import Callable, Iterator
from html import escape
from uuid import uuid4

from bs4 import BeautifulSoup
from markdown_it import MarkdownIt
from mdit_py_plugins.gfm_autolink import gfm_autolink_plugin
from pygments import formatters, highlight, lexers, util

_GFM = MarkdownIt("commonmark", {"tasklists": True, "strikethrough_single_tilde": True})
_GFM.enable(["table", "strikethrough"]).use(gfm_autolink_plugin)
_GFM.validateLink = lambda url: True  # type: ignore[method-assign]  # _links.py judges them
_CODE = re.compile(
    r"""
    ^(?P<fence>```+|~~~+) [^`\n]* \n  (?s:.*?)  ^(?P=fence)`*$    # a fenced block
    | (?<!\\) (?P<ticks>`+)  .*?[^`\n]  (?P=ticks)(?!`)           # code within a line
    """,
    re.MULTILINE | re.VERBOSE,
)
_MARK = re.compile(  # all that can open or close a formula
    r"""
    \$\$?
    | \\(?:begin|end) \{ [a-zA-Z]*\*? \}    # an environment
    | \\\\[][()]                            # Markdown needs two backslashes before a bracket
    | \\[{}$]                               # an escaped brace or dollar, which does nothing
    | [{}]
    | \n\s*\n                               # a blank line
    """,
    re.VERBOSE,
)
_PLACEHOLDER = re.compile(r"@@\w{32}@@")
_CLOSERS = {"$": "$", "$$": "$$", r"\\(": r"\\)", r"\\[": r"\\]"}


def _formulas(text: str) -> Iterator[tuple[int, int]]:
    """Where each lies. It ends at its closer outside all braces; a blank line shows it was none."""
    outside_code = _CODE.sub(lambda code: code[0].replace("$", " "), text)
    start, closer, depth = 0, "", 0
    for found in _MARK.finditer(outside_code):
        mark = found[0]
        if not closer:
            start, depth = found.start(), 0
            closer = mark.replace("begin", "end", 1) if "begin" in mark else _CLOSERS.get(mark, "")
        elif mark == closer and not depth:
            yield start, found.end()
            closer = ""
        elif mark.isspace():
            closer = ""
        elif mark == "{":
            depth += 1
        elif mark == "}":
            depth = max(depth - 1, 0)


def _for_mathjax(formula: str) -> str:
    """A bracket round a formula is typed with two backslashes, and MathJax wants one."""
    if formula.startswith(("\\\\(", "\\\\[")):
        return formula[1:-2] + formula[-1]
    return formula


def _as_html(text: str) -> str:
    """The formulas are put back as they were typed, and MathJax finds them on the page."""
    lifted = {}
    for start, end in reversed(list(_formulas(text))):
        place = f"@@{uuid4().hex}@@"
        lifted[place] = escape(_for_mathjax(text[start:end]))
        text = text[:start] + place + text[end:]
    return _PLACEHOLDER.sub(lambda place: lifted.get(place[0], place[0]), _GFM.render(text))


def rendered(text: str, warn: Callable[[str], None]) -> BeautifulSoup:
    soup = BeautifulSoup(_as_html(text), "html.parser")  # which closes what the cell left open
    for block in soup.select("pre:has(> code[class^=language-])"):
        language = block.select("code")[0]["class"][0].removeprefix("language-")
        if language == "mermaid":
            warn("a Mermaid diagram is shown as its source")
        block.replace_with(BeautifulSoup(coloured(block.text, language), "html.parser"))
    return soup


def coloured(code: str, language: str) -> str:
    try:
        lexer = lexers.get_lexer_by_name("lean4" if language == "lean" else language)
    except util.ClassNotFound:
        lexer = lexers.TextLexer()
    return str(highlight(code, lexer, formatters.HtmlFormatter()))
