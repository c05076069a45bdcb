"""`atlib lab`: JupyterLab on the working folder, with stills in place of dead widgets."""

from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path
from typing import Any

from jupyter_server.serverapp import ServerApp
from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager
from jupyterlab.labapp import LabApp
from traitlets.config import Config

from atlib.explore._files import add_alt_text

from . import _guard
from ._outputs import as_stored
from ._servers import Overruling, prepare_process, shared_settings

_NEWS = "@jupyterlab/apputils-extension:announcements"
_OPEN_TABS = ".atlib-workspaces"  # in the working folder, apart from the reader's other tabs


def _cells(model: dict[str, Any]) -> Iterator[Any]:
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        yield from model["content"].get("cells", [])


class Stills(AsyncLargeFileManager):
    """Notebooks open and save with their stills, and with no reference to a dead widget."""

    async def get(self, *arguments: Any, **options: Any) -> Any:
        model = await super().get(*arguments, **options)
        for cell in _cells(model):
            as_stored(cell)  # another Jupyter may have saved it
            for output in cell.get("outputs", []):
                add_alt_text(output)
        return model

    async def save(self, model: dict[str, Any], path: str = "") -> Any:
        for cell in _cells(model):
            as_stored(cell)
        return await super().save(model, path)


class LabServer(Overruling, ServerApp):
    """Its own section of the settings outranks ServerApp's."""


def serve(folder: Path, port: int | None, no_browser: bool) -> None:
    prepare_process()
    settings = shared_settings(folder, port, no_browser) | {
        "contents_manager_class": Stills,
        "default_url": "/lab/tree/00_the_game.ipynb",
        "allow_root": True,
        "sock": "",
        # Each of these could let another web site act in the reader's name.
        "allow_origin": "",
        "allow_origin_pat": "",
        "disable_check_xsrf": False,
    }
    LabServer.ours = Config(LabServer=settings, LabApp={"workspaces_dir": str(folder / _OPEN_TABS)})
    LabServer.instance(jpserver_extensions={"jupyterlab": True})  # the one that LabApp will find
    with chdir(Path(__file__).parent):  # Voilà's extension runs any voila.py in the current folder
        server = LabApp.initialize_server()
    server.web_app.settings["page_config_hook"] = _without_news
    _guard.protect(server.web_app)
    _guard.check(server.web_app, server.sock or server.ip, folder)
    server.start()  # only now does it listen


def _without_news(handler: object, page: dict[str, Any]) -> dict[str, Any]:
    """For this server alone: the user's own settings stay as they are."""
    return page | {"disabledExtensions": [*page.get("disabledExtensions", []), _NEWS]}
