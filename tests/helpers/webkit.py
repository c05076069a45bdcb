"""WebKitGTK, the nearest thing here to Safari, driven through WebDriver on a virtual screen."""

import contextlib
import json
import os
import shutil
import signal
import subprocess
import time
import urllib.request
from pathlib import Path

from helpers.missing import no_browser
from tools.browser import PATIENCE, free_port

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class WebKit:
    def __enter__(self):
        binary = next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser"), None)
        if not (binary and shutil.which("WebKitWebDriver") and shutil.which("xvfb-run")):
            no_browser("no WebKit found: install Debian's webkit2gtk-driver, xvfb and xauth")
        port = free_port()
        command = ["xvfb-run", "-a", "WebKitWebDriver", f"--port={port}"]
        self.driver = subprocess.Popen(command, start_new_session=True)
        self.address = f"http://127.0.0.1:{port}"
        try:
            self.until(lambda: self.send("status"), "the driver")
            options = {"binary": str(binary), "args": ["--automation", "--enable-page-cache=true"]}
            wanted = {"alwaysMatch": {"webkitgtk:browserOptions": options}}
            self.address += (
                "/session/" + self.send("session", {"capabilities": wanted})["sessionId"]
            )
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        os.killpg(self.driver.pid, signal.SIGTERM)
        self.driver.wait()

    def send(self, command, body=None):
        data = None if body is None else json.dumps(body).encode()
        with DIRECT.open(f"{self.address}/{command}", data, PATIENCE / 1000) as answer:
            return json.load(answer)["value"]

    def run(self, expression):
        return self.send("execute/sync", {"script": f"return {expression}", "args": []})

    def type(self, selector, text):
        (found,) = self.send("element", {"using": "css selector", "value": selector}).values()
        self.send(f"element/{found}/value", {"text": text})

    def wait(self, expression):
        self.until(lambda: self.run(expression), expression)

    def until(self, is_so, what):
        deadline = time.monotonic() + PATIENCE / 1000
        while time.monotonic() < deadline:
            with contextlib.suppress(OSError):
                if is_so():
                    return
            time.sleep(0.1)
        raise AssertionError(f"waited in vain for {what}")
