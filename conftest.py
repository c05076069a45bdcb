def pytest_collectstart(collector):
    """nbval skips PNGs. Our HTML holds either one of those, or a table that is in the text too."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
