"""What `atlib lab` and `atlib present` share: our settings, laid over the reader's own."""

import contextlib
import os
import sys
import warnings
from pathlib import Path
from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from traitlets.config import Application, Config

from atlib.explore._files import WITH_HTML

from ._guard import LOOPBACK, Token

_LARGEST_MESSAGE = 2**28  # bytes, for an upload; the default is 10 MiB
# In whatever section, these would serve or open another folder than the one that was asked for.
_FOLDER_SETTINGS = {"root_dir", "preferred_dir", "notebook_dir", "notebook_path", "file_to_run"}


class Prompt(ZMQChannelsWebsocketConnection):
    """By default TCP holds back the second of two small messages for 40 ms, in every frame."""

    def connect(self, *arguments: Any, **options: Any) -> Any:
        with contextlib.suppress(Exception):  # then the link is only slower
            self.websocket_handler.set_nodelay(True)
        return super().connect(*arguments, **options)


class Overruling(Application):
    """Jupyter loads the reader's settings in several passes. Ours go on top in each."""

    ours = Config()

    def update_config(self, config: Config) -> None:
        merged = _without_folders(config)
        merged.merge(self.ours)
        super().update_config(merged)


def _without_folders(config: Config) -> Config:
    kept = Config()
    for name, value in config.items():
        if name not in _FOLDER_SETTINGS:
            kept[name] = _without_folders(value) if isinstance(value, Config) else value
    return kept


def prepare_process() -> None:
    os.environ[WITH_HTML] = "1"
    # Importing Voilà turns these on. They are about Jupyter's own code, and look like errors.
    if not sys.warnoptions:
        warnings.simplefilter("ignore", DeprecationWarning)


def shared_settings(folder: Path, port: int | None, no_browser: bool) -> dict[str, Any]:
    """Those that both servers take."""
    settings: dict[str, Any] = {
        "root_dir": str(folder),
        "ip": LOOPBACK,
        "identity_provider_class": Token,
        "kernel_websocket_connection_class": Prompt,
        "tornado_settings": {"websocket_max_message_size": _LARGEST_MESSAGE},
    }
    has_screen = sys.platform != "linux" or os.getenv("DISPLAY") or os.getenv("WAYLAND_DISPLAY")
    if no_browser or not has_screen:
        settings["open_browser"] = False
    if port:
        settings["port"] = port
    return settings
