"""The working folder of `atlib lab` and `atlib present`."""

from atlib.cli import _launch
from tools.notebooks import NOTEBOOKS


def test_edited_notebooks_are_kept_and_missing_ones_restored(tmp_path, capsys):
    _launch.copy_missing(tmp_path)
    edited, deleted = (tmp_path / path.name for path in NOTEBOOKS[:2])
    edited.write_text("mine")
    deleted.unlink()
    _launch.copy_missing(tmp_path)
    assert edited.read_text() == "mine" and deleted.read_bytes() == NOTEBOOKS[1].read_bytes()
    assert f"Kept your {edited.name}." in capsys.readouterr().out
