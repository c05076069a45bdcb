"""What pandas saves is read rightly or refused, and what it prints is refused."""

import json

import pandas as pd
import pytest

from atlib import Rewards
from atlib.reading import TableError, read

X = [0.25, -0.5, 0.1, 0.0, 1.0, -1.0, 0.3, 0.2, 0.7, -0.9, 0.05, 0.6]
T, OTHER = len(X), [0.125] * len(X)
INDEXES = {
    "default": None,
    "dates": pd.date_range("2024-01-01", periods=T),
    "hours": pd.date_range("2024-01-01 05:00", periods=T, freq="h"),
    "words": list("abcdefghijkl"),
    "floats": [t / 16 for t in range(T)],
    "named": pd.RangeIndex(T, name="trial"),
}
WRITERS = {
    "csv": lambda table: table.to_csv(),
    "decimal commas": lambda table: table.to_csv(sep=";", decimal=","),
    "json": lambda table: table.to_json(date_format="iso"),
}
PAIR = pd.DataFrame({"v": [0.1, 0.2, 0.3], "w": [0.5, 0.4, 0.9]})
LABELLED = pd.DataFrame({"arm": list("abc"), "x": [0.1, 0.2, 0.3]})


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
        if write is WRITERS["json"] and table.ndim == 1 and table.index[0] == "a":
            continue  # a Series under words looks just like one record
        assert read(write(table)).rewards == Rewards(X)
        with pytest.raises(ValueError, match=r"^line \d+: a printout .* as CSV"):
            read(str(table))


@pytest.mark.parametrize("orient", ["index", "split", "table"])
def test_the_other_json_layouts_are_refused(orient):
    for frame in (PAIR, PAIR[:1], LABELLED):
        with pytest.raises(ValueError, match="^line 1: .* as CSV"):
            read(frame.to_json(orient=orient))


@pytest.mark.parametrize("orient", ["columns", "records", "lines"])
def test_every_json_layout_offers_the_real_columns(orient):
    options = {"orient": "records", "lines": True} if orient == "lines" else {"orient": orient}
    text = pd.DataFrame({"a": OTHER, "b": X}).to_json(**options)
    with pytest.raises(TableError, match="choose one") as caught:
        read(text)
    assert caught.value.names[-2:] == ("a", "b") and read(text, "b").rewards == Rewards(X)
    assert read(PAIR.to_json(**options)).rewards == Rewards([0.4, 0.2, 0.6])
    assert read(PAIR[:1].to_json(**options)).rewards == Rewards([0.4])


@pytest.mark.parametrize(
    "text",
    [
        pd.DataFrame({"t": [1, 2], "gain": X[:2]}).to_csv(),
        pd.Series(X[:2], pd.MultiIndex.from_tuples([(0, 0), (0, 1)])).to_csv(),
        ",0,\na,0.25,\nb,-0.5,\n",
    ],
)
def test_other_ordinary_files(text):
    assert read(text).rewards == Rewards(X[:2])


REFUSED = {
    "does not fit the header": ["t,x\n1,0,1\n2,0,1\n3,0,1"],
    "may mark a summary": [
        write(table)
        for write in WRITERS.values()
        for table in (LABELLED.pivot_table("x", "arm", margins=True), LABELLED.describe())
    ]
    + ["t,x\nTotal,0.5\n1,0.5", ",t,x\n0,1,0.5\n1,mean,0.5"],
    "variables run down the rows": [
        PAIR.melt().to_csv(index=False),
        PAIR.set_axis(["a", "b"], axis=1).melt().to_json(orient="records"),
        PAIR.stack().to_csv(),
    ],
    "line 5: '' cannot be put in order": [PAIR.v.rename(None).to_csv() * 2],
    "neither records nor columns": [PAIR.to_json(orient="records") * 2],
    "no header": [PAIR.T.to_csv(), pd.DataFrame(PAIR.values).to_csv(index=False)],
    "line 1: 0 may be pandas' heading": [pd.Series(X).to_csv(index=False)],
    "line 1: x = 2024 is outside": [pd.Series(X, name=2024).to_csv(index=False)],
    "round 5: time may run backwards": [
        json.dumps(json.loads(pd.Series(X).to_json()), sort_keys=True)
    ],
}


@pytest.mark.parametrize(("cause", "text"), [(c, t) for c in REFUSED for t in REFUSED[c]])
def test_what_could_be_misread_is_refused(cause, text):
    with pytest.raises(ValueError, match=cause):
        read(text)


def test_a_label_on_every_row_is_no_summary():
    assert read("group,x\nall,0.25\nall,-0.5").rewards == Rewards(X[:2])


@pytest.mark.parametrize(
    ("text", "account"),
    [
        ("1/3", "1 round: 1/3"),
        (
            pd.Series(X).to_json(),
            "12 rounds from column '0': 0.25, −0.5, 0.1, ..., −0.9, 0.05, 0.6",
        ),
        ("t,gain\n1,0.5\n\n2,1\n", "2 rounds from column 'gain': 0.5, 1; left out line 3"),
        ("Run 3\n\nV,W\n0,1\n,\n", "1 round from columns 'W' − 'V': 1; left out lines 1-2, 5"),
        (
            "\n1\n" * 7,
            "7 rounds: 1, 1, 1, ..., 1, 1, 1; left out lines 1, 3, 5, 7, 9, ... (7 in all)",
        ),
    ],
)
def test_a_reading_says_what_was_read(text, account):
    assert str(read(text)) == account
