"""Notebook 14: the words round its still. test_sandbox.py follows its prompts."""

from helpers.prompts import notebook, says

from tools.live import load


def test_14_describes_the_still_that_a_book_shows():
    assert len(load(notebook(14)).key.values["x"]) == 12
    says(14, "needs a running notebook", "one game on twelve rewards")
