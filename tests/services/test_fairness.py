"""What keeps one piece of work from holding up the rest, where that needs PostgreSQL or real processes."""

import threading
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from django.db import connection, transaction

from accounts import locks
from accounts.roles import Role
from documents.models import Document
from jobs import mail
from market.models import MarketNotice
from tests.api.support import Api
from tests.services import steps
from tests.support.services import wait_for


@pytest.mark.postgresql_only
def test_a_run_that_waits_for_a_long_save_lets_others_by(transactional_db, monkeypatch):
    monkeypatch.setattr(locks, "SECONDS_IN_LINE", 0.2)
    monkeypatch.setattr(locks, "SECONDS_OUT_OF_LINE", 0.05)
    is_saving, may_end = threading.Event(), threading.Event()

    def holding(lock, then=lambda: None):
        try:
            with transaction.atomic(), connection.cursor() as cursor:
                lock()
                then()
                return cursor.execute("SHOW lock_timeout").fetchone()[0]
        finally:
            connection.close()

    def someone_waits():
        with connection.cursor() as cursor:
            return cursor.execute("SELECT 1 FROM pg_locks WHERE NOT granted").fetchone()

    with ThreadPoolExecutor(3) as threads:
        try:
            threads.submit(holding, locks.changing_inputs, lambda: is_saving.set() or may_end.wait())
            is_saving.wait()
            run = threads.submit(holding, locks.freezing_inputs)
            wait_for(someone_waits, "the run to be in line")
            threads.submit(holding, locks.changing_inputs).result(timeout=20)
            assert not run.done()
        finally:
            may_end.set()
    assert run.result() == "0"  # it has the lock, and will wait for its others as long as ever


@pytest.mark.postgresql_only
def test_mail_goes_out_while_a_workers_only_process_is_taken(market, site, mail_server):
    (worker,) = site.start_all(web=False)
    market.cast(Role.SETTLEMENTS)
    with steps.holding_up(site, Document) as wait_until_held:
        steps.start_run(market)
        wait_until_held()
        mail.write("officer@qgen.example", "A receipt", "")
        site.wait_for(
            lambda: any("A receipt" in each["Subject"] for each in mail_server.received), "the mail"
        )
    family = psutil.Process(worker.pid).children(recursive=True)
    assert site.stop(worker) == 0
    assert not psutil.wait_procs(family, timeout=20)[1]


@pytest.mark.both_databases
def test_web_processes_that_die_are_replaced_and_all_stop_together(site, cast, mail_server):
    headers = {
        "Authorization": f"Bearer {Api(cast(Role.SETTLEMENTS)).secret}",
        "Content-Type": "application/json",
    }
    server = site.serve("serve", "--processes", "2")

    def two_but_for(*dead):
        children = [each for each in psutil.Process(server.pid).children() if each not in dead]
        return len(children) == 2 and children

    first = site.wait_for(two_but_for, "two web processes")
    for each in first:
        each.kill()
    second = site.wait_for(lambda: two_but_for(*first), "two more")

    in_chunks = iter([b'{"operating_days":', b'["x"]}'])
    answer = site.session().post(f"{site.url}/api/v1/runs", data=in_chunks, headers=headers)
    assert answer.json()["errors"][0]["pointer"] == "/operating_days/0"
    if "REDIS_URL" not in site.settings:  # only a scheduler finds a job that another process queued
        mail.write("officer@qgen.example", "A receipt", "")
        site.wait_for(lambda: mail_server.received, "the mail")
    assert site.stop(server) == 0
    assert not psutil.wait_procs(second, timeout=20)[1]


@pytest.mark.postgresql_only
def test_a_busy_web_process_sends_its_clients_on_and_still_serves_if_the_other_has_hung(site):
    server = psutil.Process(site.serve("serve", "--processes", "2").pid)
    site.wait_for(lambda: len(server.children()) == 2, "two web processes")
    server.children()[0].suspend()

    with ThreadPoolExecutor() as clients, transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(f"LOCK TABLE {MarketNotice._meta.db_table}")
        answers = [clients.submit(site.session().get, f"{site.url}/notices/") for _ in range(3)]
        waiting = "SELECT count(*) FROM pg_locks WHERE NOT granted"
        site.wait_for(lambda: cursor.execute(waiting).fetchone() == (3,), "all to be in hand")

    assert {each.result().status_code for each in answers} == {200}
    assert "close" in [each.result().headers.get("Connection") for each in answers]
