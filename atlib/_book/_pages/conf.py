"""Sphinx's settings for `atlib export`."""

import json
import sys
from pathlib import Path

_STATIC = Path(__file__).parent / "_static"
sys.path.insert(0, str(_STATIC.parent))
chapters = json.loads(_STATIC.with_name("chapters.json").read_bytes())  # each page's notebook

project = html_title = "Apple tasting with switching costs"
extensions = ["myst_nb", "sphinx.ext.mathjax", "links", "outline"]
include_patterns = ["*.ipynb", "index.md"]
suppress_warnings = ["myst.header", "misc.highlighting_failure", "docutils"]
smartquotes = False  # as in JupyterLab

nb_execution_mode = "off"
myst_enable_extensions = ["dollarmath", "amsmath", "strikethrough"]
myst_dmath_double_inline = True
myst_all_links_external = True  # links.py resolves them

mathjax_path = "mathjax/tex-svg-full.js"
mathjax3_config = {"options": {"enableMenu": False}}

html_theme = "sphinx_book_theme"
html_theme_options = {
    "article_header_end": ["menus.html", "search-button.html"],
    "footer_content_items": [],
    "home_page_in_toc": True,
    "navbar_persistent": [],  # or the search would show twice
    "navigation_with_keys": False,  # the arrows belong to the sliders
    "secondary_sidebar_items": [],  # the pictures need the width
}
html_context = {"default_mode": "light", "places": [], "titles": {}}  # outline.py fills these
templates_path = ["_templates"]
html_static_path = ["_static"]
html_css_files = sorted(file.name for file in _STATIC.glob("*.css"))
html_js_files = [(file.name, {"defer": "defer"}) for file in sorted(_STATIC.glob("*.js"))]
html_copy_source = html_use_index = False
html_show_search_summary = False  # it fetches pages, which file:// forbids
