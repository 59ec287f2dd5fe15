"""An officer files over HTTP, on the last day, while things go wrong."""

import resource
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from pathlib import Path

import pytest
import requests
from django.db import connection
from django.urls import reverse
from django.utils import timezone

from accounts.roles import Role
from disputes.lifecycle.deadlines import FilingDeadlines
from disputes.models import Dispute, Evidence, Line, Signature
from disputes.workflow import Stage
from documents.store import stored
from market.calendar import Statement
from market.registers.catalog import REGISTERS
from market.registers.tables import StatementRow
from tests.services.steps import wait_until_idle
from tests.support.browser import dated_back
from tests.support.market import PASSWORD, case_named, loaded
from tests.support.pdfs import text_of
from tests.support.visitor import filled_in

MEGABYTE = 2**20


class Officer:
    """Of a QSE whose one dispute is drafted, and due today."""

    def __init__(self, site):
        market = loaded(dated_back(case_named("slides-1"), days_ago=70))
        (self.qse,), (day,) = market.claimants(), market.days
        due = timezone.localdate(timezone.now() + timedelta(minutes=20))  # in case midnight is near
        statement = StatementRow(day, Statement.INITIAL, due - timedelta(days=60))
        REGISTERS["statement_dates"].save([statement], by=market.cast(Role.SETTLEMENTS))
        assert FilingDeadlines(self.qse).deadline(day) == due
        market.enter_deals(self.qse)
        market.draft(self.qse)
        self.email = market.cast(Role.QSE_OFFICER, self.qse).email
        self._site, self._web = site, site.session()

    def sign_in(self):
        self.submit(reverse("account_login"), login=self.email, password=PASSWORD)

    def sign(self):
        return self.submit(reverse("filing:sign", args=[self.qse.pk]), attest="on", secret=PASSWORD)

    def attach(self, data):
        return self.submit(
            reverse("evidence:evidence", args=[self.qse.pk]), files={"evidence": ("gas.txt", data)}
        )

    def submit(self, path, files=None, **typed):
        page = self._web.get(self._site.url + path).text
        hidden = filled_in(page, "hidden")
        return self._web.post(self._site.url + path, data=hidden | typed, files=files, allow_redirects=False)


@pytest.fixture
def officer(site):
    return Officer(site)


def assert_filed_once_with_a_receipt():
    assert Dispute.objects.get().stage == Stage.NOT_STARTED
    assert "$182,215.00" in text_of(stored(Signature.objects.get(number=1).pdf_key).read())
    assert Signature.objects.count() == 1


def sql(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)


@pytest.mark.postgresql_only
def test_a_filing_on_the_last_day_succeeds_while_redis_is_down(site, officer, redis):
    redis.stop()
    site.start("scheduler")
    site.start_worker()
    site.serve()

    officer.sign_in()
    answer = officer.sign()

    assert "/receipts/" in answer.headers["Location"]
    assert Dispute.objects.get().stage == Stage.NOT_STARTED
    assert stored(Signature.objects.get().pdf_key) is None
    redis.start()
    wait_until_idle(site)
    assert_filed_once_with_a_receipt()


@pytest.mark.sqlite_only
def test_the_embedded_server_killed_in_a_filing_keeps_none_of_it_and_killed_after_keeps_all(site, officer):
    log = Path(f"{connection.settings_dict['NAME']}-wal")
    sql("PRAGMA wal_checkpoint(TRUNCATE)")
    # With its signature and revision written, the filing spills them to the disk and then never ends.
    sql("CREATE TABLE ballast (data)")
    sql("CREATE VIEW endless AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT i FROM n")
    sql(
        f"CREATE TRIGGER stall AFTER INSERT ON {Line._meta.db_table} BEGIN "
        f"INSERT INTO ballast VALUES (zeroblob({20 * MEGABYTE})); SELECT count(*) FROM endless; END"
    )
    with ThreadPoolExecutor(1) as threads:
        server = site.serve()
        try:
            officer.sign_in()
            answer = threads.submit(officer.sign)
            site.wait_for(lambda: log.stat().st_size > 10 * MEGABYTE, "the filing to be half written")
        finally:
            site.kill(server)
            for name in ("TRIGGER stall", "VIEW endless", "TABLE ballast"):
                sql(f"DROP {name}")
    assert isinstance(answer.exception(), requests.ConnectionError)
    assert (Signature.objects.count(), Dispute.objects.get().stage) == (0, Stage.DRAFT)

    server = site.serve()
    acknowledged = officer.sign()
    site.kill(server)
    assert "/receipts/" in acknowledged.headers["Location"]
    site.serve()
    wait_until_idle(site)
    assert_filed_once_with_a_receipt()


@pytest.mark.postgresql_only
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can limit another process")
def test_evidence_that_the_disk_refuses_is_not_acknowledged_and_can_be_sent_again(site, officer):
    data, before = b"400 $/MMBtu\n" * 20_000, Evidence.objects.count()
    server = site.serve("serve", "--processes", "1")
    officer.sign_in()

    roomy = resource.prlimit(server.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (len(data) // 2, roomy[1]))
    refused = officer.attach(data)
    assert (refused.status_code, Evidence.objects.count()) == (503, before)
    assert "file store is out of reach, or full" in refused.text
    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, roomy)

    assert officer.attach(data).status_code == 302
    assert Evidence.objects.latest("id").document.read() == data
