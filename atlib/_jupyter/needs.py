"""On a course hub the package lies beside the notebooks, and pip has checked nothing."""

import re
from importlib import import_module


def need(library: str, least: str) -> None:
    """Stop, and say what to type, unless this library is there and is new enough."""
    try:
        version = import_module(library).__version__
    except ModuleNotFoundError:
        version = ""
    found, wanted = ([int(n) for n in re.findall(r"\d+", text)] for text in (version, least))
    if found < wanted:
        raise ImportError(
            f"this needs {library} {least} or later, and found {version or 'none'}. "
            f'Run %pip install "{library}>={least}" in a cell, and restart the kernel.'
        )
