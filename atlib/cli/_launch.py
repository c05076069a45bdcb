"""Put the notebooks in a working folder, and serve it on loopback with a token."""

import json
import os
import sys
from pathlib import Path
from typing import Any

from .._stills import SERVED

_HERE = Path(__file__).resolve().parent
_FIRST = "00_the_game.ipynb"
_UPLOADS = {"websocket_max_message_size": 2**28}  # the default is 10 MB
_PROMPT = "kernel_websocket_connection_class=atlib.cli._connection.Prompt"
_NEWS = "@jupyterlab/apputils-extension:announcements"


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
            if _sources(target) != _sources(source):
                differing.append(source.name)
    if copied:
        print(f"Copied {copied} notebooks to {folder}", flush=True)
    if differing:
        print(
            f"Kept your {', '.join(differing)}, whose cells differ from this release's. To get the "
            f"new one, rename yours or move it out of {folder}, and run this command again.",
            flush=True,
        )


def _sources(path: Path) -> list[str] | None:
    """What was typed. Running a notebook changes only its outputs, and may add an empty cell."""
    try:
        typed = ("".join(cell["source"]) for cell in json.loads(path.read_bytes())["cells"])
        return [source for source in typed if source.strip()]
    except (OSError, ValueError, LookupError, TypeError):
        return None


def _options(folder: Path, port: int | None, browser: bool) -> list[str]:
    if port is not None and not 0 < port < 2**16:
        raise ValueError(f"--port must be from 1 to 65535, not {port}")
    copy_missing(folder)
    os.environ[SERVED] = "1"
    screen = sys.platform != "linux" or any(map(os.getenv, ("DISPLAY", "WAYLAND_DISPLAY")))
    return ([f"--port={port}"] if port else []) + ([] if browser and screen else ["--no-browser"])


def lab(folder: Path, port: int | None, browser: bool) -> int:
    options = _options(folder, port, browser)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.append("--allow-root")
    from jupyterlab.labapp import LabApp

    server = LabApp.initialize_server(
        [
            "--ip=127.0.0.1",
            f"--ServerApp.root_dir={folder.resolve()}",
            f"--ServerApp.tornado_settings={_UPLOADS}",
            "--ServerApp.contents_manager_class=atlib.cli._contents.Stills",
            f"--ServerApp.{_PROMPT}",
            f"--LabApp.default_url=/lab/tree/{_FIRST}",
            *options,
        ]
    )
    server.web_app.settings["page_config_hook"] = _without_news
    server.start()
    return 0


def _without_news(handler: object, page: dict[str, Any]) -> dict[str, Any]:
    """For this server alone: the user's own settings stay as they are."""
    return page | {"disabledExtensions": [*page.get("disabledExtensions", []), _NEWS]}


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
            f"--Voila.tornado_settings={_UPLOADS}",
            f"--Voila.{_PROMPT}",
            "--template=atlib",
            "--classic-tree",
            "--progressive_rendering=True",  # the text need not wait for the last cell
            "--show_tracebacks=True",
            *options,
        ]
    )
    return 0
