"""With no clone: a teacher's wheel or git URL, and a student's zip, each in a new environment."""

import json
import re
import shutil
import subprocess
import sys
import tarfile
import tomllib
import urllib.request
import zipfile

import pytest
from playwright.sync_api import expect

from atlib._numerics.needs import HUB
from atlib_cli.book import _proofs
from tools.browser import ATLIB, serve
from tools.notebooks import FOLDER, NOTEBOOKS

NAMES = [path.name for path in NOTEBOOKS]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The sdist, and the wheel that is built from it."""
    out = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", out, FOLDER.parent)
    return next(out.glob("*.tar.gz")), next(out.glob("*.whl"))


@pytest.mark.install
def test_both_archives_carry_the_notebooks(built):
    with tarfile.open(built[0]) as sdist, zipfile.ZipFile(built[1]) as wheel:
        in_sdist = [name.split("/", 1)[1] for name in sdist.getnames() if name.endswith(".ipynb")]
        assert in_sdist == [f"notebooks/{name}" for name in NAMES]
        in_wheel = sorted(name for name in wheel.namelist() if name.endswith(".ipynb"))
        assert in_wheel == [f"atlib_cli/notebooks/{name}" for name in NAMES]
        assert "atlib_cli/_pages/voila/templates/atlib/conf.json" in wheel.namelist()


@pytest.mark.install
def test_a_new_environment_with_the_lowest_versions(built, page, tmp_path):
    run(sys.executable, "-m", "venv", tmp_path / "env")
    pip, atlib, jupyter = (tmp_path / "env" / "bin" / name for name in ("pip", "atlib", "jupyter"))
    (tmp_path / "work").mkdir()
    (tmp_path / "work" / NAMES[3]).write_text("my edits")
    project = tomllib.loads((FOLDER.parent / "pyproject.toml").read_text("utf-8"))["project"]
    lowest = [need.partition(",")[0].replace(">=", "==") for need in project["dependencies"]]
    assert all("==" in pin for pin in lowest)
    run(pip, "install", "--no-compile", built[1], *lowest, cwd=tmp_path)

    with serve([atlib], "lab", tmp_path) as (url, token):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"{url}/api/contents?token={token}", timeout=60) as answer:
            assert sorted(item["name"] for item in json.load(answer)["content"]) == NAMES
    with serve([atlib], "present", tmp_path) as (url, token):
        page.goto(f"{url}/voila/render/{NAMES[1]}?token={token}")
        picture = page.locator(".atlib-picture").first  # drawn by the installed package
        expect(picture).to_have_attribute("alt", re.compile(".{30}"))
        page.goto("about:blank")
    assert (tmp_path / "work" / NAMES[3]).read_text() == "my edits"
    run(jupyter, "execute", tmp_path / "work" / NAMES[12], cwd=tmp_path)
    (tmp_path / "one").mkdir()
    shutil.copy(tmp_path / "work" / NAMES[10], tmp_path / "one")
    run(atlib, "export", "book", "--notebooks", "one", "--sliders", cwd=tmp_path)
    assert len(list((tmp_path / "book" / "pictures").glob("*.webp"))) > 5
    with zipfile.ZipFile(tmp_path / "book" / "apple-tasting.zip") as archive:
        for name, data in _proofs.files().items():
            assert archive.read(f"apple-tasting-notebooks/{name}") == data
        assert not [name for name in archive.namelist() if "/atlib_cli/" in name]

    # The last commit, by its URL, must give the files that have just been seen to work.
    def files():
        return run(pip, "show", "--files", "apple-tasting-companion")

    from_the_wheel = files()
    run(pip, "uninstall", "--yes", "apple-tasting-companion")
    assert shutil.which(atlib) is None
    run(pip, "install", "--no-compile", f"git+{FOLDER.parent.as_uri()}", cwd=tmp_path)
    assert files() == from_the_wheel and run(atlib, "--version").startswith("atlib ")


# Each cell, and a quick frame of each explorer. A cell that stops must have warned of it.
RUN_ALL = """import json, sys, IPython
from atlib.explore import Explorer, _canvas
for name in sys.argv[1:]:
    shell = IPython.InteractiveShell.instance()
    shell.reset()
    for cell in json.load(open(name, encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            done = shell.run_cell(source := "".join(cell["source"]))
            if error := done.error_in_exec or done.error_before_exec:
                told = "%pip install scipy" in source and '%pip install "scipy' in str(error)
                print("STOPPED", name, "for SciPy" if told else repr(error))
                break
            if isinstance(shown := done.result, Explorer):
                assert "image/png" in shown._repr_mimebundle_()[0]
                _canvas.Canvas(shown.recipe).frame(shown.values)
"""


@pytest.mark.install
def test_the_zip_on_an_old_hub(tmp_path):
    run(*ATLIB, "export", "book", cwd=tmp_path)
    with zipfile.ZipFile(tmp_path / "book" / "apple-tasting.zip") as archive:
        archive.extractall(tmp_path)
    run(sys.executable, "-m", "venv", tmp_path / "env")
    python, folder = tmp_path / "env/bin/python", tmp_path / "apple-tasting-notebooks"
    oldest = [f"{name}=={HUB[name]}.*" for name in HUB if name != "scipy"]
    run(python, "-m", "pip", "install", "--no-compile", *oldest)

    def stopped(names):
        return dict(
            re.findall(r"STOPPED (\S+) (.*)", run(python, "-c", RUN_ALL, *names, cwd=folder))
        )

    wanting = stopped(NAMES)
    assert set(wanting.values()) == {"for SciPy"} and min(wanting) >= NAMES[11], wanting
    run(python, "-m", "pip", "install", "--no-compile", f"scipy=={HUB['scipy']}.*")
    assert stopped(wanting) == {}
