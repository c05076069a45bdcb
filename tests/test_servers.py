"""Both servers listen on loopback and need a token, whatever the reader has configured."""

import json
import re
import sys
import time
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from atlib.cli._servers import Token
from tools.browser import ATLIB, serve

ANYONE = """from jupyter_server.auth import IdentityProvider, User
class Anyone(IdentityProvider):
    def get_user(self, handler):
        return User("anyone")
"""
# 127.0.0.2 stands for any other address: a server that obeyed it would not be found.
CARELESS = {
    "token": "",
    "identity_provider_class": "anyone.Anyone",
    "ip": "127.0.0.2",
    "allow_origin": "*",
    "allow_origin_pat": ".*",
    "disable_check_xsrf": True,
}
PRIVATE = {"lab": ["/api/contents", "/files/a.png"], "present": ["/", "/voila/files/a.png"]}


def ask(url, path, **headers):
    connection = HTTPConnection(urlsplit(url).netloc, timeout=60)
    connection.request("GET", path, headers=headers)
    return connection.getresponse()


@pytest.mark.slow
@pytest.mark.parametrize(
    "command, file, section",
    [
        ("lab", "jupyter_server_config.json", "ServerApp"),
        ("lab", "jupyter_lab_config.json", "LabApp"),
        ("lab", "jupyter_notebook_config.json", "NotebookApp"),
        ("present", "voila.json", "Voila"),
    ],
)
def test_the_reader_s_configuration_opens_no_door(tmp_path, command, file, section):
    folder = tmp_path / ("." if command == "present" else "JUPYTER_CONFIG_DIR")
    for each in (folder, tmp_path / "work"):
        each.mkdir(exist_ok=True)
    (tmp_path / "work" / "a.png").write_text("the reader's own")
    (tmp_path / "anyone.py").write_text(ANYONE)
    config = {section: CARELESS, "IdentityProvider": {"token": ""}}
    (folder / file).write_text(json.dumps(config))
    with serve(ATLIB, command, tmp_path) as (url, token):
        for path in PRIVATE[command]:
            refused, allowed = ask(url, path), ask(url, f"{path}?token={token}")
            assert refused.status in (302, 403) and allowed.status == 200, path
            foreign = ask(url, path, Origin="http://elsewhere.example")
            assert not foreign.getheader("Access-Control-Allow-Origin")
        for running in tmp_path.glob("JUPYTER_RUNTIME_DIR/jpserver-*.json"):
            assert json.loads(running.read_text())["hostname"] == "127.0.0.1"


ON_A_DESKTOP = """import os, shutil, sys, webbrowser
from atlib.cli import main
class Browser:
    def open(self, url, new):
        os.rename(shutil.move(url.removeprefix("file://"), "opening"), "opened.html")
webbrowser.register("ours", None, Browser(), preferred=True)
os.environ["DISPLAY"] = ":0"
sys.argv.remove("--no-browser")
main()
"""


def test_present_opens_a_page_that_asks_for_no_token(page, tmp_path):
    with serve([sys.executable, "-c", ON_A_DESKTOP], "present", tmp_path) as (url, _):
        for _ in range(600):
            if not (tmp_path / "opened.html").exists():
                time.sleep(0.1)
        page.goto((tmp_path / "opened.html").as_uri())
        page.wait_for_url(re.compile(f"^{url}"))
        assert "01 last downcrossings" in page.inner_text("body")


def test_a_token_is_never_empty_and_the_reader_s_own_is_kept(tmp_path, monkeypatch):
    monkeypatch.delenv("JUPYTER_TOKEN", raising=False)
    assert len(Token(token="").token) == len(Token(hashed_password="sha1:a:b").token) == 48
    assert Token(token="mine").token == "mine"
    (tmp_path / "token").write_text("\n")
    monkeypatch.setenv("JUPYTER_TOKEN_FILE", str(tmp_path / "token"))
    assert len(Token().token) == 48
