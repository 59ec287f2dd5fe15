"""Requests that leave no trace, and what can be read from their answers."""

import io
import re
import zipfile
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass
from functools import cache, cached_property
from http.cookies import SimpleCookie
from urllib.parse import unquote

from django.db import connection, transaction
from django.test import Client
from django.urls import reverse

from accounts import audit
from tests.support import pdfs
from tests.support.forms import forms_in, tags_in
from tests.support.market import signed_in
from tests.support.visitor import site_routes

WRITE = re.compile(r'\s*(?:INSERT(?: OR \w+)? INTO|UPDATE|DELETE FROM) "?(\w+)')
NOT_DATA = {"django_session", "throttles", "web_sentform"}
NOT_DATA |= {"disputes_tracing", "disputes_trace"}  # whoever first wants the matches leaves them there
NOT_DATA |= {"disputes_checked", "disputes_storedflag"}  # and likewise what the checks find

text_of = cache(pdfs.text_of)


def files_in(name, data):
    """The file, and whatever is zipped inside it. A workbook is a zip too."""
    yield name, data
    if data.startswith(b"PK\3\4"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for member in archive.namelist():
                yield from files_in(member, archive.read(member))


@dataclass
class Answer:
    url: str
    status: int
    headers: dict
    body: bytes
    wrote: set  # tables
    changed: set  # those whose writes were not rolled back
    error: str
    audited_reads: list  # "opened" or "downloaded"

    @property
    def is_page(self):
        return self.headers.get("Content-Type", "").startswith("text/html")

    @cached_property
    def files(self):
        name = re.search(r"filename\*?=\"?([^\"]*)", self.headers.get("Content-Disposition", ""))
        return list(files_in(name[1] if name else "", self.body))

    @cached_property
    def text(self):
        """Everything that can be read in it but its own address, in lower case."""
        parts = [str({**self.headers, "Location": unquote(self.headers.get("Location", ""))})]
        for name, data in self.files:
            parts += [name, text_of(data) if data.startswith(b"%PDF-1") else data.decode(errors="ignore")]
        return "\n".join(parts).replace(self.url, "").lower()

    @cached_property
    def tags(self):
        return tags_in(self.body.decode()) if self.is_page else []

    @cached_property
    def forms(self):
        return forms_in(self.body.decode(), self.url) if self.is_page and self.status == 200 else []


class Prober:
    def __init__(self, world):
        self.world = world
        self._arguments = dict(site_routes())
        self._sessions = {who: signed_in(person).cookies for who, person in world.people.items()}
        self._client, self._seen = Client(raise_request_exception=False), {}

    def arguments(self, name, route):
        """The name, in the world, of the object for each of the route's arguments."""
        return {each: route.objects.get(each, each) for each in self._arguments[name.split()[0]]}

    def url(self, name, route, /, **instead):
        values = {each: self.world.objects.get(key, key) for each, key in self.arguments(name, route).items()}
        values |= {each: instead[each] for each in values if each in instead}
        return reverse(name.split()[0], kwargs=values, query=route.query)

    def get(self, who, url):
        if (who, url) not in self._seen:
            self._seen[who, url] = self.ask(who, "get", url)
        return self._seen[who, url]

    def ask(self, who, method, url, data=None):
        with self.visit() as ask:
            return ask(who, method, url, data)

    @contextmanager
    def visit(self):
        """Gives a way to make requests. Whatever they change is noted, and undone at the end."""
        client, jars = self._client, {}

        def ask(who, method, url, data=None, *, is_dropped=False):
            """A browser drops an answer, cookies and all, when a second click comes before it."""
            client.cookies = deepcopy(jars.get(who) or self._sessions.get(who) or SimpleCookie())
            wrote, kept, savepoints, reads = set(), [], {}, []

            def watch(execute, sql, values, *rest):
                found = WRITE.match(sql)
                if (
                    found
                    and found[1] == "accounts_auditentry"
                    and any(each in audit.READS for each in values)
                ):
                    reads.extend(each for each in values if each in audit.READS)
                elif found:
                    wrote.add(found[1])
                    kept.append(found[1])
                elif sql.startswith("SAVEPOINT"):
                    savepoints[sql] = len(kept)
                elif sql.startswith("ROLLBACK TO "):
                    del kept[savepoints[sql.removeprefix("ROLLBACK TO ")] :]
                return execute(sql, values, *rest)

            with connection.execute_wrapper(watch):
                response = getattr(client, method)(url, data)
                body = response.getvalue()
            if not is_dropped:
                jars[who] = client.cookies
            error = repr(response.exc_info[1])[:200] if response.exc_info else ""
            tables = wrote - NOT_DATA, set(kept) - NOT_DATA
            return Answer(url, response.status_code, dict(response.headers), body, *tables, error, reads)

        before = transaction.savepoint()
        try:
            yield ask
        finally:
            transaction.set_rollback(False)
            transaction.savepoint_rollback(before)
            transaction.savepoint_commit(before)
