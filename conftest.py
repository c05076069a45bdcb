import re

import pytest


def pytest_collectstart(collector):
    """Our HTML outputs are tables, which nbval compares in their plain text."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in getattr(item, "fixturenames", ()):
            item.add_marker("browser")
            item.add_marker("slow")
        # One worker takes all the tests of a notebook, as it then runs the notebook only once.
        notebook = re.search(
            r"test_(\d\d)_\w+\.py|test_(?:notebooks|slides)\.py.*\[(\d\d)_", item.nodeid
        )
        group = notebook[1] or notebook[2] if notebook else item.path.stem
        if not item.get_closest_marker("install"):  # those are long, and share nothing slow
            item.add_marker(pytest.mark.xdist_group(group))
