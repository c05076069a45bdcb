"""The working folder of `atlib lab` and `atlib present`."""

import asyncio
import os
import re
import subprocess
import sys

import nbformat
import pytest
from nbformat.sign import NotebookNotary

import atlib_cli as cli
from atlib.explore._kept import WIDGET_VIEW
from atlib_cli import _folder
from atlib_cli._lab import Stills
from atlib_cli._servers import Prompt, shared_settings
from tools.notebooks import FOLDER, NOTEBOOKS, read


def test_edited_notebooks_are_kept_and_missing_ones_restored(tmp_path, capsys):
    _folder.fill(tmp_path)
    edited, deleted = (tmp_path / path.name for path in NOTEBOOKS[:2])
    edited.write_text("mine")
    deleted.unlink()
    _folder.fill(tmp_path)
    assert edited.read_text() == "mine" and deleted.read_bytes() == NOTEBOOKS[1].read_bytes()
    assert f"Kept your {edited.name}," in capsys.readouterr().out


# A limit on a file's size fails a write halfway, as a full disk does.
FULL_DISK = """import resource, sys
import atlib_cli as cli
from atlib import explore
picture = explore.explore(lambda ax: "")
resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))
"""


@pytest.mark.parametrize("step", ["sys.exit(cli.main(['lab', '.']))", "picture.save('a.png')"])
def test_a_full_disk_leaves_no_half_a_file(tmp_path, step):
    command = [sys.executable, "-B", "-c", FULL_DISK + step]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode and re.search(r"cannot write \S+\.(ipynb|png): File too", done.stderr)
    assert os.listdir(tmp_path) == []


def test_half_a_notebook_is_called_damaged_and_not_edited(tmp_path, capsys):
    (half := tmp_path / NOTEBOOKS[0].name).write_bytes(NOTEBOOKS[0].read_bytes()[:5000])
    _folder.fill(tmp_path)
    said = capsys.readouterr().out
    assert f"{half.name}, which cannot be read" in said and "--update" in said
    assert "differ" not in said and half.stat().st_size == 5000


def test_a_copy_differs_only_when_its_sources_do(tmp_path, capsys):
    _folder.fill(tmp_path)
    run, edited = (read(tmp_path / path.name) for path in NOTEBOOKS[:2])
    run.cells[1].execution_count, run.metadata["widgets"] = 99, {}
    run.cells.append(nbformat.v4.new_code_cell())
    edited.cells[1].source += "\nimport this"
    for notebook, path in zip((run, edited), NOTEBOOKS):
        nbformat.write(notebook, tmp_path / path.name)
    _folder.fill(tmp_path)
    said = capsys.readouterr().out
    assert f"Kept your {NOTEBOOKS[1].name}, whose" in said and "--update" in said


@pytest.mark.parametrize("command", ["lab", "present"])
def test_update_moves_what_differs_and_loses_nothing(tmp_path, capsys, command):
    def contents():
        return {p.relative_to(tmp_path): p.read_bytes() for p in tmp_path.rglob("*") if p.is_file()}

    old = [path.name for path in NOTEBOOKS[:3]]
    for name in old:
        cells = [nbformat.v4.new_code_cell(f"# my own {name}")]
        nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / name)
    only_run = read(NOTEBOOKS[-1])
    only_run.cells[1].execution_count = 99
    nbformat.write(only_run, tmp_path / NOTEBOOKS[-1].name)
    (tmp_path / "mine.ipynb").write_text("mine")
    (tmp_path / "before-update-1").mkdir()
    (tmp_path / "before-update-1" / NOTEBOOKS[0].name).write_text("older still")
    before, aside = contents(), tmp_path / "before-update-2"

    arguments = cli._parser().parse_args([command, str(tmp_path), "--update"])
    cli._working_folder(arguments)
    after = contents()
    assert f"to {aside}\n" in capsys.readouterr().out
    for path, content in before.items():
        assert after[aside.name / path if str(path) in old else path] == content
    assert all((tmp_path / p.name).read_bytes() == p.read_bytes() for p in NOTEBOOKS[:-1])
    _folder.fill(tmp_path, update=True)
    assert contents() == after and not (tmp_path / "before-update-3").exists()


def test_a_hook_for_speed_that_no_longer_fits_costs_only_speed(tmp_path, monkeypatch):
    monkeypatch.setattr(Prompt.__base__, "connect", lambda self, *new: ("connected", *new))
    assert Prompt.connect(Prompt.__new__(Prompt), 1) == ("connected", 1)  # it has no handler
    assert Prompt in shared_settings(tmp_path, None, False).values()


def test_a_still_is_opened_with_alt_text_and_saved_once(tmp_path):
    told, data = {"alt": 'A "path"', "width": 900, "live": True}, {"image/png": "AAAA"}
    hint = "This is a still. To move its controls, choose <b>Run → Run All Cells</b>."
    theirs = {"image/png": "AAAA", "text/html": "<b>the reader's own</b>"}
    outputs = [
        nbformat.v4.new_output("display_data", each, metadata={"image/png": told})
        for each in (data, theirs)
    ]
    cell = nbformat.v4.new_code_cell(outputs=outputs)
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "a.ipynb")
    manager = Stills(root_dir=str(tmp_path))
    manager.notary = NotebookNotary(db_file=":memory:", secret=b"0")
    model = asyncio.run(manager.get("a.ipynb"))
    shown = model["content"].cells[0].outputs[0].data["text/html"]
    assert 'alt="A &quot;path&quot;"' in shown and "base64,AAAA" in shown and hint in shown
    asyncio.run(manager.save(model, "a.ipynb"))
    ours, other = read(tmp_path / "a.ipynb").cells[0].outputs
    assert (ours.data, other.data) == ({"image/png": "AAAA"}, theirs)
    assert ours.metadata["image/png"] == told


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

    assert plan("lab").strip().endswith("atlib lab") and "requirements" not in plan("lab")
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


@pytest.mark.parametrize("file", ["atlib/__init__.py", "atlib.py", "atlib/notes.txt"])
@pytest.mark.parametrize("command", ["lab", "present"])
def test_a_folder_s_own_atlib_is_named_if_it_would_be_imported(tmp_path, capsys, command, file):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).touch()
    cli._working_folder(cli._parser().parse_args([command, str(tmp_path)]))
    assert (f"will import {tmp_path / file}" in capsys.readouterr().err) == file.endswith(".py")
    _folder.warn_of_shadow(FOLDER.parent)  # a clone's own is the installed one
    assert capsys.readouterr().err == ""
