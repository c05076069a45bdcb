import os

import pytest


def no_browser(why):
    """Skip the test, or fail it where the browsers are required."""
    (pytest.fail if os.getenv("ATLIB_REQUIRE_BROWSER") else pytest.skip)(why)
