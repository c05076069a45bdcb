"""Readers keep copies of released notebooks, whose code is in released/. It must still run."""

import json
from pathlib import Path

import nbformat
import pytest
from helpers.touring import drive

from tools.live import load

RELEASED = {
    f"{file.stem}/{name}": sources
    for file in sorted((Path(__file__).parents[1] / "released").glob("*.json"))
    for name, sources in json.loads(file.read_text(encoding="utf-8")).items()
}


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", RELEASED)
def test_a_released_notebook_runs_and_its_controls_work(name, tmp_path):
    cells = [nbformat.v4.new_code_cell(source) for source in RELEASED[name]]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "old.ipynb")
    live = load(tmp_path / "old.ipynb")
    assert live.explorers
    for explorer in live.explorers:
        drive(explorer, compare=False)
    for picture in live.pictures.values():
        data, metadata = picture._repr_mimebundle_()
        alt = metadata["image/png"]["alt"]
        assert "image/png" in data and alt.removesuffix(picture.line).strip()
        assert "unlabelled" not in alt
