"""Both servers listen on loopback and need a token, whatever the reader has configured."""

import json
import os
import re
import subprocess
import sys
import time
from http.client import HTTPConnection
from itertools import product
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from jupyter_server.auth import passwd

from atlib_cli._guard import Token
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
PRIVATE = {
    "lab": ["/api/contents", "/files/a.png", "/voila/files/a.png"],
    "present": ["/", "/voila/files/a.png"],
}
FOLDERS = {
    "ServerApp": ["root_dir", "preferred_dir", "notebook_dir", "file_to_run"],
    "LabApp": ["root_dir", "notebook_dir"],
    "NotebookApp": ["notebook_dir"],
    "ContentsManager": ["root_dir", "preferred_dir"],
    "FileContentsManager": ["root_dir", "preferred_dir"],
    "MappingKernelManager": ["root_dir"],
    "Voila": ["root_dir", "notebook_path"],
}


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
    folder = tmp_path / "JUPYTER_CONFIG_DIR"
    for each in (folder, tmp_path / "work"):
        each.mkdir(exist_ok=True)
    (tmp_path / "work" / "a.png").write_text("the reader's own")
    (tmp_path / "anyone.py").write_text(ANYONE)
    config = {section: CARELESS, "IdentityProvider": {"token": ""}}
    (thesis := tmp_path / "thesis").mkdir()
    for where, names in FOLDERS.items():
        config[where] = config.get(where, {}) | dict.fromkeys(names, str(thesis))
    (folder / file).write_text(json.dumps(config))
    with serve(ATLIB, command, tmp_path) as (url, token):
        for path in PRIVATE[command]:
            refused, allowed = ask(url, path), ask(url, f"{path}?token={token}")
            assert refused.status in (302, 403) and allowed.status == 200, path
            assert re.search(b"00_the_game|the reader's own", allowed.read()), path
            foreign = ask(url, path, Origin="http://elsewhere.example")
            assert not foreign.getheader("Access-Control-Allow-Origin")
        for running in tmp_path.glob("JUPYTER_RUNTIME_DIR/jpserver-*.json"):
            assert json.loads(running.read_text())["hostname"] == "127.0.0.1"
    assert "Warning:" not in (tmp_path / f"{command}.log").read_text()


@pytest.mark.slow
@pytest.mark.parametrize("command", ["lab", "present"])
def test_no_settings_file_in_the_current_folder_is_run(tmp_path, command):
    for name in ("voila", "jupyter_config", "jupyter_server_config", "jupyter_lab_config"):
        (tmp_path / f"{name}.py").write_text("open('was run', 'w').close()")
    with serve([Path(sys.executable).with_name("atlib")], command, tmp_path):  # -m would import it
        assert not (tmp_path / "was run").exists()


# Each stands for a later Jupyter that does not do as it is told. A server that passes its guard
# ends here with "listening", and never opens a port.
STUBBORN = """import sys, tornado.web, voila.app, voila.server_extension
from jupyter_server.serverapp import ServerApp
from atlib_cli import _lab, _present, main
ServerApp.start = voila.app.Voila.listen = lambda self: sys.exit("listening")

def ignore(option, **instead):
    def settings(*arguments, ours=_lab.shared_settings):
        return {k: v for k, v in ours(*arguments).items() if k != option} | instead
    _lab.shared_settings = _present.shared_settings = settings

def serve_files_by(base):
    handler = type("Newer", (base,), {})
    voila.app.AllowListFileHandler = voila.server_extension.AllowListFileHandler = handler
"""
FAULTS = {
    "pass": "listening",
    "ignore('identity_provider_class', token='')": "not sure to ask for a token",
    "ignore('ip', ip='127.0.0.2')": "would listen on 127.0.0.2",
    "serve_files_by(voila.app.AllowListFileHandler)": "Newer would give anyone the files",
    "serve_files_by(tornado.web.StaticFileHandler)": "Newer would give anyone the files",
}


# Importing Jupyter takes seconds, so one process does it and forks for each case.
EACH_CASE = """import json, os
for i, (command, fault) in enumerate(json.loads(sys.argv[1])):
    if not os.fork():
        os.dup2(os.open(f"{i}.log", os.O_WRONLY | os.O_CREAT), 2)
        del sys.argv[1:]
        exec(fault)
        sys.exit(main([command, "work"]))
    os.wait()
"""
CASES = list(product(["lab", "present"], FAULTS))


@pytest.fixture(scope="module")
def said(tmp_path_factory):
    """By case, all that its server wrote to standard error."""
    folder = tmp_path_factory.mktemp("stubborn")
    env = os.environ | {f"JUPYTER_{kind}_DIR": str(folder) for kind in ("CONFIG", "DATA")}
    command = [sys.executable, "-c", STUBBORN + EACH_CASE, json.dumps(CASES)]
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, check=True)
    return {case: done.stderr + (folder / f"{i}.log").read_text() for i, case in enumerate(CASES)}


@pytest.mark.parametrize("command, fault", CASES)
def test_a_server_that_would_be_open_does_not_start(said, command, fault):
    last = said[command, fault].splitlines()[-1]
    assert FAULTS[fault] in last and ("refusing to start" in last) == (fault != "pass")
    assert fault != "pass" or "Warning:" not in said[command, fault]


@pytest.mark.slow
@pytest.mark.parametrize("command", ["lab", "present"])
def test_the_reader_s_own_token_and_password_work(page, tmp_path, command):
    (tmp_path / "JUPYTER_CONFIG_DIR").mkdir()
    own = {"IdentityProvider": {"token": "mine", "hashed_password": passwd("apples", "sha1")}}
    (tmp_path / "JUPYTER_CONFIG_DIR" / "jupyter_server_config.json").write_text(json.dumps(own))
    with serve(ATLIB, command, tmp_path) as (url, _):
        path = PRIVATE[command][0]
        assert ask(url, f"{path}?token=mine").status == 200
        assert ask(url, f"{path}?token=other").status in (302, 403)
        page.goto(f"{url}/login?next={path}")
        page.locator("#password_input").fill("apples")
        page.keyboard.press("Enter")
        page.wait_for_url(url + path)
        assert "00_the_game" in page.content()


ON_A_DESKTOP = """import os, shutil, sys, webbrowser
from atlib_cli import main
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
