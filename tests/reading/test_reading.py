"""Each format gives the exact sequence, and each doubtful input a message with line and cause."""

import io
import os
import re
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest

from atlib import reading
from atlib._numerics import integers
from atlib.reading import TableError, load_rewards, parse_rewards, read
from atlib.rewards import Rewards

TIE = Rewards(["-1/10", "-2/10", "3/10"])
CHOOSE = "with --column NAME (in Python, column=NAME)"


def _read(data, column=None):
    return read(data, column).rewards


def refusal(reader, *arguments):
    with pytest.raises(ValueError) as caught:
        reader(*arguments)
    assert len(str(caught.value).splitlines()) == 1
    return str(caught.value)


def npy(array, **options):
    file = io.BytesIO()
    np.save(file, array, **options)
    return file.getvalue()


LISTS = [
    "-0.1,-0.2,0.3",
    " -.1 -2e-1\t+0.30 ",
    "-0.1,\n-0.2,\n0.3,\n",
    "-1/10, -1 / 5, 3/10",
    "-10% -20 % 30%",
    "\u22120.1,\xa0\u20130.2\u202f0.3",
    "-0,1; -0,2; 0,3",
    '"-0,1"\n"-0,2"\n"0,3"',
    "[-0.1, -0.2, 0.3,]",
    '["-1/10", "-0.2", 0.3]',
    "(-0.1, -0.2, 0.3)",
    "[-0.1 -0.2\n  0.3]",
    "[[-0.1]\n [-0.2]\n [ 0.3]]",
    "[[-0.1, -0.2, 0.3]]",
    "x = [-0.1; -0.2; 0.3];",
    "x = np.array([-0.1, -0.2, 0.3])  # mine",
    "array([-0.1, -0.2,\n        0.3], shape=(3,), dtype=float32)",
    "[np.float64(-0.1), Fraction(-1, 5), Decimal('0.3')]",
    repr(TIE),
    "x <- c(-0.1, -0.2, 0.3)",
    "-1.000000000000000056e-01\n-2.000000000000000111e-01\n2.999999999999999889e-01",
    "-0.10000000000000001 -0.20000000000000001 0.29999999999999999",
    "-1.0000000000000001e-01 -0.200000000000000011 2.999999999999999889E-01",
]
TABLES = [
    "X\n-0.1\n-0.2\n0.3",
    "x\n-1 / 10\n-20 %\n0.3",
    "<b>$gain$</b>\n-0.1\n-0.2\n0.3",
    'x,note\n-0.1,"run #1"\n-0.2,\n0.3,',
    "Run 3\n\ngain\n-0.1\n-0.2\n0.3",
    "Rewards x of run 3,,\nSeed,7,\n,,\nt,x,\n1,-0.1,\n,,\n2,-0.2,\n3,0.3,",
    "x\n-0,1\n-0,2\n0,3",
    "gain\n-0,1\n-0,2\n0,3",
    "sep=;\nt;x\n1;-0,1\n2;-0,2\n3;0,3",
    "1;-0,1\n2;-0,2\n3;0,3",
    "name\tx\nAnn Lee\t-0,1\n\t-0,2\nBo\t0,3",
    'note, x\n"a, b", "-0.1"\n"c\n#d", -0.2\nRun #3, 0.3',
    "V,W\n0.1,0\n0.3,0.1\n0.7,1",
    "w,x,v\n0,-0.1,0.1\n0.1,-0.2,0.3\n1,0.3,0.7",
    "# v w\n0.1 0\n0.3 0.1\n0.7 1",
    "#,x\n7,-0.1\n8,-0.2\n9,0.3",
    "day x\nMon -0.1\nTue -0.2\nWed 0.3",
    "who,gain\nAnn,-0.1\nBo,-0.2\nCy,0.3",
    "tags,gain\na;b,-0.1\nc;d,-0.2\ne;f,0.3",
    "2024-01-01,-0.1\n2024-01-02,-0.2\n2024-01-03,0.3",
    "gain,Remarks\n-0.1,checked\n-0.2,checked\n0.3,checked",
    "# Exported: 2023-11-05\n# Source: a\ngain\n-0.1\n-0.2\n0.3\n# the end\n",
    'A report\n""\ngain\n-0.1\n\n-0.2\n  \n0.3',
    "Report,\n,\nround,gain\n1,-0.1\n,\n2,-0.2\n3,0.3\n,\n",
    # pandas
    ",0\n0,-0.1\n1,-0.2\n2,0.3\n",
    "0,-0.1\n1,-0.2\n2,0.3\n",
    '{"x":{"0":-0.1,"1":-0.2,"2":0.3}}',
    '[{"t":1,"x":-0.1},{"t":2,"x":-0.2},{"t":3,"x":0.3}]',
    # R
    '"","x"\n"1",-0.1\n"2",-0.2\n"3",0.3\n',
    '"v" "w"\n"1" 0.1 0\n"2" 0.3 0.1\n"3" 0.7 1\n',
    '{"v": [0.1, 0.3, 0.7], "w": [0, 0.1, 1], "p": 0.2}',
    '{"rewards": [-0.1, "-1/5", 0.3]}',
]


@pytest.mark.parametrize("text", LISTS + TABLES)
def test_every_spelling_keeps_the_tie(text):
    assert _read(text) == TIE


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1", [1]),
        ("[1]", [1]),
        ("[0,1]", [0, 1]),
        ("0, 1", [0, 1]),
        ("0,1,0", [0, 1, 0]),
        ("0.0\n1", [0, 1]),
        ("x\n0\n1", [0, 1]),
        ('{"x": 0.5, "cost": 0.25}', [0.5]),
        ("x\n0,1\n0,1", ["0.1", "0.1"]),
        ("1,0\n2,1", [0, 1]),
        ("t,gain\n0,1\n1,0", [1, 0]),
        ("[1 0\n 0 1]", [1, 0, 0, 1]),
        ("0.33333333333333333", ["0.33333333333333333"]),
        ("0.100000000000000001", ["0.100000000000000001"]),
        ("0.10000000000000000555", ["0.10000000000000000555"]),
        ("0.07000000000000001", ["0.07"]),  # 16 digits, as %.16g writes 0.07
        ("0.30000000000000004", [0.1 + 0.2]),
        ("1e-400", [Fraction(1, 10**400)]),
    ],
)
def test_near_misses_read_as_written(text, values):
    assert _read(text) == Rewards(values)


EMPTY = "an empty cell"
COLUMNS = "several columns, or decimal commas, and no header"
PRINTOUT = "a printout or Markdown may have rounded digits; save the rewards as CSV"
CUT = "the printout is cut short with '...'"
REFUSED = [
    ("t,x\n,-\n1,0.5", "line 2: '' cannot be put in order"),
    ('// a note\n{"x": [0]}', "line 1: not valid JSON"),
    ("0\n0.5\n-1.0", "line 1: 0 may be pandas' heading"),
    ("x\n0.5\n#####\n-1", "line 3: '#####' stands among the rounds"),
    ("x\n0.5\n-1\n#####", "line 4: '#####' stands among the rounds"),
    ("# v\n0.1\n# w\n0.2", "line 3: '# w' stands among the rounds"),
    ("who,x\nAnn,0.5\nMax,0.5", "line 3: 'Max' may mark a summary"),
    ("t,x\n1,0.5\nSumme,0.5", "line 3: 'Summe' cannot be put in order"),
    ("t,x\n1,0.5\n2,0.25\n,0.75", "line 4: '' cannot be put in order"),
    ("t,x\n1,\n2,0.5\n3,\n4,", "line 2: the first of 3 empty cells"),
    ("v,w\n0,1\n,\n1,0", "line 3: the first of 2 empty cells"),
    ("gain\nabout 0.1\n0.2", "line 2: 'about 0.1' is not a number"),
    ("about 0.1\n0.2", "line 1: 'about 0.1' is not a number"),
    ("gain,cost\n$0.5,0.1\n$0.2,0.3", "line 1: no column x, nor v and w"),
    ("gain,cost\nNA,0.1\nNA,0.3", "line 1: no column x, nor v and w"),
    ("# values of x\n-0.1 -0.2 0.3", "line 1: this may be a header or a comment"),
    ("[0,1 0,1]", "line 1: a comma may be a decimal's"),
    ("[0.1] [0.2]", "line 1: there is more after the list's end"),
    ("[1] -0.1 -0.2\n[3]  0.3", f"line 1: {PRINTOUT}"),
    ("| x |\n|---|\n| 0.5 |", f"line 1: {PRINTOUT}"),
    ("x =\n\n   0.2500  -0.5000\n", f"line 1: {PRINTOUT}"),
    ("# name: x\n# type: double_range\n-1 1 0.5\n", f"line 2: {PRINTOUT}"),
    (" \n", "no rewards"),
    ("# nothing", "no rewards"),
    ("[]", "no rewards"),
    ("t,x\n", "line 1: no numbers below 't,x'"),
    ("0.1,,0.2", f"line 1: {EMPTY}"),
    ("0.1,0.2,,", f"line 1: {EMPTY}"),
    ("0.1\t\t0.2", f"line 1: {EMPTY}"),
    ("[0.1,\n,0.2]", f"line 2: {EMPTY}"),
    ('x\n0.1\n""\n0.2', f"line 3: {EMPTY}"),
    ('""\n0.2', f"line 1: {EMPTY}"),
    ("t,x\n\n1,\n2,0.1", f"line 3: {EMPTY}"),
    ("2024-01-01,\n2024-01-02,0.1", f"line 2: {COLUMNS}"),
    ("0.1\n\nabc\n0.2", "line 3: 'abc' is not a number"),
    ("0.1\nx\n0.2", "line 1: '0.1' may be a round, above the header in line 2"),
    ("x\nabc\n0.1", "line 2: 'abc' is not a number"),
    ("gain\nnot known\n0.1", "line 2: 'not known' is not a number"),
    ("day,gain\nMon,oops\nTue,0.5", "line 2: 'oops' is not a number"),
    ("day,gain\nMon,0.1\nTue,x\nWed,0.5", "line 2: 'Mon,0.1' may be a round"),
    ("a,0.1\nb,oops\nc,0.3", f"line 1: {COLUMNS}"),
    ('note,x\n"a\nb",0.1\nc,oops', "line 4: 'oops' is not a number"),
    ("# a\nx = [\n0.1,\nNone]", "line 4: 'None' is not a number"),
    ("x\n0.1\n#DIV/0!\n0.2", "line 3: '#DIV/0!' stands among the rounds"),
    ("0.1 -1.#IND", "line 1: '-1.#IND' is not a number"),
    ("[0.1, 0.2", "line 1: '[0.1' is not a number"),
    ("1 000", "line 1: '000' is not a number"),
    ("0.5 - 1", "line 1: '-' is not a number; if it is a sign, put no space after it"),
    ("1/0", "line 1: '1/0' divides by zero"),
    ("0,1\n0,1", f"line 1: {COLUMNS}"),
    ("0,1\n1,0", f"line 1: {COLUMNS}"),
    ("-0,5 0,25", "line 1: '-0,5' could be one decimal or two rewards"),
    ("1\n0\n0,1", f"line 3: {COLUMNS}"),
    ("0.5; 1,0", "line 1: '1,0' could be one decimal or two rewards"),
    ("x\n0.5\n1,0", "line 3: '1,0' could be one decimal or two rewards"),
    ("My data\n0,1\n1,0", f"line 2: {COLUMNS}"),
    ("0.1 0.2 0.3\n0.4 0.5 0.6", f"line 1: {COLUMNS}"),
    ("0,0.5\n1,0.2", f"line 1: {COLUMNS}"),
    ("0.1,0.2\n0.3,", f"line 1: {COLUMNS}"),
    ("0.1 0.2\n0.3 0.4\n0.5", f"line 3: {COLUMNS}"),
    ("1 0 1\n1 0\n0 0 1", f"line 2: {COLUMNS}"),
    ("[[0.1, 0.2],\n [0.3, 0.4]]", "line 1: the list has several rows and columns"),
    ("[1,0;0,1]", "line 1: the list has several rows and columns"),
    ("a,b\n0,0.1\n1,0.2", f"line 1: no column x, nor v and w, among 'a', 'b'; choose one {CHOOSE}"),
    ("t\n0\n1", "line 1: no column x, nor v and w, among 't'"),
    ("t,v\n1,0.1", "line 1: no column x, nor v and w, among 't', 'v'"),
    ("x,X\n0,1", "line 1: two columns are named 'x'"),
    (
        "x,v,w\n0.1,0,0.1\n0.2,0,0.1",
        f"line 3: x is not exactly w - v; remove x, or choose it {CHOOSE}",
    ),
    ("t,x\n1,0,5", "line 2: '1,0,5' does not fit the header 't, x'"),
    ("t,x,y\n1,0,0\n1,0", "line 3: '1,0' does not fit the header"),
    ('x,note\n0.1,"a\n0.2,b', "line 2: not valid CSV"),
    ("t,x\n1,0.5\nTotal,0.5", "line 3: 'Total' may mark a summary"),
    ("t,x\n1,0.5\nTotal,0.5\n2,0.5\nTotal,1", "line 3: 'Total' may mark a summary"),
    (repr(np.zeros(2000)), f"line 1: {CUT}"),
    ("0  0.0\n1  0.0\n  ... \n99  0.0\nLength: 100, dtype: float64", f"line 5: {PRINTOUT}"),
    ("   x\n0  0.0\n..  ...\n99  0.0\n\n[100 rows x 1 columns]", f"line 1: {PRINTOUT}"),
    ("x\n\n0.5\n-3\n4", "line 4: x = -3 is outside [-1, 1]; to rescale, divide every reward by 4"),
    ("v,w\n0,0\n\n0,2", "line 4: w = 2 is outside [0, 1]; to rescale"),
    ("2 0.5", "line 1: x = 2 is outside [-1, 1]"),
    ('{"x": [0.1, null]}', "round 2: 'null' is not a number"),
    ('[{"x": 0.1}, {"y": 0.1}]', f"round 2: {EMPTY}"),
    ('{"x": 0.1, "y": [0]}', "line 1: this JSON is neither records nor columns"),
    ('{"x": [0], "x": [1]}', "line 1: a JSON object has the same name twice"),
    ('{"v": [0], "w": [1, 1]}', "line 1: the JSON's columns must all have the same length"),
    ('{"a": [0], "b": [1]}', "line 1: no column x, nor v and w, among 'a', 'b'"),
    ('{"x":\n[0.1,]}', "line 2: not valid JSON"),
    ("1\n1e-999999999", "line 2: 1E-999999999 needs more than 400 digits, the limit"),
]


@pytest.mark.parametrize(("text", "message"), REFUSED)
def test_doubtful_text_is_refused(text, message):
    assert refusal(parse_rewards, text)[: len(message)] == message


@pytest.mark.parametrize("first", ["nan", "-inf", "NA", "#N/A", "O.5", "0.5x", "l", "--1", "?"])
def test_a_bad_first_value_is_not_a_header(first):
    assert refusal(parse_rewards, f"{first}\n0.1\n0.2").startswith(f"line 1: {first!r} is not a")


MONITOR = '#{"t_start": 1700000000.25, "env_id": "CartPole-v1"}\n'  # as Stable-Baselines3 writes


@pytest.mark.parametrize("title", ["", MONITOR, "Run 3\n", "Results\n\n"])
@pytest.mark.parametrize("mark", ",;\t ")
@pytest.mark.parametrize("header", ["r l t", "l r t", "o h l", "l1 L2 e1", "pred true q0.5"])
def test_a_name_like_a_mistyped_number_does_not_hide_the_columns(title, mark, header):
    rows = f"{header}\r\n-0.1 12 0.5\r\n-0.2 30 1.25\r\n0.3 9 2.5\r\n"
    text, names = title + rows.replace(" ", mark), tuple(header.split())
    with pytest.raises(TableError, match="no column x, nor v and w, among .* choose one") as caught:
        read(text)
    assert caught.value.names == names and _read(text, names[0]) == TIE
    assert "no column named 'gain' among" in refusal(_read, text, "gain")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Mon,l\nTue,0.5", "line 1: 'l' is not a number"),
        ("day,gain\nMon,l\nTue,0.5", "line 2: 'l' is not a number"),
        ("nan,nan\n1,0.5\n2,0.5", "line 1: 'nan' is not a number"),
        ("l,0.5\n2,0.5\n3,0.5", f"line 1: {COLUMNS}"),
    ],
)
def test_a_bad_first_row_is_never_skipped_as_such_a_header(text, message):
    assert refusal(parse_rewards, text).startswith(message)


def test_empty_lines_are_counted():
    assert refusal(parse_rewards, "0.5\n\n" * 30_000 + "?").startswith("line 60001: '?' is not")


def test_column_by_name():
    table = "Run 3\nx,<b>,Net gain,NET GAIN,2024\n0,0.1,0.2,0.3,0.4"
    for column, value in [("<B>", 0.1), ("Net gain", 0.2), ("NET GAIN", 0.3), ("2024", 0.4)]:
        assert _read(table, column) == Rewards([value])
    assert _read('{"a": [0], "b": [1]}', "B") == Rewards([1])
    assert (
        refusal(_read, table, "net gain") == "line 2: two columns are named 'net gain'; rename one"
    )
    assert refusal(_read, "a,x\n0,1", "c") == "line 1: no column named 'c' among 'a', 'x'"
    for data in ("0.1", "[0.1]", "1,0\n2,0", npy([0.1])):
        assert refusal(_read, data, "x") == "no column named 'x': the input has no header"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(tmp_path, encoding):
    path = tmp_path / "rewards"
    path.write_bytes("Café – résumé\r\nx;y\r\n-0,1;0\r\n-0,2;0\r\n0,3;0\r\n".encode(encoding))
    assert load_rewards(path) == load_rewards(str(path), column="X") == TIE


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_each_byte_order_mark(encoding):
    assert _read("\ufeff\u22120.1 \u22120.2 0.3".encode(encoding)) == TIE


@pytest.mark.parametrize("dtype", ["<f8", ">f8", "<f4"])
@pytest.mark.parametrize("shape", [(3,), (3, 1), (1, 3)])
def test_npy(dtype, shape):
    assert _read(npy(TIE.values.astype(dtype).reshape(shape))) == TIE


def test_bad_binary_files():
    huge = io.BytesIO()
    header = {"descr": "<f8", "fortran_order": False, "shape": (10**12,)}
    np.lib.format.write_array_header_1_0(huge, header)
    for data, cause in [
        (huge.getvalue(), "damaged"),
        (npy(np.array([Fraction(1, 3)]), allow_pickle=True), "holds objects"),
        (npy(np.zeros((3, 2))), "of shape (3, 2)"),
        (npy([0.1, 0.2])[:-1], "damaged"),
        (npy([0.1]) * 2, "and no more"),
        (npy([0.1]).replace(b"}", b"("), "damaged"),
        (npy([0.1, np.nan]), "round 2: NaN is not a finite number"),
        (b"PK\x03\x04rest\0", "as CSV"),
        (b"\xd0\xcf\x11\xe0rest\0", "as CSV"),
        (b"\x1f\x8b\x08\x00rest", "binary data"),
    ]:
        assert cause in refusal(_read, data)


def test_bad_paths_and_arguments(tmp_path):
    (tmp_path / "empty").touch()
    assert refusal(load_rewards, tmp_path / "empty").startswith("no rewards")
    for path in (tmp_path / "no\nfile", tmp_path):
        assert refusal(load_rewards, path).startswith(f"cannot read {str(path)!r}: ")
    assert refusal(load_rewards, 0) == "expected the path of a file, not int"
    assert refusal(load_rewards, tmp_path / "empty", 1) == "column must be a name, not int"
    assert refusal(parse_rewards, [0.1]) == "expected text, not list; for numbers, use Rewards"


@pytest.mark.skipif(os.name != "posix", reason="needs a device with a path")
def test_a_device_is_not_opened():
    assert refusal(load_rewards, os.devnull).endswith("it is a device, not a file")


def test_size_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "_MAX_BYTES", 3)
    path, message = tmp_path / "rewards", "the input is larger than 3 bytes, the limit"
    path.write_text("0.5")
    assert load_rewards(path) == Rewards([0.5])
    path.write_text("0.25")
    assert refusal(_read, b"0.25") == refusal(_read, io.BytesIO(b"0.25")) == message
    monkeypatch.setattr(type(path), "open", None)  # the size alone must settle it
    assert refusal(load_rewards, path) == message


def test_round_limit(monkeypatch):
    for module in (reading, integers):
        monkeypatch.setattr(module, "MAX_ROUNDS", 3)
    assert len(parse_rewards("v,w\n" + "0,1\n" * 3)) == len(parse_rewards("0, 0, 0")) == 3
    for data in ("0 0 0 0", "[0, 0, 0, 0]", "x,v,w\n" + "1,0,1\n" * 4, npy([0] * 4)):
        assert refusal(_read, data) == "more than 3 rounds, the limit"
    assert refusal(parse_rewards, "?\n" * 2000) == "more than 3 lines, the limit"


def test_other_limits():
    runaway = "\n".join(f"1/{n}" for n in range(1, 2000))
    assert re.match(r"line 929: the common denominator passes 400", refusal(parse_rewards, runaway))
    wide = "t,x\n1,0" + "," * 10**5
    assert (
        refusal(parse_rewards, wide) == "line 2: a row of more than 100,000 characters, the limit"
    )
    assert refusal(parse_rewards, '{"x":' + "[" * 10**5) == "line 1: the JSON is nested too deeply"
    assert len(parse_rewards("0.25, " * 30_000)) == 30_000  # a list has no such limit


def test_a_small_file_needs_little_memory(tmp_path):
    (file := tmp_path / "x.csv").write_text("x\n" + "0.0000000000000001\n" * 9000 + "-1\n")
    tracemalloc.start()
    x = reading.read(file).rewards
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (len(x), x[-1]) == (9001, -1) and peak < 50e6
