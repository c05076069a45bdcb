"""On a hub, a library that is missing or too old stops the notebook with what to type."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import atlib_cli
from atlib import minimax_value
from atlib._numerics.needs import HUB


@pytest.mark.parametrize(
    "library, old", [("numpy", "1.25.2"), ("matplotlib", "3.7.5"), ("ipywidgets", "7.7.1")]
)
def test_an_old_library_stops_at_the_import(library, old):
    script = f"import matplotlib, {library}; {library}.__version__ = {old!r}; import atlib.explore"
    said = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
    assert f'found {old}. Run %pip install "{library}>=' in said


def test_without_scipy(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy", None)
    with pytest.raises(ImportError, match='found none. Run %pip install "scipy>='):
        minimax_value(2)


@pytest.mark.parametrize("version", ["1.14.1", "1.15.0", "1.15.2", "1.15.3"])
def test_only_the_slow_versions_of_scipy_are_refused(monkeypatch, version):
    monkeypatch.setattr("scipy.__version__", version)
    if version in ("1.15.0", "1.15.2"):
        with pytest.raises(ImportError, match='Run %pip install "scipy>=1.15.3"'):
            minimax_value(1)
    else:
        assert minimax_value(1) == pytest.approx(0.5)


def test_the_zip_s_readme_asks_for_the_versions_that_are_checked():
    readme = (Path(atlib_cli.__file__).parent / "book/_pages/README.txt").read_text("utf-8")
    asked = dict(re.findall(r'"(\w+)>=([\d.]+)"', readme))
    assert asked == {name: least for name, least in HUB.items() if name != "scipy"}
