"""The first administrator, the probes, the log, and the commands that look after a site."""

import errno
import json
import logging
import re
import socket
from datetime import timedelta

import pytest
from django.db import connection
from django.urls import reverse
from django.utils import timezone

from accounts.models import User
from accounts.roles import Role
from jobs import mail, tracing
from jobs.models import Job
from makewhole.ops import checks, first_administrator
from makewhole.runtime import listening, logs, middleware
from settlement.rules.faults import BadInput
from tests.support.market import PASSWORD
from tests.support.migrated import MAKEWHOLE
from tests.support.site import Site

FOUNDER = {"name": "Administrator", "email": "Admin@claims.example", "password": PASSWORD, "again": PASSWORD}


def test_serve_on_a_new_folder_leads_to_a_first_administrator_who_can_sign_in(tmp_path):
    with Site(tmp_path / "new", MAKEWHOLE, MAKEWHOLE_SAMPLE="", MAKEWHOLE_SITE_URL="") as site:
        server, web = site.serve(), site.session()
        link = re.search(r"http\S+/setup/\S+", site.log())[0]

        web.get(link)
        asked = web.post(link, data={**FOUNDER, "csrfmiddlewaretoken": web.cookies["csrftoken"]})
        known = {"login": "admin@claims.example", "password": PASSWORD}
        home = web.post(asked.url, data={**known, "csrfmiddlewaretoken": web.cookies["csrftoken"]})

        assert reverse("ops:jobs") in home.text
        assert site.stop(server) == 0


def test_the_link_makes_one_administrator_and_a_forged_or_old_one_none(client, db, monkeypatch):
    link = first_administrator.link()
    assert client.post(reverse("ops:setup", args=["IiI:1:forged"]), FOUNDER).status_code == 404
    with monkeypatch.context() as patch:
        patch.setattr(first_administrator, "LINK_LASTS", timedelta(seconds=-1))
        assert client.post(link, FOUNDER).status_code == 404
    assert "passwords differ" in client.post(link, FOUNDER | {"again": "something else"}).text
    assert "too short" in client.post(link, FOUNDER | {"password": "short", "again": "short"}).text

    client.post(link, FOUNDER)
    client.post(link, FOUNDER | {"email": "second@claims.example"})

    assert User.objects.get().has_role(Role.ADMINISTRATOR)


def test_a_port_that_cannot_be_had_is_explained():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(BadInput, match="in use"):
        listening.listen("127.0.0.1", taken.getsockname()[1])
    with pytest.raises(BadInput, match="0 to 65535"):
        listening.listen("127.0.0.1", 70_000)


def test_readiness_tells_of_late_jobs_but_keeps_the_site_in_service(client, db):
    mail.write("officer@qgen.example", "Filed", "Words.")
    assert client.get(reverse("ops:ready")).json()["status"] == "ok"

    Job.objects.update(queued_at=timezone.now() - timedelta(minutes=11))
    answer = client.get(reverse("ops:ready"))

    assert (answer.status_code, answer.json()["status"], answer.json()["jobs"]) == (200, "degraded", "late")


def test_check_names_each_part_that_is_unfit(db, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "a file"
    settings.MEDIA_ROOT.touch()

    found = dict(checks.results(deploy=True))

    # The tests' PostgreSQL runs without fsync, which is unfit too.
    assert ["fsync" in fault for fault in found.pop("Database")] == [True] * (
        connection.vendor == "postgresql"
    )
    assert [part for part, faults in found.items() if faults] == ["Settings", "File storage"]
    assert "Set MAKEWHOLE_PRODUCTION=true" in found["Settings"][0]


def test_a_request_that_is_too_large_is_refused_unread(client, settings):
    settings.LARGEST_REQUEST_BYTES = 2**20

    answer = client.post(reverse("account_login"), {"login": "a" * 2**20})

    assert answer.status_code == 413
    assert "can hold 1 MB" in answer.text


@pytest.mark.parametrize("as_json", [True, False])
def test_a_log_line_says_where_it_failed_and_quotes_no_value(as_json):
    price = "412.37"
    try:
        try:
            raise OSError(errno.ENOSPC, "full", f"deal at {price}.pdf")
        except OSError as error:
            raise ValueError(f"The price is {price}") from error
    except ValueError as error:
        failure = (ValueError, error, error.__traceback__)
    message = f"Failed at /invitations/{price}/ for %s with status %s"
    record = logging.LogRecord("django.request", logging.ERROR, "", 0, message, (price, 500), failure)

    line = logs.Formatter(as_json=as_json).format(record)

    assert price not in line
    for wanted in ("status 500", "ValueError", "No space left on device", "test_operating.py"):
        assert wanted in line
    assert not as_json or json.loads(line)["level"] == "ERROR"


def test_a_requests_log_line_names_whoever_is_signed_in(client, db, monkeypatch):
    named = []
    monkeypatch.setattr(middleware.logger, "log", lambda *_: named.append(tracing.current().get("user")))
    person = User.objects.create(email="auditor@claims.example", name="Auditor")
    client.get(reverse("people:account"))
    client.force_login(person)
    client.get(reverse("people:account"))
    assert named == [None, person.pk]
