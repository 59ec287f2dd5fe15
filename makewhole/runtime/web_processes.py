"""Several web processes on one socket. Gunicorn forks them, and replaces one that dies or hangs."""

import fcntl
import os
import signal
import socket
import tempfile
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

from celery.platforms import set_pdeathsig  # type: ignore[attr-defined]
from django.conf import settings
from gunicorn.app.base import BaseApplication
from gunicorn.workers.base import Worker

from makewhole.runtime.embedded import worker_and_scheduler
from makewhole.runtime.web_loads import Loads
from makewhole.runtime.web_process import requests_in_hand, web_server

SILENT_SECONDS = 120  # after which a process counts as hung. A long request does not silence it


class WebProcesses(BaseApplication):
    def __init__(self, listener: socket.socket, count: int, ready: Callable[[], None]) -> None:
        def when_ready(_: object) -> None:
            signal.signal(signal.SIGHUP, signal.SIG_DFL)  # gunicorn would outlive its terminal
            ready()

        def pre_fork(arbiter: Any, process: _WebProcess) -> None:
            taken = {each.place for each in arbiter.WORKERS.values()}
            process.place = min(set(range(count)) - taken, default=0)

        self.loads = Loads(count)
        self.scheduling = tempfile.TemporaryFile()  # noqa: SIM115 - whichever process locks it schedules
        self._settings = {
            "bind": f"fd://{os.dup(listener.fileno())}",
            "workers": count,
            "worker_class": _WebProcess,
            "timeout": SILENT_SECONDS,
            "when_ready": when_ready,
            "pre_fork": pre_fork,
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

    place: int  # among the `loads`

    def run(self) -> None:
        set_pdeathsig("SIGKILL")  # it does not outlive a `serve` that is killed
        self.app.loads.place = self.place
        server = web_server(self.sockets[0].sock, self.app.loads)
        with ExitStack() as running:
            if not settings.REDIS_URL:
                running.enter_context(worker_and_scheduler(catch_up=True, wait_to_schedule=self._be_chosen))
            running.callback(server.task_dispatcher.shutdown)
            while self.alive:
                self.notify()
                self.app.loads.note(requests_in_hand(server))
                server.asyncore.loop(timeout=1, map=server._map, count=1)

    def _be_chosen(self) -> None:
        fcntl.lockf(self.app.scheduling, fcntl.LOCK_EX)
