def pytest_collectstart(collector):
    """Our HTML outputs are tables, which nbval compares in their plain text."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
