"""A table that runs newest first keeps its order, and gets a warning."""

import pandas as pd
import pytest

from atlib import Rewards
from atlib.reading import read

X = [0.5, -1, 0.25, 1]
DAYS = pd.to_datetime(
    ["2023-12-30 09:00", "2024-01-02 11:00", "2024-01-02 13:00", "2024-02-01 08:00"]
)
SPELLINGS = [
    "%Y-%m-%d",
    "%d/%m/%Y",
    "%m/%d/%y",
    "%d.%m.%Y",
    "%d-%b-%Y",
    "%b %d, %Y",
    "%m/%d/%Y %I:%M %p",
]
LAYOUTS = {
    "csv": lambda table: table.to_csv(),
    "dates last": lambda table: table.reset_index()[["x", "date"]].to_csv(index=False),
    "no header": lambda table: table.to_csv(header=False),
    "printed": lambda table: table.to_string(),
    "series": lambda table: repr(table.x),
    "markdown": lambda table: table.to_markdown(),
    "json": lambda table: table.to_json(date_format="iso"),
    "timestamps": lambda table: table.set_axis(table.index.as_unit("s").asi8).to_json(),
    "records": lambda table: table.reset_index().to_json(orient="records", date_format="iso"),
}


def check(write, index):
    for step in (1, -1):
        reading = read(write(pd.DataFrame({"x": X}, index=index[::step].rename("date"))))
        assert reading.rewards == Rewards(X)
        assert ["newest first" in text for text in reading.warnings] == [True] * (step < 0)


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_each_spelling_of_a_date(spelling):
    check(LAYOUTS["csv"], DAYS.strftime(spelling))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout(layout):
    check(LAYOUTS[layout], DAYS.normalize() + pd.to_timedelta(range(4), unit="D"))


@pytest.mark.parametrize(
    "text",
    [
        "date,x\n02/01/2024,1\n01/02/2024,0",  # rising, if the day comes first
        "date,x\n2024-01-01,1\n2024-01-01,0",
        ",x\n1,1\n0,0",  # as pandas leaves a table that was put in order by [::-1]
        "note,x\nrun of 2024,1\nrun of 2023,0",
    ],
)
def test_what_need_not_be_backwards_gets_no_warning(text):
    assert read(text).warnings == ()


MONTHS = pd.period_range("2023-11", periods=4, freq="M")


@pytest.mark.parametrize(
    "spelling", ["%b-%y", "%B %y", "%b %Y", "%m/%Y", "%m-%Y", "%m.%Y", "%m/%y", "%Y/%m", "%Y%m"]
)
def test_each_spelling_of_a_month(spelling):
    check(LAYOUTS["csv"], MONTHS.strftime(spelling))


@pytest.mark.parametrize(
    "labels",
    [
        "2021,2022,2023,2024",
        "2023Q3,2023Q4,2024Q1,2024Q2",
        "Q3 2023,Q4 2023,Q1 2024,Q2 2024",
        "2023-W51,2023-W52,2024-W01,2024-W02",
        "Feb-28,Feb-29,Mar-01,Mar-02",
        "28-Feb,29-Feb,1-Mar,2-Mar",
    ],
)
def test_other_periods(labels):
    check(LAYOUTS["csv"], pd.Index(labels.split(",")))


@pytest.mark.parametrize("cells", [("3.5", "2.5"), ("1/4", "1/3"), ("2024", "2023")])
def test_falling_numbers_are_no_dates(cells):
    assert read("x,price\n0.5,{}\n0.1,{}".format(*cells)).warnings == ()


def test_a_long_note_is_not_searched_for_a_date():
    """That search takes time in the square of the note's length."""
    note = "and " * 20_000
    reading = read(f"x,note\n0.5,Mar 2024 {note}\n0.1,Jan 2024 {note}")
    assert reading.rewards == Rewards([0.5, 0.1]) and reading.warnings == ()
