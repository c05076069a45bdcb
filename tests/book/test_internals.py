"""The insides of other libraries that we lean on, and whose change would raise no error."""

import sys
from importlib.resources import files
from pathlib import Path

import pytest
from jinja2 import Environment, nodes

import atlib_cli

PACKAGE = Path(atlib_cli.__file__).parent
TEMPLATES = Path(sys.prefix, "share", "jupyter")
THEMES = [
    Path(files(package), "theme", package)
    for package in ("sphinx_book_theme", "pydata_sphinx_theme")
]
BASIC = Path(files("sphinx"), "themes", "basic")


def blocks(*templates):
    parse = Environment(extensions=["jinja2.ext.i18n", "jinja2.ext.do"]).parse
    trees = (parse(template.read_text("utf-8")) for template in templates)
    return {block.name for tree in trees for block in tree.find_all(nodes.Block)}


@pytest.mark.parametrize(
    "ours, parents",
    [
        ("book/_pages/_templates/layout.html", [t / "layout.html" for t in (*THEMES, BASIC)]),
        (
            "_pages/voila/templates/atlib/index.html.j2",
            [
                TEMPLATES / "voila/templates/lab/index.html.j2",
                TEMPLATES / "nbconvert/templates/lab/base.html.j2",
            ],
        ),
    ],
)
def test_each_block_that_we_fill_is_in_a_parent(ours, parents):
    """Jinja drops any other block without a word."""
    filled = blocks(PACKAGE / ours)
    assert len(filled) >= 3 and filled <= blocks(*parents)


def test_the_theme_has_the_component_that_we_replace():
    assert "prev-next.html" in (THEMES[0] / "theme.conf").read_text() + "".join(
        (theme / "layout.html").read_text() for theme in THEMES
    )


def test_sphinx_s_search_goes_through_the_function_that_we_wrap():
    assert "Search._performSearch =" in (PACKAGE / "book/_pages/_static/search.js").read_text()
    script = (BASIC / "static" / "searchtools.js").read_text("utf-8")
    assert "_performSearch: (" in script and "= Search._performSearch(" in script
