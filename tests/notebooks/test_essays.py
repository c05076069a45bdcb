"""Each prompt has its answer, and a kernel without the package says what to do."""

import ast
import re
import subprocess
import sys

import pytest
from helpers.prompts import prose

from tools.notebooks import NOTEBOOKS, read

# Notebook 19 has no code and no prompts.
WITH_CODE = NOTEBOOKS[:19] + NOTEBOOKS[20:]
pytestmark = pytest.mark.parametrize("path", WITH_CODE, ids=lambda path: path.stem)


def code_cells(path):
    return [cell for cell in read(path).cells if cell.cell_type == "code"]


def test_every_prompt_has_a_folded_answer(path):
    blocks = re.findall(r"\*\*Try it\.\*\*(.*?)(?=\*\*Try it|\n#+ |\Z)", prose(path), re.S)
    assert blocks
    for block in blocks:
        asked = re.findall(r"(?m)^(\d)\. ", block.split("<details")[0])
        assert asked and re.findall(r"<summary>Answer to (\d)</summary>", block) == asked


def test_a_kernel_without_the_package_shows_what_to_do(path):
    source = code_cells(path)[0].source
    assert not any(isinstance(node, ast.Try) for node in ast.walk(ast.parse(source)))
    assert re.search(r"# No atlib\? .*zip.*\n# .*make lab.*\n(from|import) atlib", source)
    if path == NOTEBOOKS[1]:  # the first cell of each has the same form
        script = "import sys, IPython; sys.modules['atlib'] = None\n"
        script += "IPython.InteractiveShell().run_cell(sys.argv[1])"
        done = subprocess.run([sys.executable, "-c", script, source], capture_output=True)
        assert all(part in done.stdout for part in (b"ModuleNotFoundError", b"zip", b"make lab"))
