"""Whatever is written in a supported format reads back exactly; anything else is a ValueError."""

import csv
import io
import json

import numpy as np
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from atlib.reading import read
from atlib.rewards import Rewards, spell

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=60)
decimals = st.integers(-1000, 1000).map(lambda n: n / 1000)
floats = st.lists(st.floats(-1, 1) | decimals, min_size=1, max_size=12)
encodings = st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])


@seeded
@given(
    st.lists(st.fractions(-1, 1, max_denominator=1000), min_size=1, max_size=12),
    st.sampled_from([", ", " ", "\t", ";", "\n", "\r\n\r\n", ",\n", "\xa0"]),
    st.sampled_from("-\u2212"),
)
def test_typed_lists(x, separator, minus):
    assume(x[0] or len(x) == 1 or "\n" not in separator)  # that 0 may be pandas' heading
    assert list(read(separator.join(map(spell, x)).replace("-", minus)).rewards) == x
    assert list(read(repr(x)).rewards) == x


@seeded
@given(floats, st.sampled_from(["%.18e", "%.17g", "%.16E"]), st.sampled_from(["", "x"]))
def test_python_and_numpy_output(x, fmt, header):
    assume(x[0] or header or fmt != "%.17g")
    array, text, binary = np.array(x), io.BytesIO(), io.BytesIO()
    np.savetxt(text, array, fmt=fmt, header=header)
    np.save(binary, array)
    with np.printoptions(floatmode="unique", linewidth=60):
        printed = [str(array), repr(array), repr(array[:, None]), repr(list(array))]
    dumped = [json.dumps(x, indent=1), json.dumps({"x": x}), json.dumps([{"x": a} for a in x])]
    for data in [text.getvalue(), binary.getvalue(), *printed, *dumped]:
        assert read(data).rewards == Rewards(x)


@seeded
@given(
    st.lists(st.tuples(decimals, decimals, st.text('aé ,;"\n\t1#')), min_size=1, max_size=6),
    st.sampled_from([["x"], ["", "X"], ["t", "x", "note"], ["v", "w"], ["note", "W", "t", "V"]]),
    st.sampled_from([(",", "."), ("\t", "."), (";", "."), (";", ","), (",", ",")]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(["", "Run 3, second try\r\n\r\n", "# x, 1\r\n"]),
    encodings,
)
def test_tables(rows, names, marks, quoting, title, encoding):
    file = io.StringIO()
    writer = csv.writer(file, delimiter=marks[0], quoting=quoting)
    writer.writerow(names)
    for t, (a, b, note) in enumerate(rows):
        numbers = {"x": a, "v": abs(a), "w": abs(b), "t": t + 1, "": t}
        cells = {name: str(n).replace(".", marks[1]) for name, n in numbers.items()}
        writer.writerow([cells.get(name.lower(), note) for name in names])
    a, b, _ = zip(*rows)
    paired = "v" in names or "V" in names
    expected = Rewards.from_pairs(map(abs, a), map(abs, b)) if paired else Rewards(a)
    assert read((title + file.getvalue()).encode(encoding)).rewards == expected


PIECES = [*"01.,;-/%#\"'[](){}: \t\n\0xvw", "0.5", "...", "e9", "dtype: int64", "[1] ", '{"x":']
PIECES += ["|", "|--|", "x =\n", "# name: x\n# type: matrix\n", '{"0":', '"data":', "All", "  "]


@settings(seeded, max_examples=200)
@given(st.lists(st.sampled_from(PIECES)).map("".join) | st.binary(), st.sampled_from([None, "x"]))
def test_any_input_gives_rewards_or_one_line(data, column):
    try:
        assert isinstance(read(data, column).rewards, Rewards)
    except ValueError as error:
        assert len(str(error).splitlines()) == 1
