"""The files that an export writes, and those that it leaves alone. Sphinx is not run."""

import contextlib
import os
import re
import shutil
import subprocess
import sys
import textwrap
import zipfile
from pathlib import Path

import pytest
from helpers.booksite import write
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

import atlib_cli as cli
from atlib_cli.book import _export, _site
from tools.notebooks import FOLDER, NOTEBOOKS


@pytest.fixture
def export(tmp_path, monkeypatch):
    """export(out, meanwhile): `meanwhile` is called in the middle of the build."""
    (work := tmp_path / "work" / "my data").mkdir(parents=True)
    for name in ("data.csv", "old.ipynb", "unlinked.csv"):
        (work / name).write_text(name)
    write(work.parent / "a<b>.ipynb", "[data](my%20data/data.csv) [old](<my data/old.ipynb>)")

    def run(out, meanwhile=lambda: None):
        def sphinx(source, book):
            (book / "index.html").write_text("ours")
            meanwhile()

        monkeypatch.setattr(_site, "build", sphinx)
        return _export.export(work.parent, out)

    return run


@pytest.fixture
def archive(export, tmp_path):
    export(tmp_path / "book")
    with zipfile.ZipFile(tmp_path / "book" / "apple-tasting.zip") as opened:
        yield opened


def test_the_zip_has_the_notebooks_their_files_and_the_package(archive, tmp_path):
    archive.extractall(tmp_path / "hub")
    (folder,) = (tmp_path / "hub").iterdir()
    assert folder.name == "apple-tasting-notebooks"  # `atlib lab` has apple-tasting
    for name in ("a<b>.ipynb", "my data/data.csv", "my data/old.ipynb"):
        assert (folder / name).read_bytes() == (tmp_path / "work" / name).read_bytes()
    assert [n for n in archive.namelist() if re.search("unlinked|atlib_cli|pycache", n)] == []
    code = "import atlib; print(atlib.__file__, atlib.play([-1, 1], probes='10').actions)"
    said = subprocess.check_output([sys.executable, "-c", code], cwd=folder, text=True)
    assert said == f"{folder / 'atlib' / '__init__.py'} rr\n"


def test_the_zip_has_the_proofs_and_a_guide_whose_links_work(archive, tmp_path):
    archive.extractall(tmp_path / "hub")
    (folder,) = (tmp_path / "hub").iterdir()
    tracked = subprocess.check_output(["git", "ls-files", "proofs"], cwd=FOLDER.parent, text=True)
    carried = {str(f.relative_to(folder)) for f in folder.glob("proofs/**/*") if f.is_file()}
    assert carried == set(tracked.split()) - {"proofs/.gitignore"}
    assert all((folder / f).read_bytes() == (FOLDER.parent / f).read_bytes() for f in carried)
    links = re.findall(r"\]\(\.\./(.*?)\)", (folder / "docs" / "proofs.md").read_text("utf-8"))
    assert len(links) > 5 and set(links) <= carried | {path.name for path in NOTEBOOKS}


def test_a_removed_cell_is_nowhere_in_the_book_or_the_zip(export, tmp_path):
    for name in ("quiz.ipynb", "my data/old.ipynb"):
        solution = new_markdown_cell("SOLVED [key](key.csv)", metadata={"tags": ["remove-cell"]})
        write(tmp_path / "work" / name, "ASKED", solution)
    (tmp_path / "work" / "key.csv").write_text("SOLVED")
    export(tmp_path / "book")
    with zipfile.ZipFile(tmp_path / "book" / "apple-tasting.zip") as archive:
        archive.extractall(tmp_path / "book" / "unzipped")
    published = b"".join(f.read_bytes() for f in (tmp_path / "book").rglob("*") if f.is_file())
    assert published.count(b"ASKED") == 3 and b"SOLVED" not in published
    assert "SOLVED" in (tmp_path / "work" / "quiz.ipynb").read_text()


@pytest.mark.parametrize("tag", ["remove-cell", "remove-input"])
@pytest.mark.parametrize(
    "gone, kept, name",
    [
        ("%time 1\nimport math", "math.pi", "math"),
        ("def f(): pass", "def g():\n    return [f() for _ in 'a']", "f"),
        ("for x in 'a': pass", "!ls\nprint(x)", "x"),
        ("def f(): return 42", "def f(): ...\nf()", None),  # a stub for the student
        ("x = 1\ndef f(y): z = 2", "def g(x): return x, y, z", None),
        ("x = 1", "x = (", None),
    ],
)
def test_no_code_is_removed_that_the_zip_needs(export, tmp_path, tag, gone, kept, name):
    removed = new_code_cell(gone, metadata={"tags": [tag]})
    write(tmp_path / "work" / "quiz.ipynb", "Text", removed, new_code_cell(kept))
    if name is None:
        assert export(tmp_path / "book").is_file()
        return
    with pytest.raises(ValueError, match=rf"quiz.ipynb, cell 2: .* cell 3 needs its {name},"):
        export(tmp_path / "book")


def test_notebooks_without_their_outputs_are_named(export, tmp_path, capsys):
    output = new_output("stream", name="stdout", text="1")
    write(tmp_path / "work" / "run.ipynb", new_code_cell("print(1)", outputs=[output]))
    write(tmp_path / "work" / "stripped.ipynb", new_code_cell("print(1)"))
    export(tmp_path / "book")
    assert "no outputs are saved in stripped.ipynb, so" in capsys.readouterr().err


@pytest.mark.parametrize("is_there", [True, False])
@pytest.mark.parametrize("renames", [1, 2])
def test_a_signal_in_the_last_step_leaves_all_or_nothing(
    export, tmp_path, monkeypatch, is_there, renames
):
    def rename(path, to):
        done.append(os.rename(path, to))
        if len(done) == renames:
            raise KeyboardInterrupt

    out, done = tmp_path / "new" / "book", []
    if is_there:
        out.mkdir(parents=True)
    monkeypatch.setattr(Path, "rename", rename)
    with contextlib.suppress(KeyboardInterrupt):
        export(out)
    whole = ["apple-tasting.zip", "files", "index.html", "pictures"]
    assert sorted(os.listdir(out)) == ([] if is_there else whole)
    assert not list(tmp_path.rglob(".atlib-*"))


def test_the_book_is_built_in_a_folder_that_is_not_private(export, tmp_path):
    modes = []
    (plain := tmp_path / "plain").mkdir()
    export(tmp_path / "book", lambda: modes.extend(f.stat() for f in tmp_path.glob(".atlib-*")))
    assert [each.st_mode for each in modes] == [plain.stat().st_mode]


def test_files_that_differ_only_in_case_are_named(export, tmp_path, capsys):
    write(tmp_path / "work" / "A<b>.ipynb", "Text")
    export(tmp_path / "book")
    assert "A<b>.ipynb and a<b>.ipynb are one file on macOS" in capsys.readouterr().err


def test_a_read_only_install_makes_nothing_read_only(export, tmp_path, monkeypatch):
    installed = shutil.copytree(_site._PAGES, tmp_path / "installed")
    for path in (installed, *installed.rglob("*"), *(tmp_path / "work").glob("*.ipynb")):
        path.chmod(0o555)
    monkeypatch.setattr(_site, "_PAGES", installed)
    _site.write_source({}, source := tmp_path / "source", sliders=False)
    assert all(path.stat().st_mode & 0o200 for path in (source, *source.rglob("*")))
    export(tmp_path / "book")
    with zipfile.ZipFile(tmp_path / "book" / "apple-tasting.zip") as archive:
        assert all(entry.external_attr >> 16 & 0o200 for entry in archive.infolist())


def test_unzipping_again_as_told_keeps_the_student_s_work(archive, tmp_path, monkeypatch):
    readme = archive.read("apple-tasting-notebooks/README.txt").decode()
    told = textwrap.dedent(re.search(r"(?m)(^ {7}.*\n)+", readme)[0])  # its first piece of code
    monkeypatch.chdir(tmp_path / "book")
    exec(told, {})
    files = [tmp_path / "book" / name for name in archive.namelist() if name[-1] != "/"]
    lost, *edited = files
    original = lost.read_bytes()
    lost.unlink()
    for file in edited:
        assert file.is_file()
        file.write_text("my work")
    exec(told, {})
    assert {file.read_text() for file in edited} == {"my work"} and lost.read_bytes() == original
    assert any(file.suffix == ".ipynb" for file in edited)


@pytest.mark.parametrize("is_there", [True, False])
@pytest.mark.parametrize("name", ["index.html", "apple-tasting.zip", "pictures", "notes.txt"])
def test_a_file_saved_during_the_export_is_kept(export, tmp_path, name, is_there):
    def save():
        out.mkdir(exist_ok=True)
        (out / name).write_text("theirs")

    out = tmp_path / "book"
    if is_there:
        out.mkdir()
    if name == "notes.txt":  # which is in nothing's way
        assert export(out, save).read_text() == "ours"
    else:
        with pytest.raises(ValueError, match=f"{name} appeared during the export"):
            export(out, save)
        assert os.listdir(out) == [name]
    assert (out / name).read_text() == "theirs"


def test_a_folder_that_only_looks_empty_is_explained(tmp_path, capsys):
    (tmp_path / ".atlib-left").mkdir()
    assert cli.main(["export", str(tmp_path)]) == 2
    assert "it holds .atlib-left" in capsys.readouterr().err


@pytest.mark.parametrize("below", ["", "new/book"])
def test_a_read_only_folder_is_named(tmp_path, capsys, monkeypatch, below):
    def refuse(*_, **__):
        raise PermissionError(13, "Permission denied", "a hidden name")

    tmp_path.chmod(0o555)
    if os.geteuid() == 0:  # who may write anywhere
        monkeypatch.setattr(Path, "mkdir", refuse)
    assert cli.main(["export", str(tmp_path / below)]) == 2
    said = capsys.readouterr().err
    assert f"cannot write in {tmp_path}: Permission denied" in said and "Errno" not in said
