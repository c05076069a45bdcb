"""What pandas, polars and Octave write is read rightly, or with a warning, or refused."""

import json
import warnings

import pandas as pd
import pytest

from atlib import Rewards, load_rewards, parse_rewards
from atlib.reading import TableError, read

X = [0.25, -0.5, 0.1, 0.0, 1.0, -1.0, 0.3, 0.2, 0.7, -0.9, 0.05, 0.6]
T, OTHER = len(X), [0.125] * len(X)
INDEXES = {
    "default": None,
    "reversed": range(T)[::-1],
    "dates": pd.date_range("2024-01-01", periods=T),
    "hours": pd.date_range("2024-01-01 05:00", periods=T, freq="h"),
    "spans": pd.to_timedelta(range(T), unit="D"),
    "words": list("abcdefghijkl"),
    "floats": [t / 16 for t in range(T)],
    "named": pd.RangeIndex(T, name="trial"),
}
WRITERS = {
    "csv": lambda table: table.to_csv(),
    "decimal commas": lambda table: table.to_csv(sep=";", decimal=","),
    "json": lambda table: table.to_json(date_format="iso"),
    "markdown": lambda table: table.to_markdown(),
    "printed": str,
}
PAIR = pd.DataFrame({"v": [0.1, 0.2, 0.3], "w": [0.5, 0.4, 0.9]})
LABELLED = pd.DataFrame({"arm": list("abc"), "x": [0.1, 0.2, 0.3]})


def quietly(text, column=None):
    reading = read(text, column)
    assert reading.warnings == ()
    return reading.rewards


@pytest.mark.parametrize("index", INDEXES.values(), ids=INDEXES)
@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_series_and_frames_with_any_index(write, index):
    for table in (
        pd.Series(X, index),
        pd.Series(X, index, name="net gain"),
        pd.DataFrame({"p": OTHER, "x": X, "cum sum": OTHER}, index),
        pd.DataFrame({"x raw": OTHER, "x": X}, index),
        pd.DataFrame({"v": [max(-a, 0) for a in X], "w": [max(a, 0) for a in X]}, index),
    ):
        assert quietly(write(table)) == Rewards(X)


@pytest.mark.parametrize("orient", ["columns", "index", "split", "table", "records", "lines"])
def test_every_json_layout_offers_the_real_columns(orient):
    options = {"orient": "records", "lines": True} if orient == "lines" else {"orient": orient}
    text = pd.DataFrame({"a": OTHER, "b": X}).to_json(**options)
    with pytest.raises(TableError, match="choose one") as caught:
        read(text)
    assert caught.value.names[-2:] == ("a", "b") and quietly(text, "b") == Rewards(X)
    assert quietly(PAIR.to_json(**options)) == Rewards([0.4, 0.2, 0.6])
    assert quietly(PAIR[:1].to_json(**options)) == Rewards([0.4])


def test_keys_sorted_as_text_go_back_in_order_and_others_stay():
    frame = pd.DataFrame({"x": X})
    assert quietly(json.dumps(json.loads(frame.to_json()), sort_keys=True)) == Rewards(X)
    assert quietly(frame[::-1].to_json()) == Rewards(X[::-1])
    assert quietly('{"v": {"0": 0, "1": 1}, "w": {"1": 1, "0": 0.5}}') == Rewards([0.5, 0])


POLARS = """shape: (2, 2)
┌─────────┬──────┐
│ cum sum ┆ x    │
│ ---     ┆ ---  │
│ f64     ┆ f64  │
╞═════════╪══════╡
│ 1.0     ┆ 0.25 │
│ 0.5     ┆ -0.5 │
└─────────┴──────┘"""


def saved(name, rows, columns, values, kind="matrix"):
    return f"# name: {name}\n# type: {kind}\n# rows: {rows}\n# columns: {columns}\n{values}\n\n\n"


@pytest.mark.parametrize(
    "text",
    [
        POLARS,
        "shape: (2,)\nSeries: '' [f64]\n[\n\t0.25\n\t-0.5\n]",
        "Arm 1\n0.25\n-0.5\n",
        pd.DataFrame({"t": [1, 2], "gain": X[:2]}).to_csv(),
        pd.Series(X[:2], pd.MultiIndex.from_tuples([(0, 0), (0, 1)])).to_csv(),
        pd.DataFrame(X[:2]).to_string(),
        saved("v", 2, 1, " 0\n 0.5") + saved("w", 1, 2, " 0.25 0"),
        "# name: p\n# type: scalar\n0.2\n\n\n" + saved("x", 1, 2, " 0.25 -0.5"),
        (saved("v", 2, 1, " 0\n 0.5") + saved("w", 1, 2, " 0.25 0")).replace("\n", " \r\n"),
        ",0,\na,0.25,\nb,-0.5,\n",
        "x =\n\n   0.2500  -0.5000\n\n",
        ">> v, w\nv =\n\n        0\n   0.5000\n\nw =\n\n   0.2500\n        0\n\n",
        "ans =\n\n Column 1:\n\n   0.2500\n\n Column 2:\n\n  -0.5000\n",
    ],
)
def test_other_ordinary_files(text):
    assert quietly(text) == Rewards(X[:2])


def test_the_shape_of_an_integer_matrix_is_no_reward():
    text = "# name: x\n# type: int8 matrix\n# ndims: 2\n 1 1\n -1\n"
    assert quietly(text) == Rewards([-1])


SPACED = pd.DataFrame({"p": OTHER, "x": X, "cum sum": OTHER})
REFUSED = {
    "line 1: the header fits the cells in more than one way": [
        str(SPACED).strip(),
        str(SPACED.set_index(INDEXES["hours"])).strip(),
        "t,x\n1,0,1\n2,0,1\n3,0,1",
    ],
    "marks a summary": [
        write(table)
        for write in WRITERS.values()
        for table in (LABELLED.pivot_table("x", "arm", margins=True), LABELLED.describe())
    ]
    + ["t,x\nTotal,0.5\n1,0.5", ",t,x\n0,1,0.5\n1,mean,0.5"],
    "variables run down the rows": [
        PAIR.T.to_csv(),
        PAIR.melt().to_csv(index=False),
        PAIR.set_axis(["a", "b"], axis=1).melt().to_json(orient="records"),
        *(write(PAIR.stack()) for write in WRITERS.values()),
    ],
    "line 5: the header comes again": [PAIR.v.rename(None).to_csv() * 2],
    "line 3: a second variable begins": ["# v\n0.1\n# w\n0.2"],
    "several JSON tables": [PAIR.to_json(orient="records") * 2],
    "line 1: these may be pandas' column numbers": [pd.DataFrame(PAIR.values).to_csv(index=False)],
    "line 1: 2024 is outside .* heading": [pd.Series(X, name=2024).to_csv(index=False)],
    "line 1: 'x' is saved as a 'double_range'": ["# name: x\n# type: double_range\n-1 1 0.5\n"],
    "is not one (whole )?row or column": [
        saved("x", 2, 2, " 0 1\n 1 0"),
        saved("x", 3, 1, " 0\n 1"),
        "x =\n\n   0   1\n   1   0\n",
        "x =\n\n Column 1:\n\n   0\n   1\n\n Column 2:\n\n   1\n   0\n",
    ],
    "no column x, nor v and w, among 'a', 'b'": [saved("a", 1, 1, " 0") + saved("b", 1, 1, " 1")],
    "line 12: w = 2 is outside": [saved("v", 1, 1, " 0") + saved("w", 1, 1, " 2")],
    "common factor": ["x =\n\n  1.0e-03 *\n\n   0.2500  -0.5000\n"],
}


@pytest.mark.parametrize(("cause", "text"), [(c, t) for c in REFUSED for t in REFUSED[c]])
def test_what_could_be_misread_is_refused(cause, text):
    with pytest.raises(ValueError, match=cause):
        read(text)


GAP = pd.DataFrame({"v": [0.25, None, 0.5], "w": [0.5, None, 0.5]})


@pytest.mark.parametrize(
    ("text", "values", "warning"),
    [
        (pd.Series([0.25, -0.5]).to_csv(index=False), [0, 0.25, -0.5], "line 1: 0 was read as"),
        (pd.Series([1, -1]).to_csv(index=False), [0, 1, -1], "line 1: 0 was read as"),
        (GAP.to_csv(index=False), [0.25, 0], "line 3: a blank row"),
        (GAP[:2].to_csv(index=False), [0.25], "line 3: a blank row"),
        ("x\n\n0.25\n\n0.5\n\n", [0.25, 0.5], "line 2 (and 2 more): a blank row"),  # polars' nulls
        ("# note\n\n0.25\n\n0.5\n\n", [0.25, 0.5], "line 4: a blank row"),
        ("t,x\n\n1,0.25\n\n2,0.5\n\n", [0.25, 0.5], "line 4: a blank row"),
        ("id,x\n1,0.25\n#2,0.5\n", [0.25], "line 3: a row that begins with #"),
        ("who,x\nAnn,0.25\nMax,0.5\n", [0.25, 0.5], "line 3: 'Max' may mark a summary"),
        (f"Run 1\n{pd.Series([0.25])}", [1, 0.25], "line 1: this was read as a round"),
        ("Ann,0\nBo,0.5\n", [0.5], "line 1: this was read as a header"),
        ('{"gain":0.25,"p":0.5}\n', [0.25, 0.5], "round 1: each entry was read as a round"),
        ('{"10":0.25,"8":0.5}', [0.25, 0.5], "round 1: the index is sorted as text"),
    ],
)
def test_where_good_and_bad_look_alike_there_is_a_warning(text, values, warning, tmp_path):
    (tmp_path / "x").write_text(text)
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert parse_rewards(text) == load_rewards(tmp_path / "x") == Rewards(values)
    assert [(str(w.message)[: len(warning)], w.filename) for w in caught] == [
        (warning, __file__)
    ] * 2


def test_a_json_column_named_by_a_number_may_be_a_row():
    reading = read(PAIR.set_axis(["a", "b"], axis=1).to_json(orient="index"), "0")
    assert reading.rewards == Rewards([0.1, 0.5])
    assert reading.warnings == ("round 1: '0' was read as a column, but may be a row",)


def test_a_label_on_every_row_is_no_summary():
    assert quietly("group,x\nall,0.25\nall,-0.5") == Rewards(X[:2])


@pytest.mark.parametrize(
    ("text", "account"),
    [
        ("1/3", "1 round: 1/3"),
        (pd.Series(X).to_json(), "12 rounds: 0.25, −0.5, 0.1, ..., −0.9, 0.05, 0.6"),
        ("t,gain\n1,0.5\n# note\n2,1\n", "2 rounds from column 'gain': 0.5, 1; left out line 3"),
        ("Run 3\n\nV,W\n0,1\n,\n", "1 round from columns 'W' − 'V': 1; left out lines 1-2, 5"),
        (
            "#\n1\n" * 7,
            "7 rounds: 1, 1, 1, ..., 1, 1, 1; left out lines 1, 3, 5, 7, 9, ... (7 in all)",
        ),
    ],
)
def test_a_reading_says_what_was_read(text, account):
    assert str(read(text)) == account
