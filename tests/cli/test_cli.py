import io
import json
import subprocess
import sys

import nbformat
import pytest

import atlib_cli as cli
from atlib import Rewards
from atlib.reading import Reading
from atlib_cli import _check
from atlib_cli import _notebooks as notebooks
from atlib_cli.book import _site


@pytest.fixture
def atlib(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "x.csv").write_text("day,a,b\n1,-0.1,2\n2,-0.2,2\n3,0.3,2\n4,-1,2\n")
    return lambda line: (cli.main(line.split()), *capsys.readouterr())


def test_check_prints_the_regret_the_bound_and_the_claims(atlib):
    status, out, err = atlib("check x.csv --column a -p 1/10")
    assert (status, err) == (0, "")
    assert "regret 1.4211, bound 1/p + 3pT = 11.2" in out
    assert "Q ≤ G" in out and "does not apply" in out


def test_json_from_standard_input(atlib, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("0 0 0 0".encode("utf-16"))))
    status, out, _ = atlib("check - -p 0.25 --seed 7 --json")
    result = json.loads(out)
    assert (status, result["T"], result["seed"], result["bound"]) == (0, 4, 7, 7)
    assert result["expected_regret"] == pytest.approx(9 / 8)
    assert set(result["claims"][0]) == {"name", "statement", "lhs", "rhs", "holds", "pathwise"}
    assert result["not_applicable"]["Lemma 8"] == "s_T < 0"


def test_a_failing_claim_exits_1(atlib, monkeypatch):
    monkeypatch.setattr(_check, "read", lambda *_: Reading(Rewards.unchecked([-100])))
    status, out, _ = atlib("check x.csv")
    assert status == 1 and "FAILS" in out


@pytest.mark.parametrize("name, magic", [("run.png", b"\x89PNG"), ("run.PDF", b"%PDF")])
def test_plot_never_overwrites(atlib, tmp_path, name, magic):
    assert atlib(f"check x.csv --column a --plot {name}")[0] == 0
    before = (tmp_path / name).read_bytes()
    status, _, err = atlib(f"check x.csv --column a --seed 1 --plot {name}")
    assert status == 2 and "exists already" in err
    assert before.startswith(magic) and (tmp_path / name).read_bytes() == before


@pytest.mark.parametrize(
    "line, cause",
    [
        ("taste", "invalid choice"),
        ("check", "FILE"),
        ("check missing.csv", "missing.csv"),
        ("check x.csv", "--column"),
        ("check x.csv --column b", "line 2"),
        ("check x.csv --column a -p 0", "-p must be"),
        ("check x.csv --column a -p 1e-999999999", "-p must be"),
        ("check x.csv --column a --seed -1", "seed must be"),
        ("check x.csv --column a --seed two", "--seed"),
        ("check unread.csv --plot run.gif", ".png or .pdf"),
        ("check x.csv --column a --plot nowhere/run.png", "cannot write"),
        ("lab x.csv", "is a file"),
        ("present --port 99999", "--port"),
        ("export .", "not an empty folder"),
        ("export book --notebooks .", "no notebooks"),
    ],
)
def test_bad_input_gets_one_line_and_exit_2(atlib, line, cause):
    status, out, err = atlib(line)
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_notebook_that_a_windows_editor_saved(tmp_path, encoding):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell("# Übung")])
    (tmp_path / "a.ipynb").write_text(nbformat.writes(notebook), encoding)
    assert notebooks.read(tmp_path / "a.ipynb").cells[0].source == "# Übung"


@pytest.mark.parametrize("text", ["{", '{"nbformat": 4.0, "nbformat_minor": 5.0, "cells": []}'])
def test_a_broken_notebook_is_named(atlib, tmp_path, text):
    (tmp_path / "a.ipynb").write_text(text)
    status, _, err = atlib("export book --notebooks .")
    assert status == 2 and "a.ipynb is not a valid notebook" in err


@pytest.mark.parametrize("out", ["new/book", "empty"])
def test_a_build_that_fails_late_leaves_no_half_a_book(atlib, tmp_path, monkeypatch, out):
    def half(source, book):
        book.mkdir(exist_ok=True)
        (book / "index.html").touch()
        raise OSError("No space left on device")

    nbformat.write(nbformat.v4.new_notebook(), tmp_path / "a.ipynb")
    (tmp_path / "empty").mkdir()
    before = sorted(tmp_path.rglob("*"))
    monkeypatch.setattr(_site, "build", half)
    status, _, err = atlib(f"export {out} --notebooks .")
    assert status == 2 and "No space" in err and sorted(tmp_path.rglob("*")) == before


def test_the_real_command():
    command = [sys.executable, "-m", "atlib_cli", "check", "-"]
    done = subprocess.run(command, input=b"1\n1\nbad\n", capture_output=True)
    assert done.returncode == 2 and done.stderr.startswith(b"atlib: line 3")


def test_check_says_what_it_read(atlib, tmp_path):
    (tmp_path / "gap.csv").write_text("Run 3\nv,w\n0,1\n\n1,0\n0,0.5\n0,0.25\n")
    status, out, err = atlib("check gap.csv")
    assert status == 0 and err == ""
    assert out.startswith(
        "read 4 rounds from columns 'w' − 'v': 1, −1, 0.5, 0.25; left out lines 1, 4"
    )
    _, out, same = atlib("check gap.csv --json")
    assert same == "" and json.loads(out)["read"] == {
        "columns": ["v", "w"],
        "rounds": 4,
        "first": [1, -1, 0.5],
        "last": [-1, 0.5, 0.25],
        "lines_left_out": [[1, 1], [4, 4]],
    }


@pytest.mark.parametrize("p", ["1e-320", "5e-324", "1e-308", "1"])
def test_json_has_null_for_what_no_float_holds(atlib, p):
    status, out, err = atlib(f"check x.csv --column a -p {p} --json")
    result = json.loads(out, parse_constant=pytest.fail)
    assert (status, err) == (0, "") and (result["bound"] is None) == (float(p) < 1e-309)


def test_out_of_memory_is_no_failed_claim(atlib, monkeypatch):
    monkeypatch.setattr(_check, "play", lambda *_, seed: bytearray(2**62))
    status, out, err = atlib("check x.csv --column a")
    assert (status, out, err.count("\n")) == (2, "", 1) and "out of memory" in err
