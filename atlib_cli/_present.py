"""`atlib present`: Voilà on the working folder, with the code hidden and the sliders live."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from jupyter_core.paths import jupyter_config_path
from traitlets.config import Application, Config
from voila.app import Voila

from . import _guard
from ._servers import Overruling, prepare_process, shared_settings

_PAGES = Path(__file__).resolve().with_name("_pages")
_CULL_AFTER = 120  # seconds for which a page's kernel may be idle and unconnected


class Presenter(Overruling, Voila):
    """Its own section of the settings outranks Voila's."""

    @property
    def config_file_paths(self) -> list[str]:
        """Voilà's own would run any voila.py that lies in the current folder."""
        return jupyter_config_path()

    @property
    def connection_url(self) -> str:
        """What Voilà opens in the browser. It appends a slash, which # keeps out of the token."""
        return f"{super().connection_url}?{urlencode({'token': self.identity_provider.token})}#"

    def listen(self) -> None:
        _guard.protect(self.app)
        _guard.check(self.app, self.ip, Path(self.root_dir))
        super().listen()


def serve(folder: Path, port: int | None, no_browser: bool) -> None:
    prepare_process()
    # Voilà looks for templates only on Jupyter's data path.
    paths = [str(_PAGES), os.getenv("JUPYTER_PATH")]
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, paths))
    Presenter.ours = Config(
        Presenter=shared_settings(folder, port, no_browser) | {"auto_token": True},
        # A page that is left before it has connected cannot end its own kernel.
        MappingKernelManager={"cull_idle_timeout": _CULL_AFTER, "cull_interval": _CULL_AFTER // 4},
        VoilaConfiguration={
            "template": "atlib",
            "classic_tree": True,
            "progressive_rendering": True,  # the text need not wait for the last cell
            "preheat_kernel": False,  # which Voilà refuses beside that
            "show_tracebacks": True,
        },
    )
    server = Presenter.instance(config=Config(IdentityProvider=_credentials()))
    server.initialize([])
    server.start()


def _credentials() -> dict[str, Any]:
    """The token and password of the reader's Jupyter server, whose files Voilà does not read."""
    reader = Application()
    for name in ("jupyter_config", "jupyter_server_config"):
        reader.load_config_file(name, path=jupyter_config_path())
    places = [  # the later outranks the earlier
        ("ServerApp", "token", "token"),
        ("ServerApp", "password", "hashed_password"),
        ("IdentityProvider", "token", "token"),
        ("IdentityProvider", "hashed_password", "hashed_password"),
        ("PasswordIdentityProvider", "token", "token"),
        ("PasswordIdentityProvider", "hashed_password", "hashed_password"),
    ]
    config = reader.config
    return {name: config[section][key] for section, key, name in places if key in config[section]}
