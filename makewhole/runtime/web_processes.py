"""Several web processes on one socket. Gunicorn forks them, and replaces one that dies or hangs."""

import os
import socket
from collections.abc import Callable

from django.conf import settings
from gunicorn.app.base import BaseApplication
from gunicorn.workers.base import Worker

from makewhole.runtime.web_process import web_server

SILENT_SECONDS = 120  # after which a process counts as hung. A long request does not silence it


class WebProcesses(BaseApplication):
    def __init__(self, listener: socket.socket, count: int, ready: Callable[[], None]) -> None:
        self._settings = {
            "bind": f"fd://{os.dup(listener.fileno())}",
            "workers": count,
            "worker_class": _WebProcess,
            "timeout": SILENT_SECONDS,
            "when_ready": lambda arbiter: ready(),
            "control_socket_disable": True,
            "logconfig_dict": settings.LOGGING,
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._settings.items():
            self.cfg.set(name, value)

    def load(self) -> None:
        """The site was loaded before the fork."""


class _WebProcess(Worker):
    """Gunicorn's own workers cannot say when a request arrived, and give Django no chunked upload."""

    def run(self) -> None:
        server = web_server(self.sockets[0].sock)
        while self.alive and self.ppid == os.getppid():
            self.notify()
            server.asyncore.loop(timeout=1, map=server._map, count=1)
        server.task_dispatcher.shutdown()
