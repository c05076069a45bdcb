"""What each part of the package may import."""

import subprocess
import sys


def loaded_by(statement):
    script = f"import sys; {statement}; print(*sys.modules)"
    names = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    return {name.partition(".")[0] for name in names}


def test_the_package_loads_nothing_of_the_command_s():
    everything = "import atlib.arena, atlib.diagrams, atlib.proofmap, atlib.sandbox"
    assert not loaded_by(everything) & {"atlib_cli", "jupyter_server", "nbformat", "sphinx"}


def test_check_starts_without_drawing_or_notebooks():
    assert not loaded_by("import atlib_cli") & {"matplotlib", "ipywidgets", "nbformat", "scipy"}
