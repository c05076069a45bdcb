"""On a course hub the package lies beside the notebooks, and pip has checked nothing."""

import re
from importlib import import_module

# The oldest versions that the book's zip runs on. An install asks for pyproject.toml's.
HUB = {"numpy": "1.26", "matplotlib": "3.8", "ipywidgets": "8.0", "scipy": "1.11"}


def need(library: str, least: str, since: str = "") -> None:
    """Stop, and say what to type, unless this library is there and is new enough.

    With `since`, only the versions from that one up to `least` are refused.
    """
    try:
        version = import_module(library).__version__
    except ModuleNotFoundError:
        version = ""
    if _numbers(since) <= _numbers(version) < _numbers(least):
        raise ImportError(
            f"this needs {library} {least} or later, and found {version or 'none'}. "
            f'Run %pip install "{library}>={least}" in a cell, and restart the kernel.'
        )


def _numbers(version: str) -> list[int]:
    return [int(n) for n in re.findall(r"\d+", version)]
