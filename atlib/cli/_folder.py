"""Put the notebooks in a working folder, and serve it on loopback with a token."""

import itertools
import os
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from .._jupyter.notebooks import packaged, read
from .._jupyter.outputs import SERVED

_HERE = Path(__file__).resolve().parent
_UPLOADS = {"websocket_max_message_size": 2**28}  # the default is 10 MB
_CULL_AFTER = 120  # seconds for which a presented page's kernel may be idle and unconnected
_NEWS = "@jupyterlab/apputils-extension:announcements"


def fill(folder: Path, update: bool = False) -> None:
    """Copy in each notebook that the folder lacks. `update` first moves aside those that differ."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for the notebooks")
    folder.mkdir(parents=True, exist_ok=True)
    ours = {folder / source.name: source for source in sorted(packaged().glob("*.ipynb"))}
    there = (path for path in ours if os.path.lexists(path))
    differing = [path for path in there if _sources(path) != _sources(ours[path])]
    names = ", ".join(path.name for path in differing)
    if differing and update:
        places = (folder / f"before-update-{n}" for n in itertools.count(1))
        aside = next(place for place in places if not os.path.lexists(place))
        aside.mkdir()
        print(f"Moving your {names} to {aside}", flush=True)
        for path in differing:
            path.rename(aside / path.name)
    elif differing:
        print(
            f"Kept your {names}, whose cells differ from this release's. To get the new ones, run "
            "this command again with --update (after make, write FLAGS=--update). That moves yours "
            "into a new subfolder, and deletes nothing.",
            flush=True,
        )
    missing = [path for path in ours if not os.path.lexists(path)]
    for path in missing:
        with open(path, "xb") as file:
            file.write(ours[path].read_bytes())
    if missing:
        print(f"Copied {len(missing)} of this release's notebooks to {folder}", flush=True)


def _sources(path: Path) -> list[str] | None:
    """What was typed. Running a notebook changes only its outputs, and may add an empty cell."""
    try:
        return [cell.source for cell in read(path).cells if cell.source.strip()]
    except (OSError, ValueError, AttributeError):
        return None


def _warn_of_shadow(folder: Path) -> None:
    """A notebook imports from its own folder first, and the book's zip puts an atlib there."""
    for own in (folder / "atlib" / "__init__.py", folder / "atlib.py"):
        if own.is_file() and own.resolve().parent != _HERE.parent:
            print(
                f"atlib: warning: the notebooks will import {own}, and not the installed package. "
                f"To use the installed one, move {own.relative_to(folder).parts[0]} elsewhere.",
                file=sys.stderr,
            )


def _prepare(arguments: Namespace, app: str) -> list[str]:
    """Fill the folder, and give the options that both servers take."""
    port = arguments.port
    if port is not None and not 0 < port < 2**16:
        raise ValueError(f"--port must be from 1 to 65535, not {port}")
    fill(arguments.dir, arguments.update)
    _warn_of_shadow(arguments.dir)
    os.environ[SERVED] = "1"
    options = [f"--{app}.ip=127.0.0.1", f"--{app}.tornado_settings={_UPLOADS}"]
    options.append(f"--{app}.identity_provider_class=atlib.cli._servers.Token")
    options.append(f"--{app}.kernel_websocket_connection_class=atlib.cli._servers.Prompt")
    screen = sys.platform != "linux" or any(map(os.getenv, ("DISPLAY", "WAYLAND_DISPLAY")))
    if arguments.no_browser or not screen:
        options.append("--no-browser")
    if port:
        options.append(f"--port={port}")
    return options


def lab(arguments: Namespace) -> None:
    options = _prepare(arguments, "ServerApp")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.append("--allow-root")
    from jupyterlab.labapp import LabApp

    from ._servers import LabServer

    LabServer.instance(jpserver_extensions={"jupyterlab": True})  # the one that LabApp will find
    server = LabApp.initialize_server(
        [
            f"--ServerApp.root_dir={arguments.dir.resolve()}",
            "--ServerApp.contents_manager_class=atlib.cli._servers.Stills",
            "--LabApp.default_url=/lab/tree/00_the_game.ipynb",
            # Each of these could let another web site act in the reader's name.
            "--ServerApp.allow_origin=",
            "--ServerApp.allow_origin_pat=",
            "--ServerApp.disable_check_xsrf=False",
            *options,
        ]
    )
    server.web_app.settings["page_config_hook"] = _without_news
    server.start()


def _without_news(handler: object, page: dict[str, Any]) -> dict[str, Any]:
    """For this server alone: the user's own settings stay as they are."""
    return page | {"disabledExtensions": [*page.get("disabledExtensions", []), _NEWS]}


def present(arguments: Namespace) -> None:
    options = _prepare(arguments, "Voila")
    # Voilà looks for templates only on Jupyter's data path.
    paths = [str(_HERE / "_pages"), os.getenv("JUPYTER_PATH")]
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, paths))
    from ._servers import Presenter

    Presenter.launch_instance(
        [
            str(arguments.dir.resolve()),  # the folder, so that links between notebooks work
            "--Voila.auto_token=True",
            # A page that is left before it has connected cannot end its own kernel.
            f"--MappingKernelManager.cull_idle_timeout={_CULL_AFTER}",
            f"--MappingKernelManager.cull_interval={_CULL_AFTER // 4}",
            "--template=atlib",
            "--classic-tree",
            "--progressive_rendering=True",  # the text need not wait for the last cell
            "--show_tracebacks=True",
            *options,
        ]
    )
