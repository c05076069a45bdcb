"""The path of a teacher with no clone: a wheel or a git URL, in a new environment."""

import json
import re
import shutil
import subprocess
import sys
import tarfile
import urllib.request
import zipfile

import pytest
from playwright.sync_api import expect

from tools.browser import serve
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


def test_both_archives_carry_the_notebooks(built):
    with tarfile.open(built[0]) as sdist, zipfile.ZipFile(built[1]) as wheel:
        in_sdist = [name.split("/", 1)[1] for name in sdist.getnames() if name.endswith(".ipynb")]
        assert in_sdist == [f"notebooks/{name}" for name in NAMES]
        in_wheel = sorted(name for name in wheel.namelist() if name.endswith(".ipynb"))
        assert in_wheel == [f"atlib/notebooks/{name}" for name in NAMES]
        assert "atlib/cli/_pages/voila/templates/atlib/conf.json" in wheel.namelist()


@pytest.mark.install
def test_a_new_environment(built, page, tmp_path):
    run(sys.executable, "-m", "venv", tmp_path / "env")
    pip, atlib, jupyter = (tmp_path / "env" / "bin" / name for name in ("pip", "atlib", "jupyter"))
    for source in (built[1], f"git+{FOLDER.parent.as_uri()}"):
        scratch = tmp_path / ("wheel" if source is built[1] else "git")
        (scratch / "work").mkdir(parents=True)
        (scratch / "work" / NAMES[3]).write_text("my edits")
        run(pip, "install", source, cwd=scratch)

        with serve([atlib], "lab", scratch) as (url, token):
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            with direct.open(f"{url}/api/contents?token={token}", timeout=60) as answer:
                assert sorted(item["name"] for item in json.load(answer)["content"]) == NAMES
        with serve([atlib], "present", scratch) as (url, token):
            page.goto(f"{url}/voila/render/{NAMES[1]}?token={token}")
            picture = page.locator(".atlib-picture").first  # drawn by the installed package
            expect(picture).to_have_attribute("alt", re.compile("Last downcrossings"))
            page.goto("about:blank")
        assert (scratch / "work" / NAMES[3]).read_text() == "my edits"
        run(jupyter, "execute", scratch / "work" / NAMES[11], cwd=scratch)
        run(atlib, "export", "book", cwd=scratch)
        assert len(list((scratch / "book").glob("*.html"))) == len(NAMES) + 3
        (scratch / "one").mkdir()
        shutil.copy(scratch / "work" / NAMES[10], scratch / "one")
        run(atlib, "export", "slid", "--notebooks", "one", "--sliders", cwd=scratch)
        assert len(list((scratch / "slid" / "pictures").glob("*.webp"))) > 5

        run(pip, "uninstall", "--yes", "apple-tasting-companion")
        assert shutil.which(atlib) is None
