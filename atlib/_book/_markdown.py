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
_CODE = r"(?m)^(```+|~~~+)[^`\n]*\n(?s:.*?)^\1`*$|(?<!\\)(`+).*?[^`\n]\2(?!`)"
_MARK = r"\$\$?|\\(?:begin|end)\{[a-zA-Z]*\*?\}|\\\\[][()]|\\[{}$]|[{}]|\n\s*\n"
_CLOSERS = {"$": "$", "$$": "$$", r"\\(": r"\\)", r"\\[": r"\\]"}
_TAGS = """a abbr acronym address area article aside audio b bdi bdo big blockquote br button canvas
caption center cite code col colgroup data datalist dd del details dfn dir div dl dt em fieldset
figcaption figure font footer form h1 h2 h3 h4 h5 h6 header hgroup hr i img input ins kbd label
legend li map mark menu meter nav nobr ol optgroup option output p pre progress q s samp section
select small source span strike strong sub summary sup table tbody td textarea tfoot th thead time
tr track tt u ul var video wbr"""  # those that JupyterLab allows


def _formulas(text: str) -> Iterator[tuple[int, int]]:
    """Where each lies. It ends at its closer outside all braces; a blank line shows it was none."""
    start, closer, depth = 0, "", 0
    for found in re.finditer(_MARK, re.sub(_CODE, lambda code: code[0].replace("$", " "), text)):
        mark = found[0]
        if not closer:
            start, depth = found.start(), 0
            closer = mark.replace("begin", "end", 1) if "begin" in mark else _CLOSERS.get(mark, "")
        elif mark == closer and not depth:
            yield start, found.end()
            closer = ""
        elif mark.isspace():
            closer = ""
        else:
            depth = max(0, depth + (mark == "{") - (mark == "}"))


def rendered(text: str, warn: Callable[[str], None]) -> BeautifulSoup:
    """The formulas are put back as they were typed, and MathJax finds them on the page."""
    lifted = {}
    for start, end in reversed(list(_formulas(text))):
        place = f"@@{uuid4().hex}@@"
        lifted[place] = escape(re.sub(r"(?s)^\\(\\[([].*)\\(\\[])])$", r"\1\2", text[start:end]))
        text = text[:start] + place + text[end:]
    html = re.sub(r"@@\w{32}@@", lambda place: lifted.get(place[0], place[0]), _GFM.render(text))
    soup = BeautifulSoup(html, "html.parser")  # which closes what the cell left open
    for tag in soup.find_all():
        tag.attrs = {name: value for name, value in tag.attrs.items() if name[:2] != "on"}
        if tag.name not in _TAGS.split():
            warn(f"the tag <{tag.name}> is left out, as it is in JupyterLab")
            tag.extract() if tag.name in ("script", "style") else tag.unwrap()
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
