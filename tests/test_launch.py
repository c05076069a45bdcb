"""The working folder of `atlib lab` and `atlib present`."""

import asyncio
import re
import subprocess

import nbformat
import pytest
from nbformat.sign import NotebookNotary

from atlib import cli
from atlib.cli import _launch
from atlib.cli._contents import Stills
from tools.notebooks import FOLDER, NOTEBOOKS, WIDGET_VIEW, read


def test_edited_notebooks_are_kept_and_missing_ones_restored(tmp_path, capsys):
    _launch.copy_missing(tmp_path)
    edited, deleted = (tmp_path / path.name for path in NOTEBOOKS[:2])
    edited.write_text("mine")
    deleted.unlink()
    _launch.copy_missing(tmp_path)
    assert edited.read_text() == "mine" and deleted.read_bytes() == NOTEBOOKS[1].read_bytes()
    assert f"Kept your {edited.name}," in capsys.readouterr().out


def test_a_copy_differs_only_when_its_sources_do(tmp_path, capsys):
    _launch.copy_missing(tmp_path)
    run, edited = (read(tmp_path / path.name) for path in NOTEBOOKS[:2])
    run.cells[1].execution_count, run.metadata["widgets"] = 99, {}
    run.cells.append(nbformat.v4.new_code_cell())
    edited.cells[1].source += "\nimport this"
    for notebook, path in zip((run, edited), NOTEBOOKS):
        nbformat.write(notebook, tmp_path / path.name)
    _launch.copy_missing(tmp_path)
    said = capsys.readouterr().out
    assert f"Kept your {NOTEBOOKS[1].name}, whose" in said and "rename yours" in said


def test_a_notebook_from_another_jupyter_opens_with_its_stills(tmp_path):
    view = {WIDGET_VIEW: {"model_id": "0"}}
    bundles = [{"image/png": "AAAA"}, {"text/plain": ""}, {"text/plain": "the reader's own widget"}]
    outputs = [nbformat.v4.new_output("display_data", data | view) for data in bundles]
    cell = nbformat.v4.new_code_cell(outputs=outputs)
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "a.ipynb")
    before, manager = (tmp_path / "a.ipynb").read_bytes(), Stills(root_dir=str(tmp_path))
    manager.notary = NotebookNotary(db_file=":memory:", secret=b"0")
    (opened,) = asyncio.run(manager.get("a.ipynb"))["content"].cells
    assert [output.data for output in opened.outputs] == [*bundles[:2], bundles[2] | view]
    assert (tmp_path / "a.ipynb").read_bytes() == before


def test_readers_work_where_git_does_not_look_and_need_no_test_tools():
    def plan(target):
        command = ["make", "--no-print-directory", "--dry-run", "--always-make", target]
        return subprocess.run(command, cwd=FOLDER.parent, capture_output=True, text=True).stdout

    assert plan("lab").splitlines()[-1].endswith("atlib lab") and "requirements" not in plan("lab")
    assert "atlib lab notebooks" in plan("edit")
    folder = cli._parser().parse_args(["lab"]).dir
    assert f"/{folder}/" in (FOLDER.parent / ".gitignore").read_text().split()
    required = (FOLDER.parent / "requirements.txt").read_text().splitlines()
    assert {"jupyter", "matplotlib", "numpy", "ipywidgets", "nbval"} <= set(required)


def test_the_bare_command_and_its_version(capsys):
    assert cli.main([]) == 0 and "usage: atlib" in capsys.readouterr().out
    with pytest.raises(SystemExit, match="0"):
        cli.main(["--version"])
    assert re.fullmatch(r"atlib \d+\.\d+\.\d+\n", capsys.readouterr().out)
