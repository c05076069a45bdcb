"""Headings that begin with a digit, and rows that do not fit their header."""

import pytest

from atlib import Rewards
from atlib.reading import read


@pytest.mark.parametrize("name", ["1 day return", "1d", "5% rule", "0.5y gain", "2024"])
@pytest.mark.parametrize("mark", ",;\t")
@pytest.mark.parametrize("index", ["date 2024-01-01 2024-01-02", "t 1 2"])
@pytest.mark.parametrize("title", [[], [("Report",)], [("Report", ""), ("", "")]])
def test_a_heading_may_begin_with_a_digit(name, mark, index, title):
    rows = [*title, *zip(index.split(), [name, "0.5", "-0.1"])]
    reading = read("\n".join(map(mark.join, rows)))
    assert reading.rewards == Rewards([0.5, -0.1])
    assert reading.columns == (name,)


@pytest.mark.parametrize("text", ["1 day return\n0.5\n-0.1", "who,1st run\nAl,0.5\nBo,-0.1"])
def test_with_no_index_to_settle_it_the_heading_must_be_named(text):
    with pytest.raises(ValueError, match="^line 1: .* if it is the heading, write x"):
        read(text)
    assert read(text, text.splitlines()[0].split(",")[-1]).rewards == Rewards([0.5, -0.1])


@pytest.mark.parametrize("text", ["1,0.5x\n2,0.1\n3,0.2", "1x\n0.5\n0.1", "t,0.5\n1,0.1\n2,0.2"])
def test_a_mistyped_first_round_is_still_no_heading(text):
    with pytest.raises(ValueError, match="^line 1: "):
        read(text)


@pytest.mark.parametrize(
    "text, line",
    [
        ("t,x\n1,0.5\n2,0,5\n3,0.1", 3),
        ("t,x\n1,0,5\n2,0.5\n3,0.1", 2),
        ("t,x\n1,0.5\n2,0,5", 3),
        ("v,w\n0,0.5\n1,0,1", 3),
        ("t x\n1 0.5\n2 0 5\n3 0.1", 3),
        ("t x\n1 1 0.5\n2 2\n3 3 0.1", 2),
        ("date,1 day return\n2024-01-01,NaN\n2024-01-02,0.1", 2),
        ("t,gain\n1;0.5\n2,0.5\n3,0.1", 2),
        ("date,x\n2024-01-01,0.5\n2024-01-02,0,5\n2024-01-03,0.1", 3),
    ],
)
def test_the_odd_line_is_blamed(text, line):
    with pytest.raises(ValueError, match=f"^line {line}: "):
        read(text)
