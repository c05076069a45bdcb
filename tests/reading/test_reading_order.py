"""A column of rounds or dates must not run backwards."""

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
    "json": lambda table: table.to_json(date_format="iso"),
    "timestamps": lambda table: table.set_axis(table.index.as_unit("s").asi8).to_json(),
    "records": lambda table: table.reset_index().to_json(orient="records", date_format="iso"),
}


def check(write, index):
    def text(order):
        return write(pd.DataFrame({"x": X}, index=index[order].rename("date")))

    assert read(text([0, 1, 2, 3])).rewards == Rewards(X)
    for order in ([3, 2, 1, 0], [1, 3, 0, 2]):
        with pytest.raises(ValueError, match=r"^(line|round) \d: time may run backwards"):
            read(text(order))


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_each_spelling_of_a_date(spelling):
    check(LAYOUTS["csv"], DAYS.strftime(spelling))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout(layout):
    check(LAYOUTS[layout], DAYS.normalize() + pd.to_timedelta(range(4), unit="D"))


@pytest.mark.parametrize(
    "text",
    [
        "date,x\n2024-01-01,1\n2024-01-01,0",
        "note,x\nrun of 2024,1\nrun of 2023,0",
        "who,x\nMark 2,1\nMark 1,0",
        "id,x\n17,1\n4,0",
        ",date,x\n1,2024-01-01,1\n0,2024-01-02,0",  # as pandas leaves a table that was sorted
        "date,time,x\n2024-01-01,23:00,1\n2024-01-02,1:00,0",
        "year,month,x\n2023,Dec,1\n2024,Jan,0",
        "date,x\n2024-10-27T02:30+02:00,1\n2024-10-27T02:10+01:00,0",
    ],
)
def test_what_is_not_backwards_is_read(text):
    assert read(text).rewards == Rewards([1, 0])


@pytest.mark.parametrize(
    "text, line",
    [
        ("round,x\n3,1\n2,0\n1,0", 3),
        ("Runde,x\n3,1\n2,0\n1,0", 3),
        (",x\n1,1\n0,0", 3),
        (",when,x\n0,2024-01-02,1\n1,2024-01-01,0", 3),
        ("date,x\n02/01/2024,1\n01/02/2024,0", 3),  # unless the day comes first
        ("date,time,x\n2024-01-01,1:00 PM,1\n2024-01-01,11:00 AM,0", 3),
        ("t,x\n" + "".join(f"{t},0\n" for t in (*range(5000), 7)), 5002),
    ],
    ids=lambda value: str(value)[:20],
)
def test_the_first_step_backwards_is_named(text, line):
    with pytest.raises(ValueError, match=f"^line {line}: time may run backwards"):
        read(text)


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
    assert read("x,price\n0.5,{}\n0.1,{}".format(*cells)).rewards == Rewards([0.5, 0.1])


def test_a_long_note_is_not_searched_for_a_date():
    note = "and " * 20_000
    reading = read(f"x,note\n0.5,Mar 2024 {note}\n0.1,Jan 2024 {note}")
    assert reading.rewards == Rewards([0.5, 0.1])
