"""The companion stays light. To add something, first find something to remove."""

from pathlib import Path

import pytest

import atlib
from tools.notebooks import NOTEBOOKS, read


def cells(numbers, kind):
    return [c.source for n in numbers for c in read(NOTEBOOKS[n]).cells if c.cell_type == kind]


@pytest.mark.parametrize(
    "numbers, most", [(range(12), 17_000), ([12], 3400), ([15, 16, 18], 7200), ([19], 1000)]
)
def test_words(numbers, most):
    assert sum(len(source.split()) for source in cells(numbers, "markdown")) <= most


def test_lines_of_python():
    files = Path(atlib.__file__).parent.rglob("*.py")
    package = sum(len(file.read_text(encoding="utf-8").splitlines()) for file in files)
    code = [len(source.splitlines()) for source in cells(range(len(NOTEBOOKS)), "code")]
    assert max(code) <= 45 and package <= 6986 and package + sum(code) <= 9500
