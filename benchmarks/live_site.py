"""A site in either shape, and its people, for the parts that reach it only from outside."""

import json
import sqlite3
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psycopg
import requests

from benchmarks import staging
from makewhole.runtime.data_folder import DATABASE_FILE
from tests.support.forms import form_in
from tests.support.services import Postgres, Redis, wait_for
from tests.support.site import Site

DATABASES = ("PostgreSQL", "SQLite")
WORKERS = 2
PATIENCE_SECONDS = 900


@dataclass
class Person:
    site_url: str
    email: str
    cookie: str
    token: str
    qse: int | None
    code: str  # the QSE's
    drafts: list[int]
    browser: requests.Session = field(default_factory=requests.Session)

    def __post_init__(self) -> None:
        self.browser.trust_env = False  # no proxy stands before loopback
        self.browser.cookies.set("sessionid", self.cookie)

    def ask(self, method: str, path: str, **options: Any) -> requests.Response:
        answer = self.browser.request(method, self.site_url + path, timeout=PATIENCE_SECONDS, **options)
        if not answer.ok:
            raise requests.HTTPError(f"{answer.status_code} from {method} {path}: {answer.text[:300]}")
        return answer

    def call(self, method: str, path: str, **options: Any) -> requests.Response:
        return self.ask(
            method, f"/api/v1/{path}", headers={"Authorization": f"Bearer {self.token}"}, **options
        )

    def sign(self, page: requests.Response) -> int:
        """It follows on to the receipt's page, and gives the signature's id."""
        form = form_in(page.text, page.request.path_url, "Sign and file")
        answer = self.ask("POST", form.action, data=form.data(attest="on", secret=staging.PASSWORD))
        if not answer.history:
            raise requests.HTTPError("A signature was refused.")
        return int(answer.url.split("/")[-2])


class LiveSite(Site):
    """On PostgreSQL it has Redis, the scheduler and two workers. On SQLite it is `serve` alone."""

    def stage(self, **event: Any) -> list[Person]:
        """Makes the event, if one is described, and signs everyone in."""
        answer, options = self.data_dir.with_suffix(".json"), self._options({"REDIS_URL": ""})
        orders = json.dumps({"event": event, "answer": str(answer)})
        subprocess.run(
            [sys.executable, "-P", staging.__file__], input=orders, text=True, check=True, **options
        )
        return [Person(self.url, **each) for each in json.loads(answer.read_text())]

    def open(self) -> None:
        self.serve()
        if "REDIS_URL" in self.settings:
            self.start_all(workers=WORKERS, web=False)
        self.wait_for_jobs()

    def sql(self, statement: str) -> list[tuple[Any, ...]]:
        url = self.settings.get("DATABASE_URL")
        connection = (
            psycopg.connect(url) if url else sqlite3.connect(self.data_dir / DATABASE_FILE, timeout=60)
        )
        with closing(connection):
            rows = list(connection.execute(statement).fetchall())
            connection.commit()
        return rows

    def wait_for_jobs(self) -> None:
        unfinished = "SELECT 1 FROM jobs_job WHERE state IN ('waiting', 'running') LIMIT 1"
        wait_for(lambda: not self.sql(unfinished), "the workers", PATIENCE_SECONDS)
        if failed := self.sql("SELECT title, error FROM jobs_job WHERE state = 'failed'"):
            raise RuntimeError(f"A job has stopped: {failed[0]}")


@contextmanager
def live_site(database: str, folder: Path, **settings: str) -> Iterator[tuple[LiveSite, Postgres | None]]:
    with ExitStack() as running:
        postgres = None
        if database == "PostgreSQL":
            postgres = running.enter_context(Postgres(durable=True))
            settings["DATABASE_URL"] = postgres.url(postgres.new_database())
            settings["REDIS_URL"] = running.enter_context(Redis()).url()
        site = running.enter_context(LiveSite(folder, **settings))
        site.run("migrate")
        yield site, postgres
