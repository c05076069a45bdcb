"""Jupyter's two servers, made to need a token whatever the reader's own configuration says."""

import secrets
from typing import Any

from jupyter_server.auth.identity import PasswordIdentityProvider
from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.serverapp import ServerApp
from tornado.web import authenticated
from traitlets import validate
from voila.app import Voila
from voila.static_file_handler import AllowListFileHandler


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
    def init_handlers(self) -> list[Any]:
        return [
            (path, _Files if handler is AllowListFileHandler else handler, *rest)
            for path, handler, *rest in super().init_handlers()
        ]
