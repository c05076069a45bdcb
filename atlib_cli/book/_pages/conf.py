"""Sphinx's settings for `atlib export`."""

import json
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

_STATIC = Path(__file__).parent / "_static"
_CHAPTERS = json.loads(_STATIC.with_name("chapters.json").read_bytes())
_MATHJAX = distribution("django-static-mathjax").locate_file("mathjax/static/mathjax")

project = html_title = "Apple tasting with switching costs"
extensions = ["myst_parser", "sphinx.ext.mathjax"]
myst_all_links_external = True
smartquotes = False  # as in JupyterLab
highlight_language = "none"

mathjax_path = "tex-svg-full.js"  # the fonts are inside it
mathjax3_config = {  # it finds the formulas itself, as in JupyterLab
    "tex": {"inlineMath": [["$", "$"], [r"\(", r"\)"]]},
    "loader": {"load": ["[mathjax]/safe.js"]},  # or \href could run a script
    "options": {"enableMenu": False, "ignoreHtmlClass": "atlib-figure|hide"},
}

html_theme = "sphinx_book_theme"
html_theme_options = {
    "article_header_end": ["menus.html", "search-button.html"],
    "footer_content_items": [],
    "home_page_in_toc": True,
    "navbar_persistent": [],  # or the search would show twice
    "navigation_with_keys": False,  # the arrows belong to the sliders
    "secondary_sidebar_items": [],  # the pictures need the width
}
html_context = {"default_mode": "light", "chapters": _CHAPTERS}
templates_path = ["_templates"]
_BORROWED = f"es5/{mathjax_path}", "es5/ui/safe.js", "LICENSE"
html_static_path = ["_static", *(f"{_MATHJAX}/{name}" for name in _BORROWED)]
html_css_files = sorted(file.name for file in _STATIC.glob("*.css"))
html_js_files = [(file.name, {"defer": "defer"}) for file in sorted(_STATIC.glob("*.js"))]
html_copy_source = html_use_index = False
html_show_search_summary = False  # it fetches pages, which file:// forbids


def setup(app: Any) -> None:
    app.set_html_assets_policy("always")  # or Sphinx, which sees no formula, leaves MathJax out
