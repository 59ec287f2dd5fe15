"""Sites of real processes that share the test's database, so a test can act on them through operations."""

import pytest
from django.db import connection

from accounts import locks
from makewhole.celery import app
from makewhole.settings import PASSWORD_HASHERS
from tests.services.mail_server import MailServer
from tests.support.market import case_named, in_time_for, loaded
from tests.support.services import Redis
from tests.support.site import QUICK, Site


@pytest.fixture
def market(transactional_db):
    """Like `slides`, but committed, so that other processes and threads see it."""
    rehearsal = loaded(case_named("slides-1"))
    with in_time_for(rehearsal.days[-1]):
        yield rehearsal


@pytest.fixture
def redis():
    with Redis() as server:
        yield server


@pytest.fixture
def mail_server():
    with MailServer() as server:
        yield server


@pytest.fixture
def site(request, transactional_db, settings, mail_server):
    """Nothing of it runs yet. On PostgreSQL it has Redis, and on SQLite it is the embedded server."""
    name = connection.settings_dict["NAME"]
    services = {"DATABASE_URL": f"sqlite:///{name}", "EMAIL_URL": mail_server.url()}
    settings.JOB_LEASE_SECONDS = float(QUICK["MAKEWHOLE_JOB_LEASE_SECONDS"])
    settings.PASSWORD_HASHERS = PASSWORD_HASHERS  # the only ones that the site knows
    in_memory = app.conf.broker_url
    if connection.vendor == "postgresql":
        services["DATABASE_URL"] = request.getfixturevalue("postgres").url(name)
        services["REDIS_URL"] = settings.REDIS_URL = app.conf.broker_url = request.getfixturevalue(
            "redis"
        ).url()
    with Site(settings.DATA_DIR, **services, **QUICK) as site:
        yield site
        print(site.log())  # pytest shows it if the test has failed
    app.conf.broker_url = in_memory


@pytest.fixture
def no_locks(monkeypatch):
    """For a control, which shows that a race does its harm once the guard is off."""
    monkeypatch.setattr(locks, "hold", lambda name, shared=False: None)
