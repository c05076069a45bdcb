"""Put the notebooks in a working folder, and serve it on loopback with a token."""

import os
import sys
from pathlib import Path

_HERE = Path(__file__).resolve().parent
_FIRST = "00_the_game.ipynb"
_UPLOADS = f"tornado_settings={{'websocket_max_message_size': {2**28}}}"  # the default is 10 MB


def packaged() -> Path:
    """The notebooks that came with this package: inside it in a wheel, beside it in a clone."""
    inside = _HERE.parent / "notebooks"
    return inside if inside.is_dir() else _HERE.parents[1] / "notebooks"


def copy_missing(folder: Path) -> None:
    """Copy in each notebook that the folder lacks. One that is there is never touched."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for the notebooks")
    folder.mkdir(parents=True, exist_ok=True)
    copied, differing = 0, []
    for source in sorted(packaged().glob("*.ipynb")):
        target, content = folder / source.name, source.read_bytes()
        try:
            with open(target, "xb") as file:
                file.write(content)
            copied += 1
        except FileExistsError:
            if not target.is_file() or target.read_bytes() != content:
                differing.append(source.name)
    if copied:
        print(f"Copied {copied} notebooks to {folder}", flush=True)
    if differing:
        print(f"Kept your {', '.join(differing)}. Move one away to get a fresh copy.", flush=True)


def _options(folder: Path, port: int | None, browser: bool) -> list[str]:
    if port is not None and not 0 < port < 2**16:
        raise ValueError(f"--port must be from 1 to 65535, not {port}")
    copy_missing(folder)
    screen = sys.platform != "linux" or any(map(os.getenv, ("DISPLAY", "WAYLAND_DISPLAY")))
    return ([f"--port={port}"] if port else []) + ([] if browser and screen else ["--no-browser"])


def lab(folder: Path, port: int | None, browser: bool) -> int:
    options = _options(folder, port, browser)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.append("--allow-root")
    from jupyterlab.labapp import LabApp

    LabApp.launch_instance(
        [
            "--ip=127.0.0.1",
            f"--ServerApp.root_dir={folder.resolve()}",
            f"--ServerApp.{_UPLOADS}",
            f"--LabApp.default_url=/lab/tree/{_FIRST}",
            *options,
        ]
    )
    return 0


def present(folder: Path, port: int | None, browser: bool) -> int:
    options = _options(folder, port, browser)
    # Voilà looks for templates only on Jupyter's data path.
    paths = [str(_HERE / "_pages"), os.getenv("JUPYTER_PATH")]
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, paths))
    from voila.app import Voila

    Voila.launch_instance(
        [
            str(folder.resolve()),  # serving the folder makes the links between notebooks work
            "--Voila.ip=127.0.0.1",
            "--Voila.auto_token=True",
            f"--Voila.{_UPLOADS}",
            "--template=atlib",
            "--classic-tree",
            "--show_tracebacks=True",
            *options,
        ]
    )
    return 0
