"""The link from a kernel to the browser, made quick enough for a slider."""

import contextlib
from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection


class Prompt(ZMQChannelsWebsocketConnection):
    """By default TCP holds back the second of two small messages for 40 ms, in every frame."""

    def connect(self, *arguments: Any, **options: Any) -> Any:
        with contextlib.suppress(Exception):  # then the link is only slower
            self.websocket_handler.set_nodelay(True)
        return super().connect(*arguments, **options)
