"""HTML that anyone may have written, with nothing left in it that runs."""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any

import nh3
from bs4 import BeautifulSoup
from jupyter_core.paths import jupyter_data_dir
from nbformat.sign import NotebookNotary

_TAGS = """a abbr acronym address area article aside audio b bdi bdo big blockquote br button canvas
caption center cite code col colgroup data datalist dd del details dfn dir div dl dt em fieldset
figcaption figure font footer form h1 h2 h3 h4 h5 h6 header hgroup hr i img input ins kbd label
legend li map mark menu meter nav nobr ol optgroup option output p pre progress q s samp section
select small source span strike strong sub summary sup table tbody td textarea tfoot th thead time
tr track tt u ul var video wbr"""  # those that JupyterLab allows
_ATTRIBUTES = """align alt bgcolor border cellpadding cellspacing checked class color cols colspan
controls dir disabled face for height hidden href id lang loop max min muted name open reversed
role rows rowspan scope selected size span src start style target title type valign value width"""
_ALLOWED = set(_TAGS.split())
_CLEANER = nh3.Cleaner(
    tags=_ALLOWED,
    attributes={"*": set(_ATTRIBUTES.split())},
    generic_attribute_prefixes={"aria-"},
    url_schemes={"http", "https", "ftp", "data", "mailto", "tel"},
    link_rel=None,
)


def is_trusted(notebook: Any) -> bool:
    """As Jupyter judges it: this user ran it, or gave it to `jupyter trust`."""
    if not Path(jupyter_data_dir(), "notebook_secret").exists():  # asking would create it
        return False
    notary = NotebookNotary()
    with closing(notary.store):
        return bool(notary.check_signature(notebook))


def cleaned(soup: BeautifulSoup, dropped: Callable[[str], None]) -> str:
    """`dropped` is told the name of each kind of tag that goes."""
    found = soup.select(":not(style[scoped])")  # pandas puts one before every table
    for name in dict.fromkeys(tag.name for tag in found if tag.name not in _ALLOWED):
        dropped(name)
    return _CLEANER.clean(str(soup))
