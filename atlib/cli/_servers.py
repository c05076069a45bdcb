"""The parts of Jupyter's two servers that we replace. Both need a token, whatever is configured."""

import contextlib
import secrets
from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode

from jupyter_server.auth.identity import PasswordIdentityProvider
from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.serverapp import ServerApp
from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from tornado.web import authenticated
from traitlets import validate
from voila.app import Voila
from voila.static_file_handler import AllowListFileHandler

from .._jupyter.outputs import add_alt_text, as_stored


class Token(PasswordIdentityProvider):
    """The reader's own token or password still works, but an empty token becomes a random one."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.token = self.token  # a default is not validated

    @validate("token")
    def _never_empty(self, proposal: Any) -> Any:
        if proposal.value.strip():
            return proposal.value
        self.token_generated = True  # or the printed address would hide it
        return secrets.token_hex(24)


class Prompt(ZMQChannelsWebsocketConnection):
    """By default TCP holds back the second of two small messages for 40 ms, in every frame."""

    def connect(self, *arguments: Any, **options: Any) -> Any:
        with contextlib.suppress(Exception):  # then the link is only slower
            self.websocket_handler.set_nodelay(True)
        return super().connect(*arguments, **options)


def _outputs(model: dict[str, Any]) -> Iterator[Any]:
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        for cell in model["content"].get("cells", []):
            yield from cell.get("outputs", [])


class Stills(AsyncLargeFileManager):
    """Notebooks open and save with their stills, and with no reference to a dead widget."""

    async def get(self, *arguments: Any, **options: Any) -> Any:
        model = await super().get(*arguments, **options)
        for output in _outputs(model):
            as_stored(output)  # another Jupyter may have saved it
            add_alt_text(output)
        return model

    async def save(self, model: dict[str, Any], path: str = "") -> Any:
        for output in _outputs(model):
            as_stored(output)
        return await super().save(model, path)


class LabServer(ServerApp):
    def init_configurables(self) -> None:
        # Settings under LabApp and NotebookApp have just been copied over our command line's.
        self.update_config(self.cli_config)
        super().init_configurables()


class _Files(JupyterHandler, AllowListFileHandler):
    """Voilà's own handler gives the folder's pictures to anyone."""

    @authenticated
    def get(self, *arguments: Any, **options: Any) -> Any:
        return super().get(*arguments, **options)


class Presenter(Voila):
    @property
    def connection_url(self) -> str:
        """What Voilà opens in the browser. It appends a slash, which # keeps out of the token."""
        return f"{super().connection_url}?{urlencode({'token': self.identity_provider.token})}#"

    def init_handlers(self) -> list[Any]:
        return [
            (path, _Files if handler is AllowListFileHandler else handler, *rest)
            for path, handler, *rest in super().init_handlers()
        ]
