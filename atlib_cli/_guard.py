"""Who may use our two servers: this machine, with a token, whatever the reader has configured.

Options ask Jupyter for that. `check` sees that they were obeyed, before a server listens.
"""

import secrets
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jupyter_server.auth.identity import PasswordIdentityProvider
from jupyter_server.base.handlers import AuthenticatedFileHandler, JupyterHandler
from tornado.routing import Rule
from tornado.web import Application, StaticFileHandler, authenticated
from traitlets import validate
from voila.static_file_handler import AllowListFileHandler

LOOPBACK = "127.0.0.1"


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


class _Files(JupyterHandler, AllowListFileHandler):
    """Voilà's own handler gives the folder's pictures to anyone, in JupyterLab's server too."""

    @authenticated
    def get(self, *arguments: Any, **options: Any) -> Any:
        return super().get(*arguments, **options)


def protect(site: Application) -> None:
    """Have every handler ask for the token, unless Jupyter marks it as public."""
    site.settings["allow_unauthenticated_access"] = False
    for rule in _rules(site.default_router):
        if rule.target is AllowListFileHandler:
            rule.target = _Files


def check(site: Application, address: str, folder: Path) -> None:
    """Refuse to start a server that others could use."""
    if fault := next(_faults(site, address, folder), None):
        raise ValueError(
            f"refusing to start, as others could use the server: {fault}. Your Jupyter's version "
            "or one of its extensions may be the cause; try this package in a new environment"
        )


def _faults(site: Application, address: str, folder: Path) -> Iterator[str]:
    if address != LOOPBACK:
        yield f"it would listen on {address or 'every address'}, and not on {LOOPBACK}"
    provider = site.settings.get("identity_provider")
    if not isinstance(provider, Token) or not provider.token.strip():
        yield "it is not sure to ask for a token"
    rules = list(_rules(site.default_router))
    if not rules:
        yield "its handlers cannot be listed"
    for rule in rules:
        asks_for_token = issubclass(rule.target, (_Files, AuthenticatedFileHandler))
        if _serves_files(rule, folder) and not asks_for_token:
            yield f"{rule.target.__name__} would give anyone the files in {folder}"


def _rules(router: Any) -> Iterator[Rule]:
    """Each handler class, with its arguments."""
    for rule in getattr(router, "rules", ()):
        if isinstance(rule.target, type):
            yield rule
        else:
            yield from _rules(rule.target)


def _serves_files(rule: Rule, folder: Path) -> bool:
    """Whether it serves the reader's files, and not only Jupyter's own scripts and styles."""
    if issubclass(rule.target, AllowListFileHandler):
        return True
    if not issubclass(rule.target, StaticFileHandler):
        return False
    roots = rule.target_kwargs.get("path") or rule.target_kwargs.get("paths") or []
    if isinstance(roots, str | Path):
        roots = [roots]
    return any(folder.is_relative_to(Path(root).resolve()) for root in roots if root)
